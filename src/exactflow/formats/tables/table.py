"""CSV and its relatives, as spreadsheets and people save them: to named columns, and back."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TextIO

from exactflow.formats.options import ReadOptions
from exactflow.formats.tables.doubts import doubt_bare_rows, is_units, note_repeated_header
from exactflow.formats.tables.layout import Layout, find_layout, has_header
from exactflow.formats.tables.rows import MAX_TITLE_LINES, SPACE, long_cells, rows_of
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import Text
from exactflow.model.columns import Field, account, shown_name
from exactflow.model.errors import InputError
from exactflow.model.numbers import format_decimal
from exactflow.model.wording import counted

__all__ = ["MAX_TITLE_LINES", "Table", "has_header", "read_table", "scan_table", "write_table"]

# What a spreadsheet would run. One more apostrophe in front keeps it text, and reading removes it.
_FORMULA = re.compile(r"'*[\s=+\-@＝＋－＠]")
_NEGATIVE = re.compile(r"-[0-9]+(?:\.[0-9]+)?")
_NEEDS_QUOTES = re.compile(r'[",;|\t\r\n]')
_RULING = re.compile(r"[-+=]{3,}|\([0-9]+ rows?\)")  # as psql draws around a table
_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2},[0-9]{3}(?:\.[0-9]+)?")


@dataclass(eq=False)
class Table:
    """The columns that a reader asked for, by meaning, and the names of all that hold data."""

    text: Text
    columns: dict[str, Column]
    names: dict[str, str]
    """What the file calls each of `columns`."""
    unread: list[str] = field(default_factory=list)
    has_header: bool = True

    def leave(self, meaning: str) -> Column | None:
        """Take out a column that turns out to be no part of the problem."""
        column = self.columns.pop(meaning, None)
        if column and any(column.cells):
            self.unread.append(self.names[meaning])
        return column

    def keep(self, rows: Sequence[int]) -> None:
        self.columns = {meaning: column.take(rows) for meaning, column in self.columns.items()}

    def account(self) -> None:
        """Name whatever holds data and was not read."""
        if self.unread:
            self.text.note(account(map(self.names.__getitem__, self.columns), self.unread))


def read_table(text: Text, fields: Sequence[Field], options: ReadOptions) -> dict[str, Column]:
    """The trimmed cells of each field, by its meaning. An optional field may be absent."""
    table = scan_table(text, fields, options)
    table.account()
    return table.columns


def scan_table(text: Text, fields: Sequence[Field], options: ReadOptions) -> Table:
    """As `read_table`, for a caller that may `leave` columns, and so must `account` itself."""
    layout = find_layout(text, fields, options)
    with long_cells():
        cells, lines, filled = _gather(text, layout, fields)
    if b"'" in text.data:
        cells = [[_unprotect(cell) for cell in column] for column in cells]
    columns = {
        meaning: Column(text, meaning, column, lines, layout.delimiter == ";")
        for meaning, column in zip(layout.places, cells, strict=True)
    }
    names = {meaning: _name(layout, place) for meaning, place in layout.places.items()}
    unread = [_name(layout, place) for place in sorted(filled)]
    table = Table(text, columns, names, unread, bool(layout.header))
    if not lines:
        text.note("the table has no rows")
    if not layout.header:
        _check_count(text, layout, len(lines), options)
        doubt_bare_rows(columns, layout, fields)
    elif is_units(columns, fields):
        text.note("this row holds no number, and is skipped as a row of units", lines[0])
        table.keep(range(1, len(lines)))
    note_repeated_header(table.columns, layout)
    return table


def _name(layout: Layout, place: int) -> str:
    name = layout.header[place] if layout.header else ""
    return shown_name(name) if name else f"column {place + 1}"


def _check_count(text: Text, layout: Layout, rows: int, options: ReadOptions) -> None:
    if layout.declared_rows is None:
        return
    declared, line = layout.declared_rows
    if declared != rows and not options.ignore_counts:
        cause = f"as 'NODES ARCS', this line declares {declared} arcs but the file has {rows}"
        raise text.error(f"{cause}; if the file is whole, pass --ignore-counts", line)
    text.note("this line is read as the counts of nodes and arcs", line)


def _gather(
    text: Text, layout: Layout, fields: Sequence[Field]
) -> tuple[list[list[str]], list[int], set[int]]:
    """The cells of each field, the line of each row, and the other places that hold data."""
    places, width = list(layout.places.values()), layout.width
    others = set(range(layout.row_names, width)) - set(places)
    blank = set(others)
    widths = _Widths(text, layout, fields)
    cells: list[str] = []
    lines = []
    for line, row in rows_of(text, layout.offset, layout.line, layout.delimiter):
        if not row or (row[0].lstrip()[:1] in "#`" and _is_blank_or_comment(row, layout)):
            continue
        if len(row) == 1 < width and _RULING.fullmatch(row[0]):
            continue
        if blank:
            blank.difference_update([at for at, cell in enumerate(row) if cell.strip()])
        if len(row) == width:
            cells += map(row.__getitem__, places)
        else:
            widths.add_odd(row, line)
            cells += [row[place] if place < len(row) else "" for place in places]
        lines.append(line)
    widths.judge(lines)
    columns = [list(map(str.strip, cells[at :: len(places)])) for at in range(len(places))]
    return columns, lines, others - blank


def _is_blank_or_comment(row: list[str], layout: Layout) -> bool:
    """For a row that begins with an empty cell, or with a sign that may also begin a label."""
    return not "".join(row[1:]).strip() or (layout.delimiter == SPACE and row[0] == "#")


class _Widths:
    """Rows of differing width, in which cells may have moved out from under their names."""

    def __init__(self, text: Text, layout: Layout, fields: Sequence[Field]) -> None:
        self.text, self.layout = text, layout
        numeric = [layout.places[f.meaning] for f in fields if f.numeric and f.required]
        self.numeric = numeric if layout.delimiter == "," else []
        self.first_lines: dict[int, int] = {}
        self.odd_rows = 0
        self.split_number: InputError | None = None

    def add_odd(self, row: list[str], line: int) -> None:
        self.first_lines.setdefault(len(row), line)
        self.odd_rows += 1
        if len(row) > self.layout.width:
            if "".join(row[self.layout.width :]).strip():
                raise self._misfit(len(row), line)
            if any(row[place + 1].isdigit() for place in self.numeric):
                self.split_number = self.split_number or self._misfit(len(row), line)
        elif self.layout.row_names:
            raise self._misfit(len(row), line)

    def _refuse_thousands(self, least: int) -> None:
        """Where a last cell is optional, the thousands of a number can pass for it."""
        layout = self.layout
        for line, row in rows_of(self.text, layout.offset, layout.line, layout.delimiter):
            for at in self.numeric if len(row) > least else ():
                if _THOUSANDS.fullmatch(number := ",".join(row[at : at + 2]).strip()):
                    cause = f"this row has more cells than line {self.first_lines[least]}"
                    remedy = "quote it, or fill that line"
                    raise self.text.error(f"{cause}, so {number} may be one number; {remedy}", line)

    def judge(self, lines: list[int]) -> None:
        layout, text = self.layout, self.text
        if not self.first_lines:
            return
        widths = {*self.first_lines, *[layout.width] * (self.odd_rows < len(lines))}
        # Spare empty cells are harmless on every row, but on a few they betray a number cut in two.
        if self.split_number and len(widths) > 1:
            raise self.split_number
        least = min(self.first_lines)
        if self.numeric and least < layout.width and len(widths) > 1:
            self._refuse_thousands(least)
        # Between spaces, a name of two words moves every later name off its column.
        may_shift = layout.delimiter == SPACE and max(layout.places.values()) >= len(layout.places)
        if may_shift and max(widths) < layout.width:
            cause = f"the header has {layout.width} words, but no row has over {max(widths)} cells"
            raise text.error(f"{cause}; write each name as one word, such as line_id", lines[0])
        if least < layout.width and (not layout.header or any(layout.header[least:])):
            cause = f"this row has {counted(least, 'cell')}, but the table has {layout.width}"
            text.note(f"{cause} columns; the last are read as empty", self.first_lines[least])

    def _misfit(self, cells: int, line: int) -> InputError:
        cause = f"this row has {cells} cells, but the table has {self.layout.width} columns"
        if self.layout.delimiter == "," and cells > self.layout.width:
            cause += '; put a cell with a comma in quotes, as "1,234", and see --decimal'
        return self.text.error(cause, line)


def _unprotect(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _written(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    cell = format_decimal(value) if isinstance(value, int | Fraction | None) else str(value)
    if _FORMULA.match(cell) and not _NEGATIVE.fullmatch(cell):
        cell = "'" + cell
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell


def write_table(stream: TextIO, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    """Write CSV in which no cell is a formula. Numbers are exact, and None is `inf`."""
    stream.write(",".join(map(_written, header)) + "\n")
    stream.writelines(",".join(map(_written, row)) + "\n" for row in rows)
