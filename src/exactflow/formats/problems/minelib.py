"""MineLib's ultimate-pit files: `.upit` for the values of blocks, `.prec` for their precedences."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import TypeAlias

import numpy as np

from exactflow.formats.options import ReadOptions
from exactflow.formats.tables.headers import header_key
from exactflow.formats.tables.table import MAX_TITLE_LINES
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import Text
from exactflow.formats.text.numerals import read_finite
from exactflow.formats.text.words import (
    Words,
    chunks,
    fields_of,
    numbered_fields,
    read_natural,
    read_naturals,
)
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, indices
from exactflow.model.numbers import quoted

_Rows: TypeAlias = tuple[IndexArray, IndexArray, IndexArray]
"""For rows of precedences: their blocks, their counts, and all the blocks that they require."""

_START = "objectivefunction"
# Loose, so that a broken first row is reported and not skipped as a title.
_LIKE_A_ROW = re.compile(r"[+-]?\d[\d.]*([\s;,]|$)|[^\s%]+[\s;]+\d+[\s;]+\d+[\s;\d]*$")


def is_upit(text: Text) -> bool:
    top = [content for _, content, _ in islice(text.lines(), MAX_TITLE_LINES) if ":" in content]
    keys = map(_key_and_value, top)
    return any(key == "nblocks" or (key == _START and not value) for key, value in keys)


def _key_and_value(content: str) -> tuple[str, str]:
    key, _, value = content.partition("%")[0].partition(":")
    return header_key(key), " ".join(fields_of(value))


def _read_head(text: Text) -> tuple[tuple[int, int] | None, int, int]:
    """NBLOCKS with its line, if it is given; and the offset and line where the values begin."""
    declared = None
    for line, content, offset in text.lines():
        key, value = _key_and_value(content)
        if key == "type" and value.upper() != "UPIT":
            raise text.error(f"the TYPE is {quoted(value)}; only UPIT is a closure problem", line)
        if key == "nblocks":
            declared = read_natural(value, "count", text, line), line
        if key == _START:
            if value:
                raise text.error("the values begin on the line after OBJECTIVE_FUNCTION", line)
            return declared, offset, line + 1
    raise text.error("there is no line 'OBJECTIVE_FUNCTION:'")


def _rows(chunk: bytes, first_line: int) -> Iterator[tuple[int, list[str]]]:
    """The rows of a chunk, without comments and without the closing `EOF`."""
    if b"%" in chunk:
        chunk = re.sub(rb"%.*", b"", chunk)
    for line, fields in numbered_fields(chunk, first_line):
        if len(fields) > 1 or fields[0].upper() != "EOF":
            yield line, fields


def read_upit(text: Text, options: ReadOptions) -> tuple[IndexArray, Amounts]:
    """The ids of the blocks in increasing order, and their values."""
    declared, offset, first_line = _read_head(text)
    ids, values, lines = [], [], []
    for chunk, chunk_line in chunks(text.data, offset, first_line):
        for line, fields in _rows(chunk, chunk_line):
            if len(fields) != 2:
                raise text.error(f"expected 'BLOCK VALUE', not {quoted(' '.join(fields))}", line)
            ids.append(fields[0])
            values.append(fields[1])
            lines.append(line)
    named = Column(text, "block", ids, lines)
    blocks = read_naturals(named)
    named.refuse_repeats(blocks)
    amounts = read_finite(Column(text, "value", values, lines), options)
    if declared and not options.ignore_counts:
        count, line = declared
        remedy = "if the file is whole and right, pass --ignore-counts"
        if count != len(blocks):
            raise text.error(f"NBLOCKS is {count} but the file has {len(blocks)}; {remedy}", line)
        if (blocks >= count).any():
            row = int((blocks >= count).argmax())
            cause = f"block {blocks[row]} is outside the declared range, 0 to {count - 1}"
            raise text.error(f"{cause}; {remedy}", lines[row])
    order = np.argsort(blocks, kind="stable")
    return blocks[order], amounts.take(order)


def read_prec(
    text: Text, blocks: IndexArray, options: ReadOptions
) -> tuple[IndexArray, IndexArray]:
    """Each block and one that it requires, in file order, as places among `blocks`."""
    offset, first_line = 0, 1
    for line, content, end in text.lines():  # skip any title
        if _LIKE_A_ROW.match(content):
            break
        offset, first_line = end, line + 1
    tails, heads = [indices([])], [indices([])]
    listed = np.zeros(len(blocks), dtype=bool)
    for chunk, line in chunks(text.data, offset, first_line):
        owners, counts, required = _plain_rows(chunk, blocks) or _careful_rows(
            text, chunk, line, blocks, options
        )
        listed[owners] = True
        tails.append(np.repeat(owners, counts))
        heads.append(required)
    if not listed.all() and not options.ignore_counts:
        cause = f"block {blocks[listed.argmin()]} has no line, so the file may be cut short"
        if not listed.any():
            raise text.error("no block has a line; if none requires another, pass --ignore-counts")
        text.note(f"{cause}; a block without one requires nothing")
    return np.concatenate(tails), np.concatenate(heads)


def _places(ids: IndexArray, blocks: IndexArray) -> IndexArray:
    """The place of each id among the blocks, or -1."""
    if not len(blocks) or blocks[-1] == len(blocks) - 1:
        return np.where(ids < len(blocks), ids, -1)
    places = np.minimum(np.searchsorted(blocks, ids), len(blocks) - 1)
    return np.where(blocks[places] == ids, places, -1)


def _plain_rows(chunk: bytes, blocks: IndexArray) -> _Rows | None:
    """A chunk at once, if it holds only known ids and true counts."""
    words = Words.split(chunk)
    if words is None or (words.counts < 2).any():
        return None
    numbers, plain = words.naturals(np.arange(len(words.starts)))
    counts = words.counts - 2
    if not plain.all() or (numbers[words.firsts + 1] != counts).any():
        return None
    owners = _places(numbers[words.firsts], blocks)
    required = _places(np.delete(numbers, np.append(words.firsts, words.firsts + 1)), blocks)
    return None if (owners < 0).any() or (required < 0).any() else (owners, counts, required)


def _careful_rows(
    text: Text, chunk: bytes, first_line: int, blocks: IndexArray, options: ReadOptions
) -> _Rows:
    owners, counts, required = [], [], []
    for line, fields in _rows(chunk, first_line):
        if len(fields) < 2:
            raise text.error(
                f"expected 'BLOCK COUNT PREDECESSOR...', not {quoted(fields[0])}", line
            )
        count = read_natural(fields.pop(1), "count", text, line)
        ids = indices([read_natural(field, "block", text, line) for field in fields])
        if count != len(ids) - 1 and not options.ignore_counts:
            cause = f"the count is {count} but {len(ids) - 1} predecessors follow"
            raise text.error(f"{cause}; if they are right, pass --ignore-counts", line)
        places = _places(ids, blocks).tolist()
        if -1 in places:
            raise text.error(f"block {ids[places.index(-1)]} has no value", line)
        owners.append(places[0])
        counts.append(len(places) - 1)
        required += places[1:]
    return indices(owners), indices(counts), indices(required)
