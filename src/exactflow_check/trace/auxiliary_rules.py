"""The second part of an iteration: the flow y in the auxiliary instance, and the next accuracy."""

from fractions import Fraction
from itertools import compress, repeat
from operator import ge, gt

from ..columns import rows
from ..errors import RuleError
from ..syntax.numbers import Bound
from .normal_form import S, T
from .searches import arc_on_cycle, reached_from, successors_of, tree_of
from .state import Step


def auxiliary_arcs(step: Step) -> None:
    """Algorithm 2: y is listed only on arcs of the auxiliary instance that carry it."""
    instance, pairs, entries = step.instance, set(step.auxiliary.pairs), set(step.auxiliary.entries)
    phrase = "is given {}, but is no arc of the auxiliary instance that carries flow"
    for pair, net in rows(*step.essential_flow.values()):
        if pair not in pairs or not net:
            raise RuleError(("essential-flow", pair), instance.arc_name(2 * pair), phrase, net)
    for entry, amount in rows(*step.cover_flow.values()):
        if entry not in entries or amount <= 0:
            raise RuleError(("cover-flow", entry), instance.entry_name(entry), phrase, amount)


def auxiliary_capacity(step: Step) -> None:
    """Definition 2.7: y keeps within the safe capacities."""
    auxiliary, capacity = step.auxiliary, step.auxiliary.capacity
    for arc, amount in rows(auxiliary.carrying, auxiliary.amounts):
        if amount > capacity[arc]:
            raise auxiliary.fault(
                arc, "carries {}, above its safe capacity {}", amount, capacity[arc]
            )


def auxiliary_conservation(step: Step) -> None:
    """Definition 2.7: y is conserved in every component but those of s and t."""
    excess = step.auxiliary.excess
    for root in compress(range(2, len(excess)), excess[2:]):
        subject = f"the component of {step.instance.form.name(root)}"
        raise RuleError("essential-flow", subject, "has an excess of {}, not {}", excess[root], 0)


def auxiliary_acyclic(step: Step) -> None:
    """Lemma 2.2: y has no directed cycle."""
    auxiliary = step.auxiliary
    position = arc_on_cycle(step.instance.size, *auxiliary.ends)
    if position is not None:
        arc, amount = auxiliary.carrying[position], auxiliary.amounts[position]
        raise auxiliary.fault(arc, "carries {} and lies on a cycle of y", amount)


def auxiliary_forward(step: Step) -> None:
    """Lemma 2.2 (ii): y neither enters s nor leaves t."""
    # y is conserved and acyclic, so it leaves t exactly if it enters s.
    auxiliary = step.auxiliary
    if S in auxiliary.ends[1]:
        position = auxiliary.ends[1].index(S)
        arc, amount = auxiliary.carrying[position], auxiliary.amounts[position]
        raise auxiliary.fault(arc, "carries {} back into s, not {}", amount, 0)


def auxiliary_basic(step: Step) -> None:
    """Lemma 2.2 (iii): the arcs that y fills in part form a forest, with s and t apart."""
    auxiliary, capacity = step.auxiliary, step.auxiliary.capacity
    # With s and t joined from the start, a path between them closes a cycle too.
    parent = list(range(step.instance.size))
    parent[T] = S
    for arc, amount in rows(auxiliary.carrying, auxiliary.amounts):
        if amount != capacity[arc]:
            a, b = tree_of(parent, auxiliary.tail[arc]), tree_of(parent, auxiliary.head[arc])
            if a == b:
                phrase = "carries {} of {}, and closes a cycle or an s-t path of such arcs"
                raise auxiliary.fault(arc, phrase, amount, capacity[arc])
            parent[a] = b


def auxiliary_bottleneck(step: Step) -> None:
    """Definition 2.7: the bottleneck is the capacity of the widest s-t path that y leaves."""
    auxiliary, bottleneck = step.auxiliary, step.bottleneck
    room = auxiliary.capacity.copy()
    for arc, amount in rows(auxiliary.carrying, auxiliary.amounts):
        room[arc] -= amount
        room[arc ^ 1] += amount

    def has_path(usable: bytes) -> bool:
        arcs = compress(auxiliary.tail, usable), compress(auxiliary.head, usable)
        return reached_from([S], successors_of(step.instance.size, *arcs))[T]

    if bottleneck < 0 or has_path(bytes(map(gt, room, repeat(bottleneck)))):
        phrase = "is stated as {}, but is more"
        raise RuleError("approximation", "the bottleneck", phrase, bottleneck)
    if bottleneck and not has_path(bytes(map(ge, room, repeat(bottleneck)))):
        phrase = "is stated as {}, but is less"
        raise RuleError("approximation", "the bottleneck", phrase, bottleneck)


def require_equal(subject: str, stated: Bound, derived: Bound) -> None:
    if stated != derived:
        raise RuleError("accuracy", subject, "is stated as {}, but is {}", stated, derived)


def accuracy_falls(step: Step) -> None:
    """Definition 4.9 (A): the next ε is at most Γ⁻³ε."""
    bound = Fraction(step.before.accuracy, step.instance.gamma**3)
    if step.accuracy > bound:
        raise RuleError("accuracy", "the next ε", "is {}, above Γ⁻³ε = {}", step.accuracy, bound)


def solver_accurate(step: Step) -> None:
    """Definition 2.7: δ2 is at most Γ⁻⁵ε, the accuracy that the loop needs."""
    bound = Fraction(step.before.accuracy, step.instance.gamma**5)
    if step.solver > bound:
        raise RuleError("accuracy", "δ2", "is {}, above Γ⁻⁵ε = {}", step.solver, bound)


def auxiliary_value(step: Step) -> None:
    """Lemma 6.3: with y added, the flow is within δ1 + δ2 of the maximum."""
    missing = step.instance.maximum - step.old_value - step.auxiliary.excess[T]
    if missing > step.small + step.solver:
        subject, phrase = "the flow with y added", "is {} short of the maximum, more than δ = {}"
        raise RuleError("accuracy", subject, phrase, missing, step.small + step.solver)


def small_accuracy(step: Step) -> None:
    """Algorithm 1: δ1 is n² times the largest residual capacity below Γ⁻⁵ε between components."""
    require_equal("δ1", step.small, step.before.largest_small * step.instance.size**2)


def solver_accuracy(step: Step) -> None:
    """Algorithm 1: δ2 is the bottleneck times the count of auxiliary arcs."""
    require_equal("δ2", step.solver, step.bottleneck * len(step.auxiliary.tail))


def next_accuracy(step: Step) -> None:
    """Algorithm 1: the next ε is 2n²(δ1 + δ2)."""
    require_equal(
        "the next ε", step.accuracy, 2 * step.instance.size**2 * (step.small + step.solver)
    )


AUXILIARY_RULES = (
    auxiliary_capacity,
    auxiliary_conservation,
    auxiliary_acyclic,
    auxiliary_forward,
    auxiliary_basic,
    auxiliary_bottleneck,
)
ACCURACY_RULES = (
    accuracy_falls,
    solver_accurate,
    auxiliary_value,
    small_accuracy,
    solver_accuracy,
    next_accuracy,
)
