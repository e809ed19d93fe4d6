"""A matrix of capacities as a table. The entry in row u and column v is the arc from u to v."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import compress, islice

import numpy as np

from exactflow.formats.networks.graph import Graph
from exactflow.formats.options import ReadOptions
from exactflow.formats.tables.rows import (
    DELIMITERS,
    NUMBER,
    SPACE,
    Line,
    delimiters_for,
    first_lines,
    is_counter,
    long_cells,
    refuse_too_wide,
    rows_of,
    split,
)
from exactflow.formats.tables.totals import check_margins
from exactflow.formats.text.column import MISSING, Column
from exactflow.formats.text.decoding import Text
from exactflow.formats.text.labels import likeness, number_labels
from exactflow.formats.text.numerals import read_capacities
from exactflow.model.arrays import indices
from exactflow.model.columns import account, shown_name
from exactflow.model.wording import counted

_FILLED = re.compile(rb"[^\s,;|`].*")
_GROUPING = re.compile(r"[\s'’]")
_NO_ARC = frozenset(["0", "0.0", "0.000000000000000000e+00"])
_BLANK = MISSING | {"-", "."}


@dataclass(frozen=True)
class _Matrix:
    rows: list[list[str]]
    lines: list[int]
    row_labels: list[str] | None = None
    column_labels: list[str] | None = None


def is_labelled_matrix(text: Text) -> bool:
    """Whether one of the first lines has a label for each row below it, and numbers under them."""
    top = [line for line in first_lines(text, 4) if not line.content.startswith("`")]
    for delimiter in (*DELIMITERS, SPACE):
        if not top or (delimiter not in top[-1].content and delimiter != SPACE):
            continue
        rows = [(line, row) for line in top if any(row := split(line.content, delimiter))]
        for index, (line, header) in enumerate(rows[:-2]):
            below = [row for _, row in rows[index + 1 :]]
            labels = header[1:] if len(header) == len(below[0]) else header
            has_corner = labels is header or not NUMBER.fullmatch(header[0])
            if not has_corner or len(labels) != len(below[0]) - 1:
                continue
            nodes = [
                label for label, cell in zip(labels, below[0][1:], strict=True) if _is_entry(cell)
            ]
            names = set(map(likeness, nodes)) - {""}
            if len(names) > 1 and len({likeness(row[0]) for row in below} & names) == len(below):
                rest = islice(_FILLED.finditer(text.data, line.end), len(names) + 1)
                return sum(1 for _ in rest) == len(names)
    return False


def _is_entry(cell: str) -> bool:
    is_special = cell in _BLANK or cell.lower() in ("infinity", "∞")
    return is_special or NUMBER.fullmatch(_GROUPING.sub("", cell)) is not None


def read_matrix(text: Text, options: ReadOptions) -> Graph:
    """Without labels the nodes count from 0. A zero or an empty cell is no arc."""
    start, delimiter = _beginning(text, options)
    with long_cells():
        numbered = [
            (line, list(map(str.strip, row)))
            for line, row in rows_of(text, start.start, start.number, delimiter)
            if row and not (row[0][:1] == "#" and (delimiter == SPACE or len(row) == 1))
        ]
    matrix = _with_labels(text, _without_remarks(text, _trimmed(text, numbered)))
    row_labels, column_labels = _labels(text, matrix)
    tails: list[int] = []
    heads: list[int] = []
    cells: list[str] = []
    has_gaps = any(not _BLANK.isdisjoint(row) for row in matrix.rows)
    skipped = _NO_ARC if has_gaps and options.empty_capacity is not None else _NO_ARC | _BLANK
    for tail, row in enumerate(matrix.rows):
        kept = [cell not in skipped for cell in row]
        heads += compress(range(len(row)), kept)
        cells += compress(row, kept)
        tails += [tail] * (len(heads) - len(tails))
    lines = indices(matrix.lines)[tails].tolist()
    entries = Column(text, "capacity", cells, lines, delimiter == ";").emptied(_BLANK & set(cells))
    capacities = read_capacities(entries, options)
    if capacities.infinite.any():
        text.note("'inf' is read as an arc without limit", lines[capacities.infinite.argmax()])
    arcs = np.flatnonzero(capacities.infinite | (capacities.scaled != 0))
    names = Column(text, "label", row_labels + column_labels, _label_lines(matrix))
    labels, (places,) = number_labels(names)
    rows, columns = places[: len(row_labels)], places[len(row_labels) :]
    replace(names, cells=row_labels).refuse_repeats(rows)
    names.take(range(len(rows), len(places))).refuse_repeats(columns)
    graph = Graph(text, labels, rows[tails][arcs], columns[heads][arcs], capacities.take(arcs))
    check_margins(graph, indices(lines)[arcs].tolist(), options)
    return graph


def _label_lines(matrix: _Matrix) -> list[int]:
    return matrix.lines + [max(matrix.lines[0] - 1, 1)] * len(matrix.rows[0])


def _beginning(text: Text, options: ReadOptions) -> tuple[Line, str]:
    """The first line after any title, and the delimiter. The last of the first lines is a row."""
    top = [line for line in first_lines(text) if not line.content.startswith(("#", "%", "`"))]
    refuse_too_wide(text, top)
    for delimiter in (each for group in delimiters_for(text, options) for each in group):
        rows = [split(line.content, delimiter) for line in top]
        if not rows or len(rows[-1]) < 2:
            continue
        is_titled = False
        for line, row in zip(top, rows, strict=True):
            if is_titled and not any(row):
                continue
            if not _is_title(row, len(rows[-1])):
                return line, delimiter
            text.note("this line is skipped as a title", line.number)
            is_titled = True
    raise text.error("there is no matrix: no line has two cells")


def _is_title(row: list[str], width: int) -> bool:
    filled = [cell for cell in row if cell]
    if all(map(NUMBER.fullmatch, filled)):  # Only the matrix's size may stand above it.
        return len(row) < min(3, width - 1) and set(filled) <= {str(width)}
    is_padded = len(filled) == 1 and bool(row[0])
    return is_padded or not width - 1 <= len(row) <= width


def _trimmed(text: Text, numbered: list[tuple[int, list[str]]]) -> _Matrix:
    """Without the empty rows and columns around it. Without labels, one may be a node's."""
    numbered = [(line, row) for line, row in numbered if len(row) > 1 or row[0].strip("`")]
    filled = [(line, row) for line, row in numbered if any(row)]
    first = filled[0][1] if filled else [""]
    if not all(map(_is_entry, first)) or (len(first) > 2 and is_counter(first[1:])):
        left = min(next(at for at, cell in enumerate(row) if cell) for _, row in filled)
        spare = min(next(at for at, cell in enumerate(row[::-1]) if cell) for _, row in filled)
        numbered = [(line, row[left : len(row) - spare]) for line, row in filled]
    elif len(filled) >= len(first):
        numbered = filled
    elif len(first) == len(numbered) + 1 and not any(row[-1] for _, row in numbered):
        numbered = [(line, row[:-1]) for line, row in numbered]
    if len(numbered) < 2:
        raise text.error("a matrix needs two rows or more")
    width = len(numbered[1][1])
    if width < 2:
        raise text.error("a matrix needs two columns or more", numbered[1][0])
    for index, (line, row) in enumerate(numbered):
        if len(row) != width and (index or len(row) != width - 1):
            cause = f"this row has {counted(len(row), 'cell')}, but line {numbered[1][0]} has"
            raise text.error(f"{cause} {width}", line)
    return _Matrix([row for _, row in numbered], [line for line, _ in numbered])


