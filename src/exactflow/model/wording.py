"""Small tools for messages."""

import decimal

from exactflow.model.numbers import Exact, format_decimal


def printable(text: str) -> str:
    """Escape what a terminal would obey instead of showing, and what XML cannot hold."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def number(value: Exact | float | None, digits: int = 17) -> str:
    """The exact number where it is short, otherwise its leading digits after a tilde."""
    if isinstance(value, float):
        return str(value)
    text = format_decimal(value)
    if value is None or len(text) <= (40 if value.denominator == 1 else digits + 5):
        return text
    context = decimal.Context(prec=digits, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)
    leading = context.divide(value.numerator, value.denominator).normalize(context)
    return f"{'~' * context.flags[decimal.Inexact]}{leading:g}"
