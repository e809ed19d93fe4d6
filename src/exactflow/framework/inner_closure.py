"""The closure cover, spared the searches whose results the framework knows beforehand.

No abundant arc leaves the component of s, and none enters that of t. So a path between two inner
roots avoids both, and the infinite arcs (i, s) and (t, i) say all the rest. Without this, every
search would go on through s, and over all that s has absorbed.
"""

from __future__ import annotations

from exactflow.covers.closure import ClosureCover
from exactflow.covers.search import Adjacency, SearchTree
from exactflow.framework.normal_form import SINK, arc_from_source, arc_to_sink
from exactflow.model.arrays import IndexArray


class InnerClosure(ClosureCover):
    """For queries of s, t and inner roots. `roots` is the iterate's own array, which changes."""

    def __init__(self, roots: IndexArray, *, witnesses: bool) -> None:
        super().__init__(len(roots), witnesses=witnesses)
        self._roots = roots.data

    def _is_worth_closing(self, count: int) -> bool:
        return 4 * count <= self._size or super()._is_worth_closing(count)

    def _plant(self, root: int, adjacency: Adjacency) -> SearchTree:
        return SearchTree(root, adjacency, self._roots, SINK)

    def _closure(self, nodes: list[int]) -> list[int] | None:
        inner = [node for node in nodes if node > SINK]
        entries = super()._closure(inner)
        if entries is None:
            return None
        # By way of any inner node, t reaches s.
        linked = inner or [SINK + 1]
        # The first arcs added are the infinite ones at s and t, so each entry is its pair's number.
        entries += [arc_from_source(node) >> 1 for node in linked]
        entries += [arc_to_sink(node, self._size) >> 1 for node in linked]
        return entries
