"""The working instance (G, u) with its iterate (f, r, ε, R), and SendFlow."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction

import numpy as np

from exactflow.framework import constants
from exactflow.framework.normal_form import SINK, NormalForm
from exactflow.model.arrays import (
    ExactArray,
    IndexArray,
    Mask,
    distinct,
    indices,
    is_integral,
    with_room,
)
from exactflow.model.numbers import Exact


class Iterate:
    """Starts as the zero flow. Only net flows exist, and they are kept as residual capacities.

    The arrays by arc may be longer than the 2 * `pair_count` arcs that there are.
    """

    def __init__(self, normal: NormalForm, accuracy: Exact) -> None:
        self.normal = normal
        self.size = normal.size
        self.pair_count = normal.pair_count
        self.accuracy = accuracy
        """ε."""
        self.tails = normal.tails
        self.infinite = normal.infinite
        self.residual = normal.capacity.copy()
        """Capacity less net flow, where an infinite capacity counts as 0."""
        self.abundant = normal.infinite.copy()
        """Set when an arc between components is found abundant; by Lemma 4.3 it stays so."""
        self.restricted: Mask = np.zeros(len(self.tails), dtype=bool)
        self.restriction = np.zeros(len(self.tails), dtype=self.residual.dtype)
        """r where `restricted` is set. Elsewhere r is the residual capacity."""
        self.root: IndexArray = np.arange(self.size)
        self.shortcut: IndexArray = np.full(self.size, -1)
        """For a node that is no root, the shortcut arc to its root."""
        self.counts: Counter[str] = Counter()
        self._capacity = normal.capacity
        self._integral = is_integral(normal.capacity)
        self._touched_blocks: list[IndexArray] = []
        self._touched_pairs: list[int] = []

    @property
    def abundant_floor(self) -> Exact:
        """Γε."""
        return constants.abundance(self.size) * self.accuracy

    @property
    def essential_floor(self) -> Exact:
        """Γ⁻⁵ε, rounded up where that changes no comparison with a residual capacity."""
        depth = constants.band_depth(self.size)
        return -(-self.accuracy // depth) if self._integral else Fraction(self.accuracy, depth)

    def net_flow(self, pairs: IndexArray) -> ExactArray:
        net: ExactArray = self._capacity[2 * pairs] - self.residual[2 * pairs]
        return net

    def safe_capacity(self, arcs: IndexArray) -> tuple[ExactArray, Mask]:
        """r, as its finite part and where it is infinite."""
        restricted = self.restricted[arcs]
        infinite = self.infinite[arcs] & ~restricted
        finite = np.where(restricted, self.restriction[arcs], self.residual[arcs])
        finite[infinite] = 0
        return finite, infinite

    def has_room(self, arcs: IndexArray) -> Mask:
        return self.infinite[arcs] | (self.residual[arcs] > 0)

    def joins_components(self, pairs: IndexArray) -> Mask:
        joins: Mask = self.root[self.tails[2 * pairs]] != self.root[self.tails[2 * pairs + 1]]
        return joins

    def is_boundary(self, pairs: IndexArray) -> Mask:
        low, high = self.tails[2 * pairs], self.tails[2 * pairs + 1]
        boundary: Mask = (
            (pairs < self.normal.pair_count) & (low <= SINK) & (self.root[high] == high)
        )
        return boundary

    def send_flow(self, arc: int, amount: Exact) -> None:
        """SendFlow: raise the arc's net flow by `amount`."""
        self.residual[arc] -= amount
        self.residual[arc ^ 1] += amount
        self._touched_pairs.append(arc >> 1)

    def send_flows(self, arcs: IndexArray, amounts: ExactArray) -> None:
        """SendFlow on many arcs, which may repeat."""
        if amounts.dtype == object:
            self.residual = self.residual.astype(object, copy=False)
            self.restriction = self.restriction.astype(object, copy=False)
        amounts = amounts.astype(self.residual.dtype, copy=False)
        np.subtract.at(self.residual, arcs, amounts)
        np.add.at(self.residual, arcs ^ 1, amounts)
        self.touch(arcs >> 1)

    def restrict(self, arcs: IndexArray, limit: Exact) -> None:
        """Set r to the residual capacity or `limit`, whichever is less."""
        residual = self.residual[arcs]
        residual[self.infinite[arcs] | (residual > limit)] = limit
        self.restriction[arcs] = residual
        self.restricted[arcs] = True
        self.touch(arcs >> 1)

    def restrict_arc(self, arc: int, limit: Exact) -> None:
        """The same for one finite arc."""
        self.restriction[arc] = min(self.residual.item(arc), limit)
        self.restricted[arc] = True
        self._touched_pairs.append(arc >> 1)

    def add_shortcut(self, node: int, root: int) -> int:
        """Give `node` a new root, and a pair of infinite arcs to it. Returns that pair."""
        arc = 2 * self._reserve(1)
        self.tails[arc], self.tails[arc + 1] = node, root
        self.infinite[arc] = self.infinite[arc + 1] = True
        self.abundant[arc] = self.abundant[arc + 1] = True
        self.root[node], self.shortcut[node] = root, arc
        return arc >> 1

    def add_pairs(self, tails: IndexArray, heads: IndexArray) -> IndexArray:
        """Add infinite arcs without flow, with reverses of capacity 0, and return their pairs."""
        pairs = self._reserve(len(tails)) + np.arange(len(tails))
        self.tails[2 * pairs], self.tails[2 * pairs + 1] = tails, heads
        self.infinite[2 * pairs] = self.abundant[2 * pairs] = True
        return pairs

    def _reserve(self, count: int) -> int:
        """Make room for more pairs, and return the first of them."""
        self.pair_count += count
        length = 2 * self.pair_count
        if length > len(self.tails):
            self.tails = with_room(self.tails, length)
            self.infinite = with_room(self.infinite, length)
            self.residual = with_room(self.residual, length)
            self.abundant = with_room(self.abundant, length)
            self.restricted = with_room(self.restricted, length)
            self.restriction = with_room(self.restriction, length)
            self._capacity = with_room(self._capacity, length)
        return self.pair_count - count

    def touch(self, pairs: IndexArray) -> None:
        self._touched_blocks.append(pairs)

    def take_touched(self) -> IndexArray:
        """The pairs whose flow or r has been set since the last call, in order."""
        pairs = np.concatenate([*self._touched_blocks, indices(self._touched_pairs)])
        self._touched_blocks, self._touched_pairs = [], []
        return distinct(pairs, self.pair_count)
