"""Find the essential arcs without looking at the others (§6.7).

An arc between components is abundant, essential, saturated, or below the band. Only the last kind
has to wait, and waits here, sorted by residual capacity, for ε to come down to it.
"""

from __future__ import annotations

import numpy as np
from sortedcontainers import SortedList

from exactflow.framework.iterate import Iterate
from exactflow.framework.normal_form import arcs_of
from exactflow.model.arrays import IndexArray, distinct, indices
from exactflow.model.numbers import Exact


class ResidualIndex:
    def __init__(self, iterate: Iterate) -> None:
        self._iterate = iterate
        self._waiting: SortedList = SortedList()
        """(residual capacity, arc)."""
        self._filed_under: dict[int, Exact] = {}

    def advance(self, touched: IndexArray) -> tuple[IndexArray, Exact]:
        """The essential pairs at the current ε, and the largest residual capacity below them.

        `touched` holds the last iteration's essential pairs and all that it changed.
        """
        iterate = self._iterate
        self._withdraw(touched)
        arcs = arcs_of(touched[iterate.joins_components(touched)])
        arcs = arcs[~iterate.abundant[arcs] & (iterate.residual[arcs] > 0)]
        floor = iterate.essential_floor
        in_band = iterate.residual[arcs] >= floor
        self._file(arcs[~in_band])

        reached = self._take_from(self._waiting.bisect_left((floor,)))
        essential = np.concatenate([arcs[in_band], reached]) >> 1
        essential = essential[iterate.joins_components(essential)]
        return distinct(essential, iterate.pair_count), self._largest_waiting()

    def _withdraw(self, pairs: IndexArray) -> None:
        if self._waiting:
            for arc in self._filed_under.keys() & arcs_of(pairs).tolist():
                self._waiting.remove((self._filed_under.pop(arc), arc))

    def _file(self, arcs: IndexArray) -> None:
        residuals, numbers = self._iterate.residual[arcs].tolist(), arcs.tolist()
        self._filed_under.update(zip(numbers, residuals, strict=True))
        self._waiting.update(zip(residuals, numbers, strict=True))

    def _take_from(self, first: int) -> IndexArray:
        """Remove the waiting arcs from that place on, and return them."""
        arcs = [arc for _, arc in self._waiting[first:]]
        del self._waiting[first:]
        for arc in arcs:
            del self._filed_under[arc]
        return indices(arcs)

    def _largest_waiting(self) -> Exact:
        """Arcs that a merge has put inside a component are dropped as they surface."""
        root, tails = self._iterate.root, self._iterate.tails
        while self._waiting:
            residual: Exact
            residual, arc = self._waiting[-1]
            if root[tails[arc]] != root[tails[arc ^ 1]]:
                return residual
            self._waiting.pop()
            del self._filed_under[arc]
        return 0
