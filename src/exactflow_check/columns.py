"""Whole columns at once. `rows` is `zip`, except that unequal lengths are an error."""

from collections.abc import Sequence
from functools import partial
from operator import itemgetter
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from builtins import zip as rows
else:
    rows = partial(zip, strict=True)

__all__ = ["picked", "rows"]

Cell = TypeVar("Cell")


def picked(column: Sequence[Cell], positions: list[int]) -> Sequence[Cell]:
    """What the column has at each of the positions."""
    if len(positions) < 2:  # Only for two or more does `itemgetter` give a tuple.
        return [column[position] for position in positions]
    cells: Sequence[Cell] = itemgetter(*positions)(column)
    return cells
