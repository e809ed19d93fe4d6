"""Find the essential arcs without looking at the others (§6.7).

An arc between components is abundant, essential, saturated, or below the band. Only the last kind
has to wait, and waits here, in order of residual capacity, for ε to come down to it.
"""

from __future__ import annotations

from heapq import heappop, heappush
from operator import itemgetter

import numpy as np

from exactflow.framework.iterate import Iterate
from exactflow.framework.normal_form import arcs_of
from exactflow.model.arrays import IndexArray, distinct, indices
from exactflow.model.numbers import Exact


class ResidualIndex:
    """An arc that changes is filed again, beside its stale entry."""

    def __init__(self, iterate: Iterate) -> None:
        self._iterate = iterate
        self._stock: list[tuple[Exact, int]] = []
        """(residual capacity, arc) in rising order, filed in one go while it was empty."""
        self._later: list[tuple[Exact, int]] = []
        """A heap of (-residual capacity, arc). It is slower, and negating copies a long number."""

    def advance(self, touched: IndexArray) -> tuple[IndexArray, Exact]:
        """The essential pairs at the current ε, and the largest residual capacity below them.

        `touched` holds the last iteration's essential pairs and all that it changed.
        """
        iterate, floor = self._iterate, self._iterate.essential_floor
        arcs = np.concatenate([arcs_of(touched), self._take_down_to(floor)])
        arcs = arcs[~iterate.abundant[arcs]]
        arcs = arcs[iterate.joins_components(arcs >> 1)]
        residuals = iterate.residual[arcs]
        in_band = residuals >= floor
        below = ~in_band & (residuals > 0)
        self._file(dict(zip(arcs[below].tolist(), residuals[below].tolist(), strict=True)))
        return distinct(arcs[in_band] >> 1, iterate.pair_count), self._largest_waiting()

    def _file(self, residuals: dict[int, Exact]) -> None:
        if not self._stock:
            self._stock = sorted(zip(residuals.values(), residuals, strict=True), key=itemgetter(0))
            return
        for arc, residual in residuals.items():
            heappush(self._later, (-residual, arc))

    def _take_down_to(self, floor: Exact) -> IndexArray:
        """Remove the entries that the band has reached, and return their arcs."""
        stock, later, last, arcs = self._stock, self._later, -floor, []
        while stock and stock[-1][0] >= floor:
            arcs.append(stock.pop()[1])
        while later and later[0][0] <= last:
            arcs.append(heappop(later)[1])
        return indices(arcs)

    def _largest_waiting(self) -> Exact:
        """Entries that are stale, or inside a component by now, are dropped as they surface."""
        stock, later = self._stock, self._later
        while stock and not self._is_current(*stock[-1]):
            stock.pop()
        while later and not self._is_current(-later[0][0], later[0][1]):
            heappop(later)
        return max(stock[-1][0] if stock else 0, -later[0][0] if later else 0)

    def _is_current(self, residual: Exact, arc: int) -> bool:
        iterate = self._iterate
        root, tail = iterate.root.item, iterate.tails.item
        joins = root(tail(arc)) != root(tail(arc ^ 1))
        return bool(joins and iterate.residual.item(arc) == residual)
