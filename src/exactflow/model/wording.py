"""Small tools for messages."""

from exactflow.model.numbers import Exact, format_short


def printable(text: str) -> str:
    """Escape what a terminal would obey instead of showing, and what XML cannot hold."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def number(value: Exact | float | None, digits: int = 17) -> str:
    """The exact number where it is short, otherwise its leading digits after a tilde."""
    if isinstance(value, float):
        return str(value)
    is_whole = value is None or value.denominator == 1
    return format_short(value, 40 if is_whole else digits + 5, digits)
