"""Between a graph's own types of number and exact ones, with at most one rounding."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from exactflow.model.numbers import Exact, format_decimal, to_exact

_FLOATS = (float, np.floating)


def usable(capacity: Any) -> Any:
    """NetworkX leaves out an edge whose capacity is not above 0, and takes `True` for 1."""
    if not capacity > 0:
        return 0
    return 1 if isinstance(capacity, bool | np.bool_) else capacity


def negated(amount: Any) -> Any:
    if isinstance(amount, Decimal):
        return amount.copy_negate()  # the minus sign would round
    return -int(amount) if isinstance(amount, np.unsignedinteger) else -amount


class NumberType:
    """Hands out exact numbers in the types of some capacities.

    A number gets the type of the capacities' sum if that holds it exactly, and otherwise another of
    their types that does. Only where none does is it rounded, to the widest float among them.
    """

    def __init__(self, capacities: Iterable[Any]) -> None:
        kinds = {type(capacity) for capacity in capacities if capacity and capacity != math.inf}
        self.is_int = kinds <= {int}
        if self.is_int:
            return
        floats = [kind for kind in kinds if issubclass(kind, _FLOATS)]
        self._widest = max(floats, key=lambda kind: np.finfo(kind).nmant, default=None)
        self._kinds = sorted(kinds, key=lambda kind: kind.__name__)
        if any(issubclass(kind, np.integer) for kind in kinds):
            self._kinds.append(int)
        try:
            usual = type(sum(kind(1) for kind in self._kinds[: len(kinds)]))
        except TypeError:  # as for a Decimal beside a float
            return
        # NumPy adds signed and unsigned integers as doubles.
        if floats or not issubclass(usual, _FLOATS):
            self._kinds.insert(0, usual)

    def __call__(self, exact: Exact) -> Any:
        if self.is_int or not exact:
            return exact
        for kind in self._kinds:
            held = _nearest(kind, exact)
            if held is not None and to_exact(held) == exact:
                return held
        return _nearest(self._widest, exact) if self._widest else Fraction(exact)

    def below(self, exact: Exact, capacity: Any, bound: Exact) -> Any:
        """For a flow below `capacity`, whose exact value is `bound`: a number that is less."""
        amount = self(exact)
        if self.is_int:
            return amount
        while (held := to_exact(amount)) is None or held >= bound:
            amount = type(amount)(np.nextafter(amount, type(amount)(0)))
        # NumPy compares numbers of different types in the narrower one.
        with np.errstate(over="ignore"):
            return Fraction(held) if amount == capacity else amount


def _nearest(kind: Any, exact: Exact) -> Any:
    """`exact`, which is above 0, in the type `kind`; or None if that type has nothing near."""
    if issubclass(kind, numbers.Integral):
        fits = not issubclass(kind, np.integer) or exact <= np.iinfo(kind).max
        return kind(int(exact)) if fits else None
    if issubclass(kind, numbers.Rational):
        return Fraction(exact)
    if issubclass(kind, _FLOATS):
        return _nearest_float(kind, Fraction(exact))
    text = format_decimal(exact)
    return None if "/" in text else kind(text)


def _nearest_float(kind: Any, exact: Fraction) -> Any:
    """Rounds in integers. By way of a double it would round twice, and cut a longdouble short."""
    limits = np.finfo(kind)
    top = exact.numerator.bit_length() - exact.denominator.bit_length()
    top -= exact < Fraction(2) ** top
    last = max(top, limits.minexp) - limits.nmant
    mantissa = round(exact / Fraction(2) ** last)
    if mantissa.bit_length() + last > limits.maxexp:
        return kind(math.inf)
    return kind(np.ldexp(limits.dtype.type(mantissa), last))
