"""The last part of an iteration: the next iterate is valid, and a valid successor."""

from fractions import Fraction
from itertools import compress

from ..columns import rows
from ..errors import RuleError
from ..syntax.numbers import INFINITY, Bound, magnitude
from .normal_form import S, T
from .state import Iterate, Move, Step


def start_accuracy(move: Move) -> None:
    """Section 5.1: the first ε is the sum of the finite capacities."""
    total = sum(move.instance.form.finite_capacities())
    if move.accuracy != total:
        raise RuleError("start", "the first ε", "is stated as {}, but is {}", move.accuracy, total)


def flows_change(move: Move) -> None:
    """Format: a net flow is listed only where it changes."""
    if not all(move.growth.values()):
        pair = next(pair for pair, change in move.growth.items() if not change)
        raise move.instance.flow_fault(2 * pair, "carries {} already", move.instance.net[pair])


def iterate_capacity(move: Move) -> None:
    """Definition 4.6 (A): the flow keeps within the capacities."""
    instance, residual = move.instance, move.instance.residual
    for pair, change in move.growth.items():
        arc = 2 * pair + (change < 0)
        if residual[arc] < 0:
            amount = magnitude(instance.net[pair])
            phrase = "carries {}, above its capacity {}"
            raise instance.flow_fault(arc, phrase, amount, residual[arc] + amount)


def iterate_conservation(move: Move) -> None:
    """Definition 4.6 (A): the flow is conserved at every node but s and t."""
    excess = move.instance.excess
    for node in compress(range(2, len(excess)), excess[2:]):
        subject = f"node {move.instance.form.name(node)}"
        raise RuleError("flows", subject, "has an excess of {}, not {}", excess[node], 0)


def abundant_cut(move: Move) -> None:
    """Proposition 4.2: no abundant arc leaves the minimum cut."""
    instance, threshold = move.instance, move.instance.gamma * move.accuracy
    for arc in instance.leaving if threshold else ():
        if instance.residual[arc] >= threshold:
            phrase = "leaves a minimum cut with residual capacity {}, which is not below Γε = {}"
            raise instance.flow_fault(arc, phrase, instance.residual[arc], threshold)


def iterate_optimal(move: Move) -> None:
    """Definition 4.6 (A): the flow's value is within ε of the maximum."""
    missing = move.instance.maximum - move.instance.excess[T]
    if missing > move.accuracy:
        phrase = "is {} short of the maximum, more than ε = {}"
        raise RuleError("flows", "the flow", phrase, missing, move.accuracy)


def nailed_arcs(move: Move) -> None:
    """Lemma 6.5: the reverse of an infinite arc between inner nodes stays full."""
    instance, residual = move.instance, move.instance.residual
    inner = range(2 * (instance.size - 2), instance.form.pairs)
    for pair in move.growth:
        forward, backward = residual[2 * pair], residual[2 * pair + 1]
        if forward and backward and (forward is INFINITY or backward is INFINITY) and pair in inner:
            arc = 2 * pair + (forward is INFINITY)
            raise instance.flow_fault(arc, "has residual capacity {}, not {}", residual[arc], 0)


def abundant_stays(step: Step) -> None:
    """Lemma 4.3: an abundant arc stays abundant."""
    instance = step.instance
    old, new = instance.gamma * step.before.accuracy, instance.gamma * step.accuracy
    for pair, change in step.growth.items():
        arc = 2 * pair + (change < 0)
        if instance.residual[arc] < new and instance.residual[arc] + magnitude(change) >= old:
            phrase = "was abundant, but now has residual capacity {}, below Γε = {}"
            raise instance.flow_fault(arc, phrase, instance.residual[arc], new)


def gap_becomes_free(step: Step) -> None:
    """Lemma 4.10: a gap arc is free in the next iterate."""
    instance, threshold = step.instance, step.instance.gamma * step.accuracy
    for arc in (2 * pair + end for pair in step.before.gap for end in (0, 1)):
        if instance.residual[arc] < threshold:
            phrase = "was a gap arc, but now has residual capacity {}, below Γε = {}"
            raise instance.flow_fault(arc, phrase, instance.residual[arc], threshold)


def shortcut_flow(step: Step) -> None:
    """Lemma 6.6: a shortcut carries at most 4 times the ε with which it was added."""
    instance = step.instance
    for pair in sorted(step.growth.keys() & instance.accuracy_of_shortcut.keys()):
        net, bound = instance.net[pair], 4 * instance.accuracy_of_shortcut[pair]
        if magnitude(net) > bound:
            raise instance.flow_fault(
                2 * pair + (net < 0), "carries {}, above {}", magnitude(net), bound
            )


def require_near(step: Step, power: int, multiple: int) -> None:
    """An old arc gains at most min(r, ε) + ε / Γ^power, and a new one at most multiple · ε."""
    instance, accuracy = step.instance, step.before.accuracy
    slack, phrase = Fraction(accuracy, instance.gamma**power), "gains {} in net flow, above {}"
    for arc, change, allowed in step.overshoots:
        if arc < 2 * step.old_pairs and change > allowed + slack:
            raise instance.flow_fault(arc, phrase, change, allowed + slack)
    for pair, net in enumerate(instance.net[step.old_pairs :], step.old_pairs):
        if magnitude(net) > multiple * accuracy:
            raise instance.flow_fault(
                2 * pair + (net < 0), phrase, magnitude(net), multiple * accuracy
            )


