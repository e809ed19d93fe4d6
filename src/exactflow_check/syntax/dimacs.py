"""The checker's own reader of DIMACS max-flow files, so that `--against` trusts no other."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import zlib
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from ..answer.problem import Problem
from ..errors import UnreadableProblemError
from .lines import MAX_LINE_BYTES
from .numbers import MAX_DIGITS, LimitError, read_integer, write_number
from .wording import printable, show

OPENERS: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
DECIMAL = re.compile(r"\+?(?=\.?[0-9])([0-9]*)\.?([0-9]*)(?:[eE]([-+]?[0-9]{1,9}))?")
RATIO = re.compile(r"\+?([0-9]+)/(0*[1-9][0-9]*)")


def read_dimacs(path: str | os.PathLike[str]) -> Problem:
    """The problem as a certificate would state it, with its numbers as text."""
    try:
        with open(path, "rb") as file:
            return parse_dimacs(text_lines(file))
    except (ValueError, EOFError, zlib.error, lzma.LZMAError, gzip.BadGzipFile) as error:
        raise UnreadableProblemError(printable(f"{os.fspath(path)}: {error}")) from None


def text_lines(file: Any) -> Iterator[str]:
    for magic, opener in OPENERS.items():
        if file.peek(len(magic)).startswith(magic):
            file = opener(file)
    wide = file.peek(2).startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Bytes that are not UTF-8 can pass only in a comment.
    text = io.TextIOWrapper(file, "utf-16" if wide else "utf-8-sig", errors="replace")
    while line := text.readline(MAX_LINE_BYTES + 1):
        if len(line) > MAX_LINE_BYTES:
            raise ValueError(f"a line is longer than {MAX_LINE_BYTES:,} characters")
        yield line


def parse_dimacs(lines: Iterable[str]) -> Problem:
    sizes: list[int] = []
    terminals: dict[str, int] = {}
    tails, heads, capacities = [], [], []
    for number, line in enumerate(lines, 1):
        try:
            match line.split():
                case ["a", tail, head, capacity] if sizes:
                    tails.append(read_id(tail))
                    heads.append(read_id(head))
                    capacities.append(plain_capacity(capacity))
                case ["n", node, "s" | "t" as end] if sizes and end not in terminals:
                    terminals[end] = read_id(node)
                case ["p", "max", nodes, arcs] if not sizes:
                    sizes = [read_id(nodes), read_id(arcs)]
                case words if words and words[0][0] not in "cC#%":
                    raise ValueError("not a line that a DIMACS max-flow file can have here")
        except ValueError as error:
            raise ValueError(f"line {number}: {error}") from None
    if len(terminals) < 2:
        raise ValueError("a source and a sink must be named")
    if len(tails) != sizes[1]:
        raise ValueError(f"{sizes[1]} arcs are announced, but {len(tails)} follow")
    labels = sorted({*terminals.values(), *tails, *heads})
    row = {label: position for position, label in enumerate(labels)}
    fields = {"kind": "max-flow", "source": row[terminals["s"]], "sink": row[terminals["t"]]}
    ends = {"tail": [row[node] for node in tails], "head": [row[node] for node in heads]}
    return Problem(fields, {"label": labels}, {**ends, "capacity": capacities}, {})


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
