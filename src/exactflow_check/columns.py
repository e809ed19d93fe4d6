"""Whole columns at once. `rows` is `zip`, except that unequal lengths are an error."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import partial
from itertools import islice
from operator import itemgetter, lt
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from builtins import zip as rows
else:
    rows = partial(zip, strict=True)

__all__ = ["picked", "rises", "rows", "within"]

Cell = TypeVar("Cell")


def picked(column: Sequence[Cell], positions: list[int]) -> Sequence[Cell]:
    """What the column has at each of the positions."""
    if len(positions) < 2:  # Only for two or more does `itemgetter` give a tuple.
        return [column[position] for position in positions]
    cells: Sequence[Cell] = itemgetter(*positions)(column)
    return cells


def rises(column: list[int]) -> bool:
    return all(map(lt, column, islice(column, 1, None)))


def within(rising: list[int], start: int, stop: int) -> list[int]:
    """The part of a rising column that lies in `range(start, stop)`."""
    return rising[bisect_left(rising, start) : bisect_left(rising, stop)]
