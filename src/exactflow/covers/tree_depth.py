"""Algorithm 6: the cover for arcs that respect a forest of depth D.

Each node has an out-tree and an in-tree within its own subtree. By Lemma 7.10 the pairs between
the queried nodes and their ancestors then cover every path. A node's two trees are planted when
a query first names one of its descendants.

E_desc(a) is not stored. A neighbour of a's descendant is in a's subtree exactly if it is deeper
than a, or is a. E_cov(v) is read off the trees of v's ancestors.
"""

from __future__ import annotations

from collections import Counter, defaultdict

import numpy as np

from exactflow.covers.nodes import Nodes, checked_arcs, checked_nodes
from exactflow.covers.search import Adjacency, SearchTree, memory_budget
from exactflow.covers.trees import ROOT, Forest
from exactflow.covers.witness_list import WitnessList
from exactflow.model.arrays import IndexArray, distinct
from exactflow.model.errors import InputError

# A query that would look at more pairs than this gets the graph itself, if that is smaller.
_MANY_PAIRS = 2**18


class TreeCover:
    """A transitive cover for arcs that join ancestors and descendants in a forest.

    `parents[v]` is the parent of node v, or -1 for a root. A cover of S has at most 2D|S| arcs.
    """

    name = "tree"

    def __init__(self, parents: Nodes, *, witnesses: bool = True) -> None:
        self._forest = Forest(parents)
        self._depths: list[int] = self._forest.depths.tolist()
        self._size = len(self._depths)
        self.witnesses = WitnessList(self._size, recorded=witnesses)
        self.counts: Counter[str] = Counter()
        self._adjacencies = [
            Adjacency(self.witnesses, self._size, forward=forward) for forward in (True, False)
        ]
        self._trees: dict[int, list[SearchTree]] = {}  # root -> its out-tree and its in-tree
        self._taken = 0  # how many base entries the trees have taken in
        self._nodes_held = 0

    def add(self, tails: Nodes, heads: Nodes) -> None:
        """Add arcs, which are numbered 0, 1, 2, ... across all calls.

        If one of them does not respect the forest, none is added.
        """
        tails, heads = checked_arcs(tails, heads, self._size)
        arc = self._forest.unrespected_arc(tails, heads)
        if arc is not None:
            raise InputError(
                f"the arc {tails[arc]} → {heads[arc]} does not respect the tree: "
                "neither end is an ancestor of the other"
            )
        self.witnesses.add_arcs(tails, heads)

    def cover(self, nodes: Nodes) -> IndexArray:
        """Distinct witness entries whose arcs form a transitive cover of `nodes`."""
        chosen = distinct(checked_nodes(nodes, self._size), self._size)
        pairs = 2 * (int(self._forest.depths[chosen].sum()) - len(chosen))
        whole = pairs > max(_MANY_PAIRS, len(self.witnesses.base))
        entries = self.witnesses.base if whole else self._to_ancestors(chosen.tolist())
        self.counts["whole graph" if whole else "ancestors"] += 1
        self.counts["cover arcs"] += len(entries)
        return np.array(entries, dtype=np.int64)

    def _to_ancestors(self, nodes: list[int]) -> list[int]:
        """The union of E_cov(v) over the nodes."""
        self._catch_up()
        parents = self._forest.parents
        descendants = defaultdict(list)
        for node in nodes:
            ancestor = parents[node]
            while ancestor != ROOT:
                descendants[ancestor].append(node)
                ancestor = parents[ancestor]
        entries: list[int] = []
        for ancestor, below in descendants.items():
            for tree in self._trees.get(ancestor) or self._plant(ancestor):
                entries += [tree.entry(node) for node in below if node in tree.reached]
        return entries

    def _catch_up(self) -> None:
        """Show each new arc to the trees of the common ancestors of its ends."""
        for adjacency in self._adjacencies:
            adjacency.catch_up()
        witnesses, parents, depths = self.witnesses, self._forest.parents, self._depths
        new_arcs = defaultdict(list)
        for arc in witnesses.base[self._taken :] if self._trees else ():
            tail, head = witnesses.tails[arc], witnesses.heads[arc]
            ancestor = tail if depths[tail] < depths[head] else head
            while ancestor != ROOT:
                if ancestor in self._trees:
                    new_arcs[ancestor].append(arc)
                ancestor = parents[ancestor]
        self._taken = len(witnesses.base)
        for root, arcs in new_arcs.items():
            for tree in self._trees.get(root, ()):
                held, scanned = len(tree.reached), tree.scanned
                tree.grow(arcs)
                self._account(len(tree.reached) - held, tree.scanned - scanned)

    def _plant(self, root: int) -> list[SearchTree]:
        depths = self._depths
        trees = [
            SearchTree(root, adjacency, depths, depths[root]) for adjacency in self._adjacencies
        ]
        self._trees[root] = trees
        for tree in trees:
            self._account(len(tree.reached), tree.scanned)
        return trees

    def _account(self, nodes: int, scans: int) -> None:
        self.counts["arcs scanned"] += scans
        self._nodes_held += nodes
        if self._nodes_held > memory_budget(self.witnesses):
            self.counts["trees forgotten"] += 2 * len(self._trees)
            self._trees, self._nodes_held = {}, 0
