"""The rules that establish the answer.

No flow has a larger value than any cut has capacity. So a feasible flow and a cut that agree are a
maximum flow and a minimum cut (Theorem 2.1): that is the first five rules. The next two check what
else an answer promises. An unbounded problem is shown by a path of infinite arcs.

A rule returns nothing or raises. Amounts meet only +, -, comparisons and tests for zero, so the
proofs can run this very code on symbols. Earlier rules have made sure that indices are in range
and that there is one amount for each arc.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import compress, count
from operator import gt

from ..columns import rows
from ..errors import RuleError
from ..graphs import arc_on_cycle, reached_from
from ..syntax.numbers import Amount


@dataclass
class Network:
    """Nodes 0 to size - 1, and arcs by columns. An infinite capacity is None."""

    size: int
    source: int
    sink: int
    tail: list[int]
    head: list[int]
    capacity: list[Amount | None]
    name: Callable[[int], str] = str

    def arc_name(self, arc: int) -> str:
        return f"the arc {self.name(self.tail[arc])} -> {self.name(self.head[arc])}"


@dataclass
class Claim:
    """That `flow` is a maximum flow, and `inside` marks the source side of a minimum cut.

    A closure is worth `profit`, the sum of its positive values, less the flow's value.
    """

    network: Network
    flow: list[Amount]
    inside: list[bool]
    value: Amount
    largest: bool = False
    profit: Amount | None = None

    def __post_init__(self) -> None:
        network = self.network
        # What enters each node, less what leaves it.
        excess: list[Amount] = [0] * network.size
        for tail, head, amount in rows(network.tail, network.head, self.flow):
            excess[tail] -= amount
            excess[head] += amount
        self.excess = excess
        self.tail_inside = [self.inside[node] for node in network.tail]
        self.head_inside = [self.inside[node] for node in network.head]


def flow_capacity(claim: Claim) -> None:
    """Section 2: the flow on each arc lies between 0 and its capacity."""
    for arc, (amount, capacity) in enumerate(rows(claim.flow, claim.network.capacity)):
        if amount < 0 or (capacity is not None and amount > capacity):
            phrase = "carries {}, which is not between 0 and its capacity {}"
            raise RuleError(("flow", arc), claim.network.arc_name(arc), phrase, amount, capacity)


def flow_conservation(claim: Claim) -> None:
    """Section 2: what enters a node leaves it, except at the source and the sink."""
    network = claim.network
    for node in compress(count(), claim.excess):
        if node not in (network.source, network.sink):
            subject, phrase = f"node {network.name(node)}", "has an excess of {}, not {}"
            raise RuleError("flow", subject, phrase, claim.excess[node], 0)


def cut_separates(claim: Claim) -> None:
    """Section 2: the cut's source side holds the source and not the sink."""
    source, sink, name = claim.network.source, claim.network.sink, claim.network.name
    if not claim.inside[source]:
        raise RuleError(("cut", source), f"node {name(source)}", "is not on the source side")
    if claim.inside[sink]:
        raise RuleError(("cut", sink), f"node {name(sink)}", "is on the source side")


def cut_capacity(claim: Claim) -> None:
    """Theorem 2.1: the cut's capacity equals the flow's value."""
    network = claim.network
    total: Amount = 0
    for arc in compress(count(), map(gt, claim.tail_inside, claim.head_inside)):
        capacity = network.capacity[arc]
        if capacity is None:
            raise RuleError("cut", network.arc_name(arc), "is infinite and leaves the cut")
        total += capacity
    if total != claim.excess[network.sink]:
        phrase = "has capacity {}, but the flow has value {}"
        raise RuleError("cut", "the cut", phrase, total, claim.excess[network.sink])


def answer_value(claim: Claim) -> None:
    """Theorem 2.1: the stated value is the one that the flow and the cut prove."""
    proved = claim.excess[claim.network.sink]
    if claim.profit is not None:
        proved = claim.profit - proved
    if claim.value != proved:
        phrase = "is stated as {}, but the flow and the cut prove {}"
        raise RuleError("answer", "the value", phrase, claim.value, proved)


def flow_acyclic(claim: Claim) -> None:
    """Section 2: the arcs that carry flow form no directed cycle."""
    network, flow = claim.network, claim.flow
    tails, heads = list(compress(network.tail, flow)), list(compress(network.head, flow))
    position = arc_on_cycle(network.size, tails, heads)
    if position is not None:
        arc = list(compress(count(), flow))[position]
        phrase = "carries {} and lies on a cycle of flow"
        raise RuleError(("flow", arc), network.arc_name(arc), phrase, flow[arc])


def cut_extreme(claim: Claim) -> None:
    """Lemma 2.4: the minimum cut is the smallest or the largest one, as stated."""
    # No residual arc leaves a minimum cut. It is the smallest if the source reaches all of its
    # side, and the largest if all of the other side reaches the sink: the same search, reversed.
    network = claim.network
    start, tails, heads, searched = network.source, network.tail, network.head, claim.tail_inside
    if claim.largest:
        start, tails, heads = network.sink, heads, tails
        searched = [not inside for inside in claim.head_inside]
    residual: list[list[int]] = [[] for _ in range(network.size)]
    arcs = rows(tails, heads, claim.flow, network.capacity)
    for tail, head, amount, capacity in compress(arcs, searched):
        if capacity is None or amount < capacity:
            residual[tail].append(head)
        if amount:
            residual[head].append(tail)
    for node, reached in enumerate(reached_from([start], residual)):
        if not reached and claim.inside[node] != claim.largest:
            phrase = "is on the other side of the {} minimum cut"
            which = "largest" if claim.largest else "smallest"
            raise RuleError(("cut", node), f"node {network.name(node)}", phrase, which)


def infinite_path(path: Network) -> None:
    """Section 2: an unbounded problem has a path of infinite arcs from source to sink."""
    node, visited = path.source, {path.source}
    for arc, capacity in enumerate(path.capacity):
        if capacity is not None:
            raise RuleError(
                ("path", arc), path.arc_name(arc), "has capacity {}, not {}", capacity, None
            )
        if path.tail[arc] != node or path.head[arc] in visited:
            raise RuleError(("path", arc), path.arc_name(arc), "does not lead the path onwards")
        node = path.head[arc]
        visited.add(node)
    if node != path.sink:
        raise RuleError("path", f"node {path.name(node)}", "ends the path but is not the sink")


OPTIMALITY_RULES = (flow_capacity, flow_conservation, cut_separates, cut_capacity, answer_value)
ANSWER_RULES = (*OPTIMALITY_RULES, flow_acyclic, cut_extreme)
