"""Exact numbers: reading and writing. None is infinity.

An amount is a number of the certificate times `unit`, the capacities' common denominator. It is an
`int` wherever that makes it whole, and a `Fraction` otherwise. The two mix exactly.
"""

import json
import re
from collections.abc import Iterable
from fractions import Fraction
from math import gcd, lcm

from ..errors import LimitError
from .meter import Meter

MAX_DIGITS = 250_000
MAX_UNIT_BITS = 2048
# Python converts this many digits whatever limit its host has set.
SAFE_DIGITS = 600

FRACTION = re.compile(r"(0|-?[1-9][0-9]*)(?:/([1-9][0-9]*))?")
AS_ZEROS = bytes.maketrans(b"123456789", b"000000000")

Amount = int | Fraction
Bound = Amount | None


def read_integer(text: str) -> int:
    if len(text) <= SAFE_DIGITS:
        return int(text)
    if text.startswith("-"):
        return -read_integer(text[1:])
    if len(text) > MAX_DIGITS:
        raise LimitError(f"a number has more than {MAX_DIGITS:,} digits")
    half = len(text) // 2
    shift: int = 10**half
    return read_integer(text[:-half]) * shift + read_integer(text[-half:])


def write_integer(value: int) -> str:
    if value < 0:
        return "-" + write_integer(-value)
    if value.bit_length() <= 3 * SAFE_DIGITS:
        return str(value)
    half = value.bit_length() // 7
    high, low = divmod(value, 10**half)
    return write_integer(high) + write_integer(low).zfill(half)


def write_number(amount: Bound, unit: int = 1) -> str:
    """An amount in the user's units, in the one form that a certificate allows."""
    if amount is None:
        return "inf"
    value = Fraction(amount) * Fraction(1, unit)  # This way needs no long gcd.
    text = write_integer(value.numerator)
    return text if value.denominator == 1 else f"{text}/{write_integer(value.denominator)}"


def read_amount(text: str, unit: int, meter: Meter) -> Amount:
    """Raise ValueError, with the text, unless it is a number in the one allowed form."""
    match = FRACTION.fullmatch(text)
    if not match or match[2] == "1":
        raise ValueError(text)
    numerator, denominator = read_integer(match[1]), read_integer(match[2] or "1")
    meter.charge(numerator, denominator)
    if gcd(numerator, denominator) != 1:
        raise ValueError(text)
    factor, rest = divmod(unit, denominator)
    return meter.watched(Fraction(numerator * unit, denominator)) if rest else numerator * factor


def read_amounts(texts: list[str], unit: int, meter: Meter) -> list[Bound]:
    """`read_amount` for a whole column, in which "inf" is None."""
    whole = read_whole_numbers(texts)
    if whole is not None:
        return whole if unit == 1 else [number and number * unit for number in whole]
    amounts = {t: None if t == "inf" else read_amount(t, unit, meter) for t in dict.fromkeys(texts)}
    return [amounts[text] for text in texts]


def read_whole_numbers(texts: list[str]) -> list[Bound] | None:
    """The quick way with short integers and "inf". JSON refuses leading zeros as we do."""
    joined = ",".join(texts)
    shape = joined.encode(errors="replace").translate(AS_ZEROS)
    if shape.translate(None, b"-0,inf") or "-0" in joined or b"0" * SAFE_DIGITS in shape:
        return None
    try:
        numbers: list[Bound] = json.loads("[" + joined.replace("inf", "null") + "]")
    except ValueError:
        return None
    # A comma inside a text would make two numbers of it.
    return numbers if len(numbers) == len(texts) else None


def common_denominator(columns: Iterable[list[str]]) -> int:
    """A unit that makes these numbers whole, or 1 if it would be large. Any unit is correct."""
    unit = 1
    for column in columns:
        for digits in set(re.findall(r"/([1-9][0-9]*)", ",".join(column))):
            unit = lcm(unit, read_integer(digits))
            if unit.bit_length() > MAX_UNIT_BITS:
                return 1
    return unit