def _without_remarks(text: Text, matrix: _Matrix) -> _Matrix:
    """Without the last columns, as far as they have words and no number."""
    header, *body = matrix.rows
    count, nodes = 0, {row[0] for row in body}
    for place in range(1, len(header) - 2):
        cells = {row[-place] for row in body} - _BLANK
        if not cells or header[-place] in nodes or any(map(_is_entry, cells)):
            break
        count = place
    if not count:
        return matrix
    text.note(account(["the matrix"], map(shown_name, header[-count:])))
    return replace(matrix, rows=[row[:-count] for row in matrix.rows])


def _with_labels(text: Text, matrix: _Matrix) -> _Matrix:
    rows = matrix.rows
    above, beside = _sides_with_labels(rows)
    height, width = len(rows) - above, len(rows[1]) - beside
    if height != width and not (above and beside):
        size = f"{height} rows and {width} columns"
        raise text.error(f"the matrix has {size}; it must be square, or have labels on both sides")
    side = [row[0] for row in rows[1:]]
    if not (above or beside) and len(side) > 1 and rows[0][1:] == side and is_counter(side):
        cause = "the first row and column are read as entries; if they are labels, empty the corner"
        text.note(cause, matrix.lines[0])
    return _Matrix(
        [row[1:] for row in rows[above:]] if beside else rows[above:],
        matrix.lines[above:],
        [row[0] for row in rows[above:]] if beside else None,
        rows[0][-width:] if above else None,
    )


