"""Amounts on some of the pairs. A table for looking them up would be several times as large."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from ..columns import rows
from ..syntax.numbers import Amount


class ByPair(NamedTuple):
    """The pairs rise. On any other pair the amount is 0."""

    pairs: list[int]
    amounts: list[Amount]

    def items(self) -> Iterator[tuple[int, Amount]]:
        return rows(self.pairs, self.amounts)

    def on(self, pair: int) -> Amount:
        row = bisect_left(self.pairs, pair)
        return self.amounts[row] if row < len(self.pairs) and self.pairs[row] == pair else 0


def by_pair(amounts: dict[int, Amount]) -> ByPair:
    pairs = sorted(amounts)
    return ByPair(pairs, [amounts[pair] for pair in pairs])
