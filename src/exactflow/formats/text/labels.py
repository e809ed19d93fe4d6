"""Labels: numbering those that a file holds, and finding those that a user types."""

from __future__ import annotations

import heapq
import re
import unicodedata
from collections.abc import Hashable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from exactflow.formats.text.column import Column, number_distinct
from exactflow.formats.text.words import natural
from exactflow.model.arrays import IndexArray, indices
from exactflow.model.errors import InputError
from exactflow.model.numbers import quoted

_WESTERN_SIGNS = "\u00a0°§·²–—‘’“”«»€"
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_PLAIN_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,99}")
_FLOAT = re.compile(
    r"-?(?:(?:0|[1-9][0-9]{0,99})(?:\.0{1,99}|,0)|[0-9](?:[.,][0-9]{1,99})?[eE][+-][0-9]{2})"
)
_SECTION = re.compile(r"[0-9]+\.0*+[0-9]+")
_DECIMAL = re.compile(r"[+-]?(?:0|[1-9][0-9]{0,25})(?:\.[0-9]{0,25})?(?:e[+-]?[0-9]{1,2})?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:[, '][0-9]{3})+")
_ROUNDED_BY_EXCEL = re.compile(r"[1-9](?:[.,][0-9]{1,5})?E\+(?:1[1-9]|[2-9][0-9])")


def number_labels(*columns: Column, declared: bool = False) -> tuple[list[str], list[IndexArray]]:
    """The labels in the columns as they first appear, and each column as places among them.

    `declared` is for a list of the nodes themselves, in which no two spellings are one node.
    """
    cells = [""] * sum(len(column.cells) for column in columns)
    for position, column in enumerate(columns):
        if "" in column.cells:
            raise column.error(f"the {column.meaning} is empty", "")
        cells[position :: len(columns)] = column.cells
    text, (labels, places) = columns[0].text, number_distinct(cells)

    def line_of(label: str) -> int:
        return columns[0].lines[cells.index(label) // len(columns)]

    if not declared and (respelt := _respelt(labels)):
        label, kept = next(iter(respelt.items()))
        others = f" (and so on, for {len(respelt):,} labels)" * (len(respelt) > 1)
        cause = f"{quoted(label)} and {quoted(kept)} are one number, and are read as one node"
        text.note(cause + others, line_of(label))
        labels, merged = number_distinct([respelt.get(label, label) for label in labels])
        places = merged[places]
    for label, doubt, fatal in _doubts(labels, text.guessed):
        if fatal:
            raise text.error(doubt, line_of(label))
        text.note(doubt, line_of(label))
    return labels, [places[position :: len(columns)].copy() for position in range(len(columns))]


def whole_digits(label: str) -> str | None:
    """The digits of a whole number that is written plainly, or as a program writes a float."""
    if _PLAIN_WHOLE.fullmatch(label):
        return label
    if not _FLOAT.fullmatch(label):
        return None
    whole, denominator = Decimal(label.replace(",", ".")).as_integer_ratio()
    return str(whole) if denominator == 1 else None


def _respelt(labels: list[str]) -> dict[str, str]:
    """Each label that spells a whole number which has a plainer or earlier label, with that one.

    Among labels such as 1.1 and 1.2, which number sections, 1.0 need not be 1.
    """
    floats = list(filter(_FLOAT.fullmatch, labels))
    if not floats or any(map(_SECTION.fullmatch, labels)):
        return {}
    kept = {label: label for label in filter(_PLAIN_WHOLE.fullmatch, labels)}
    wholes = ((label, digits) for label in floats if (digits := whole_digits(label)))
    return {
        label: first
        for label, digits in wholes
        if (first := kept.setdefault(digits, label)) != label
    }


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
        first = spellings.setdefault(likeness(label), label)
        if first is not label:
            yield label, f"{quoted(first)} and {quoted(label)} are read as different nodes", False
            break
    if hashed := next((label for label in labels if label[0] == "#"), None):
        yield hashed, f"{quoted(hashed)} is read as a label, not as a comment", False
    if rounded := next(filter(_ROUNDED_BY_EXCEL.fullmatch, labels), None):
        cause = "looks like an id that a spreadsheet rounded, so several nodes may have become one"
        yield rounded, f"{quoted(rounded)} {cause}", False


def likeness(label: str) -> str:
    """What labels share that differ only in case, width, spacing or the spelling of a number."""
    if not label.isascii():
        label = _INVISIBLE.sub("", unicodedata.normalize("NFKC", label))
    if label.isdigit():
        return label
    label = " ".join(label.casefold().split())
    if _GROUPED.fullmatch(label):
        return re.sub("[, ']", "", label)
    if _DECIMAL.fullmatch(label):
        return str(Fraction(label))
    return label.removesuffix(".0").removesuffix(".")


def _looks_western(label: str) -> bool:
    """Other scripts show up in Windows-1252 as long runs of accents, or as stray signs."""
    for run in _NOT_ASCII.findall(label):
        if len(run) > 2 or (len(run) == 2 and run[0] in "ÂÃÅ"):  # the latter is UTF-8
            return False
        if not all(letter.isalpha() or letter in _WESTERN_SIGNS for letter in run):
            return False
    return True


class Labels:
    """Integer ids match by value. Text matches as it is written, in any Unicode normal form.

    Failing that, a whole number matches the one label that spells it: 3 finds 3.0, but not 003.
    """

    def __init__(self, labels: Sequence[Hashable]) -> None:
        self._labels = labels
        self._numeric = len(labels) > 0 and type(labels[0]) is int

    @cached_property
    def _places(self) -> dict[Hashable, int]:
        return dict(zip(self._labels, range(len(self._labels)), strict=True))

    @cached_property
    def _wholes(self) -> dict[str | None, int | None]:
        places: dict[str | None, int | None] = {None: None}
        for place, digits in enumerate(map(whole_digits, map(str, self._labels))):
            places[digits] = None if digits in places else place
        return places

    def get(self, name: str) -> int | None:
        if self._numeric:
            return self._places.get(natural(whole_digits(name.strip()) or name.strip()))
        if (place := self._places.get(name)) is not None:
            return place
        for form in "NFC", "NFD":
            if (place := self._places.get(unicodedata.normalize(form, name.strip()))) is not None:
                return place
        digits = whole_digits(name.strip())
        return None if digits is None else self._wholes.get(digits)

    def find(self, name: str, meaning: str, file: str | None = None) -> int:
        if (place := self.get(name)) is None:
            raise InputError(self.unknown(name, meaning), file)
        return place

    def find_all(self, column: Column) -> IndexArray:
        names, rows = column.distinct()
        places = []
        for name in names:
            if (place := self.get(name)) is None:
                is_garbled = column.text.guessed and not name.isascii()
                remedy = "; the file is not UTF-8, so see --encoding" * is_garbled
                raise column.error(self.unknown(name, column.meaning) + remedy, name)
            places.append(place)
        if not self._numeric and (respelt := next(filter(self._is_respelt, names), None)):
            label = str(self._labels[places[names.index(respelt)]])
            cause = f"{quoted(respelt)} is read as the node {quoted(label)}"
            column.text.note(cause, column.line_of(respelt))
        return indices(places)[rows]

    def _is_respelt(self, name: str) -> bool:
        return name not in self._places and whole_digits(name) is not None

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
