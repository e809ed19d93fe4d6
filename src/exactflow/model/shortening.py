"""Numbers and labels at a length for people. A number keeps its size, and labels stay apart."""

from __future__ import annotations

import decimal
import hashlib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

# Fillers and variation selectors leave no mark, and a page shows a run of spaces as one.
_UNSEEN = re.compile(
    "[\u034f\u115f\u1160\u17b4\u17b5\u180b-\u180f\u2800\u3164\ufe00-\ufe0f\uffa0"
    "\U000e0100-\U000e01ef]|(?<= ) "
)


def rounded(value: int | Fraction, digits: int) -> tuple[decimal.Decimal, bool]:
    """The nearest decimal of so many significant digits, and whether it differs from the value."""
    limits = decimal.MIN_EMIN, decimal.MAX_EMAX
    context = decimal.Context(digits, decimal.ROUND_HALF_EVEN, *limits, flags=[], traps=[])
    nearest = context.normalize(context.divide(value.numerator, value.denominator))
    return nearest, bool(context.flags[decimal.Inexact])


def escaped(text: str) -> str:
    """With escapes for whatever a terminal would obey, or a reader could not see."""
    # An accent that is stored apart from its letter would look like the two in one.
    is_composed = unicodedata.is_normalized("NFC", text)
    shown = "".join(
        char if is_composed and char.isprintable() and char != "\\" else ascii(char)[1:-1]
        for char in text
    )
    return _UNSEEN.sub(lambda found: ascii(found[0])[1:-1].replace(" ", r"\x20"), shown)


def _ends(text: str, width: int) -> str:
    """Both are kept, as labels often differ only in their last characters."""
    end = width // 3
    return text if len(text) <= width else f"{text[: width - end - 1]}…{text[-end:]}"


def shortened(text: str, width: int, quotes: str = "") -> str:
    """Escaped, and between the two `quotes`. A longer text gets its length and a digest."""
    shown = quotes[:1] + escaped(_ends(text, width)) + quotes[1:]
    if len(text) <= width:
        return shown
    digest = hashlib.sha256(ascii(text).encode()).hexdigest()[:12]
    return f"{shown} ({len(text):,} characters, #{digest})"


def label_text(label: str, width: int, quotes: str = "''", *, ambiguous: bool = False) -> str:
    """It is quoted if its ends could not be seen, or it could be taken for another label."""
    plain = label and label == label.strip() and label[0] != quotes[0] and not ambiguous
    return shortened(label, width, "" if plain else quotes)


def clipped_apart(texts: Sequence[str], width: int) -> list[str]:
    """For a drawing, which has no room for digests. Texts that would look alike are numbered."""
    alike = defaultdict(list)
    for text in dict.fromkeys(texts):
        alike[_ends(text, width)].append(text)
    clipped = {
        text: f"{short} #{position}" if len(group) > 1 else short
        for short, group in alike.items()
        for position, text in enumerate(group, 1)
    }
    return [clipped[text] for text in texts]
