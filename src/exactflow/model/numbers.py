"""Exact numbers, to and from text and Python's number types.

`None` stands for infinity throughout, so that no float can reach a decision.
"""

from __future__ import annotations

import numbers
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from exactflow.model.errors import InputError
from exactflow.model.shortening import rounded, shortened

Exact: TypeAlias = int | Fraction
FloatReading: TypeAlias = Literal["binary", "decimal"]

MAX_DIGITS = 50_000
"""The most digits in a number of the input, and the largest decimal exponent."""

MAX_BITS = MAX_DIGITS * 7
# A host may lower Python's limit on int/str conversion to 640 digits, and we may not raise it.
_SAFE_DIGITS = 600
_SAFE_BITS = 1_990
_LOG2_5 = 2_321_928_094_887  # In units of 10⁻¹², rounded down.

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?)([0-9]+))?")
_RATIO = re.compile(r"([+-]?)([0-9]+)/([0-9]+)")
_INFINITY = frozenset({"inf", "+inf", "infinity", "+infinity", "∞"})


def digits_to_int(digits: str) -> int:
    """Read unsigned ASCII digits, however many."""
    if len(digits) <= _SAFE_DIGITS:
        return int(digits)
    half = len(digits) // 2
    shift: int = 10**half
    return digits_to_int(digits[:-half]) * shift + digits_to_int(digits[-half:])


def int_to_digits(value: int) -> str:
    """Write an integer, however long."""
    if value.bit_length() <= _SAFE_BITS:
        return str(value)
    if value < 0:
        return "-" + int_to_digits(-value)
    half = value.bit_length() * 3 // 20
    high, low = divmod(value, 10**half)
    return int_to_digits(high) + int_to_digits(low).zfill(half)


def simplest(value: Exact) -> Exact:
    """Return a whole number as an `int`, which is far quicker to compute with."""
    return value.numerator if value.denominator == 1 else value


def quoted(text: str) -> str:
    """Quote a user's text for a message: short, and with control characters escaped."""
    return shortened(text, 40, '""' if "'" in text else "''")


def _limited(digits: str) -> int:
    if len(digits) > MAX_DIGITS:
        raise InputError(f"a number has {len(digits):,} digits; the limit is {MAX_DIGITS:,}")
    return digits_to_int(digits)


def parse_number(text: str) -> Exact | None:
    """Read a signed integer, decimal, exponent or `p/q`, or `inf`."""
    if match := _DECIMAL.fullmatch(text):
        sign, whole, places, exponent_sign, exponent = match.groups("")
        exponent = exponent.lstrip("0") or "0"
        if len(exponent) > 9 or int(exponent) > MAX_DIGITS:
            raise InputError(f"the exponent of {quoted(text)} is past the limit of {MAX_DIGITS:,}")
        power = int(exponent_sign + exponent) - len(places)
        mantissa = _limited(whole + places) * (-1 if sign == "-" else 1)
        scale: int = 10 ** abs(power)
        return mantissa * scale if power >= 0 else simplest(Fraction(mantissa, scale))
    if match := _RATIO.fullmatch(text):
        numerator, denominator = _limited(match[2]), _limited(match[3])
        if denominator == 0:
            raise InputError(f"{quoted(text)} divides by zero")
        return simplest(Fraction(-numerator if match[1] == "-" else numerator, denominator))
    if text.lower() in _INFINITY:
        return None
    if text.lower() in ("-inf", "-infinity"):
        raise InputError("negative infinity is not allowed")
    raise InputError(f"{quoted(text)} is not a number")


def to_exact(value: object, floats: FloatReading = "binary") -> Exact | None:
    """Convert text or a Python, NumPy or SymPy number.

    A float means its binary value, or with `floats="decimal"` the decimal that it prints as.
    """
    if floats not in ("binary", "decimal"):
        raise InputError(f"floats must be 'binary' or 'decimal', not {floats!r}")
    exact = value if type(value) is int else _convert(value, floats)
    if exact is not None and (abs(exact.numerator) | exact.denominator).bit_length() > MAX_BITS:
        raise InputError(f"a number is past the limit of {MAX_DIGITS:,} digits")
    return exact


def _convert(value: Any, floats: FloatReading) -> Exact | None:
    if isinstance(value, bool):
        raise InputError(f"{value} is a truth value, not a number")
    if isinstance(value, str | Decimal):
        return parse_number(str(value).strip())
    # NumPy's durations pass for integers.
    if isinstance(value, numbers.Rational) and type(value).__name__ != "timedelta64":
        return simplest(Fraction(int(value.numerator), int(value.denominator)))
    if hasattr(value, "as_integer_ratio"):
        try:
            binary = Fraction(*value.as_integer_ratio())
        except (OverflowError, ValueError):  # infinite or NaN, which the text tells apart
            return parse_number(str(value))
        return parse_number(str(value)) if floats == "decimal" else simplest(binary)
    if type(value).__module__.startswith("sympy."):
        return _convert_sympy(value, floats)
    raise InputError(f"{quoted(str(value))} (of type {type(value).__name__}) is not a number")


def _convert_sympy(value: Any, floats: FloatReading) -> Exact | None:
    if getattr(value, "is_Float", False) and floats == "binary":
        negative, mantissa, exponent, _ = value._mpf_
        if abs(exponent) > MAX_BITS:
            raise InputError(f"a number is past the limit of {MAX_DIGITS:,} digits")
        return simplest(int(-mantissa if negative else mantissa) * Fraction(2) ** int(exponent))
    return parse_number({"oo": "inf", "-oo": "-inf"}.get(str(value), str(value)))


def to_capacity(value: object, floats: FloatReading = "binary") -> Exact | None:
    """Convert like `to_exact`, and refuse a negative number."""
    exact = to_exact(value, floats)
    if exact is not None and exact < 0:
        raise InputError(f"the capacity {quoted(format_short(exact, 40, 17))} is negative")
    return exact


def format_exact(value: Exact | None) -> str:
    """Write for programs: `12`, `3/10` or `inf`."""
    if value is None:
        return "inf"
    if value.denominator == 1:
        return int_to_digits(value.numerator)
    return f"{int_to_digits(value.numerator)}/{int_to_digits(value.denominator)}"


def format_decimal(value: Exact | None) -> str:
    """Write for people: a decimal wherever one is exact, otherwise as `format_exact` does."""
    if value is None or value.denominator == 1:
        return format_exact(value)
    twos = (value.denominator & -value.denominator).bit_length() - 1
    odd = value.denominator >> twos
    # 5^k has ⌊k·log₂5⌋ + 1 bits, so the length leaves only one candidate.
    fives = odd.bit_length() * 10**12 // _LOG2_5
    if (odd > 1 and odd % 5) or odd != 5**fives:
        return format_exact(value)
    places = max(twos, fives)
    shifted = abs(value.numerator) * 5 ** (places - fives) << places - twos
    digits = int_to_digits(shifted).zfill(places + 1)
    return f"{'-' * (value < 0)}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def format_short(value: Exact | None, width: int, digits: int) -> str:
    """As `format_decimal` if that fits the width. Otherwise so many digits, marked if rounded."""
    text = format_decimal(value)
    if value is None or len(text) <= width:
        return text
    nearest, differs = rounded(value, digits)
    return f"{'~' * differs}{nearest:g}"
