"""Bring any bounded instance into the form that §2 of the paper assumes.

Arcs come in pairs: arc 2p leads from the lower node of pair p to the higher, and arc 2p + 1 back.
docs/certificates.md fixes the numbering, which the checker derives for itself.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from exactflow.framework.constants import MIN_NODES
from exactflow.model.arrays import ExactArray, IndexArray, Mask, interleave, sum_by, total
from exactflow.model.graphs import reachable, strong_components
from exactflow.model.instance import Instance
from exactflow.model.numbers import Exact

SOURCE, SINK = 0, 1

Nodes = TypeVar("Nodes", int, IndexArray)


def arc_from_source(node: Nodes) -> Nodes:
    """The arc (s, node). Its reverse is infinite."""
    return 2 * (node - 2)


def arc_to_sink(node: Nodes, size: int) -> Nodes:
    """The arc (node, t). Its reverse is infinite."""
    return 2 * (size + node - 4) + 1


def arcs_of(pairs: IndexArray) -> IndexArray:
    arcs = (2 * pairs).repeat(2)
    arcs[1::2] += 1
    return arcs


@dataclass(frozen=True, eq=False)
class NormalForm:
    size: int
    groups: IndexArray
    """For each node of the input, the node that it is contracted into."""
    tails: IndexArray
    """The head of arc e is the tail of arc e ^ 1."""
    capacity: ExactArray
    infinite: Mask
    merged_into: IndexArray
    """For each arc of the input, the arc that holds its capacity, or -1."""
    direct_arcs: IndexArray
    """The input's arcs from s to t, which every maximum flow saturates."""
    direct_capacity: Exact

    @property
    def pair_count(self) -> int:
        return len(self.tails) // 2


def normalize(instance: Instance) -> NormalForm:
    tails, heads = instance.tails[instance.infinite], instance.heads[instance.infinite]
    classes = np.arange(instance.size) + 2
    classes[reachable(instance.size, tails, heads, instance.source)] = SOURCE
    classes[reachable(instance.size, heads, tails, instance.sink)] = SINK
    normal = _contract(instance, classes)
    if (normal.infinite[0::2] & normal.infinite[1::2]).any():
        # Contracting such a pair can make another; whole strong components leave none.
        components = strong_components(instance.size, tails, heads) + 2
        normal = _contract(instance, np.where(classes < 2, classes, components))
    return normal


def _contract(instance: Instance, classes: IndexArray) -> NormalForm:
    groups = _number_by_first_appearance(np.concatenate([[SOURCE, SINK], classes]))[0][2:]
    size = max(int(groups.max()) + 1, MIN_NODES)
    tails, heads = groups[instance.tails], groups[instance.heads]
    direct_arcs = np.flatnonzero((tails == SOURCE) & (heads == SINK))
    low, high = np.minimum(tails, heads), np.maximum(tails, heads)
    kept = (instance.infinite | (instance.capacity > 0)) & (low != high) & (high > SINK)

    pairs = low * (size - 2) + high - 2  # right for the pairs at s and t
    inner = np.flatnonzero(kept & (low > SINK))
    numbers, firsts = _number_by_first_appearance(pairs[inner])
    pairs[inner] = 2 * (size - 2) + numbers
    merged_into = np.where(kept, 2 * pairs + (tails > heads), -1)

    others = np.arange(2, size)
    ends = interleave(
        np.concatenate([np.repeat([SOURCE, SINK], size - 2), low[inner[firsts]]]),
        np.concatenate([others, others, high[inner[firsts]]]),
    )
    infinite = np.zeros(len(ends), dtype=bool)
    infinite[merged_into[kept & instance.infinite]] = True
    infinite[arc_from_source(others) ^ 1] = infinite[arc_to_sink(others, size) ^ 1] = True
    capacity = sum_by(merged_into[kept], instance.capacity[kept], len(ends))
    capacity[infinite] = 0
    direct_capacity = total(instance.capacity[direct_arcs])
    return NormalForm(
        size, groups, ends, capacity, infinite, merged_into, direct_arcs, direct_capacity
    )


def _number_by_first_appearance(keys: IndexArray) -> tuple[IndexArray, IndexArray]:
    """A number for each key, and the position at which each number first appears."""
    _, firsts, inverse = np.unique(keys, return_index=True, return_inverse=True)
    is_first = np.zeros(len(keys), dtype=bool)
    is_first[firsts] = True
    return (np.cumsum(is_first) - 1)[firsts][inverse], np.flatnonzero(is_first)
