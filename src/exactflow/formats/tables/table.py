"""CSV and its relatives, as spreadsheets and people save them: to named columns, and back."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import TextIO

from exactflow.formats.options import ReadOptions
from exactflow.formats.tables.headers import Field, header_key
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import MAX_BYTES, Text
from exactflow.model.errors import InputError
from exactflow.model.numbers import format_decimal, quoted

MAX_TITLE_LINES = 100
MAX_COLUMNS = 16_384

_SPACE = " "  # as a delimiter, any run of white space
_DELIMITERS = ("\t", ";", ",", "|")
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": _SPACE, "comma": ",", "semicolon": ";"}
_NUMBER = re.compile(r"[+-]?(?:[.,]?[0-9][0-9.,/]*(?:e[+-]?[0-9]+)?|inf)", re.IGNORECASE)
# What a spreadsheet would run. One more apostrophe in front keeps it text, and reading removes it.
_FORMULA = re.compile(r"'*[\s=+\-@＝＋－＠]")
_NEGATIVE = re.compile(r"-[0-9]+(?:\.[0-9]+)?")
_JSON = re.compile(rb'[\s\[]*+\{\s*+"[^"\n]*+"\s*+:')
_NEEDS_QUOTES = re.compile(r'[",;|\t\r\n]')


@dataclass(frozen=True)
class _Layout:
    delimiter: str
    places: dict[str, int]
    """The place in a row of each field that is there, by its meaning."""
    width: int
    offset: int
    line: int
    """The number of the line that begins at `offset`, where the rows do."""
    header: Sequence[str] = ()


def read_table(text: Text, fields: Sequence[Field], options: ReadOptions) -> dict[str, Column]:
    """The trimmed cells of each field, by its meaning. An optional field may be absent."""
    if _JSON.match(text.data):
        raise text.error("this is JSON, not a table; if it is a certificate, use 'exactflow check'")
    layout = _find_layout(text, fields, options)
    body = text.data[layout.offset :]
    # The limit is shared by the whole process, and a geometry in an unused column can pass it.
    usual_limit = csv.field_size_limit(MAX_BYTES - 1)
    try:
        cells, lines = _gather(text, body, layout, fields)
    finally:
        csv.field_size_limit(usual_limit)
    _note_repeated_header(text, layout, cells, lines)
    if b"'" in body:
        cells = [[_unprotect(cell) for cell in column] for column in cells]
    return {
        meaning: Column(text, meaning, column, lines, layout.delimiter == ";")
        for meaning, column in zip(layout.places, cells, strict=True)
    }


def has_header(text: Text, fields: Sequence[Field]) -> bool:
    """Whether one of the first lines that are not `%` comments names all the fields."""
    return any(
        all(_names_field(_split(content, delimiter), field) for field in fields)
        for _, content, _ in islice(text.lines(), MAX_TITLE_LINES + 1)
        for delimiter in _DELIMITERS
        if not content.startswith("%")
    )


def _split(line: str, delimiter: str) -> list[str]:
    """The cells of one of the first lines, which may be any text."""
    if line.count(delimiter) >= MAX_COLUMNS:
        return []
    if delimiter == _SPACE:
        return line.split()
    try:
        row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return []
    return [cell.strip() for cell in row]


def _delimiters(options: ReadOptions) -> list[tuple[str, ...]]:
    """The delimiters to try, in rounds. Spaces come last, since they would also split a title."""
    if options.delimiter is None:
        return [_DELIMITERS, (_SPACE,)]
    delimiter = _DELIMITER_NAMES.get(options.delimiter.lower(), options.delimiter)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(f"--delimiter takes one character, not {quoted(options.delimiter)}")
    return [(delimiter,)]


def _find_layout(text: Text, fields: Sequence[Field], options: ReadOptions) -> _Layout:
    top = []  # each line untrimmed, since a leading tab stands for an empty cell
    for line, _, end in islice(text.lines(), MAX_TITLE_LINES + 1):
        start = text.data.rfind(b"\n", 0, end - 1) + 1
        top.append((line, text.data[start : end - 1].decode(), start, end))
    if not top:
        raise text.error("the file is empty")
    rounds = _delimiters(options)
    needed = [field for field in fields if field.required]
    nearest: tuple[int, int, list[str]] = (-1, 0, [])
    for delimiters in () if options.no_header else rounds:
        for index, (line, content, _, end) in enumerate(top):
            for delimiter in delimiters:
                header = _split(content, delimiter)
                if delimiter == _SPACE:
                    header = _uncommented(header, (row[1] for row in top[index + 1 :]))
                found = sum(_names_field(header, field) for field in needed)
                if found == len(needed):
                    above = [(at, _split(title, delimiter)) for at, title, _, _ in top[:index]]
                    places = _place_fields(text, fields, header, line)
                    _note_skipped_rows(text, above, places, line)
                    return _Layout(delimiter, places, len(header), end, line + 1, header)
                score = found * 100 + min(len(header), 99) * (delimiter != _SPACE)
                if score > nearest[0]:
                    nearest = score, line, header
    line, content, start, _ = next((row for row in top if not row[1].startswith("#")), top[0])
    for delimiter in (delimiter for delimiters in rounds for delimiter in delimiters):
        row = _split(content, delimiter)
        places = {field.meaning: (field.number or at + 1) - 1 for at, field in enumerate(needed)}
        if options.no_header and len(row) > max(places.values()):
            return _Layout(delimiter, places, len(row), start, line)
        if not options.no_header and _is_bare_row(row, needed):
            text.note(f"there is no header, so the columns are read as {', '.join(places)}", line)
            return _Layout(delimiter, places, len(row), start, line)
    if options.no_header:
        raise text.error(f"expected the columns {', '.join(places)}", line)
    _, line, header = nearest
    absent = next(field for field in needed if not _names_field(header, field))
    if len(header) < 2:
        wanted = ", ".join(places)
        raise text.error(f"the format is not recognised; a table needs the columns {wanted}", line)
    raise text.error(f"{absent.missing(header)} (without a header, pass --no-header)", line)


def _uncommented(header: list[str], below: Iterable[str]) -> list[str]:
    """In `# from to capacity`, the sign names a column only if the rows have a cell for it."""
    if header[:1] not in (["#"], ["%"]):
        return header
    rows = (_split(line, _SPACE) for line in below)
    first_row = next((row for row in rows if row[:1] != ["#"]), [])
    return header[1:] if len(first_row) < len(header) else header


def _names_field(header: list[str], field: Field) -> bool:
    places = field.locate(header)
    if not places or field.number != places[0] + 1 or header[places[0]] == field.chosen:
        return bool(places)
    # Any row has a cell of this number. It is a header only if that cell could be a name.
    return bool(header[places[0]]) and not _NUMBER.fullmatch(header[places[0]])


def _is_bare_row(row: list[str], fields: list[Field]) -> bool:
    """Whether a first row is surely data, with just the needed columns."""
    if len(row) != len(fields) or any(field.chosen for field in fields):
        return False
    numbers = [cell for cell, field in zip(row, fields, strict=True) if field.numeric]
    return all(map(_NUMBER.fullmatch, numbers or row))


def _place_fields(
    text: Text, fields: Sequence[Field], header: list[str], line: int
) -> dict[str, int]:
    places: dict[str, int] = {}
    for field in fields:
        if not (candidates := field.locate(header)):
            continue
        if field.incidental and (len(candidates) > 1 or candidates[0] in places.values()):
            continue
        try:
            place = field.only(candidates, header)
        except InputError as error:
            raise text.error(error.cause, line) from None
        name = quoted(header[place])
        for meaning, taken in places.items():
            if taken == place:
                raise text.error(
                    f"{name} cannot be both the {meaning} and the {field.meaning}", line
                )
        places[field.meaning] = place
        if field.meaning == "capacity" and not field.chosen and header_key(name) == "weight":
            text.note(f"the column {name} is read as the capacity", line)
    if all(field.number for field in fields if field.required):
        text.note("this line is read as the header; if it is data, pass --no-header", line)
    return places


def _note_skipped_rows(
    text: Text, above: list[tuple[int, list[str]]], places: dict[str, int], header_line: int
) -> None:
    for line, row in above:
        if all(place < len(row) and row[place] for place in places.values()):
            text.note(f"this line is skipped as a title: the header is line {header_line}", line)
            return


def _note_repeated_header(
    text: Text, layout: _Layout, cells: list[list[str]], lines: list[int]
) -> None:
    """Files that were joined end to end have one."""
    names = tuple(layout.header[place] for place in layout.places.values() if layout.header)
    if names and names[0] in cells[0]:
        for line, row in zip(lines, zip(*cells, strict=True), strict=True):
            if row == names:
                text.note("this row repeats the header, but is read as data", line)
                return


def _rows(text: Text, body: bytes, layout: _Layout) -> Iterator[tuple[int, list[str]]]:
    if b'" ' in body and layout.delimiter != _SPACE:
        body = _unpad_quotes(body, layout.delimiter)
    lines = map(bytes.decode, io.BytesIO(body))
    if layout.delimiter == _SPACE:
        yield from enumerate(map(str.split, lines), layout.line)
        return
    reader = csv.reader(lines, delimiter=layout.delimiter, skipinitialspace=True, strict=True)
    line = layout.line
    try:
        for row in reader:
            yield line, row
            line = layout.line + reader.line_num
    except csv.Error:
        raise text.error("a quotation mark is not closed at the end of its cell", line) from None


def _unpad_quotes(body: bytes, delimiter: str) -> bytes:
    """Remove the spaces after quoted cells, which a strict CSV reader refuses."""
    edge = rb"(?:\n|%b)" % re.escape(delimiter.encode())
    cell = rb'(%b *+"(?:[^"]++|"")*+") *+' % edge
    return re.sub(cell, rb"\1", b"\n" + body)[1:]


def _gather(
    text: Text, body: bytes, layout: _Layout, fields: Sequence[Field]
) -> tuple[list[list[str]], list[int]]:
    places = list(layout.places.values())
    numeric = [layout.places[field.meaning] for field in fields if field.numeric and field.required]
    cells: list[str] = []
    lines = []
    widths = set()
    split_number = None
    for line, row in _rows(text, body, layout):
        if not row or (row[0].lstrip()[:1] in "#`" and _is_blank_or_comment(row, layout)):
            continue
        widths.add(len(row))
        if len(row) < layout.width:
            row += [""] * (layout.width - len(row))
        elif len(row) > layout.width:
            if "".join(row[layout.width :]).strip():
                raise _too_wide(text, row, layout, line)
            if layout.delimiter == "," and any(row[place + 1].isdigit() for place in numeric):
                split_number = split_number or _too_wide(text, row, layout, line)
        cells += map(row.__getitem__, places)
        lines.append(line)
    # Spare empty cells are harmless on every row, but on a few they betray a number cut in two.
    if split_number and len(widths) > 1:
        raise split_number
    # Between spaces, a name of two words moves every later name off its column.
    may_shift = layout.delimiter == _SPACE and max(places) >= len(places)
    if may_shift and lines and max(widths) < layout.width:
        cause = f"the header has {layout.width} words, but no row has over {max(widths)} cells"
        raise text.error(f"{cause}; write each name as one word, such as line_id", lines[0])
    return [list(map(str.strip, cells[at :: len(places)])) for at in range(len(places))], lines


def _is_blank_or_comment(row: list[str], layout: _Layout) -> bool:
    """For a row that begins with an empty cell, or with a sign that may also begin a label."""
    return not "".join(row[1:]).strip() or (layout.delimiter == _SPACE and row[0] == "#")


def _too_wide(text: Text, row: list[str], layout: _Layout, line: int) -> InputError:
    cause = f"this row has {len(row)} cells, but the table has {layout.width} columns"
    if layout.delimiter == ",":
        cause += '; put a cell with a comma in quotes, as "1,234", and see --decimal'
    return text.error(cause, line)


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
