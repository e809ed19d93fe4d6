"""A network, and what an answer claims about it."""

# In the proved subset.

from typing import NamedTuple

from ..syntax.numbers import Amount, Bound
from .subset import Naming


class Network(NamedTuple):
    """Nodes 0 to size - 1, and arcs by columns. An infinite capacity is None."""

    size: int
    source: int
    sink: int
    tail: list[int]
    head: list[int]
    capacity: list[Bound]
    name: Naming


class Optimum(NamedTuple):
    """An answer as a certificate states it. `cut` lists the source side of a minimum cut."""

    value: Amount
    flow: list[Amount]
    cut: list[int]
    largest: bool


class Claim(NamedTuple):
    """That `flow` is a maximum flow, and `inside` marks the source side of a minimum cut.

    `value` is the flow's value or, where there is a `profit`, that profit less the flow's value.
    `excess` is what enters each node, less what leaves it.
    """

    network: Network
    flow: list[Amount]
    inside: list[bool]
    value: Amount
    largest: bool
    profit: Amount | None
    excess: list[Amount]


class Hints(NamedTuple):
    """What two searches found out about a claim. The rules believe neither.

    `rank` has a number for each node, which rises along the flow. `tree` has the arcs by which a
    search of the residual network first came to a node, in the order in which it did. It starts
    at the source or, for the largest cut, backwards at the sink.
    """

    rank: list[int]
    tree: list[int]


class Promises(NamedTuple):
    """That the flow has no cycle, and that the cut is the smallest or the largest one."""

    claim: Claim
    hints: Hints


class Route(NamedTuple):
    """That the arcs of `path` are infinite, and lead from the source to the sink."""

    network: Network
    path: list[int]


def oriented(claim: Claim) -> Network:
    """The largest cut of a network is the smallest one of its reverse. So this reverses it."""
    size, name, network = claim.network.size, claim.network.name, claim.network
    if claim.largest:
        return Network(
            size, network.sink, network.source, network.head, network.tail, network.capacity, name
        )
    return network
