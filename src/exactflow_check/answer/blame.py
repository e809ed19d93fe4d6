"""Finds and names what a rejection is about. It runs only once the verdict is settled."""

from itertools import compress, count
from typing import Protocol

from ..errors import RuleError
from ..syntax.numbers import Amount, Bound
from .network import Claim
from .searches import topological_ranks
from .subset import Naming


class Named(Protocol):
    """A problem's graph, or a network."""

    @property
    def size(self) -> int: ...
    @property
    def tail(self) -> list[int]: ...
    @property
    def head(self) -> list[int]: ...
    @property
    def name(self) -> Naming: ...


def ends_name(network: Named, tail: int, head: int) -> str:
    return f"the arc {network.name(tail)} -> {network.name(head)}"


def arc_name(network: Named, arc: int) -> str:
    return ends_name(network, network.tail[arc], network.head[arc])


def node_name(network: Named, node: int) -> str:
    return f"node {network.name(node)}"


def arc_on_cycle(size: int, tails: list[int], heads: list[int]) -> int | None:
    """The position of an arc that lies on a directed cycle, if there is one."""
    rank = topological_ranks(size, tails, heads)
    # Each node of the last rank is entered from another, so walking back meets a cycle.
    arc_into = {heads[arc]: arc for arc, tail in enumerate(tails) if rank[tail] == size}
    node = min(arc_into, default=size)
    for _ in arc_into:
        node = tails[arc_into[node]]
    return arc_into.get(node)


def cycle_error(claim: Claim) -> RuleError:
    network, arcs = claim.network, list(compress(count(), claim.flow))
    tails, heads = ([ends[arc] for arc in arcs] for ends in (network.tail, network.head))
    position = arc_on_cycle(network.size, tails, heads)
    if position is None:
        return RuleError("flow", "the flow", "has no cycle, but its hint does not show that")
    arc, phrase = arcs[position], "carries {} and lies on a cycle of flow"
    return RuleError(("flow", arc), arc_name(network, arc), phrase, claim.flow[arc])


def capacity_error(claim: Claim, amount: Amount, capacity: Bound) -> RuleError:
    """Blames the first arc with this amount and this capacity."""
    arc = list(zip(claim.flow, claim.network.capacity, strict=False)).index((amount, capacity))
    phrase = "carries {}, which is not between 0 and its capacity {}"
    return RuleError(("flow", arc), arc_name(claim.network, arc), phrase, amount, capacity)
