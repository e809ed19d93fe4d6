"""Lines of text to rows of cells."""

from __future__ import annotations

import csv
import io
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import NamedTuple

from exactflow.formats.options import ReadOptions
from exactflow.formats.text.decoding import MAX_BYTES, Text
from exactflow.model.errors import InputError
from exactflow.model.numbers import quoted

MAX_TITLE_LINES = 100
MAX_COLUMNS = 16_384

SPACE = " "
"""As a delimiter, any run of white space."""
DELIMITERS = ("\t", ";", ",", "|")
NUMBER = re.compile(r"[+-]?(?:[.,]?[0-9][0-9.,/]*(?:e[+-]?[0-9]+)?|inf)", re.IGNORECASE)

_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": SPACE, "comma": ",", "semicolon": ";"}
# R escapes a quotation mark with a backslash, and pandas doubles it.
_WORD = re.compile(r'"((?:[^"\\]|\\.|"")*+)"(?!\S)|(\S+)')
_CSV_LIMIT = threading.RLock()


class Line(NamedTuple):
    number: int
    content: str
    """Untrimmed, since a leading tab stands for an empty cell."""
    start: int
    end: int


def first_lines(text: Text, more: int = 1) -> list[Line]:
    """As many lines as the longest title has, and `more`. Blank ones do not count."""
    lines = []
    for number, _, end in islice(text.lines(), MAX_TITLE_LINES + more):
        start = text.data.rfind(b"\n", 0, end - 1) + 1
        lines.append(Line(number, text.data[start : end - 1].decode(), start, end))
    return lines


def delimiters_for(text: Text, options: ReadOptions) -> list[tuple[str, ...]]:
    """The delimiters to try, in rounds. Spaces come last, since they would also split a title."""
    if text.held_numbers is not None:
        return [("\t",)]
    if options.delimiter is None:
        return [DELIMITERS, (SPACE,)]
    delimiter = _DELIMITER_NAMES.get(options.delimiter.lower(), options.delimiter)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(f"--delimiter takes one character, not {quoted(options.delimiter)}")
    return [(delimiter,)]


def split(line: str, delimiter: str) -> list[str]:
    """The cells of one of the first lines, which may be any text. Past the limit it has none."""
    if delimiter == SPACE:
        words = _words(line)
        return words if len(words) <= MAX_COLUMNS else []
    if line.count(delimiter) >= MAX_COLUMNS:
        return []
    try:
        row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return []
    return [cell.strip() for cell in row]


def refuse_too_wide(text: Text, lines: list[Line]) -> None:
    """For a file that could not be read, name this limit if it is the cause."""
    for line in lines:
        most = max(*map(line.content.count, DELIMITERS), len(line.content.split()) - 1)
        if most >= MAX_COLUMNS:
            raise text.error(f"this line is past the limit of {MAX_COLUMNS:,} columns", line.number)


def _words(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    return [
        bare or inner.replace('\\"', '"').replace('""', '"') for inner, bare in _WORD.findall(line)
    ]


@contextmanager
def long_cells() -> Iterator[None]:
    """Lift a limit that the whole process shares. A geometry in an unused column can pass it."""
    with _CSV_LIMIT:
        usual = csv.field_size_limit(MAX_BYTES - 1)
        try:
            yield
        finally:
            csv.field_size_limit(usual)


def rows_of(text: Text, offset: int, line: int, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The untrimmed rows from `offset`, which begins `line`, each with the line that it begins."""
    body = text.data[offset:]
    if b'" ' in body and delimiter != SPACE:
        body = _unpad_quotes(body, delimiter)
    lines = map(bytes.decode, io.BytesIO(body))
    if delimiter == SPACE:
        yield from enumerate(map(_words if b'"' in body else str.split, lines), line)
        return
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    first, noted = line, False
    try:
        for row in reader:
            yield line, row
            after = first + reader.line_num
            if after > line + 1 and not noted:
                cause = f"a quoted cell runs on to line {after - 1}, so these lines are one row"
                text.note(cause, line)
                noted = True
            line = after
    except csv.Error:
        raise text.error("a quotation mark is not closed at the end of its cell", line) from None


def _unpad_quotes(body: bytes, delimiter: str) -> bytes:
    """Remove the spaces after quoted cells, which a strict CSV reader refuses."""
    edge = rb"(?:\n|%b)" % re.escape(delimiter.encode())
    cell = rb'(%b *+"(?:[^"]++|"")*+") *+' % edge
    return re.sub(cell, rb"\1", b"\n" + body)[1:]


def is_counter(cells: list[str]) -> bool:
    """Whether the cells count up from 0 or from 1, as an index or row names do."""
    if cells[:1] not in (["0"], ["1"]):
        return False
    return all(cell == str(count) for count, cell in enumerate(cells, int(cells[0])))
