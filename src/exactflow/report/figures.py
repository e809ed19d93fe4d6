"""Exact numbers of any length, in forms that fit a page."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple

from exactflow.model.numbers import Exact, format_decimal
from exactflow.model.shortening import rounded

_MOST_QUOTED_BITS = 600


class Figure(NamedTuple):
    """`digits` times ten to the `exponent`. A rounded figure has `exact` too, if that is short."""

    digits: str
    exponent: int = 0
    rounded: bool = False
    exact: str = ""

    def __str__(self) -> str:
        return f"{'≈' * self.rounded}{self.digits}{f'e{self.exponent}' if self.exponent else ''}"


def figure(amount: Exact | None, unit: int, width: int = 24) -> Figure:
    """`amount` / `unit`, exactly if it takes at most `width` characters."""
    if amount is None:
        return Figure("∞")
    value = Fraction(amount, unit)
    is_quotable = (abs(value.numerator) * value.denominator).bit_length() <= _MOST_QUOTED_BITS
    exact = format_decimal(value) if is_quotable else ""
    if 0 < len(exact) <= width:
        return Figure(exact)
    return _rounded(value, significant=min(width // 3, 12))._replace(exact=exact)


def _rounded(value: Fraction, significant: int) -> Figure:
    nearest, differs = rounded(value, significant)
    exponent = 0 if -3 < nearest.adjusted() < significant else nearest.adjusted()
    return Figure(format_decimal(Fraction(nearest) / Fraction(10) ** exponent), exponent, differs)


def logarithm(value: Exact) -> float:
    """To base 10, of a positive number of any size."""
    return math.log10(value.numerator) - math.log10(value.denominator)


def magnitude(value: Exact) -> Exact:
    return -value if value < 0 else value


def share(part: Exact, whole: Exact) -> float:
    """For the length of a bar. It is 0 if `whole` is 0."""
    return (10_000 * magnitude(part) // magnitude(whole)) / 10_000 if whole else 0


def as_decimal(value: Exact) -> Figure:
    """For numbers that a reader compares. A fraction is rounded, and kept as `exact`."""
    shown = figure(value, 1, 12)
    return (
        _rounded(Fraction(value), 4)._replace(exact=shown.digits) if "/" in shown.digits else shown
    )
