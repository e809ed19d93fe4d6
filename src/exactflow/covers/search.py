"""The out-trees and in-trees of Algorithms 5 and 6.

AddOut and AddIn are both `SearchTree.grow`; the `Adjacency` gives the direction. A tree only
remembers the arc by which it reached each node. A pair goes on the witness list when a query
asks for it, in `SearchTree.entry`.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence

from exactflow.covers.witness_list import WitnessList

_NONE = -1


class Adjacency:
    """The base entries that leave each node (or, backward, enter it), as linked lists."""

    def __init__(self, witnesses: WitnessList, size: int, *, forward: bool) -> None:
        self.witnesses = witnesses
        self.forward = forward
        self.near = witnesses.tails if forward else witnesses.heads
        self.far = witnesses.heads if forward else witnesses.tails
        self.newest = array("i", [_NONE]) * size  # by node
        self.older = array("i")  # by entry
        self._linked = 0

    def catch_up(self) -> None:
        """Link the arcs that were added since the last call."""
        near, newest, older, base = self.near, self.newest, self.older, self.witnesses.base
        older.extend(array("i", [_NONE]) * (len(near) - len(older)))
        for arc in base[self._linked :]:
            node = near[arc]
            older[arc] = newest[node]
            newest[node] = arc
        self._linked = len(base)


class SearchTree:
    """What `root` reaches. Given `depths`, it goes only through nodes deeper than `floor`."""

    __slots__ = ("_adjacency", "_depths", "_floor", "_root", "reached", "scanned")

    def __init__(
        self, root: int, adjacency: Adjacency, depths: Sequence[int] | None = None, floor: int = 0
    ) -> None:
        self._root = root
        self._adjacency = adjacency
        self._depths, self._floor = depths, floor
        self.reached = {root: _NONE}  # node -> the base entry that led to it
        self.scanned = 0  # arcs looked at so far
        self._search([root])

    def grow(self, arcs: Iterable[int]) -> None:
        """Take in new base entries."""
        near, far, reached = self._adjacency.near, self._adjacency.far, self.reached
        depths, found = self._depths, []
        for arc in arcs:
            self.scanned += 1
            if near[arc] not in reached or far[arc] in reached:
                continue
            if depths is None or depths[far[arc]] > self._floor:
                reached[far[arc]] = arc
                found.append(far[arc])
        self._search(found)

    def _search(self, queue: list[int]) -> None:
        # Breadth first, for short witness walks. The queue grows as the loop reads it.
        newest, older, far = self._adjacency.newest, self._adjacency.older, self._adjacency.far
        reached, depths, floor, scanned = self.reached, self._depths, self._floor, 0
        for node in queue:
            arc = newest[node]
            while arc != _NONE:
                scanned += 1
                end = far[arc]
                if end not in reached and (depths is None or depths[end] > floor):
                    reached[end] = arc
                    queue.append(end)
                arc = older[arc]
        self.scanned += scanned

    def entry(self, node: int) -> int:
        """The entry between the root and another reached node, listed with all it rests on.

        Each new entry is a listed pair of this root and one arc, so the list stays rooted.
        """
        root, adjacency = self._root, self._adjacency
        witnesses, forward = adjacency.witnesses, adjacency.forward
        unlisted = []
        while True:
            pair = (root, node) if forward else (node, root)
            entry = witnesses.find(*pair)
            if entry is not None:
                break
            if not witnesses.recorded:
                return witnesses.list_pair(*pair)
            unlisted.append(self.reached[node])
            node = adjacency.near[unlisted[-1]]
        for arc in reversed(unlisted):
            entry = witnesses.join(entry, arc) if forward else witnesses.join(arc, entry)
        return entry


def memory_budget(witnesses: WitnessList) -> int:
    """How many nodes a cover's search trees may hold before it forgets them: linear in |E|."""
    return 2**20 + 2 * len(witnesses.base)
