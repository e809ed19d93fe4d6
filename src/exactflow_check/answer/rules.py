"""The rules that establish the answer for a network, and the functions that apply them.

No flow has a larger value than any cut has capacity. So a feasible flow and a cut that agree are a
maximum flow and a minimum cut (Theorem 2.1): that is the first five rules. The next two check what
else an answer promises. An unbounded problem is shown by a path of infinite arcs.

A rule returns nothing or raises. `proofs/coq/Answer/Theorems.v` says what follows if none raises.
"""

# In the proved subset.

from itertools import compress

from ..errors import RuleError
from ..syntax.numbers import Amount
from .blame import arc_name, capacity_error, cycle_error, ends_name, node_name
from .network import Claim, Hints, Network, Optimum, Promises, Route, oriented
from .searches import searched_hints
from .subset import Apply


def excesses(network: Network, flow: list[Amount]) -> list[Amount]:
    excess: list[Amount] = [0] * network.size
    for tail, head, amount in compress(zip(network.tail, network.head, flow, strict=False), flow):
        excess[tail] -= amount
        excess[head] += amount
    return excess


def marked(size: int, nodes: list[int]) -> list[bool]:
    marks = [False] * size
    for node in nodes:
        marks[node] = True
    return marks


def flow_capacity(claim: Claim) -> None:
    """Section 2: the flow on each arc lies between 0 and its capacity."""
    for amount, capacity in zip(claim.flow, claim.network.capacity, strict=True):
        if amount < 0 or (capacity is not None and amount > capacity):
            raise capacity_error(claim, amount, capacity)


def flow_conservation(claim: Claim) -> None:
    """Section 2: what enters a node leaves it, except at the source and the sink."""
    network = claim.network
    for node, excess in compress(enumerate(claim.excess), claim.excess):
        if node not in (network.source, network.sink):
            raise RuleError(
                "flow", node_name(network, node), "has an excess of {}, not {}", excess, 0
            )


def cut_separates(claim: Claim) -> None:
    """Section 2: the cut's source side holds the source and not the sink."""
    network, source, sink = claim.network, claim.network.source, claim.network.sink
    if not claim.inside[source]:
        raise RuleError(("cut", source), node_name(network, source), "is not on the source side")
    if claim.inside[sink]:
        raise RuleError(("cut", sink), node_name(network, sink), "is on the source side")


def cut_capacity(claim: Claim) -> None:
    """Theorem 2.1: the cut's capacity equals the flow's value."""
    network, inside = claim.network, claim.inside
    total: Amount = 0
    for tail, head, capacity in zip(network.tail, network.head, network.capacity, strict=True):
        if inside[tail] and not inside[head]:
            if capacity is None:
                raise RuleError(
                    "cut", ends_name(network, tail, head), "is infinite and leaves the cut"
                )
            total += capacity
    value = claim.excess[network.sink]
    if total != value:
        raise RuleError(
            "cut", "the cut", "has capacity {}, but the flow has value {}", total, value
        )


def answer_value(claim: Claim) -> None:
    """Theorem 2.1: the stated value is the one that the flow and the cut prove."""
    value, profit = claim.excess[claim.network.sink], claim.profit
    proved = value if profit is None else profit - value
    if claim.value != proved:
        phrase = "is stated as {}, but the flow and the cut prove {}"
        raise RuleError("answer", "the value", phrase, claim.value, proved)


def flow_acyclic(promises: Promises) -> None:
    """Section 2: the arcs that carry flow form no directed cycle."""
    claim, network, rank = promises.claim, promises.claim.network, promises.hints.rank
    for tail, head in compress(zip(network.tail, network.head, strict=False), claim.flow):
        if rank[tail] >= rank[head]:
            raise cycle_error(claim)


def reached_along(network: Network, flow: list[Amount], tree: list[int]) -> list[bool]:
    """The nodes to which the arcs of `tree` lead from the source, in the residual network."""
    tails, heads, capacities = network.tail, network.head, network.capacity
    reached = [False] * network.size
    reached[network.source] = True
    for arc in tree:
        capacity = capacities[arc]
        if reached[tails[arc]]:
            if capacity is None or flow[arc] < capacity:
                reached[heads[arc]] = True
        elif reached[heads[arc]] and flow[arc]:
            reached[tails[arc]] = True
    return reached


def cut_extreme(promises: Promises) -> None:
    """Lemma 2.4: the minimum cut is the smallest or the largest one, as stated."""
    # No residual arc leaves a minimum cut. So each holds all that the source reaches.
    claim, largest = promises.claim, promises.claim.largest
    reached = reached_along(oriented(claim), claim.flow, promises.hints.tree)
    for node, inside in enumerate(claim.inside):
        if inside != largest and not reached[node]:
            phrase = "is on the other side of the {} minimum cut"
            which = "largest" if largest else "smallest"
            raise RuleError(("cut", node), node_name(claim.network, node), phrase, which)


def infinite_path(route: Route) -> None:
    """Section 2: an unbounded problem has a path of infinite arcs from source to sink."""
    network = route.network
    node = network.source
    visited = {node}
    for row, arc in enumerate(route.path):
        capacity = network.capacity[arc]
        if capacity is not None:
            phrase = "has capacity {}, not {}"
            raise RuleError(("path", row), arc_name(network, arc), phrase, capacity, None)
        if network.tail[arc] != node or network.head[arc] in visited:
            raise RuleError(("path", row), arc_name(network, arc), "does not lead the path onwards")
        node = network.head[arc]
        visited.add(node)
    if node != network.sink:
        raise RuleError("path", node_name(network, node), "ends the path but is not the sink")
    # The rules of each problem exclude these already. The theorem then needs no premise.
    if node == network.source or any(limit is not None and limit < 0 for limit in network.capacity):
        raise RuleError("path", "the network", "has a negative capacity, or its source as its sink")


def check_optimum(
    network: Network,
    flow: list[Amount],
    inside: list[bool],
    value: Amount,
    profit: Amount | None,
    largest: bool,
    apply: Apply,
) -> Claim:
    """Returns only if the flow is maximum and the cut is minimum. `largest` is not checked."""
    claim = Claim(network, flow, inside, value, largest, profit, excesses(network, flow))
    apply(claim, flow_capacity, flow_conservation, cut_separates, cut_capacity, answer_value)
    return claim


def check_hinted(
    network: Network, optimum: Optimum, profit: Amount | None, hints: Hints | None, apply: Apply
) -> Claim:
    """As `check_optimum`, and the flow has no cycle, and the cut is the one that is stated."""
    flow, inside = optimum.flow, marked(network.size, optimum.cut)
    claim = check_optimum(network, flow, inside, optimum.value, profit, optimum.largest, apply)
    promises = Promises(claim, searched_hints(claim) if hints is None else hints)
    apply(promises, flow_acyclic, cut_extreme)
    return claim


def check_network(network: Network, optimum: Optimum, profit: Amount | None, apply: Apply) -> Claim:
    """`check_hinted` for a certificate, which has no hints."""
    return check_hinted(network, optimum, profit, None, apply)


def check_unbounded(network: Network, path: list[int], apply: Apply) -> None:
    """Returns only if the network has flows of every value."""
    apply(Route(network, path), infinite_path)
