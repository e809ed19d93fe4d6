"""The second part of an iteration: the flow y in the auxiliary instance, and the next accuracy."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import compress, count
from operator import ne

from ..answer.blame import arc_on_cycle
from ..answer.searches import topological_ranks
from ..columns import rows
from ..errors import RuleError
from ..syntax.numbers import Amount, Bound
from . import bounds
from .auxiliary import auxiliary_instance, joins_components
from .instance import directed
from .iterate import ESSENTIAL, reverses
from .normal_form import S, T
from .phases import Accuracy, Approximation, Auxiliary
from .searches import reached_from, tree_of


def auxiliary_arcs(y: Approximation) -> None:
    """Algorithm 2: y is listed only on arcs of the auxiliary instance that carry it."""
    instance, kinds = y.before.instance, y.before.kinds
    phrase = "is given {}, but is no arc of the auxiliary instance that carries flow"
    for pair, net in rows(y.pairs, y.nets):
        if not net or (kinds[2 * pair] != ESSENTIAL and kinds[2 * pair + 1] != ESSENTIAL):
            raise RuleError(("essential-flow", pair), instance.arc_name(2 * pair), phrase, net)
    uncovered = set(y.entries).difference(y.cover) if y.entries else set()
    for entry, amount in rows(y.entries, y.amounts):
        if amount <= 0 or entry in uncovered or not joins_components(y.before, entry):
            raise RuleError(("cover-flow", entry), instance.entry_name(entry), phrase, amount)


def row_fault(auxiliary: Auxiliary, row: int, phrase: str, *numbers: Bound) -> RuleError:
    """The phrase goes on after the amount that the row's arc carries."""
    y, instance = auxiliary.stated, auxiliary.stated.before.instance
    if row < len(y.pairs):
        place = "essential-flow", y.pairs[row]
        subject = instance.arc_name(directed(y.pairs[row], y.nets[row])[0])
    else:
        place = "cover-flow", y.entries[row - len(y.pairs)]
        subject = instance.entry_name(place[1])
    return RuleError(place, subject, "carries {}" + phrase, auxiliary.amounts[row], *numbers)


def auxiliary_capacity(auxiliary: Auxiliary) -> None:
    """Definition 2.7: y keeps within the safe capacities."""
    fits = list(map(bounds.at_least, auxiliary.capacities, auxiliary.amounts))
    if not all(fits):
        row = fits.index(False)
        raise row_fault(auxiliary, row, ", above its safe capacity {}", auxiliary.capacities[row])


def auxiliary_conservation(auxiliary: Auxiliary) -> None:
    """Definition 2.7: y is conserved in every component but those of s and t."""
    excess = auxiliary.excess
    for root in compress(count(2), excess[2:]):
        subject = f"the component of {auxiliary.stated.before.instance.form.name(root)}"
        raise RuleError("essential-flow", subject, "has an excess of {}, not {}", excess[root], 0)


def auxiliary_acyclic(auxiliary: Auxiliary) -> None:
    """Lemma 2.2: y has no directed cycle."""
    size, arcs = len(auxiliary.excess), (auxiliary.tails, auxiliary.heads)
    if size in topological_ranks(size, *arcs):
        raise row_fault(auxiliary, arc_on_cycle(size, *arcs) or 0, " and lies on a cycle of y")


def auxiliary_forward(auxiliary: Auxiliary) -> None:
    """Lemma 2.2 (ii): y neither enters s nor leaves t."""
    # y is conserved and acyclic, so it leaves t exactly if it enters s.
    if S in auxiliary.heads:
        raise row_fault(auxiliary, auxiliary.heads.index(S), " back into s, not {}", 0)


def auxiliary_basic(auxiliary: Auxiliary) -> None:
    """Lemma 2.2 (iii): the arcs that y fills in part form a forest, with s and t apart."""
    tails, heads, capacities = auxiliary.tails, auxiliary.heads, auxiliary.capacities
    # With s and t joined from the start, a path between them closes a cycle too.
    parent = list(range(len(auxiliary.excess)))
    parent[T] = S
    for row in compress(count(), map(ne, auxiliary.amounts, capacities)):
        a, b = tree_of(parent, tails[row]), tree_of(parent, heads[row])
        if a == b:
            phrase = " of {}, and closes a cycle or an s-t path of such arcs"
            raise row_fault(auxiliary, row, phrase, capacities[row])
        parent[a] = b


