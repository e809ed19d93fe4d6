"""Cells of text that remember where they came from."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from exactflow.formats.text.decoding import Text
from exactflow.model.arrays import IndexArray, Mask
from exactflow.model.errors import InputError
from exactflow.model.numbers import quoted

MISSING = frozenset(["", "NA", "NaN", "nan", "<NA>", "None", "NULL", "\\N"])
"""How R, NumPy, pandas and databases write an empty cell."""


@dataclass(frozen=True, eq=False)
class Column:
    text: Text
    meaning: str
    """What messages call a cell, such as "capacity"."""
    cells: list[str]
    lines: Sequence[int]
    semicolons: bool = False
    """Whether semicolons part the cells, as they do where the comma is the decimal mark."""

    def line_of(self, cell: str) -> int:
        """The first line that holds `cell`."""
        return self.lines[self.cells.index(cell)]

    def error(self, cause: str, cell: str) -> InputError:
        return self.text.error(cause, self.line_of(cell))

    def refuse_repeats(self, places: IndexArray) -> None:
        """Require each row to name another node. `places` holds the node of each row."""
        repeated = np.ones(len(places), dtype=bool)
        repeated[np.unique(places, return_index=True)[1]] = False
        if repeated.any():
            row = int(repeated.argmax())
            first = self.lines[int((places == places[row]).argmax())]
            cause = f"the {self.meaning} {quoted(self.cells[row])} is already on line {first}"
            raise self.text.error(cause, self.lines[row])

    def take(self, rows: Sequence[int]) -> Column:
        cells, lines = [self.cells[row] for row in rows], [self.lines[row] for row in rows]
        return replace(self, cells=cells, lines=lines)

    @property
    def has_gaps(self) -> bool:
        return not MISSING.isdisjoint(self.cells)

    def emptied(self, cells: Set[str]) -> Column:
        """With nothing in the place of each of `cells`."""
        if not any(cells):
            return self
        return replace(self, cells=["" if cell in cells else cell for cell in self.cells])

    def choices(self, meanings: Mapping[str, bool]) -> Mask:
        """Read a column of two-way choices, whose spellings are the keys of `meanings`."""
        cells, places = self.distinct()
        for cell in cells:
            if cell.lower() not in meanings:
                cause = f"{self.meaning} is one of {', '.join(meanings)}, not {quoted(cell)}"
                raise self.error(cause, cell)
        return np.array([meanings[cell.lower()] for cell in cells], dtype=bool)[places]

    def distinct(self) -> tuple[list[str], IndexArray]:
        return number_distinct(self.cells)


def number_distinct(cells: list[str]) -> tuple[list[str], IndexArray]:
    """The different cells in the order of their first rows, and each row's place among them."""
    place: defaultdict[str, int] = defaultdict(count().__next__)
    places = np.fromiter(map(place.__getitem__, cells), dtype=np.int64, count=len(cells))
    return list(place), places
