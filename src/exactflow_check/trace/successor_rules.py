"""The fourth part of an iteration: the next flow is a valid successor, and follows from y."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import repeat

from ..columns import picked, rows, within
from ..errors import RuleError
from ..syntax.numbers import Amount
from . import bounds
from .bounds import Scale, is_abundant
from .instance import directed
from .iterate import Iterate
from .phases import Move, Successor


def overshoots(before: Iterate, move: Move) -> Iterator[Amount]:
    """For each old arc that has gained, in order: by how much more than min(r, ε)."""
    safe, old = move.instance.safe, len(before.kinds)
    safes = picked(safe, within(move.arcs, 0, old))  # The new arcs come last.
    gains = (-change if change < 0 else change for change in move.growth.amounts)
    return map(bounds.overshoot, repeat(before.scale.accuracy), gains, safes)


def abundant_stays(step: Successor) -> None:
    """Lemma 4.3: an abundant arc stays abundant."""
    instance, old, new = step.move.instance, step.before.scale, step.move.scale
    for pair, change in step.move.growth.items():
        arc, gain = directed(pair, change)
        room = instance.residual[arc]
        if room is not None and not is_abundant(new, room) and is_abundant(old, room + gain):
            phrase = "was abundant, but now has residual capacity {}, below Γε = {}"
            raise instance.flow_fault(arc, phrase, room, new.abundance)


def gap_becomes_free(step: Successor) -> None:
    """Lemma 4.10: a gap arc is free in the next iterate."""
    instance, scale = step.move.instance, step.move.scale
    for arc in (2 * pair + end for pair in step.before.gap for end in (0, 1)):
        if not is_abundant(scale, instance.residual[arc]):
            phrase = "was a gap arc, but now has residual capacity {}, below Γε = {}"
            raise instance.flow_fault(arc, phrase, instance.residual[arc], scale.abundance)


def shortcut_flow(step: Successor) -> None:
    """Lemma 6.6: a shortcut carries at most 4 times the ε with which it was added."""
    instance, changed = step.move.instance, step.move.growth.pairs
    for pair in within(changed, instance.form.pairs, len(instance.net)):
        if pair in instance.accuracy_of_shortcut:
            arc, amount = directed(pair, instance.net[pair])
            budget = bounds.shortcut_budget(instance.accuracy_of_shortcut[pair])
            if amount > budget:
                raise instance.flow_fault(arc, "carries {}, above {}", amount, budget)


Limit = Callable[[Scale, Amount], bool]


def require_near(step: Successor, old: Limit, new: Limit, power: int, multiple: int) -> None:
    """`old` and `new` decide. `power` and `multiple` only put their bounds in a message."""
    before, move, instance, scale = step.before, step.move, step.move.instance, step.before.scale
    phrase = "gains {} in net flow, above {}"
    if not old(scale, step.overshoot):
        pair = move.growth.pairs[list(overshoots(before, move)).index(step.overshoot)]
        arc, gain = directed(pair, move.growth.on(pair))
        bound = gain - step.overshoot + Fraction(scale.accuracy, scale.gamma**power)
        raise instance.flow_fault(arc, phrase, gain, bound)
    for pair, net in enumerate(instance.net[before.pairs() :], before.pairs()):
        arc, gain = directed(pair, net)
        if not new(scale, gain):
            raise instance.flow_fault(arc, phrase, gain, multiple * scale.accuracy)


def successor_near(step: Successor) -> None:
    """Definition 4.9 (B): net flow grows by at most min(r, ε) + Γ⁻²ε, or 3ε on a new arc."""
    require_near(step, bounds.old_arc_near, bounds.new_arc_near, 2, 3)


def successor_nearer(step: Successor) -> None:
    """Lemma 6.2: net flow grows by at most min(r, ε) + Γ⁻³ε, or 2ε on a new arc."""
    require_near(step, bounds.old_arc_nearer, bounds.new_arc_nearer, 3, 2)


def successor_follows(step: Successor) -> None:
    """Algorithm 1: the next flow is the flow with y added, but for what Saturate may move."""
    before, y, growth, sent = step.before, step.y, step.move.growth, step.sent
    instance, kept = before.instance, set(step.additions.extensions)
    # A bound on all that Saturate has put on arcs. It balances that on shortcuts and boundary arcs.
    filled = bounds.moved_by_merges(step.move.scale.accuracy, len(step.additions.joined))
    for entry, amount in rows(y.entries, y.amounts):
        if entry not in kept:
            if not bounds.is_slight(step.loss, amount):
                phrase = "is not kept, but carries {} of y, which is not below 2δ, for δ = {}"
                subject = instance.entry_name(entry)
                raise RuleError(("cover-flow", entry), subject, phrase, amount, step.loss)
            filled += amount
    balancing = []
    for pair in () if growth == sent else sorted({*growth.pairs, *sent.pairs}):
        arc, amount = directed(pair, growth.on(pair) - sent.on(pair))
        if before.is_boundary(pair) or pair in instance.accuracy_of_shortcut:
            balancing.append((arc, amount))
        elif amount:
            is_filled = before.is_essential(pair) and instance.residual[arc] == 0
            if not (is_filled and bounds.is_slight(step.loss, amount)):
                phrase = "gains {} more than y gives it, which PostProcess cannot do with δ = {}"
                raise instance.flow_fault(arc, phrase, amount, step.loss)
            filled += amount
    for arc, amount in balancing:
        if amount > filled:
            phrase = "gains {} more than y gives it, but Saturate has moved at most {}"
            raise instance.flow_fault(arc, phrase, amount, filled)


ARC_TYPE_RULES = (abundant_stays, gap_becomes_free)
SUCCESSOR_RULES = (shortcut_flow, successor_near, successor_nearer)
