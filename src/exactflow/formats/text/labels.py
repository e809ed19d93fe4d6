"""Labels: numbering those that a file holds, and finding those that a user types."""

from __future__ import annotations

import heapq
import re
import unicodedata
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property

from exactflow.formats.text.column import Column, number_distinct
from exactflow.formats.text.words import natural
from exactflow.model.arrays import IndexArray, indices
from exactflow.model.errors import InputError
from exactflow.model.numbers import quoted

_WESTERN_SIGNS = "\u00a0°§·²–—‘’“”«»€"
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")


def number_labels(*columns: Column) -> tuple[list[str], list[IndexArray]]:
    """The labels in the columns as they first appear, and each column as places among them."""
    cells = [""] * sum(len(column.cells) for column in columns)
    for position, column in enumerate(columns):
        if "" in column.cells:
            raise column.error(f"the {column.meaning} is empty", "")
        cells[position :: len(columns)] = column.cells
    labels, places = number_distinct(cells)
    for label, doubt, fatal in _doubts(labels, columns[0].text.guessed):
        line = columns[0].lines[cells.index(label) // len(columns)]
        if fatal:
            raise columns[0].text.error(doubt, line)
        columns[0].text.note(doubt, line)
    return labels, [places[position :: len(columns)].copy() for position in range(len(columns))]


def _doubts(labels: list[str], guessed: bool) -> Iterator[tuple[str, str, bool]]:
    """Labels that may not mean what they seem to: each with the reason, and whether to stop."""
    if guessed and (accented := [label for label in labels if not label.isascii()]):
        strange = next((label for label in accented if not _looks_western(label)), None)
        label = strange or accented[0]
        cause = f"the file is not UTF-8; in Windows-1252 a label reads {quoted(label)}"
        remedy = "name the encoding" if strange else "if that is wrong, name the encoding"
        yield label, f"{cause}; {remedy} with --encoding, such as cp1250 or cp1252", bool(strange)
    spellings: dict[str, str] = {}
    for label in labels:
        first = spellings.setdefault(_likeness(label), label)
        if first is not label:
            yield label, f"{quoted(first)} and {quoted(label)} are read as different nodes", False
            break
    if hashed := next((label for label in labels if label[0] == "#"), None):
        yield hashed, f"{quoted(hashed)} is read as a label, not as a comment", False


def _likeness(label: str) -> str:
    """What labels share that differ only in case, width, spacing or a final point or `.0`."""
    if not label.isascii():
        label = _INVISIBLE.sub("", unicodedata.normalize("NFKC", label))
    return " ".join(label.casefold().split()).removesuffix(".0").removesuffix(".")


def _looks_western(label: str) -> bool:
    """Other scripts show up in Windows-1252 as long runs of accents, or as stray signs."""
    for run in _NOT_ASCII.findall(label):
        if len(run) > 2 or (len(run) == 2 and run[0] in "ÂÃÅ"):  # the latter is UTF-8
            return False
        if not all(letter.isalpha() or letter in _WESTERN_SIGNS for letter in run):
            return False
    return True


class Labels:
    """Integer ids match by value. Text matches as it is written, in any Unicode normal form."""

    def __init__(self, labels: Sequence[Hashable]) -> None:
        self._labels = labels
        self._numeric = len(labels) > 0 and type(labels[0]) is int

    @cached_property
    def _places(self) -> dict[Hashable, int]:
        return dict(zip(self._labels, range(len(self._labels)), strict=True))

    def get(self, name: str) -> int | None:
        if self._numeric:
            return self._places.get(natural(name.strip()))
        if (place := self._places.get(name)) is not None:
            return place
        for form in "NFC", "NFD":
            if (place := self._places.get(unicodedata.normalize(form, name.strip()))) is not None:
                return place
        return None

    def find(self, name: str, meaning: str, file: str | None = None) -> int:
        if (place := self.get(name)) is None:
            raise InputError(self.unknown(name, meaning), file)
        return place

    def find_all(self, column: Column) -> IndexArray:
        names, rows = column.distinct()
        places = []
        for name in names:
            if (place := self.get(name)) is None:
                raise column.error(self.unknown(name, column.meaning), name)
            places.append(place)
        return indices(places)[rows]

    def unknown(self, name: str, meaning: str) -> str:
        """The message for a name that is no label."""
        if not name:
            return f"the {meaning} is empty"
        cause = f"the {meaning} {quoted(name)} is not a known node"
        if not self._labels:
            return cause
        return f"{cause}; the nearest label is {quoted(self.nearest(name))}"

    def nearest(self, name: str) -> str:
        from difflib import SequenceMatcher

        if self._numeric and (wanted := natural(name)) is not None:
            return str(min(self._labels, key=lambda label: abs(int(str(label)) - wanted)))
        folded = name.casefold()[:100]
        pairs = _letter_pairs(folded)
        # Shared letter pairs are a cheap first sieve among a million labels.
        likely = heapq.nsmallest(
            200,
            map(str, self._labels),
            key=lambda label: len(pairs ^ _letter_pairs(label.casefold()[:100])),
        )
        return max(
            likely, key=lambda label: SequenceMatcher(None, label.casefold()[:100], folded).ratio()
        )


def _letter_pairs(word: str) -> set[tuple[str, str]]:
    return set(zip(" " + word, word + " ", strict=True))
