"""A solution as its solver stated it, in columns, before it is tied to a problem."""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactflow.formats.options import ReadOptions
from exactflow.formats.text.column import Column
from exactflow.formats.text.numerals import read_numbers
from exactflow.model import array_input
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask, is_integral
from exactflow.model.errors import InputError
from exactflow.model.numbers import Exact, FloatReading

Claimed: TypeAlias = Exact | float
"""A float only for NaN and the infinities: these are wrong answers, not unreadable ones."""

Naming: TypeAlias = Literal["label", "text", "index"]
"""How nodes are named: by their labels, by their labels in writing, or by a library's indices."""

Names: TypeAlias = Sequence[Hashable] | NDArray[Any]

_NOT_FINITE = re.compile(r"([+-]?)(?:(s?nan(?:\(\w*\))?)|inf|infinity|∞)", re.IGNORECASE)
_EXACT_IN_DOUBLES = 2**53


@dataclass(frozen=True, eq=False)
class StatedAmounts:
    finite: Amounts
    """0 in the rows that `not_finite` has."""
    not_finite: Mapping[int, float] = field(default_factory=dict)
    whole: bool = True
    """Every number is an integer, and none is a double too large to show a difference of 1."""

    @classmethod
    def of_values(
        cls, values: array_input.Column, floats: FloatReading, meaning: str
    ) -> StatedAmounts:
        def convert(column: array_input.Column) -> Amounts:
            place = f"{meaning} is unreadable"
            return array_input.exact_amounts(column, floats, lambda _: place, signed=True)

        try:
            amounts, special = convert(_as_one_type(values)), {}
        except InputError:
            special = _not_finite_rows(values)
            amounts = convert([0 if row in special else each for row, each in enumerate(values)])
        special |= dict.fromkeys(np.flatnonzero(amounts.infinite).tolist(), math.inf)
        large = _large_rows(amounts)
        whole = large is not None and all(isinstance(values[r], numbers.Rational) for r in large)
        return cls(Amounts.finite(amounts.scaled, amounts.denominator), special, whole)

    @classmethod
    def of_text(cls, column: Column, options: ReadOptions) -> StatedAmounts:
        cells, special = column.cells, {}
        if re.search("[nN∞]", "".join(cells)):
            special = _not_finite_rows(cells)
            cells = ["0" if row in special else cell for row, cell in enumerate(cells)]
        amounts = read_numbers(replace(column, cells=cells), options)
        special |= dict.fromkeys(np.flatnonzero(amounts.infinite).tolist(), math.inf)
        large = _large_rows(amounts)
        whole = large is not None and all(cells[row].isdigit() for row in large)
        return cls(Amounts.finite(amounts.scaled, amounts.denominator), special, whole)

    @classmethod
    def ones(cls, count: int) -> StatedAmounts:
        return cls(Amounts.finite(np.ones(count, dtype=np.int64)))

    def __len__(self) -> int:
        return len(self.finite)

    def __getitem__(self, row: int) -> Claimed:
        return self.not_finite.get(row, self.finite[row] or 0)

    @property
    def nonzero(self) -> Mask:
        is_nonzero: Mask = self.finite.scaled != 0
        is_nonzero[list(self.not_finite)] = True
        return is_nonzero

    def take(self, rows: IndexArray) -> StatedAmounts:
        is_special = np.zeros(len(self), dtype=bool)
        is_special[list(self.not_finite)] = True
        kept = np.flatnonzero(is_special[rows]).tolist()
        special = {row: self.not_finite[rows.item(row)] for row in kept}
        return StatedAmounts(self.finite.take(rows), special, self.whole)


@dataclass(frozen=True, eq=False)
class StatedFlow:
    amounts: StatedAmounts
    ends: tuple[Names, Names] | None = None
    """The tail and the head of each amount. Without them, amount i is on arc i."""
    is_matrix: bool = False
    """Repeated entries add up, and an entry may have its negative as a mirror image."""


@dataclass
class StatedSolution:
    """`None` means that a part was not stated."""

    naming: Naming
    file: str | None = None
    value: StatedAmounts | None = None
    """One amount."""
    flow: StatedFlow | None = None
    source_side: Names | None = None
    sink_side: Names | None = None
    """Where only this side is stated, the source side is the rest."""
    sides_may_swap: bool = False
    """The solver does not say which side is the source's."""
    notes: list[str] = field(default_factory=list)

    @property
    def has_cut(self) -> bool:
        return self.source_side is not None or self.sink_side is not None

    @property
    def is_empty(self) -> bool:
        return self.value is None and self.flow is None and not self.has_cut


def stated_value(value: object, floats: FloatReading) -> StatedAmounts | None:
    return None if value is None else StatedAmounts.of_values([value], floats, "the value")


def added_value(
    stated: StatedAmounts | None, value: object, floats: FloatReading
) -> StatedAmounts | None:
    """The value that a solution holds, or the one that is given beside it."""
    if stated is not None and value is not None:
        raise InputError("the solution already states a value, so give no other")
    return stated if value is None else stated_value(value, floats)


def the_one_value(values: StatedAmounts, column: Column) -> StatedAmounts | None:
    """A file may repeat its value, but not contradict it. `column` opens with these values."""
    for row in range(1, len(values)):
        if values[row] is not values[0] and values[row] != values[0]:
            cause = f"line {column.lines[0]} gives another value"
            raise column.text.error(cause, int(column.lines[row]))
    return values.take(np.arange(1)) if len(values) else None


def _as_one_type(values: array_input.Column) -> array_input.Column:
    """NetworkX leaves the integer 0 among its floats, which would bar the whole-array road."""
    if isinstance(values, list) and set(map(type, values)) == {int, float}:
        with suppress(OverflowError):
            if (doubles := np.array(values, dtype=float)).tolist() == values:
                return doubles if (abs(doubles) < _EXACT_IN_DOUBLES).all() else values
    return values


def _large_rows(amounts: Amounts) -> list[int] | None:
    """The rows that a double could have rounded to a whole number; `None` if some is not whole."""
    if amounts.denominator != 1 or not is_integral(amounts.scaled):
        return None
    rows: list[int] = np.flatnonzero(abs(amounts.scaled) >= _EXACT_IN_DOUBLES).tolist()
    return rows


def _not_finite_rows(values: array_input.Column) -> dict[int, float]:
    special = {}
    for row, value in enumerate(values):
        if not isinstance(value, numbers.Rational) and (match := _NOT_FINITE.fullmatch(str(value))):
            special[row] = math.nan if match[2] else -math.inf if match[1] == "-" else math.inf
    return special
