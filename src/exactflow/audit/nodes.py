"""Find the nodes that a solution means by its names."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Sequence
from functools import cached_property

import numpy as np

from exactflow.audit.wording import name
from exactflow.formats.solutions.stated import Names, Naming
from exactflow.formats.text.words import natural
from exactflow.model.array_input import labels_of
from exactflow.model.arrays import IndexArray, indices
from exactflow.model.errors import InputError

UNKNOWN = -1

_ZERO_PLACES = re.compile(r"[.,]0{1,2}$")
"""A data frame that holds ids as floats writes 7 as 7.0."""
_LARGEST_ID = 2**62
_SPARSEST_TABLE = 8
"""Integer labels are looked up in an array, if it needs at most this many slots for each."""


class Nodes:
    """`shift` is added to each id. A DIMACS file has `declared` nodes, some perhaps on no arc."""

    def __init__(
        self, labels: Sequence[Hashable], naming: Naming, shift: int = 0, declared: int = 0
    ) -> None:
        self._text = naming == "text"
        self._integers = all(
            issubclass(kind, int | np.integer) and not (self._text and kind is bool)
            for kind in set(map(type, labels))
        )
        if naming == "index" and not self._integers:
            labels, shift, self._integers = range(len(labels)), 0, True
        self._labels, self._shift, self._declared = labels, shift, declared
        self.named_missing_zero = False

    def find_all(self, names: Names) -> IndexArray:
        """The node of each name, or `UNKNOWN`."""
        is_ids = isinstance(names, np.ndarray) and names.dtype.kind in "iu" and len(names)
        if is_ids and (found := self._find_ids(np.asarray(names))) is not None:
            return found
        listed = labels_of(names)
        try:
            nodes = {given: self._find(given) for given in dict.fromkeys(listed)}
        except TypeError:
            odd = next((each for each in listed if not isinstance(each, Hashable)), listed)
            raise InputError(f"{name(str(odd))} cannot be the label of a node") from None
        return np.fromiter(map(nodes.__getitem__, listed), np.int64, len(listed))

    def is_unused(self, given: Hashable) -> bool:
        """Whether a name that is `UNKNOWN` is that of a declared node with no arc."""
        return 1 <= (self._id(given) or 0) <= self._declared

    def _find_ids(self, given: IndexArray) -> IndexArray | None:
        if (
            self._table is None
            or not -_LARGEST_ID < int(given.min()) <= int(given.max()) < _LARGEST_ID
        ):
            return None
        lowest, table = self._table
        ids = indices(given) + self._shift
        found: IndexArray = table.take(ids - (lowest - 1), mode="clip")
        self.named_missing_zero |= bool((ids[found == UNKNOWN] == 0).any())
        return found

    @cached_property
    def _table(self) -> tuple[int, IndexArray] | None:
        """The lowest label, and the node of each id from just below it to just past the highest."""
        if not self._integers or not len(self._labels):
            return None
        try:
            ids = np.array(self._labels, dtype=np.int64)
        except OverflowError:
            return None
        lowest, highest = int(ids.min()), int(ids.max())
        if highest - lowest > _SPARSEST_TABLE * len(ids) or max(-lowest, highest) >= _LARGEST_ID:
            return None
        table = np.full(highest - lowest + 3, UNKNOWN)
        table[ids - (lowest - 1)] = np.arange(len(ids))
        return lowest, table

    @cached_property
    def _index(self) -> dict[Hashable, int]:
        if not self._text:
            return {label: node for node, label in enumerate(self._labels)}
        texts = list(enumerate(map(str, self._labels)))
        tidied = {_composed(text.strip()): node for node, text in texts}
        return tidied | {text: node for node, text in texts}

    def _find(self, given: Hashable) -> int:
        node = self._index.get(str(given) if self._text else given, UNKNOWN)
        if node != UNKNOWN and not self._shift:
            return node
        if (meant := self._id(given)) is not None:
            node = self._index.get(str(meant) if self._text else meant, UNKNOWN)
            self.named_missing_zero |= node == UNKNOWN and meant == 0
        elif node == UNKNOWN and self._text:
            node = self._index.get(_composed(str(given)), UNKNOWN)
        return node

    def _id(self, given: Hashable) -> int | None:
        plain = given
        if self._text and isinstance(given, str):
            plain = natural(_ZERO_PLACES.sub("", given))
        elif isinstance(given, float) and given.is_integer():
            plain = int(given)
        return int(plain) + self._shift if isinstance(plain, int | np.integer) else None


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)
