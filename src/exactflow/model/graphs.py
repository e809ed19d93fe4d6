"""Searches in directed graphs that are given as arrays of tails and heads.

Every search is one `_sweep`, which takes a wide frontier in a whole-array step and a narrow one
node by node. So shallow graphs and long paths are both quick.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from exactflow.model.arrays import IndexArray, Mask, indices

_WIDE_FRONTIER = 96
"""With this many arcs leaving the frontier, a whole-array step beats a loop."""


class Adjacency:
    """The arcs that leave node v are `arcs[first[v] : first[v + 1]]`, in increasing order."""

    def __init__(self, size: int, tails: IndexArray) -> None:
        self.first = np.zeros(size + 1, dtype=np.int64)
        np.bincount(tails, minlength=size).cumsum(out=self.first[1:])
        # Sorting (tail, arc) packed in one word is several times quicker than a stable argsort.
        width = len(tails).bit_length()
        self.arcs = indices(tails) << width
        self.arcs |= np.arange(len(tails))
        self.arcs.sort()
        self.arcs &= (1 << width) - 1

    def arcs_from(self, node: int) -> list[int]:
        arcs: list[int] = self.arcs[self.first[node] : self.first[node + 1]].tolist()
        return arcs

    def arcs_from_all(self, nodes: IndexArray) -> IndexArray:
        """The arcs that leave any of `nodes`, node by node."""
        begins = self.first[nodes]
        counts = self.first[nodes + 1] - begins
        places = (begins - counts.cumsum() + counts).repeat(counts)
        places += np.arange(len(places))
        arcs: IndexArray = self.arcs[places]
        return arcs


def _sweep(
    tails: IndexArray, heads: IndexArray, waiting: IndexArray, starts: IndexArray
) -> tuple[IndexArray, IndexArray]:
    """Visit `starts`, and then each node v once `waiting[v]` arcs from visited nodes enter it.

    Returns the nodes in order and an arc into each (-1 for starts). `waiting` is used up.
    """
    size = len(waiting)
    adjacency = Adjacency(size, tails)
    order = np.empty(size, dtype=np.int64)
    entry = np.full(size, -1)
    claim = np.full(size, len(tails))
    order[: len(starts)] = starts
    waiting[starts] = 0
    # Memory views give Python integers, at the speed of a list and without a copy.
    first, arcs, head_of = adjacency.first.data, adjacency.arcs.data, indices(heads).data
    queue, entered_by, awaits = order.data, entry.data, waiting.data
    done, end = 0, len(starts)
    while done < end:
        node = queue[done]
        begin, stop = first[node], first[node + 1]
        if (end - done) * (stop - begin + 1) < _WIDE_FRONTIER:
            done += 1
            for arc in arcs[begin:stop]:
                head = head_of[arc]
                awaits[head] -= 1
                if not awaits[head]:
                    queue[end], entered_by[end] = head, arc
                    end += 1
            continue
        leaving = adjacency.arcs_from_all(order[done:end])
        leaving = leaving[waiting[heads[leaving]] > 0]
        targets = heads[leaving]
        np.subtract.at(waiting, targets, 1)
        released = (waiting[targets] <= 0).nonzero()[0]
        np.minimum.at(claim, targets[released], released)
        released = released[claim[targets[released]] == released]
        done, end = end, end + len(released)
        order[done:end], entry[done:end] = targets[released], leaving[released]
    return order[:end], entry[:end]


def _members(size: int, nodes: IndexArray) -> Mask:
    mask = np.zeros(size, dtype=bool)
    mask[nodes] = True
    return mask


def reachable(size: int, tails: IndexArray, heads: IndexArray, start: int) -> Mask:
    """The nodes that `start` reaches, itself among them."""
    return reached_by(size, tails, heads, start)[0]


def search_tree(
    size: int, tails: IndexArray, heads: IndexArray, starts: Sequence[int]
) -> tuple[list[int], list[int]]:
    """Search breadth first: the nodes in the order reached, and the arc that reached each.

    The two lists run side by side. They open with `starts`, whose arcs are -1.
    """
    distinct = indices(list(dict.fromkeys(starts)))
    order, entry = _sweep(tails, heads, np.ones(size, np.int64), distinct)
    return order.tolist(), entry.tolist()


def reached_by(
    size: int, tails: IndexArray, heads: IndexArray, start: int
) -> tuple[Mask, IndexArray]:
    """The nodes that `start` reaches, and the arcs that first reached them, in that order."""
    order, entry = _sweep(tails, heads, np.ones(size, np.int64), indices([start]))
    return _members(size, order), entry[1:]


def topological_order(
    size: int, tails: IndexArray, heads: IndexArray, spare: int = 0
) -> IndexArray:
    """The nodes as they go, when those with at most `spare` entering arcs are deleted in turn."""
    waiting = np.bincount(heads, minlength=size) - spare
    return _sweep(tails, heads, waiting, (waiting <= 0).nonzero()[0])[0]


def peel(size: int, tails: IndexArray, heads: IndexArray, spare: int = 0) -> Mask:
    """The nodes that remain after repeatedly deleting those with at most `spare` entering arcs."""
    return ~_members(size, topological_order(size, tails, heads, spare))


def strong_components(size: int, tails: IndexArray, heads: IndexArray) -> IndexArray:
    """Label each node with the smallest node of its strongly connected component."""
    labels = np.arange(size)
    # Whole-array passes take out the acyclic fringes, and then the likeliest giant component.
    for _ in range(2):
        kept = peel(size, tails, heads)[tails]
        tails, heads = heads[kept], tails[kept]
        if not len(tails):
            return labels
    if len(tails) > _WIDE_FRONTIER:
        hub = int(np.bincount(tails).argmax())
        giant = reachable(size, tails, heads, hub) & reachable(size, heads, tails, hub)
        labels[giant] = giant.argmax()
        kept = ~(giant[tails] | giant[heads])
        tails, heads = tails[kept], heads[kept]
    _label_depth_first(tails, heads, labels)
    return labels


def _label_depth_first(tails: IndexArray, heads: IndexArray, labels: IndexArray) -> None:
    """Tarjan's algorithm. `low[v]` is -1 before v's visit, and `size` once v has its label."""
    size = len(labels)
    adjacency = Adjacency(size, tails)
    first, targets, label_of = adjacency.first.data, heads[adjacency.arcs].data, labels.data
    low = [-1] * size
    for start in np.diff(adjacency.first).nonzero()[0].tolist():
        if low[start] >= 0:
            continue
        low[start] = 0
        unlabelled = [start]
        path = [(start, 0, iter(targets[first[start] : first[start + 1]]))]
        while path:
            node, place, successors = path[-1]
            for head in successors:
                if low[head] < 0:
                    low[head] = len(unlabelled)
                    unlabelled.append(head)
                    path.append((head, low[head], iter(targets[first[head] : first[head + 1]])))
                    break
                if low[head] < low[node]:
                    low[node] = low[head]
            else:
                path.pop()
                if low[node] < place:
                    parent = path[-1][0]
                    low[parent] = min(low[parent], low[node])
                    continue
                smallest = min(unlabelled[place:])
                for member in unlabelled[place:]:
                    label_of[member], low[member] = smallest, size
                del unlabelled[place:]
