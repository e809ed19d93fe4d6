"""Free components (Definition 4.5) with their trees and shortcuts, and RemoveRoot."""

from __future__ import annotations

from collections import defaultdict, deque
from functools import cached_property
from typing import NamedTuple

import numpy as np

from exactflow.framework import constants
from exactflow.framework.branches import Branch
from exactflow.framework.iterate import Iterate
from exactflow.framework.normal_form import SINK, SOURCE, arc_from_source, arc_to_sink, arcs_of
from exactflow.framework.saturation import saturate
from exactflow.framework.strategy import Strategy
from exactflow.model.arrays import IndexArray, indices
from exactflow.model.errors import InternalError
from exactflow.model.graphs import Adjacency

_MERGE_KINDS = {SOURCE: Branch.SOURCE_MERGE, SINK: Branch.SINK_MERGE}


class Merge(NamedTuple):
    root: int
    into: int
    arc: int
    """The tree arc that joins the two components."""
    two_way: bool
    """Whether its reverse was abundant too by then."""


class Components:
    def __init__(self, iterate: Iterate, strategy: Strategy) -> None:
        self._iterate = iterate
        self._strategy = strategy
        self._members: dict[int, list[int]] = {}
        """Only for roots that are not alone."""
        self._extension_arcs_from: defaultdict[int, list[int]] = defaultdict(list)
        self.merges: list[Merge] = []
        self.shortcuts: list[int] = []
        """The pairs of all shortcuts, also those to former roots."""

    def update(self, touched: IndexArray, extensions: IndexArray) -> tuple[IndexArray, list[Merge]]:
        """Catch up with a new ε. Returns the newly abundant arcs, and the merges.

        RemoveRoot moves flow on boundary arcs, which can give them abundance or take it away. So
        each arc is judged only when its turn comes, and the merge follows at once.
        """
        iterate = self._iterate
        for arc in arcs_of(extensions).tolist():
            self._extension_arcs_from[iterate.tails.item(arc)].append(arc)
        floor = iterate.abundant_floor
        arcs = arcs_of(touched[iterate.joins_components(touched)])
        arcs = arcs[~iterate.abundant[arcs] & (iterate.residual[arcs] >= floor)]
        queue = deque(self._strategy.order(arcs).tolist())
        expected, found, first_merge = set(queue), [], len(self.merges)
        while queue:
            arc = queue.popleft()
            is_old = iterate.abundant.item(arc)
            if not is_old:
                if iterate.residual.item(arc) < floor:
                    continue
                iterate.abundant[arc] = True
                iterate.counts[Branch.LATE_ABUNDANCE] += arc not in expected
                found.append(arc)
            if merge := self._merge_over(arc):
                iterate.counts[Branch.CASCADE] += is_old
                queue.extend(self._arcs_affected_by(merge, self._remove_root(merge)))
        return indices(found), self.merges[first_merge:]

    def _merge_over(self, arc: int) -> Merge | None:
        """The merge that an abundant arc calls for, if any."""
        iterate = self._iterate
        tail = iterate.root.item(iterate.tails.item(arc))
        head = iterate.root.item(iterate.tails.item(arc ^ 1))
        if tail == head:
            return None
        two_way = iterate.abundant.item(arc ^ 1)
        if (tail, head) == (SOURCE, SINK):
            raise InternalError("an abundant path joins source and sink, against Proposition 4.2")
        if tail == SOURCE:
            return Merge(head, SOURCE, arc, two_way)
        if head == SINK:
            return Merge(tail, SINK, arc, two_way)
        if not two_way or tail == SINK or head == SOURCE:
            return None
        lead = len(self._members_of(head)) - len(self._members_of(tail))
        if lead > 0 or (lead == 0 and self._strategy.choose(np.array([head < tail]))[0]):
            return Merge(tail, head, arc, two_way)
        return Merge(head, tail, arc ^ 1, two_way)

    def _members_of(self, root: int) -> list[int]:
        return self._members.setdefault(root, [root])

    def _remove_root(self, merge: Merge) -> list[int]:
        """RemoveRoot. Returns the nodes whose root has changed."""
        iterate = self._iterate
        moved = sorted(self._members.pop(merge.root, [merge.root]))
        self._members_of(merge.into).extend(moved)
        self.shortcuts.extend(iterate.add_shortcut(node, merge.into) for node in moved)
        self.merges.append(merge)
        iterate.counts[_MERGE_KINDS.get(merge.into, Branch.FREE_MERGE)] += 1
        iterate.counts[Branch.SHORTCUT] += len(moved)
        retire_boundary_arcs(iterate, merge.root)
        return moved

    def _arcs_affected_by(self, merge: Merge, moved: list[int]) -> list[int]:
        iterate = self._iterate
        if merge.into > SINK:
            return [arc_from_source(merge.into), arc_to_sink(merge.into, iterate.size)]
        # What an abundant arc leads to from the source's component must follow, however old the
        # arc. A node is scanned once, as it never leaves the component of s or t.
        leaving = [
            arc
            for node in moved
            for arc in self._adjacency.arcs_from(node) + self._extension_arcs_from.pop(node, [])
        ]
        turn, abundant = merge.into == SINK, iterate.abundant.data
        root, tails = iterate.root.data, iterate.tails.data
        return [
            arc ^ turn
            for arc in leaving
            if abundant[arc ^ turn] and root[tails[arc ^ 1]] != merge.into
        ]

    @cached_property
    def _adjacency(self) -> Adjacency:
        return Adjacency(self._iterate.size, self._iterate.normal.tails)


def retire_boundary_arcs(iterate: Iterate, node: int) -> None:
    """Saturate (s, node) and (node, t) of a former root, or else make them gap arcs."""
    arcs = [arc_from_source(node), arc_to_sink(node, iterate.size)]
    for arc in arcs:
        if 0 < iterate.residual.item(arc) < constants.root_saturation_limit(iterate.accuracy):
            saturate(iterate, arc)
            iterate.counts[Branch.ROOT_SATURATION] += 1
    for arc in arcs:
        iterate.restrict_arc(arc, iterate.accuracy)
