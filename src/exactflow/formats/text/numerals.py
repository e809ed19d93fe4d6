"""Columns of text to columns of exact numbers."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import compress

import numpy as np

from exactflow.formats.options import ReadOptions
from exactflow.formats.text.column import MISSING, Column
from exactflow.formats.text.marks import with_decimal_points
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import ExactArray, IndexArray, exact_array
from exactflow.model.errors import InputError
from exactflow.model.numbers import MAX_DIGITS, Exact, format_exact, parse_number, quoted

FREE_EXPONENT = 400
"""No double needs a larger exponent."""
MAX_EXPONENT_TOTAL = 10_000_000
"""The most that a column's larger exponents may add up to: a few bytes can ask for many digits."""
MAX_DENOMINATOR_TOTAL = 10_000_000
"""The most digits in a column's distinct denominators, which a sum of its numbers multiplies."""

# `int` reads 600 digits under any setting of Python's limit.
_SHORT = re.compile(
    r"[+-]?+[0-9]{1,300}+(?:/[1-9][0-9]{0,299}+|(?:\.[0-9]{0,300}+)?+(?:[eE][+-]?+[0-9]{1,4}+)?+)"
)
_SCIENTIFIC = re.compile(r"([+-]?\.?[0-9][0-9.]*)[eE]([+-]?)0*([0-9]{1,9})")
_PARTING = bytes.maketrans(b"eE/", b"\n\n\n")


def read_numbers(column: Column, options: ReadOptions, *, empty: str | None = None) -> Amounts:
    """Signed numbers and `inf`. An empty cell stands for `empty`, or is refused."""
    mark = options.decimal
    if _all_digits(column.cells):
        return Amounts.finite(exact_array(list(map(int, column.cells))))
    cells, places = column.distinct()
    numerals = with_decimal_points(cells, column, mark)
    if "" in cells:
        if empty is None:
            raise column.error(f"the {column.meaning} is empty", "")
        numerals = [numeral or empty for numeral in numerals]
    short = np.fromiter(map(bool, map(_SHORT.fullmatch, numerals)), dtype=bool, count=len(cells))
    # A number is its numerator over its denominator, times ten to its exponent.
    numerators, denominators = np.zeros(len(cells), object), np.ones(len(cells), object)
    exponents, infinite = np.zeros(len(cells), np.int64), np.zeros(len(cells), bool)
    parts = _split_short(list(compress(numerals, short.tolist())))
    numerators[short], denominators[short], exponents[short] = parts
    for row in np.flatnonzero(~short).tolist():
        try:
            value, exponents[row] = _split_any(numerals[row])
        except InputError as error:
            raise column.error(error.cause, cells[row]) from None
        infinite[row] = value is None
        numerators[row], denominators[row] = (value or 0).as_integer_ratio()
    _refuse_growth(column, exponents[places], denominators.tolist())
    for factors, rows in (numerators, exponents > 0), (denominators, exponents < 0):
        sizes, which = np.unique(np.abs(exponents[rows]), return_inverse=True)
        factors[rows] *= np.array([10**size for size in sizes.tolist()], dtype=object)[which]
    amounts = Amounts.of_ratios(numerators.tolist(), denominators.tolist())
    amounts = replace(amounts, infinite=infinite)
    return amounts if len(cells) == len(places) else amounts.take(places)


def _all_digits(cells: list[str]) -> bool:
    """Whether each cell is an unsigned integer that `int` will read."""
    lengths = set(map(len, cells))
    return "".join(cells).encode().isdigit() and min(lengths) > 0 and max(lengths) <= 600


