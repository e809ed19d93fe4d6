"""A solution as its solver stated it, before it is tied to a network."""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

from exactflow.formats.options import ReadOptions
from exactflow.formats.text.column import Column
from exactflow.formats.text.numerals import read_numbers
from exactflow.model.errors import InputError
from exactflow.model.numbers import Exact, FloatReading, to_exact

Claimed: TypeAlias = Exact | float
"""A float only for NaN and the infinities: these are wrong answers, not unreadable ones."""

Naming: TypeAlias = Literal["label", "text", "index"]
"""How nodes are named: by their labels, by their labels in writing, or by a library's indices."""

_NOT_FINITE = re.compile(r"([+-]?)(?:(s?nan(?:\(\w*\))?)|inf|infinity|∞)", re.IGNORECASE)
_EXACT_IN_DOUBLES = 2**53


@dataclass
class StatedSolution:
    """`None` means that a part was not stated."""

    naming: Naming
    file: str | None = None
    value: Claimed | None = None
    flows: list[tuple[Hashable, Hashable, Claimed]] | None = None
    source_side: list[Hashable] | None = None
    other_side: list[Hashable] | None = None
    """The rest of the nodes, from a solver that does not say which side is the source's."""
    whole: bool = True
    """Every number is an integer, and none is a double too large to show a difference of 1."""

    def set_value(self, value: object, floats: FloatReading) -> None:
        self.value = self._convert(value, floats, "the value")

    def add_flows(
        self, entries: Iterable[tuple[Hashable, Hashable, Any]], floats: FloatReading
    ) -> None:
        self.flows = [
            (tail, head, self._convert(amount, floats, "a flow")) for tail, head, amount in entries
        ]

    def orient_by_sign(self) -> None:
        """Take each flow as that on an undirected edge, which is a pair of opposite arcs."""
        if self.flows is None:
            return
        oriented: list[tuple[Hashable, Hashable, Claimed]] = []
        for tail, head, amount in self.flows:
            if tail == head:
                oriented.append((tail, head, max(amount, -amount)))
            else:
                forward, backward = (0, -amount) if amount < 0 else (amount, 0)
                oriented += [(tail, head, forward), (head, tail, backward)]
        self.flows = oriented

    def read_amounts(self, column: Column, options: ReadOptions) -> list[Claimed]:
        special = {cell: value for cell in column.cells if (value := _not_finite(cell)) is not None}
        cells = ["0" if cell in special else cell for cell in column.cells]
        finite = replace(column, cells=cells)
        amounts: list[Claimed] = []
        for cell, amount in zip(column.cells, read_numbers(finite, options).tolist(), strict=True):
            amounts.append(special.get(cell, amount or 0))
            self._notice(amount or 0, as_integer=cell.isdigit())
        return amounts

    def settle_value(self, column: Column, values: list[Claimed]) -> None:
        """Take the value from a file, which may repeat it but not contradict it."""
        for line, value in zip(column.lines, values, strict=False):
            if self.value is not None and value is not self.value and value != self.value:
                raise column.text.error(f"line {column.lines[0]} gives another value", int(line))
            self.value = value

    def _convert(self, value: object, floats: FloatReading, meaning: str) -> Claimed:
        try:
            exact = to_exact(value, floats)
        except InputError as error:
            if isinstance(value, numbers.Rational) or (special := _not_finite(str(value))) is None:
                raise InputError(f"{meaning} is unreadable: {error.cause}") from None
            return special
        if exact is None:
            return math.inf
        self._notice(exact, as_integer=isinstance(value, numbers.Rational))
        return exact

    def _notice(self, amount: Exact, *, as_integer: bool) -> None:
        self.whole &= amount.denominator == 1 and (
            as_integer or abs(int(amount)) < _EXACT_IN_DOUBLES
        )


def _not_finite(text: str) -> float | None:
    if not (match := _NOT_FINITE.fullmatch(text)):
        return None
    return math.nan if match[2] else -math.inf if match[1] == "-" else math.inf
