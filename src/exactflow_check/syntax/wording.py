"""Labels and numbers as a terminal may show them. No verdict depends on this."""

import decimal
import hashlib
import re
import unicodedata
from decimal import Decimal

WIDTH, KEPT_AT_EACH_END, SIGNIFICANT = 60, 24, 20
WRITTEN_NUMBER = re.compile(r"(-?[0-9]+)(?:/([1-9][0-9]*))?")
# Python calls these fillers and variation selectors printable, but they leave no mark.
INVISIBLE = re.compile(
    "[\u034f\u115f\u1160\u17b4\u17b5\u180b-\u180f\u2800\u3164\ufe00-\ufe0f\uffa0\U000e0100-\U000e01ef]"
)


def printable(text: str) -> str:
    return "".join(c if c.isprintable() and not INVISIBLE.match(c) else escaped(c) for c in text)


def escaped(text: str) -> str:
    return text.encode("unicode_escape").decode()


def show(value: object) -> str:
    """Anything that a certificate holds. Text is quoted, so that 1 and "1" differ."""
    if type(value) is int:
        return readable(str(Decimal(value)))  # `str` alone refuses a long integer.
    text, quote = str(value), quoted if isinstance(value, str) else printable
    if len(text) <= WIDTH:
        return quote(text)
    # The digest tells apart two texts that differ only in the part that is left out.
    digest = hashlib.sha256(escaped(text).encode()).hexdigest()[:12]
    ends = f"{text[:KEPT_AT_EACH_END]}...{text[-KEPT_AT_EACH_END:]}"
    return f"{quote(ends)} ({len(text):,} characters, #{digest})"


def quoted(text: str) -> str:
    """An accent that is stored apart from its letter would look like the two in one."""
    is_composed = unicodedata.is_normalized("NFC", text)
    plain = printable(text.replace("\\", "\\\\")) if is_composed else escaped(text)
    return '"' + plain.replace('"', '\\"') + '"'


def readable(number: str) -> str:
    """A decimal wherever a short one is exact, or else a short fraction, or else rounded."""
    ratio = WRITTEN_NUMBER.fullmatch(number)
    if not ratio:
        return printable(number)
    numerator, denominator = map(Decimal, ratio.groups("1"))
    context = arithmetic(WIDTH)
    exact = f"{context.divide(numerator, denominator):f}"
    if len(exact) <= WIDTH and not context.flags[decimal.Inexact]:
        return exact
    return number if len(number) <= WIDTH else rounded(numerator, denominator)


def difference(first: str, second: str) -> str:
    """How far apart two numbers are."""
    (a, b), (c, d) = (map(Decimal, [*text.split("/"), "1"][:2]) for text in (first, second))
    exact = arithmetic(decimal.MAX_PREC)
    crossed = exact.subtract(exact.multiply(a, d), exact.multiply(c, b))
    return rounded(crossed.copy_abs(), exact.multiply(b, d))


def rounded(numerator: Decimal, denominator: Decimal) -> str:
    context = arithmetic(SIGNIFICANT)
    value = context.normalize(context.divide(numerator, denominator))
    text = f"{value:f}" if -7 < value.adjusted() < SIGNIFICANT else f"{value:e}"
    return f"{text} (rounded)" if context.flags[decimal.Inexact] else text


def arithmetic(digits: int) -> decimal.Context:
    """A context of our own, so that nothing depends on the host's, or changes it."""
    limits = decimal.MIN_EMIN, decimal.MAX_EMAX
    return decimal.Context(digits, decimal.ROUND_HALF_EVEN, *limits, flags=[], traps=[])