def auxiliary_bottleneck(auxiliary: Auxiliary) -> None:
    """Definition 2.7: the bottleneck is the capacity of the widest s-t path that y leaves."""
    y, bottleneck = auxiliary.stated, auxiliary.stated.bottleneck
    # If x̂ is a maximum flow, y fills all arcs across the minimum cut, and leaves no path at all.
    if bottleneck == 0 and auxiliary.excess[T] == y.before.missing:
        return
    entries, tail, rooms = auxiliary_instance(y.before, y.cover)
    on_pairs, on_cover = dict(rows(y.pairs, y.nets)), dict(rows(y.entries, y.amounts))
    nets = [on_pairs.get(pair, 0) for pair in y.before.essential]
    nets += [on_cover.get(entry, 0) for entry in entries]
    carried: list[Amount] = [sign * net for net in nets for sign in (1, -1)]
    left = [None if room is None else room - net for room, net in rows(rooms, carried)]

    def has_path(usable: Iterable[bool]) -> bool:
        arcs = bytes(usable)
        return T in reached_from([S], compress(tail, arcs), compress(reverses(tail), arcs))

    if bottleneck < 0 or has_path(room is None or room > bottleneck for room in left):
        phrase = "is stated as {}, but is more"
        raise RuleError("approximation", "the bottleneck", phrase, bottleneck)
    if bottleneck and not has_path(bounds.at_least(room, bottleneck) for room in left):
        phrase = "is stated as {}, but is less"
        raise RuleError("approximation", "the bottleneck", phrase, bottleneck)


def accuracy_falls(stated: Accuracy) -> None:
    """Definition 4.9 (A): the next ε is at most Γ⁻³ε."""
    scale = stated.y.before.scale
    if not bounds.falls_enough(scale, stated.next):
        bound = Fraction(scale.accuracy, scale.gamma**3)
        raise RuleError("accuracy", "the next ε", "is {}, above Γ⁻³ε = {}", stated.next, bound)


def solver_accurate(stated: Accuracy) -> None:
    """Definition 2.7: δ2 is at most Γ⁻⁵ε, the accuracy that the loop needs."""
    scale = stated.y.before.scale
    if not bounds.is_accurate(scale, stated.solver):
        bound = Fraction(scale.accuracy, scale.depth)
        raise RuleError("accuracy", "δ2", "is {}, above Γ⁻⁵ε = {}", stated.solver, bound)


def auxiliary_value(stated: Accuracy) -> None:
    """Lemma 6.3: with y added, the flow is within δ1 + δ2 of the maximum."""
    if stated.missing > stated.small + stated.solver:
        subject, phrase = "the flow with y added", "is {} short of the maximum, more than δ = {}"
        raise RuleError("accuracy", subject, phrase, stated.missing, stated.small + stated.solver)


def require_equal(subject: str, stated: Amount, derived: Amount) -> None:
    if stated != derived:
        raise RuleError("accuracy", subject, "is stated as {}, but is {}", stated, derived)


def small_accuracy(stated: Accuracy) -> None:
    """Algorithm 1: δ1 is n² times the largest residual capacity below Γ⁻⁵ε between components."""
    before = stated.y.before
    require_equal("δ1", stated.small, bounds.small_loss(before.instance.size, before.largest_small))


def solver_accuracy(stated: Accuracy) -> None:
    """Algorithm 1: δ2 is the bottleneck times the count of auxiliary arcs."""
    y = stated.y
    derived = y.bottleneck and bounds.solver_loss(
        len(auxiliary_instance(y.before, y.cover).tail), y.bottleneck
    )
    require_equal("δ2", stated.solver, derived)


def next_accuracy(stated: Accuracy) -> None:
    """Algorithm 1: the next ε is 2n²(δ1 + δ2)."""
    derived = bounds.accuracy_after(stated.y.before.instance.size, stated.small + stated.solver)
    require_equal("the next ε", stated.next, derived)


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