def _split_short(numerals: list[str]) -> tuple[ExactArray, ExactArray, IndexArray]:
    """The numerators, denominators and exponents of numerals that match `_SHORT`, all at once."""
    data = "\n".join([*numerals, ""]).encode()
    parted = data.translate(_PARTING)
    integers = np.array(list(map(int, parted.replace(b".", b"").split())), dtype=object)
    ends = np.flatnonzero(np.frombuffer(parted, dtype=np.uint8) == ord("\n"))
    characters = np.frombuffer(data, dtype=np.uint8)
    after = characters[ends]  # what follows each integer: a line feed, a slash or an e
    exponents = np.zeros(len(ends), dtype=np.int64)
    points = np.flatnonzero(characters == ord("."))
    pointed = np.searchsorted(ends, points)
    exponents[pointed] = points + 1 - ends[pointed]
    marked = np.flatnonzero(after >= ord("E"))
    exponents[marked] += integers[marked + 1].astype(np.int64)
    denominators = np.ones(len(ends), dtype=object)
    slashed = np.flatnonzero(after == ord("/"))
    denominators[slashed] = integers[slashed + 1]
    first = np.roll(after == ord("\n"), 1)
    return integers[first], denominators[first], exponents[first]


def _split_any(numeral: str) -> tuple[Exact | None, int]:
    """A value and an exponent, which is not applied before the limits are checked."""
    match = _SCIENTIFIC.fullmatch(numeral)
    if match and match[1].count(".") <= 1 and int(match[3]) <= MAX_DIGITS:
        return parse_number(match[1]), int(match[2] + match[3])
    return parse_number(numeral), 0


def _refuse_growth(column: Column, exponents: IndexArray, denominators: list[int]) -> None:
    sizes = np.abs(exponents)
    past = np.flatnonzero(np.cumsum(sizes * (sizes > FREE_EXPONENT)) > MAX_EXPONENT_TOTAL)
    if len(past):
        cause = f"exponents beyond ±{FREE_EXPONENT} add up past the limit of {MAX_EXPONENT_TOTAL:,}"
        raise column.text.error(cause, column.lines[past[0]])
    if sum(map(int.bit_length, set(denominators))) * 3 // 10 > MAX_DENOMINATOR_TOTAL:
        raise column.text.error(
            f"the denominators together are past the limit of {MAX_DENOMINATOR_TOTAL:,} digits"
        )


def read_signed_capacities(column: Column, options: ReadOptions, empty: str | None) -> Amounts:
    """An empty cell is what `--empty-capacity` says, or else `empty`, or is refused."""
    missing = MISSING.intersection(column.cells)
    if missing and options.empty_capacity is not None:
        empty = format_exact(option_capacity("--empty-capacity", options.empty_capacity))
    if missing and empty is None:
        cell = next(cell for cell in column.cells if cell in missing)
        cause = f"{quoted(cell)} is not a number" if cell else "is empty"
        remedy = "say what that means with --empty-capacity 0 or --empty-capacity inf"
        raise column.error(f"the {column.meaning} {cause}; {remedy}", cell)
    return read_numbers(column.emptied(missing), options, empty=empty)


def read_capacities(column: Column, options: ReadOptions, empty: str | None = None) -> Amounts:
    """Numbers that are at least 0, and `inf`."""
    amounts = read_signed_capacities(column, options, empty)
    negative = amounts.scaled < 0
    if not negative.any():
        return amounts
    if not options.negative_is_infinite:
        cell = column.cells[int(negative.argmax())]
        cause = f"the {column.meaning} {quoted(cell)} is negative; if that stands for infinity"
        raise column.error(f"{cause}, as in LEMON, pass --negative-is-infinite", cell)
    scaled = np.where(negative, 0, amounts.scaled)
    return Amounts(scaled, amounts.infinite | negative, amounts.denominator)


def read_finite(column: Column, options: ReadOptions) -> Amounts:
    """Signed numbers."""
    amounts = read_numbers(column, options)
    if amounts.infinite.any():
        cell = column.cells[int(amounts.infinite.argmax())]
        raise column.error(f"the {column.meaning} must be finite, not {quoted(cell)}", cell)
    return amounts


def option_capacity(option: str, text: str) -> Exact | None:
    """The number that an option gives, which is at least 0 or is infinite."""
    try:
        value = parse_number(text.strip())
    except InputError as error:
        raise InputError(f"{option}: {error.cause}") from None
    if value is not None and value < 0:
        raise InputError(f"{option}: {quoted(text)} is negative")
    return value