def _sides_with_labels(rows: list[list[str]]) -> tuple[bool, bool]:
    """Whether the first row holds labels, and whether the first column does."""
    height, width = len(rows), len(rows[1])
    if len(rows[0]) < width:  # R leaves out the corner.
        return True, True
    (corner, *top), side = rows[0], [row[0] for row in rows[1:]]
    if _has_words([corner, *top, *side]):
        # A word in the corner is one more label, if labels on one side alone leave a square.
        is_blank, is_word = corner in _BLANK, _has_words([corner])
        above = _has_words(top) or is_blank or (is_word and height != width - 1)
        return above, _has_words(side) or is_blank or (is_word and height != width + 1)
    if corner in _BLANK and _are_labels(top) and _are_labels(side):
        # The corner is empty too where the whole diagonal is.
        has_diagonal = any(row[at] not in _BLANK for at, row in enumerate(rows[:width]))
        both = has_diagonal or (top == side and is_counter(top))
        return both, both
    return (
        height == width + 1 and is_counter(rows[0]),
        height == width - 1 and is_counter([corner, *side]),
    )


def _has_words(cells: Iterable[str]) -> bool:
    return any(cell[:1].isalpha() and not _is_entry(cell) for cell in cells)


def _are_labels(cells: list[str]) -> bool:
    return _BLANK.isdisjoint(cells) and len(set(cells)) == len(cells)


def _labels(text: Text, matrix: _Matrix) -> tuple[list[str], list[str]]:
    rows, columns = matrix.row_labels, matrix.column_labels
    how = "read as a matrix, with an arc from each row's node to each column's"
    if rows is None or columns is None:
        labels = rows or columns or list(map(str, range(len(matrix.rows))))
        text.note(how + "; the nodes count from 0" * (labels is not (rows or columns)))
        return labels, labels
    text.note(how)
    if len(rows) == len(columns) and set(rows) != set(columns):
        spellings = {likeness(label): label for label in rows}
        if len(spellings) == len(rows) and spellings.keys() == set(map(likeness, columns)):
            text.note("each column is read as the node of the row whose label is spelt much alike")
            return rows, [spellings[likeness(label)] for label in columns]
        # R puts a letter before a column's number, and pandas numbers what has no labels.
        prefix = columns[0].rstrip("0123456789")
        bare = [label.removeprefix(prefix) for label in columns]
        if bare == rows or (is_counter(columns) and _has_words(rows)):
            text.note("the columns are read as the rows' nodes, in the same order")
            return rows, rows
        if (is_counter(rows) and _has_words(columns)) or list(map(_as_r_name, rows)) == columns:
            text.note("the rows are read as the columns' nodes, in the same order")
            return (columns, columns) if is_counter(rows) else (rows, rows)
    if set(rows) != set(columns):
        text.note("the rows and the columns have different labels; equal labels are one node")
    return rows, columns


def _as_r_name(label: str) -> str:
    """R makes a column's name fit for a variable: `New York` becomes New.York."""
    name = "".join(char if char.isalnum() or char == "_" else "." for char in label)
    return name if name[:1].isalpha() else "X" + name
