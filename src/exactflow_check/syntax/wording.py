"""Labels and numbers as a terminal may show them."""

import re

WIDTH = 60
PLACES = 20


def printable(text: str) -> str:
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def shorten(text: str) -> str:
    if len(text) <= WIDTH:
        return text
    return f"{text[:24]}...{text[-24:]} ({len(text):,} characters)"


def readable(number: str) -> str:
    """A number as people see it: a decimal wherever a short one is exact."""
    fraction = re.fullmatch(r"(-?)([0-9]+)/([0-9]+)", number)
    if not fraction or len(number) > WIDTH or 10**PLACES % int(fraction[3]):
        return printable(shorten(number))
    whole, part = divmod(int(fraction[2]) * 10**PLACES // int(fraction[3]), 10**PLACES)
    return f"{fraction[1]}{whole}.{part:0{PLACES}}".rstrip("0")


def show(value: object) -> str:
    """Anything that a certificate holds. Text is quoted, so that 1 and "1" differ."""
    text = printable(shorten(str(value)))
    return f'"{text}"' if isinstance(value, str) else text
