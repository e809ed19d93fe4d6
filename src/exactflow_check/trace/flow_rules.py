"""Whenever the flow changes, it stays feasible, and is as near the maximum as it claims."""

from itertools import compress, count

from ..columns import within
from ..errors import RuleError
from .bounds import is_abundant
from .instance import directed
from .phases import Move


def start_accuracy(move: Move) -> None:
    """Section 5.1: the first ε is the sum of the finite capacities."""
    stated, total = move.scale.accuracy, sum(filter(None, move.instance.form.capacity))
    if stated != total:
        raise RuleError("start", "the first ε", "is stated as {}, but is {}", stated, total)


def flows_change(move: Move) -> None:
    """Format: a net flow is listed only where it changes."""
    if not all(move.growth.amounts):
        pair = next(pair for pair, change in move.growth.items() if not change)
        raise move.instance.flow_fault(2 * pair, "carries {} already", move.instance.net[pair])


def iterate_capacity(move: Move) -> None:
    """Definition 4.6 (A): the flow keeps within the capacities."""
    instance, residual = move.instance, move.instance.residual
    for arc in move.arcs:
        if (room := residual[arc]) is not None and room < 0:
            _, amount = directed(arc // 2, instance.net[arc // 2])
            raise instance.flow_fault(
                arc, "carries {}, above its capacity {}", amount, room + amount
            )


def iterate_conservation(move: Move) -> None:
    """Definition 4.6 (A): the flow is conserved at every node but s and t."""
    excess = move.instance.excess
    for node in compress(count(2), excess[2:]):
        subject = f"node {move.instance.form.name(node)}"
        raise RuleError("flows", subject, "has an excess of {}, not {}", excess[node], 0)


def abundant_cut(move: Move) -> None:
    """Proposition 4.2: no abundant arc leaves the minimum cut."""
    instance, scale, form = move.instance, move.scale, move.instance.form
    # The residual capacities across a minimum cut add up to what the flow is missing.
    if not scale.accuracy or not is_abundant(scale, instance.missing()):
        return
    for arc, tail in enumerate(form.tail):
        room = instance.residual[arc]
        if form.inside[tail] and not form.inside[form.tail[arc ^ 1]] and is_abundant(scale, room):
            phrase = "leaves a minimum cut with residual capacity {}, which is not below Γε = {}"
            raise instance.flow_fault(arc, phrase, room, scale.abundance)


def iterate_optimal(move: Move) -> None:
    """Definition 4.6 (A): the flow's value is within ε of the maximum."""
    missing, accuracy = move.instance.missing(), move.scale.accuracy
    if missing > accuracy:
        phrase = "is {} short of the maximum, more than ε = {}"
        raise RuleError("flows", "the flow", phrase, missing, accuracy)


def nailed_arcs(move: Move) -> None:
    """Lemma 6.5: the reverse of an infinite arc between inner nodes stays full."""
    instance, residual = move.instance, move.instance.residual
    for arc in within(move.arcs, instance.terminal_arcs, 2 * instance.form.pairs):
        if residual[arc] is None or residual[arc ^ 1] is None:
            reverse = arc ^ (residual[arc] is None)
            if residual[reverse]:
                phrase = "has residual capacity {}, not {}"
                raise instance.flow_fault(reverse, phrase, residual[reverse], 0)


FLOW_RULES = (flows_change, iterate_capacity, iterate_conservation, abundant_cut, iterate_optimal)
