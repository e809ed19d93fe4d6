"""Callers' lists, arrays and Series as exact amounts and numbered nodes, in whole-array steps.

The quick roads only ever accept. Whatever they doubt goes number by number through `numbers.py`,
so every road gives the same values and the same errors.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from itertools import chain, count
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactflow.model.amounts import Amounts, explodes
from exactflow.model.arrays import IndexArray, exact_array, indices, interleave
from exactflow.model.errors import InputError
from exactflow.model.numbers import MAX_BITS, Exact, FloatReading, to_capacity, to_exact
from exactflow.model.rows import collection

Column: TypeAlias = Sequence[Any] | NDArray[Any]

_FEW = 24
"""Up to here a loop is quicker than NumPy's fixed costs."""
_DOUBLE_BITS = 53


def column(values: Any, name: str) -> Column:
    """A list, or an array of one dimension. No value changes its type on the way."""
    if isinstance(values, list | tuple):
        return values
    if isinstance(values, Mapping | Set):
        raise InputError(f"{name} must be a list or an array, not a {type(values).__name__}")
    if not hasattr(values, "__array__"):
        return list(collection(values, name))
    if np.ndim(values) != 1:
        raise InputError(f"{name} must have one dimension, not the shape {np.shape(values)}")
    if np.any(getattr(values, "_mask", False)) and isinstance(values, np.ndarray):
        return list(values)  # `asarray` would show what lies under the mask.
    array = np.asarray(values)
    # NumPy would turn dates and durations into bare integers.
    return list(values) if array.dtype.kind in "mM" else array


def exact_amounts(
    values: Column, floats: FloatReading, place: Callable[[int], str], *, signed: bool = False
) -> Amounts:
    """The numbers in a column, which may be infinite. `place` names a row for an error."""
    convert = to_exact if signed else to_capacity
    if len(values) > _FEW and floats in ("binary", "decimal"):
        amounts = _whole_array(values, floats)
        if amounts is not None and (signed or not (amounts.scaled < 0).any()):
            return amounts
    exact: list[Exact | None] = []
    try:
        for value in values:
            exact.append(convert(value, floats))
    except InputError as error:
        raise InputError(f"{place(len(exact))}: {error}") from None
    return Amounts.of(exact)


def _whole_array(values: Column, floats: FloatReading) -> Amounts | None:
    if not isinstance(values, np.ndarray) or values.dtype == object:
        return _of_objects(values, floats)
    if values.dtype.kind in "iu":
        fits = values.max() <= np.iinfo(np.int64).max
        # `astype` copies, so that a later change to the caller's array changes nothing here.
        return Amounts.finite(exact_array(values.astype(np.int64 if fits else object)))
    if values.dtype.kind == "f" and values.itemsize <= 8:
        return _of_floats(values, floats)
    return None


def _of_objects(values: Column, floats: FloatReading) -> Amounts | None:
    kinds = set(map(type, values))
    if len(kinds) == 1 and issubclass(kind := next(iter(kinds)), float | np.integer | np.floating):
        return _whole_array(np.array(values, dtype=kind), floats) if _is_plain(kind) else None
    if not kinds <= {int, float}:
        return None
    # Integers, with floats among them at most for infinity.
    objects = np.array(values, dtype=object)
    infinite = objects == np.inf if float in kinds else np.zeros(len(objects), dtype=bool)
    objects[infinite] = 0
    if float in kinds and float in set(map(type, objects)):
        return None
    scaled = exact_array(objects)
    if scaled.dtype == object and max(map(int.bit_length, scaled)) > MAX_BITS:
        return None
    return Amounts(scaled, infinite)


def _is_plain(kind: type) -> bool:
    return kind is float or (kind.__module__ == "numpy" and kind is not np.timedelta64)


def _of_floats(values: NDArray[Any], floats: FloatReading) -> Amounts | None:
    infinite = values == np.inf
    finite = np.where(infinite, 0, values)
    if not np.isfinite(finite).all():
        return None
    if floats == "decimal":
        different, places = np.unique(finite, return_inverse=True)
        amounts = Amounts.of([to_exact(value, floats) for value in different]).take(places)
        return Amounts(amounts.scaled, infinite, amounts.denominator)
    # A float is an odd integer times a power of two, and each step here is exact.
    fraction, exponent = np.frexp(finite.astype(np.float64))
    mantissa = np.ldexp(fraction, _DOUBLE_BITS).astype(np.int64)
    used = mantissa != 0
    zeros = np.where(used, np.bitwise_count((mantissa & -mantissa) - 1), 0)
    power = np.where(used, exponent - _DOUBLE_BITS + zeros, 0)
    bits = max(0, -int(power.min()))
    if explodes(1 << bits, len(values)):
        return None
    odd, shift = mantissa >> zeros, power + bits
    if int(exponent[used].max(initial=0)) + bits < 63:
        return Amounts(exact_array(odd << shift), infinite, 1 << bits)
    scaled = odd.astype(object) << shift.astype(object)
    return Amounts(exact_array(scaled), infinite, 1 << bits)


def labels_of(values: Column) -> Sequence[Hashable]:
    """A column's entries as Python's own objects."""
    return values.tolist() if isinstance(values, np.ndarray) else values


def numbering(labels: Iterable[Hashable]) -> dict[Hashable, int]:
    """Each label's number, in the order of first appearance."""
    listed = list(labels)
    try:
        return dict(zip(dict.fromkeys(listed), count()))
    except TypeError:
        raise InputError(
            f"the label {next(filter(is_unhashable, listed))!r} is not hashable"
        ) from None


def is_unhashable(label: object) -> bool:
    try:
        hash(label)
    except TypeError:
        return True
    return False


def number_nodes(
    nodes: Iterable[Hashable], tails: Column, heads: Column
) -> tuple[list[Hashable], IndexArray, IndexArray]:
    """The labels, `nodes` first and the others as the arcs bring them, and the arcs' two ends."""
    if len(tails) > _FEW and (numbered := _number_integers(nodes, tails, heads)):
        return numbered
    tails, heads = labels_of(tails), labels_of(heads)
    numbers = numbering(chain(nodes, chain.from_iterable(zip(tails, heads, strict=True))))
    ends = (
        np.fromiter(map(numbers.__getitem__, end), np.int64, len(end)) for end in (tails, heads)
    )
    return list(numbers), next(ends), next(ends)


def _number_integers(
    nodes: Iterable[Hashable], tails: Column, heads: Column
) -> tuple[list[Hashable], IndexArray, IndexArray] | None:
    """The same numbering without hashing, for arrays of integers that lie close together."""
    if not (isinstance(nodes, range) or (isinstance(nodes, tuple | list) and not nodes)):
        return None
    if not all(isinstance(end, np.ndarray) and end.dtype.kind in "iu" for end in (tails, heads)):
        return None
    parts = [np.asarray(part) for part in (nodes, tails, heads) if len(part)]
    low, high = min(int(part.min()) for part in parts), max(int(part.max()) for part in parts)
    if high - low > 4 * sum(map(len, parts)) or high >= 2**63:
        return None
    ends = interleave(indices(tails), indices(heads))
    appearances = np.concatenate([indices(list(nodes)), ends]) - low
    first = np.full(high - low + 1, len(appearances))
    np.minimum.at(first, appearances, np.arange(len(appearances)))
    ordered = appearances[np.sort(first[first < len(appearances)])]
    first[ordered] = np.arange(len(ordered))
    start = len(appearances) - len(ends)
    labels: list[Hashable] = (ordered + low).tolist()
    return labels, first[appearances[start::2]], first[appearances[start + 1 :: 2]]
