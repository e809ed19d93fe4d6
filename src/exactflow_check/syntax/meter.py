"""Bounds the work that fractions cause. It changes no result: it can only end the check.

A sum of fractions with unrelated denominators grows with each term, and its cost with the square
of that. So a short certificate could ask for hours of arithmetic.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partialmethod
from typing import Any

from ..errors import LimitError

# Work is a product of two lengths in bits, which is what a greatest common divisor costs.
FREE_WORK, WORK_PER_BYTE = 2**39, 2**26
MAX_DENOMINATOR_BITS = 830_483  # That of the longest number which a certificate may state.


class Meter:
    """Allows work in proportion to `size`, the count of bytes that have been read."""

    def __init__(self, size: Callable[[], int]) -> None:
        self.size, self.spent = size, 0

    def charge(self, first: int, second: int) -> None:
        self.spent += first.bit_length() * second.bit_length()
        if self.spent > FREE_WORK + WORK_PER_BYTE * self.size():
            raise LimitError("its fractions need too much arithmetic for a file of this size")

    def watched(self, value: Fraction) -> Fraction:
        if value.denominator.bit_length() > MAX_DENOMINATOR_BITS:
            raise LimitError("its fractions add up to too long a denominator")
        fraction = MeteredFraction(value)
        fraction.meter = self
        return fraction


class MeteredFraction(Fraction):
    """Fraction's own arithmetic, charged to a meter. What comes of it is metered too."""

    __slots__ = ("meter",)
    meter: Meter

    def charged(self, operation: Callable[..., Fraction], *others: int | Fraction) -> Fraction:
        for other in others:
            shorter, longer = sorted((self.denominator, other.denominator))
            self.meter.charge(shorter, max(longer, abs(self.numerator), abs(other.numerator)))
        return self.meter.watched(operation(self, *others))

    __add__: Any = partialmethod(charged, Fraction.__add__)
    __radd__: Any = partialmethod(charged, Fraction.__radd__)
    __sub__: Any = partialmethod(charged, Fraction.__sub__)
    __rsub__: Any = partialmethod(charged, Fraction.__rsub__)
    __mul__: Any = partialmethod(charged, Fraction.__mul__)
    __rmul__: Any = partialmethod(charged, Fraction.__rmul__)
    __neg__: Any = partialmethod(charged, Fraction.__neg__)
    __abs__: Any = partialmethod(charged, Fraction.__abs__)
