"""Lines of words, for files with millions of them.

A reader takes each plain chunk in the whole-array passes of `Words`, which report no errors. It
reads any other chunk line by line.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import Text
from exactflow.model.arrays import IndexArray, Mask, indices
from exactflow.model.numbers import quoted

MAX_PLAIN_DIGITS = 18
CHUNK_BYTES = 2**17
"""Small enough for a chunk's arrays to stay in the processor's cache."""

_MARGIN = b" " * 24  # lets us load the three groups of eight bytes before any word's end
_ZEROS = np.uint64(0x3030303030303030)
_LAST_BYTES = np.array([2**64 - 2 ** (64 - 8 * count) for count in range(9)], dtype=np.uint64)


def chunks(data: bytes, offset: int, line: int) -> Iterator[tuple[bytes, int]]:
    """Runs of whole lines from `offset`, which begins `line`, each with its first line's number."""
    while offset < len(data):
        end = data.find(b"\n", offset + CHUNK_BYTES) + 1 or len(data)
        chunk = data[offset:end]
        yield chunk, line
        offset = end
        line += int(np.count_nonzero(np.frombuffer(chunk, dtype=np.uint8) == ord("\n")))


def numbered_fields(chunk: bytes, first_line: int) -> Iterator[tuple[int, list[str]]]:
    """The line-by-line view of a chunk: each line that is not blank, with its number."""
    for line, content in enumerate(chunk.decode().split("\n"), first_line):
        if fields := fields_of(content):
            yield line, fields


def fields_of(line: str) -> list[str]:
    """Split at white space, and at the semicolons that a spreadsheet puts in its place."""
    return line.replace(";", " ").split()


def natural(word: str) -> int | None:
    """The value of an id or a count, if the word is one."""
    word = word.removeprefix("+")
    return (
        int(word) if word.isascii() and word.isdigit() and len(word) <= MAX_PLAIN_DIGITS else None
    )


def read_natural(word: str, meaning: str, text: Text, line: int) -> int:
    if (value := natural(word)) is None:
        cause = f"is not a whole number from 0, of at most {MAX_PLAIN_DIGITS} digits"
        raise text.error(f"the {meaning} {quoted(word)} {cause}", line)
    return value


@dataclass(frozen=True, eq=False)
class Words:
    """Word i is `data[starts[i]:ends[i]]`. A row is a line that is not blank."""

    data: bytes
    starts: IndexArray
    ends: IndexArray
    firsts: IndexArray
    """The first word of each row."""
    counts: IndexArray
    """The count of words in each row."""
    lines: IndexArray
    """The line of each row, counted from 0."""

    @classmethod
    def split(cls, chunk: bytes) -> Words | None:
        """Split ASCII text at spaces and tabs, or give None where `fields_of` might differ."""
        if not chunk.isascii() or b";" in chunk:
            return None
        data = _MARGIN + chunk
        characters = np.frombuffer(data, dtype=np.uint8)
        gaps = np.flatnonzero(characters <= ord(" "))
        kinds = characters[gaps]
        breaks = kinds == ord("\n")
        if not (breaks | (kinds == ord(" ")) | (kinds == ord("\t"))).all():
            return None
        starts, ends = gaps[len(_MARGIN) - 1 : -1] + 1, gaps[len(_MARGIN) :]
        stops = np.flatnonzero(breaks[len(_MARGIN) :]) + 1
        if (starts == ends).any():
            filled = np.flatnonzero(starts != ends)
            starts, ends, stops = starts[filled], ends[filled], np.searchsorted(filled, stops)
        counts = np.diff(stops, prepend=0)
        lines = np.flatnonzero(counts)
        return cls(data, starts, ends, (stops - counts)[lines], counts[lines], lines)

    def initials(self, words: IndexArray) -> NDArray[np.uint8]:
        return np.frombuffer(self.data, dtype=np.uint8)[self.starts[words]]

    def equal(self, words: IndexArray, lower: bytes) -> Mask:
        """Which of `words` spell `lower`, at most eight letters, in either case."""
        ends = self.ends[words]
        last = (self._eight_before(ends) | np.uint64(0x2020202020202020)) >> (64 - 8 * len(lower))
        same: Mask = (last == int.from_bytes(lower, "little")) & (
            ends - self.starts[words] == len(lower)
        )
        return same

    def texts(self, words: IndexArray) -> list[str]:
        content = self.data.decode()
        spans = zip(self.starts[words].tolist(), self.ends[words].tolist(), strict=True)
        return [content[start:end] for start, end in spans]

    def naturals(self, words: IndexArray) -> tuple[IndexArray, Mask]:
        """The value of each word that is at most 18 digits (0 for the others), and which are."""
        ends = self.ends[words]
        lengths = ends - self.starts[words]
        plain = lengths <= MAX_PLAIN_DIGITS
        values = np.zeros(len(words), dtype=np.uint64)
        for place in range(0, int(lengths.max(initial=0, where=plain)), 8):
            digits: NDArray[Any] = self._eight_before(ends - place) ^ _ZEROS
            digits &= _LAST_BYTES.take(lengths - place, mode="clip")
            # Adding 118 sets the top bit of exactly those bytes that are above 9.
            plain &= (digits + 0x7676767676767676) & 0x8080808080808080 == 0
            # Join neighbours: eight digits become four pairs, two fours, and one number.
            digits = (digits * (10 << 8 | 1) >> 8) & 0x00FF00FF00FF00FF
            digits = (digits * (100 << 16 | 1) >> 16) & 0x0000FFFF0000FFFF
            values += (digits * (10_000 << 32 | 1) >> 32) * 10**place
        return values.view(np.int64) * plain, plain

    def _eight_before(self, ends: IndexArray) -> NDArray[np.uint64]:
        windows: NDArray[np.uint64] = np.ndarray(len(self.data) - 7, "<u8", self.data, strides=(1,))
        return windows[ends - 8]


def read_naturals(column: Column) -> IndexArray:
    rows = zip(column.cells, column.lines, strict=True)
    return indices([read_natural(cell, column.meaning, column.text, line) for cell, line in rows])