def successor_near(step: Step) -> None:
    """Definition 4.9 (B): net flow grows by at most min(r, ε) + Γ⁻²ε, or 3ε on a new arc."""
    require_near(step, 2, 3)


def successor_nearer(step: Step) -> None:
    """Lemma 6.2: net flow grows by at most min(r, ε) + Γ⁻³ε, or 2ε on a new arc."""
    require_near(step, 3, 2)


def safe_fault(step: Step, arc: int, phrase: str, *numbers: Bound) -> RuleError:
    phrase = "has safe capacity {}, " + phrase
    subject = step.instance.arc_name(arc)
    return RuleError(("safe", arc), subject, phrase, step.instance.safe[arc], *numbers)


def safe_changes(step: Step) -> None:
    """Format: a safe capacity is listed only where it changes, and never on a shortcut."""
    for arc, capacity in rows(*step.safe.values()):
        if capacity == step.instance.safe[arc] or arc // 2 in step.instance.accuracy_of_shortcut:
            raise safe_fault(step, arc, "which cannot change to {}", capacity)


def safe_bounds(step: Step) -> None:
    """Definition 2.5: a safe capacity lies between 0 and the residual capacity."""
    safe, residual = step.instance.safe, step.instance.residual
    for arc in step.touched:
        if safe[arc] < 0 or safe[arc] > residual[arc]:
            phrase = "which is not between 0 and its residual capacity {}"
            raise safe_fault(step, arc, phrase, residual[arc])


def safe_enough(step: Step) -> None:
    """Definition 4.6 (B): r leaves room for a maximum flow that lies within δ of x̂."""
    safe, residual, delta = step.instance.safe, step.instance.residual, step.small + step.solver
    for arc in step.touched:
        if safe[arc] != residual[arc]:
            undone = step.sent.get(arc // 2, 0) - step.growth.get(arc // 2, 0)
            needed = max(delta, min(step.accuracy, (-undone if arc % 2 else undone) + delta))
            if safe[arc] < needed:
                raise safe_fault(step, arc, "but needs {}", min(residual[arc], needed))


def safe_detours(step: Step) -> None:
    """Definition 4.6 (B): abundant arcs between components can stand in for dropped cover arcs."""
    instance, root, tail = step.instance, step.instance.root, step.instance.tail
    for arc in sorted(set(step.touched).intersection(step.before.abundant)):
        if root[tail[arc]] != root[tail[arc ^ 1]] and instance.safe[arc] < step.accuracy:
            raise safe_fault(step, arc, "but needs {}", step.accuracy)


def free_components(iterate: Iterate) -> None:
    """Definition 4.6 (E): the merges leave exactly the free components."""
    # Each merge had its abundant arc, so no component is too large. None may be too small.
    instance, root, tail = iterate.instance, iterate.root, iterate.instance.tail
    previous = -1
    for arc in iterate.abundant:
        if root[tail[arc]] == S or root[tail[arc ^ 1]] == T or arc ^ 1 == previous:
            phrase = "has residual capacity {}, at least Γε = {}, so its ends are in one component"
            numbers = instance.residual[arc], instance.gamma * iterate.accuracy
            raise RuleError("merges", instance.arc_name(arc), phrase, *numbers)
        previous = arc


def essential_capacity(iterate: Iterate) -> None:
    """Lemma 4.8: an essential pair is a gap or boundary pair, or has u + u' in [Γ⁻⁵ε, Γε)."""
    # A pair at one of its bounds has all of u + u' as its essential residual capacity.
    instance, threshold = iterate.instance, iterate.instance.gamma * iterate.accuracy
    for pair in sorted(set(iterate.stray).intersection(iterate.essential)):
        total = instance.residual[2 * pair] + instance.residual[2 * pair + 1]
        if total >= threshold:
            phrase = "is essential and no gap arc, but has u + u' = {}, not below Γε = {}"
            raise instance.flow_fault(2 * pair, phrase, total, threshold)


def bound_or_gap(iterate: Iterate) -> None:
    """Definition 4.6 (C): a pair between components is at a bound, or a gap or boundary pair."""
    instance = iterate.instance
    for pair in iterate.stray:
        arc = 2 * pair + iterate.has_gap(2 * pair)
        phrase = "is at no bound, and its residual capacity {} is not 2Γ⁻²ε above its safe one {}"
        raise instance.flow_fault(arc, phrase, instance.residual[arc], instance.safe[arc])


def one_way_roots(iterate: Iterate) -> None:
    """Definition 4.6 (D): at each inner root, the arc from s or the arc to t is full."""
    instance, split = iterate.instance, 2 * (iterate.instance.size - 2)
    rooms = rows(instance.residual[:split:2], instance.residual[split + 1 : 2 * split : 2])
    for node, (from_s, to_t) in enumerate(rooms, 2):
        if from_s and to_t and iterate.root[node] == node:
            subject, phrase = (
                f"root {instance.form.name(node)}",
                "has room for {} from s and {} to t",
            )
            raise RuleError(("flows", node - 2), subject, phrase, from_s, to_t)


FEASIBILITY_RULES = (flows_change, iterate_capacity, iterate_conservation)
OPTIMALITY_RULES = (abundant_cut, iterate_optimal)
ARC_TYPE_RULES = (abundant_stays, gap_becomes_free, nailed_arcs)
SUCCESSOR_RULES = (shortcut_flow, successor_near, successor_nearer)
SAFETY_RULES = (safe_enough, safe_detours)
ITERATE_RULES = (free_components, essential_capacity, bound_or_gap, one_way_roots)
