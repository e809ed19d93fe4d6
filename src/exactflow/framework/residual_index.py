"""Find the essential arcs without looking at the others (§6.7).

An arc between components is abundant, essential, saturated, or below the band. Only the last kind
has to wait, and waits here, in a heap by residual capacity, for ε to come down to it.
"""

from __future__ import annotations

from heapq import heapify, heappop, heappush

import numpy as np

from exactflow.framework.iterate import Iterate
from exactflow.framework.normal_form import arcs_of
from exactflow.model.arrays import IndexArray, distinct, indices
from exactflow.model.numbers import Exact


class ResidualIndex:
    def __init__(self, iterate: Iterate) -> None:
        self._iterate = iterate
        self._waiting: list[tuple[Exact, int]] = []
        """(-residual capacity, arc). An arc that changes is filed again, beside its stale entry."""

    def advance(self, touched: IndexArray) -> tuple[IndexArray, Exact]:
        """The essential pairs at the current ε, and the largest residual capacity below them.

        `touched` holds the last iteration's essential pairs and all that it changed.
        """
        iterate, floor = self._iterate, self._iterate.essential_floor
        arcs = np.concatenate([arcs_of(touched), self._take_down_to(floor)])
        arcs = arcs[~iterate.abundant[arcs]]
        arcs = arcs[iterate.root[iterate.tails[arcs]] != iterate.root[iterate.tails[arcs ^ 1]]]
        residuals = iterate.residual[arcs]
        in_band = residuals >= floor
        below = ~in_band & (residuals > 0)
        self._file(dict(zip(arcs[below].tolist(), (-residuals[below]).tolist(), strict=True)))
        return distinct(arcs[in_band] >> 1, iterate.pair_count), self._largest_waiting()

    def _file(self, keys: dict[int, Exact]) -> None:
        entries = [(key, arc) for arc, key in keys.items()]
        if len(entries) > len(self._waiting):
            self._waiting += entries
            heapify(self._waiting)
        else:
            for entry in entries:
                heappush(self._waiting, entry)

    def _take_down_to(self, floor: Exact) -> IndexArray:
        """Remove the entries that the band has reached, and return their arcs."""
        waiting, last, arcs = self._waiting, -floor, []
        while waiting and waiting[0][0] <= last:
            arcs.append(heappop(waiting)[1])
        return indices(arcs)

    def _largest_waiting(self) -> Exact:
        """Entries that are stale, or inside a component by now, are dropped as they surface."""
        iterate, waiting = self._iterate, self._waiting
        root, tails = iterate.root.data, iterate.tails.data
        while waiting:
            key, arc = waiting[0]
            if root[tails[arc]] != root[tails[arc ^ 1]] and iterate.residual.item(arc) == -key:
                return -key
            heappop(waiting)
        return 0
