"""Algorithm 5: the transitive closure among the queried nodes, or else the graph itself.

The closure is deferred. A node's out-tree is planted when a query first names the node, and
takes in later arcs when a query names it again.
"""

from __future__ import annotations

from collections import Counter

import numpy as np

from exactflow.covers.nodes import Nodes, checked_arcs, checked_nodes, checked_size
from exactflow.covers.search import Adjacency, SearchTree, memory_budget
from exactflow.covers.witness_list import WitnessList
from exactflow.model.arrays import IndexArray, distinct

# A query may scan this many arcs, and this many more for each arc of the graph. Past that,
# the graph itself is the cheaper answer, and the scans already made pay for its size.
_FREE_SCANS = 2**16
_SCANS_PER_ARC = 8


class ClosureCover:
    """A transitive cover for any graph. A cover of S has at most |E| arcs.

    It has fewer than |S|² arcs too, unless finding them would take much longer than reading
    the graph, or more than linear memory.
    """

    name = "closure"

    def __init__(self, size: int, *, witnesses: bool = True) -> None:
        self._size = checked_size(size)
        self.witnesses = WitnessList(self._size, recorded=witnesses)
        self.counts: Counter[str] = Counter()
        self._adjacency: Adjacency | None = None
        # root -> its out-tree, and how many base entries that has taken in
        self._trees: dict[int, tuple[SearchTree, int]] = {}
        self._nodes_held = 0

    def add(self, tails: Nodes, heads: Nodes) -> None:
        """Add arcs, which are numbered 0, 1, 2, ... across all calls."""
        self.witnesses.add_arcs(*checked_arcs(tails, heads, self._size))

    def cover(self, nodes: Nodes) -> IndexArray:
        """Distinct witness entries whose arcs form a transitive cover of `nodes`."""
        chosen = distinct(checked_nodes(nodes, self._size), self._size)
        graph = self.witnesses.base
        closure = self._closure(chosen.tolist()) if self._is_worth_closing(len(chosen)) else None
        entries = np.array(graph if closure is None else closure, dtype=np.int64)
        self.counts["whole graph" if closure is None else "closure"] += 1
        self.counts["cover arcs"] += len(entries)
        return entries

    def _is_worth_closing(self, count: int) -> bool:
        return count**2 <= len(self.witnesses.base)

    def _plant(self, root: int, adjacency: Adjacency) -> SearchTree:
        return SearchTree(root, adjacency)

    def _closure(self, nodes: list[int]) -> list[int] | None:
        """E*[nodes], or None when time or memory runs out. The work done is not lost."""
        if self._adjacency is None:
            self._adjacency = Adjacency(self.witnesses, self._size, forward=True)
        self._adjacency.catch_up()
        arcs = len(self.witnesses.base)
        last_scan = self.counts["arcs scanned"] + _FREE_SCANS + _SCANS_PER_ARC * arcs
        last_entry = arcs + memory_budget(self.witnesses)
        entries: list[int] = []
        queried = set(nodes)
        for root in nodes:
            if self.counts["arcs scanned"] > last_scan or len(self.witnesses) > last_entry:
                self.counts["over budget"] += 1
                return None
            tree = self._out_tree(root, self._adjacency)
            entries += [
                tree.entry(node) for node in sorted(tree.reached.keys() & queried) if node != root
            ]
            if len(entries) > arcs:
                return None
        return entries

    def _out_tree(self, root: int, adjacency: Adjacency) -> SearchTree:
        if self._nodes_held > memory_budget(self.witnesses):
            self.counts["trees forgotten"] += len(self._trees)
            self._trees, self._nodes_held = {}, 0
        graph = self.witnesses.base
        tree, taken = self._trees.get(root, (None, 0))
        held, scanned = (0, 0) if tree is None else (len(tree.reached), tree.scanned)
        # A small tree is quicker planted anew than shown a long backlog.
        if tree is None or len(graph) - taken > scanned:
            tree, scanned = self._plant(root, adjacency), 0
        else:
            tree.grow(graph[taken:])
        self._trees[root] = tree, len(graph)
        self._nodes_held += len(tree.reached) - held
        self.counts["arcs scanned"] += tree.scanned - scanned
        return tree
