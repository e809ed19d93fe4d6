"""A network is put together from groups of arcs, in the order that the format specifies."""

# In the proved subset.

from itertools import compress
from typing import NamedTuple

from ...syntax.numbers import Amount, Bound
from ..network import Network
from ..subset import Naming


class Group(NamedTuple):
    tail: list[int]
    head: list[int]
    capacity: list[Bound]


def infinite_arcs(tail: list[int], head: list[int]) -> Group:
    capacity: list[Bound] = [None] * len(tail)
    return Group(tail, head, capacity)


def only(keep: list[bool], group: Group) -> Group:
    return Group(
        list(compress(group.tail, keep)),
        list(compress(group.head, keep)),
        list(compress(group.capacity, keep)),
    )


def feeding_arcs(source: int, weights: list[Amount]) -> Group:
    """To each node of positive weight from the source, and from each negative one to the sink."""
    weighted = [(node, weight) for node, weight in enumerate(weights) if weight]
    return Group(
        [source if weight > 0 else node for node, weight in weighted],
        [node if weight > 0 else source + 1 for node, weight in weighted],
        [weight if weight > 0 else -weight for _, weight in weighted],
    )


def total_gain(weights: list[Amount]) -> Amount:
    return sum(weight for weight in weights if weight > 0)


def joined(size: int, source: int, sink: int, groups: list[Group], name: Naming) -> Network:
    return Network(
        size,
        source,
        sink,
        [tail for group in groups for tail in group.tail],
        [head for group in groups for head in group.head],
        [capacity for group in groups for capacity in group.capacity],
        name,
    )
