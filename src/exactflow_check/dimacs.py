"""The checker's own reader of DIMACS max-flow files, so that `--against` trusts no other."""

import bz2
import gzip
import lzma
import re
import zlib
from collections.abc import Iterable
from fractions import Fraction
from typing import IO, NamedTuple

from .errors import LimitError, UnreadableProblemError
from .syntax.lines import UNPACKERS, Source, Unpackers
from .syntax.numbers import MAX_DIGITS, read_integer, write_number
from .syntax.wording import printable, show

DIMACS_UNPACKERS: Unpackers = {**UNPACKERS, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
DECIMAL = re.compile(r"\+?(?=\.?[0-9])([0-9]*)\.?([0-9]*)(?:[eE]([-+]?[0-9]{1,9}))?")
RATIO = re.compile(r"\+?([0-9]+)/(0*[1-9][0-9]*)")
ENDS = {"s": "source", "t": "sink"}
# An exponent makes a long number of a short text. In all, a file's capacities may grow to
# FREE_DIGITS, plus GROWTH times their length as written.
FREE_DIGITS, GROWTH = 1 << 20, 200


class Dimacs(NamedTuple):
    """Nodes go by their ids. `terminals` has the "source" and the "sink", if they are named."""

    name: str
    size: int
    terminals: dict[str, int]
    tails: list[int]
    heads: list[int]
    capacities: list[str]


def read_dimacs(stream: IO[bytes], name: str) -> Dimacs:
    try:
        return parse_dimacs(Source(stream).lines(DIMACS_UNPACKERS), name)
    except (ValueError, EOFError, zlib.error, lzma.LZMAError, gzip.BadGzipFile) as error:
        raise UnreadableProblemError(printable(f"{name}: {error}")) from None


def parse_dimacs(lines: Iterable[str], name: str) -> Dimacs:
    sizes: list[int] = []
    terminals: dict[str, int] = {}
    tails, heads, capacities = [], [], []
    spare = FREE_DIGITS
    for number, line in enumerate(lines, 1):
        try:
            match line.split():
                case ["a", tail, head, capacity] if sizes:
                    tails.append(read_id(tail))
                    heads.append(read_id(head))
                    capacities.append(plain_capacity(capacity))
                    spare += GROWTH * len(capacity) - len(capacities[-1])
                case ["n", node, "s" | "t" as end] if sizes and ENDS[end] not in terminals:
                    terminals[ENDS[end]] = read_id(node)
                case ["p", "max", nodes, arcs] if not sizes:
                    sizes = [read_id(nodes), read_id(arcs)]
                case words if words and words[0][0] not in "cC#%":
                    raise ValueError("not a line that a DIMACS max-flow file can have here")
        except ValueError as error:
            raise ValueError(f"line {number}: {error}") from None
        if spare < 0:
            raise LimitError(f"the input's exponents stand for more than {FREE_DIGITS:,} digits")
    if not sizes:
        raise ValueError("there is no line `p max NODES ARCS`")
    if len(tails) != sizes[1]:
        raise ValueError(f"{sizes[1]} arcs are announced, but {len(tails)} follow")
    return Dimacs(name, sizes[0], terminals, tails, heads, capacities)


def read_id(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) <= 18):
        raise ValueError(f"{show(text)} is not an id or a count")
    return int(text)


def plain_capacity(text: str) -> str:
    """A capacity in the one form that a certificate allows."""
    if text.isascii() and text.isdigit():
        return text.lstrip("0") or "0"
    if text.lower().removeprefix("+") in ("inf", "infinity"):
        return "inf"
    if ratio := RATIO.fullmatch(text):
        return write_number(read_integer(ratio[1]), read_integer(ratio[2]))
    decimal = DECIMAL.fullmatch(text)
    if not decimal:
        raise ValueError(f"{show(text)} is not a capacity")
    exponent = int(decimal[3] or 0) - len(decimal[2])
    if abs(exponent) > MAX_DIGITS:
        raise LimitError(f"a number has more than {MAX_DIGITS:,} digits")
    return write_number(read_integer(decimal[1] + decimal[2]) * Fraction(10) ** exponent)
