"""The abundant arcs, held in a transitive cover that knows them only as pairs of nodes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from exactflow.covers.interface import TransitiveCover
from exactflow.framework.components import Merge
from exactflow.framework.inner_closure import InnerClosure
from exactflow.framework.iterate import Iterate
from exactflow.model.arrays import IndexArray, with_room

if TYPE_CHECKING:
    from exactflow.framework.node_order import NodeOrder


@dataclass(frozen=True, eq=False)
class CoverPlan:
    name: str
    parents: IndexArray | None = None
    """For the tree cover: a tree on the nodes of the normal form."""
    witnesses: bool = True


class AbundantGraph:
    def __init__(self, iterate: Iterate, plan: CoverPlan) -> None:
        self._iterate = iterate
        self._order: NodeOrder | None = None
        self.cover = self._build(plan)
        self._added: IndexArray = np.zeros(0, dtype=np.int64)
        self._added_count = 0
        self._add(np.flatnonzero(iterate.abundant))

    def _build(self, plan: CoverPlan) -> TransitiveCover:
        if plan.name == "ordered":
            from exactflow.framework.node_order import NodeOrder

            self._order = NodeOrder(self._iterate, witnesses=plan.witnesses)
            return self._order.cover
        if plan.parents is not None:
            from exactflow.covers.tree_depth import TreeCover

            return TreeCover(plan.parents, witnesses=plan.witnesses)
        return InnerClosure(self._iterate.root, witnesses=plan.witnesses)

    def update(self, abundant: IndexArray, touched: IndexArray, merges: list[Merge]) -> None:
        """Take in the newly abundant arcs of an iteration."""
        self._add(abundant)
        if self._order:
            self._order.update(touched, merges)

    def _add(self, arcs: IndexArray) -> None:
        start, self._added_count = self._added_count, self._added_count + len(arcs)
        self._added = with_room(self._added, self._added_count)
        self._added[start : self._added_count] = arcs
        self.cover.add(self._iterate.tails[arcs], self._iterate.tails[arcs ^ 1])

    def arcs_behind(self, entries: IndexArray) -> IndexArray:
        """The one arc, of any parallel ones, behind each base entry; -1 for a derived entry."""
        numbers = self.cover.witnesses.arcs(entries)
        return np.where(numbers >= 0, self._added[numbers], -1)
