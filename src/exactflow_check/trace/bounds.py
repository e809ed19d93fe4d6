"""Every constant of the trace rules, and every condition that they put to a single arc.

The rules hold no bound of their own: they call these functions. The proofs of the paper's analysis
take this very text through the translator, so it keeps to arithmetic, and never divides.

`size` is n, and `accuracy` is ε. `room` is an arc's residual capacity, and `safe` its safe capacity
r. Either is None where it is infinite.
"""

# In the proved subset.

from dataclasses import dataclass

from ..syntax.numbers import Amount


@dataclass(frozen=True)
class Scale:
    """What the arcs of one iterate are measured against."""

    accuracy: Amount  # ε
    gamma: Amount  # Γ
    abundance: Amount  # Γε
    depth: Amount  # Γ⁵


def scale_of(size: Amount, accuracy: Amount) -> Scale:
    gamma = 4 * size**2
    return Scale(accuracy, gamma, gamma * accuracy, gamma**5)


def at_least(bound: Amount | None, amount: Amount) -> bool:
    return bound is None or bound >= amount


# Arc types.


def is_abundant(scale: Scale, room: Amount | None) -> bool:
    """At least Γε."""
    return room is None or room >= scale.abundance


def is_small(scale: Scale, room: Amount) -> bool:
    """Below Γ⁻⁵ε. An arc that is neither abundant nor small is essential (Definition 4.7)."""
    return room * scale.depth < scale.accuracy


def has_gap(scale: Scale, room: Amount | None, safe: Amount | None) -> bool:
    """At least r + 2Γ⁻²ε, which an infinite arc always is. A gap pair has this on both arcs."""
    return room is None or (
        safe is not None and (room - safe) * scale.gamma**2 >= 2 * scale.accuracy
    )


# The next accuracy (Algorithm 1).


def small_loss(size: Amount, largest_small: Amount) -> Amount:
    """δ1, which covers all the small arcs of a cut (Lemma 6.3)."""
    return size**2 * largest_small


def solver_loss(arcs: Amount, bottleneck: Amount) -> Amount:
    """δ2, which covers all that y misses in an auxiliary instance of so many arcs (Lemma A.2)."""
    return arcs * bottleneck


def accuracy_after(size: Amount, loss: Amount) -> Amount:
    """The next ε, where `loss` is δ = δ1 + δ2."""
    return 2 * size**2 * loss


def is_accurate(scale: Scale, solver: Amount) -> bool:
    """δ2 is at most Γ⁻⁵ε."""
    return solver * scale.depth <= scale.accuracy


def falls_enough(scale: Scale, next_accuracy: Amount) -> bool:
    """Definition 4.9 (A): the next ε is at most Γ⁻³ε."""
    return next_accuracy * scale.gamma**3 <= scale.accuracy


# From one iterate to the next. `gain` is the growth of an arc's net flow.


def overshoot(accuracy: Amount, gain: Amount, safe: Amount | None) -> Amount:
    """How far the gain is above min(r, ε)."""
    if safe is None or accuracy < safe:
        return gain - accuracy
    return gain - safe


def old_arc_near(scale: Scale, excess: Amount) -> bool:
    """Definition 4.9 (B): the overshoot is at most Γ⁻²ε."""
    return excess * scale.gamma**2 <= scale.accuracy


def new_arc_near(scale: Scale, gain: Amount) -> bool:
    """Definition 4.9 (B): a new arc gains at most 3ε."""
    return gain <= 3 * scale.accuracy


def old_arc_nearer(scale: Scale, excess: Amount) -> bool:
    """Lemma 6.2: the overshoot is at most Γ⁻³ε."""
    return excess * scale.gamma**3 <= scale.accuracy


def new_arc_nearer(scale: Scale, gain: Amount) -> bool:
    """Lemma 6.2: a new arc gains at most 2ε."""
    return gain <= 2 * scale.accuracy


def shortcut_budget(accuracy: Amount) -> Amount:
    """Lemma 6.6: the most that a shortcut carries, if it was added with this ε."""
    return 4 * accuracy


# What may happen between x̂, the flow with y added, and the next iterate x'. `loss` is δ.


def is_slight(loss: Amount, room: Amount) -> bool:
    """PostProcess fills an arc only if its residual capacity is below 2δ."""
    return room < 2 * loss


def moved_by_merges(next_accuracy: Amount, merges: Amount) -> Amount:
    """RemoveRoot fills at most two arcs for each merge, by less than 2ε' each."""
    return 4 * next_accuracy * merges


# The safety rule. `room` and `safe` are those of the next iterate.


def safe_fits(room: Amount | None, safe: Amount | None) -> bool:
    """Definition 2.5: r' lies between 0 and the residual capacity."""
    if safe is None:
        return room is None
    return safe >= 0 and at_least(room, safe)


def undone_on(backward: bool, sent: Amount, growth: Amount) -> Amount:
    """x̂ - x' on one arc of a pair, where `sent` is x̂ - x and `growth` is x' - x on the pair."""
    return growth - sent if backward else sent - growth


def safe_needed(loss: Amount, next_accuracy: Amount, undone: Amount) -> Amount:
    """Room for a flow within δ of x̂, though never above ε'. `undone` is x̂ - x' on the arc."""
    return max(loss, min(next_accuracy, undone + loss))


def safe_suffices(room: Amount | None, safe: Amount | None, needed: Amount) -> bool:
    """r' is what is needed, or else all of the residual capacity."""
    return at_least(safe, needed) or (room is not None and at_least(safe, room))


def safe_for_detours(safe: Amount | None, next_accuracy: Amount) -> bool:
    """For an arc that was abundant, and still joins two components: r' is at least ε'."""
    return at_least(safe, next_accuracy)
