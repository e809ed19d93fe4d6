"""Where a table's rows begin, what parts their cells, and which cell holds what."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from exactflow.formats.options import ReadOptions
from exactflow.formats.tables.rows import (
    DELIMITERS,
    MAX_TITLE_LINES,
    NUMBER,
    SPACE,
    Line,
    delimiters_for,
    first_lines,
    is_counter,
    refuse_too_wide,
    split,
)
from exactflow.formats.text.decoding import Text
from exactflow.formats.text.words import natural
from exactflow.model.columns import Field, choose_columns
from exactflow.model.errors import InputError
from exactflow.model.numbers import quoted

MAX_TITLE_BYTES = 2**18
MAX_READ_COLUMNS = 256

_ROWS_LOOKED_AT = 20
_LETTER = re.compile(r"[^\W\deE]")


class MissingColumnError(InputError):
    """No line names the needed columns, and the rows do not show them."""

    absent = ""
    """The meaning of the first that the likeliest line lacks."""


@dataclass(frozen=True)
class Layout:
    delimiter: str
    places: dict[str, int]
    """The place in a row of each field that is there, by its meaning."""
    width: int
    offset: int
    line: int
    """The number of the line that begins at `offset`, where the rows do."""
    header: Sequence[str] = ()
    row_names: bool = False
    """Whether each row begins with a name for which the header has no cell."""
    declared_rows: tuple[int, int] | None = None
    """The second number of a first line `n m`, and that line."""


def has_header(text: Text, fields: Sequence[Field]) -> bool:
    """Whether one of the first lines that are not `%` comments names all the fields."""
    return any(
        all(_names_field(header, field) for field in fields)
        for line in first_lines(text)
        if line.start < MAX_TITLE_BYTES and not line.content.lstrip().startswith("%")
        for header in (split(line.content, delimiter) for delimiter in DELIMITERS)
    )


def find_layout(text: Text, fields: Sequence[Field], options: ReadOptions) -> Layout:
    top = first_lines(text, _ROWS_LOOKED_AT)
    if not top:
        raise text.error("the file is empty")
    rounds = delimiters_for(text, options)
    needed = [field for field in fields if field.required]
    nearest: tuple[int, int, str] = (-1, 0, SPACE)
    # A line of numbers names nothing, unless the user says so. A matrix has very long ones.
    is_chosen = any(field.chosen for field in needed)
    candidates = [
        index
        for index, line in enumerate(top[: MAX_TITLE_LINES + 1])
        if not index
        or (line.start < MAX_TITLE_BYTES and (is_chosen or _LETTER.search(line.content)))
    ]
    for delimiters in () if options.no_header else rounds:
        for index in candidates:
            for delimiter in delimiters:
                header = _header(top[index:], delimiter)
                found = sum(_names_field(header, field) for field in needed)
                if found == len(needed):
                    return _under_header(text, fields, top, index, delimiter)
                score = found * 100 + min(len(header), 99) * (delimiter != SPACE)
                if score > nearest[0]:
                    nearest = score, index, delimiter
    rows = [line for line in top if not line.content.startswith(("#", "%"))] or top
    for delimiter in (delimiter for delimiters in rounds for delimiter in delimiters):
        if layout := _without_header(text, needed, rows, delimiter, options.no_header):
            return layout
    refuse_too_wide(text, top)
    if options.no_header:
        wanted = ", ".join(field.meaning for field in needed)
        raise MissingColumnError(f"expected the columns {wanted}", text.name, rows[0].number)
    raise _no_header(text, needed, top, *nearest[1:])


def _no_header(
    text: Text, needed: list[Field], top: list[Line], index: int, delimiter: str
) -> MissingColumnError:
    header = _header(top[index:], delimiter)
    absent = next(field for field in needed if not _names_field(header, field))
    last = next((row for by in (*DELIMITERS, SPACE) if (row := split(top[-1].content, by))[1:]), [])
    is_numeric = len(last) > 2 and all(NUMBER.fullmatch(cell or "0") for cell in last[1:])
    if len(header) < 2:
        wanted = ", ".join(field.meaning for field in needed)
        cause = f"the format is not recognised; a table needs the columns {wanted}"
        cause += " (for its first columns in that order, pass --no-header)" * is_numeric
    else:
        cause = f"{absent.missing(header)} (if this line is data, pass --no-header)"
    is_long = len(top) > MAX_TITLE_LINES + 1 or top[-1].start >= MAX_TITLE_BYTES
    if is_long and not any(_names_field(header, f) for f in needed):
        limit = f"{MAX_TITLE_LINES} lines and {MAX_TITLE_BYTES:,} bytes"
        cause += f"; the limit of a title above the header is {limit}"
    is_arcs = needed[0].meaning == "tail" and not _names_field(header, needed[1])
    if is_arcs and is_numeric and len(top) - index <= len(last) + 2:
        cause += "; if this is a matrix of capacities, pass --format matrix"
    error = MissingColumnError(cause, text.name, top[index].number)
    error.absent = needed[-1].meaning if len(last) == len(needed) - 1 > 1 else absent.meaning
    return error


def _header(lines: list[Line], delimiter: str) -> list[str]:
    """In `# from to capacity`, the sign names a column only if the rows have a cell for it."""
    header = split(lines[0].content, delimiter)
    if delimiter != SPACE or header[:1] not in (["#"], ["%"]):
        return header
    rows = (split(line.content, SPACE) for line in lines[1:])
    first_row = next((row for row in rows if row[:1] != ["#"]), [])
    return header[1:] if len(first_row) < len(header) else header


def _names_field(header: list[str], field: Field) -> bool:
    places = field.locate(header)
    if not places or field.number != places[0] + 1 or header[places[0]] == field.chosen:
        return bool(places)
    # Any row has a cell of this number. It is a header only if that cell could be a name.
    return bool(header[places[0]]) and not NUMBER.fullmatch(header[places[0]])


def _under_header(
    text: Text, fields: Sequence[Field], top: list[Line], index: int, delimiter: str
) -> Layout:
    line, header = top[index], _header(top[index:], delimiter)
    try:
        choice = choose_columns(header, fields)
    except InputError as error:
        raise text.error(error.cause, line.number) from None
    places = choice.places
    if len(places) > MAX_READ_COLUMNS:
        cause = f"the columns to read are past the limit of {MAX_READ_COLUMNS}; use more rows"
        raise text.error(cause, line.number)
    for cause in choice.notes:
        text.note(cause, line.number)
    if all(field.number for field in fields if field.required):
        text.note("this line is read as the header; if it is data, pass --no-header", line.number)
    needed = [places[field.meaning] for field in fields if field.required]
    for title in top[:index]:
        row = split(title.content, delimiter)
        if all(place < len(row) and row[place] for place in needed):
            cause = f"this line is skipped as a title: the header is line {line.number}"
            text.note(cause, title.number)
            break
    numeric = [places[field.meaning] for field in fields if field.numeric and field.required]
    named = _has_row_names(len(header), numeric, top[index + 1 :], delimiter)
    if named:
        cause = "the rows have a cell more than the header, so the first is skipped as a row name"
        text.note(cause, line.number)
        header, places = ["", *header], {meaning: at + 1 for meaning, at in places.items()}
    return Layout(delimiter, places, len(header), line.end, line.number + 1, header, named)


def _has_row_names(width: int, numeric: list[int], lines: list[Line], delimiter: str) -> bool:
    """As R writes them. The extra cell could also be half a number, or an unnamed last column."""
    rows = [split(line.content, delimiter) for line in lines]
    if not rows or any(len(row) != width + 1 for row in rows) or not any(row[-1] for row in rows):
        return False
    names = [row[0] for row in rows]
    if len(set(names)) < len(names):
        return False
    if any(not any(NUMBER.fullmatch(row[at]) for row in rows) for at in numeric):
        return True
    if all(line.content.startswith('"') for line in lines) and all(map(str.isdigit, names)):
        # Had the quotes been those of a label, the next label would have them too.
        seconds = (line.content.split('"', 2)[-1][1:].lstrip() for line in lines)
        if not numeric or not any(second.startswith('"') for second in seconds):
            return True
    # The arcs of a path, with decimal commas, would count up too.
    may_be_path = delimiter == "," and len({row[1] for row in rows}) == len(rows)
    return bool(numeric) and not may_be_path and len(rows) > 2 and is_counter(names)


def _without_header(
    text: Text, needed: list[Field], lines: list[Line], delimiter: str, told: bool
) -> Layout | None:
    """The columns in order, if the user has `told` us so, or the rows are surely data."""
    rows = [split(line.content, delimiter) for line in lines]
    declared = None
    counts = [natural(word) for word in lines[0].content.replace(delimiter, " ").split()]
    is_counts = len(counts) == 2 and counts[0] is not None and len(needed) > 2 and len(rows) > 1
    if is_counts and counts[1] is not None:
        declared, rows, lines = (counts[1], lines[0].number), rows[1:], lines[1:]
    # pandas numbers the columns that have no names, and leaves its index without one.
    is_numbered = rows[0] == ["", *map(str, range(len(needed)))] and len(rows) > 1
    if is_numbered:
        text.note("this line is skipped: it numbers the columns after an index", lines[0].number)
        rows, lines = rows[1:], lines[1:]
    skipped = int(is_numbered or _has_index(rows, needed))
    places = {f.meaning: (f.number or at + 1 + skipped) - 1 for at, f in enumerate(needed)}
    first = lines[0]
    if len(rows[0]) <= max(places.values()):
        return None
    if not told:
        if not _begins_with_data([row[skipped:] for row in rows], needed):
            return None
        order = ", ".join(["row number"] * skipped + list(places))
        text.note(f"there is no header, so the columns are read as {order}", first.number)
    for field in needed:
        if field.chosen and not field.number:
            cause = f"without a header, {field.option} takes a number, not {quoted(field.chosen)}"
            raise text.error(cause)
        if (twins := [name for name, at in places.items() if at == places[field.meaning]])[1:]:
            column = places[field.meaning] + 1
            raise text.error(f"column {column} cannot be both the {twins[0]} and the {twins[1]}")
    return Layout(delimiter, places, len(rows[0]), first.start, first.number, (), False, declared)


def _has_index(rows: list[list[str]], needed: list[Field]) -> bool:
    """Whether a column of row numbers comes first, without which a number would be a label."""
    if any(len(row) != len(needed) + 1 for row in rows) or any(field.chosen for field in needed):
        return False
    return is_counter([row[0] for row in rows]) and any(
        field.numeric and not any(NUMBER.fullmatch(row[at] or "0") for row in rows)
        for at, field in enumerate(needed)
    )


def _begins_with_data(rows: list[list[str]], fields: list[Field]) -> bool:
    """Whether the first row is surely no header, and has just the needed columns."""
    first = rows[0]
    if len(first) != len(fields) or any(field.chosen for field in fields):
        return False
    numbers = [cell for cell, field in zip(first, fields, strict=True) if field.numeric]
    if all(map(NUMBER.fullmatch, numbers or first)):
        return True
    is_table = all(len(row) == len(first) for row in rows) and all(first)
    return not numbers and is_table and any(cell in row for row in rows[1:] for cell in first)
