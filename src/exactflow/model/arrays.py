"""NumPy arrays that hold exact numbers.

An `ExactArray` has dtype int64 while the magnitudes of its entries add up to less than
`NARROW_TOTAL`, so that sums of a few such arrays cannot overflow. Otherwise it holds Python's
own `int` and `Fraction` objects. The same whole-array code serves both. Take a scalar out with
`.item(i)` or `total`: an `np.int64` would overflow in later arithmetic.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactflow.model.errors import InputError
from exactflow.model.numbers import Exact, simplest

IndexArray: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]
ExactArray: TypeAlias = NDArray[Any]

NARROW_TOTAL = 2**59
MAX_SUM_DIGITS = 250_000
"""The most in the denominator of a sum, besides one for each term."""
_MANY = 4_096


def indices(values: Sequence[int] | Sequence[Sequence[int]] | NDArray[Any]) -> IndexArray:
    return np.asarray(values, dtype=np.int64)


def total(values: ExactArray) -> Exact:
    """The exact sum of any int64 or object array."""
    if values.dtype != object:
        # Neither half can overflow below 2³¹ entries.
        return (int((values >> 32).sum()) << 32) + int((values & 0xFFFFFFFF).sum())
    terms: list[Exact] = values.tolist()
    # Adding in a tree keeps fractions with unrelated denominators short for as long as possible.
    limit = MAX_SUM_DIGITS + len(terms)
    terms = [sum(terms[start : start + 8]) for start in range(0, len(terms), 8)]
    while len(terms) > 1:
        terms = [_within(sum(terms[at : at + 2]), limit) for at in range(0, len(terms), 2)]
    return simplest(sum(terms))


def _within(amount: Exact, digits: int) -> Exact:
    """The cost of adding fractions grows with the square of their length."""
    if isinstance(amount, Fraction) and amount.denominator.bit_length() * 3 > digits * 10:
        raise InputError(
            f"a sum of these fractions passes the limit of {MAX_SUM_DIGITS:,} digits, because their"
            " denominators have too little in common; round them to decimals"
        )
    return amount


def is_integral(values: ExactArray) -> bool:
    """Whether every entry is held as an integer."""
    return values.dtype != object or set(map(type, values.tolist())) <= {int}


def exact_array(values: Sequence[Exact] | ExactArray) -> ExactArray:
    """Hold `values` in the narrowest safe dtype. An int64 array that fits is not copied."""
    if not isinstance(values, np.ndarray):
        return np.array(values, dtype=np.int64 if _is_narrow(values) else object)
    if values.dtype == object:
        return values.astype(np.int64) if _is_narrow(values.tolist()) else values
    largest = max(int(values.max(initial=0)), -int(values.min(initial=0)))
    if largest >= NARROW_TOTAL:
        return values.astype(object)
    narrow = values.astype(np.int64, copy=False)
    fits = largest * len(values) < NARROW_TOTAL or total(np.abs(narrow)) < NARROW_TOTAL
    return narrow if fits else values.astype(object)


def _is_narrow(values: Sequence[Any]) -> bool:
    if not set(map(type, values)) <= {int}:
        return False
    # Looking at the largest first spares long numbers from being added up.
    return max(values, default=0) < NARROW_TOTAL and sum(map(abs, values)) < NARROW_TOTAL


def listed(values: ExactArray) -> list[Any]:
    """`values.tolist()`. Where many are equal they share one object, which is quicker."""
    count, shared = len(values), values
    if count >= _MANY and values.dtype != object:
        if 0 <= values.min() <= (largest := values.max()) < count // 4:
            shared = np.arange(largest + 1).astype(object)[values]
        elif len(starts := np.flatnonzero(values[1:] != values[:-1]) + 1) < count // 2:
            bounds = np.concatenate([[0], starts, [count]])
            shared = values[bounds[:-1]].astype(object).repeat(np.diff(bounds))
    return shared.tolist()  # type: ignore[no-any-return]


def sum_by(keys: IndexArray, values: ExactArray, size: int) -> ExactArray:
    """For each key below `size`, the sum of its values. (`np.bincount` would use floats.)"""
    sums = np.zeros(size, dtype=values.dtype)
    np.add.at(sums, keys, values)
    return sums


def distinct(values: IndexArray, bound: int) -> IndexArray:
    """The different values, all below `bound`, in order. The cost follows `len(values)`."""
    if len(values) * 64 < bound:
        ordered = np.sort(values)  # np.unique would hash, and load numpy.ma at start-up.
        return np.concatenate([ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]]])
    present = np.zeros(bound, dtype=bool)
    present[values] = True
    return np.flatnonzero(present)


def interleave(even: NDArray[Any], odd: NDArray[Any]) -> NDArray[Any]:
    both = np.empty(2 * len(even), dtype=np.result_type(even, odd))
    both[0::2], both[1::2] = even, odd
    return both


def with_room(array: NDArray[Any], length: int) -> NDArray[Any]:
    """`array`, or a copy padded with zeros to at least `length`, at amortised constant cost."""
    if length <= len(array):
        return array
    longer = np.zeros(max(length, len(array) * 5 // 4 + 32), dtype=array.dtype)
    longer[: len(array)] = array
    return longer
