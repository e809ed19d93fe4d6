"""From a tree decomposition to a shallow forest that the graph's arcs respect."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import TypeAlias

import numpy as np

from exactflow.covers.nodes import Nodes, checked_nodes, checked_size, integers
from exactflow.covers.trees import ROOT
from exactflow.model.arrays import IndexArray, indices
from exactflow.model.errors import InputError

_Neighbours: TypeAlias = list[list[int]]
_UNPLACED = -2


def tree_from_decomposition(
    size: int, bags: Iterable[Nodes], bag_edges: Iterable[tuple[int, int]]
) -> IndexArray:
    """A forest in which the nodes of each bag lie on one path from a root.

    With b bags of at most w nodes its depth is at most w (⌊log₂ b⌋ + 1). The bags are numbered
    from 0, and `bag_edges` may leave them in several trees. A node in no bag is a root by itself.
    Returns each node's parent, with -1 at a root. Raises `InputError` unless the bags and their
    edges form a tree decomposition.

    >>> tree_from_decomposition(3, bags=[[0, 1], [1, 2]], bag_edges=[(0, 1)]).tolist()
    [-1, 0, 1]
    """
    size = checked_size(size)
    return split_at_centroids(
        size, [checked_nodes(bag, size).tolist() for bag in bags], bag_edges, 0
    )


def split_at_centroids(
    size: int, bags: list[list[int]], bag_edges: Iterable[tuple[int, int]], first_number: int
) -> IndexArray:
    """Split at a centroid bag, chain its new nodes, and hang the parts below that chain."""
    neighbours: _Neighbours = [[] for _ in bags]
    for edge in bag_edges:
        ends = integers(edge, "an edge between bags").tolist()
        if len(ends) != 2 or not all(0 <= bag < len(bags) for bag in ends):
            raise InputError(f"the edge {ends} does not join two of the {len(bags)} bags")
        neighbours[ends[0]].append(ends[1])
        neighbours[ends[1]].append(ends[0])

    parents = [_UNPLACED] * size
    removed = [False] * len(bags)
    parts = [(bag, ROOT) for bag in _checked_trees(bags, neighbours, first_number)]
    while parts:
        start, lowest = parts.pop()
        centroid = _centroid(start, neighbours, removed)
        removed[centroid] = True
        for node in bags[centroid]:
            if parents[node] == _UNPLACED:
                parents[node], lowest = lowest, node
        parts += [(bag, lowest) for bag in neighbours[centroid] if not removed[bag]]
    return np.maximum(indices(parents), ROOT)


def _checked_trees(bags: list[list[int]], neighbours: _Neighbours, first_number: int) -> list[int]:
    """One bag of each tree. Refuses a cycle of bags, and a node whose bags are not connected."""
    roots, seen = [], [False] * len(bags)
    highest_bag: dict[int, int] = {}
    for root in range(len(bags)):
        if seen[root]:
            continue
        roots.append(root)
        seen[root] = True
        queue = [(root, ROOT)]
        above: dict[int, set[int]] = {ROOT: set()}
        for bag, parent in queue:
            above[bag] = set(bags[bag])
            for node in sorted(above[bag] - above[parent]):
                if highest_bag.setdefault(node, bag) != bag:
                    raise InputError(
                        f"node {node + first_number} is in bags {highest_bag[node] + first_number} "
                        f"and {bag + first_number}, but not in a path of bags between them"
                    )
            for child in neighbours[bag]:
                if child == parent:
                    continue
                if seen[child]:
                    raise InputError(f"the edges close a cycle at bag {child + first_number}")
                seen[child] = True
                queue.append((child, bag))
    return roots


def _centroid(start: int, neighbours: _Neighbours, removed: list[bool]) -> int:
    """A bag whose removal leaves parts of at most half the bags of the tree around `start`."""
    queue = [(start, ROOT)]
    for bag, parent in queue:
        queue += [(near, bag) for near in neighbours[bag] if near != parent and not removed[near]]
    below: Counter[int] = Counter()
    for bag, parent in reversed(queue[1:]):
        if 2 * (below[bag] + 1) > len(queue):
            return bag
        below[parent] += below[bag] + 1
    return start
