"""The program that turns sheets into tab-separated text. It imports nothing of exactflow.

Standard input has a request in JSON on one line, and then the workbook. The answer is JSON.
"""

from __future__ import annotations

import io
import json
import re
import sys
import zipfile
from collections.abc import Container
from contextlib import suppress
from typing import Any

# The library gives an error, or a formula that was never computed, as an empty cell, which a
# reader may take for "nothing". So each is first made a cell of text.
_ERROR = re.compile(rb'(<(?:\w+:)?c\b[^<>]*? t=)"e"')
_UNCOMPUTED = rb'<c( r="\w+")?(?![^<>]* t="str")[^<>]*><f\b[^<>]*(?:/>|>[^<>]*</f>)(?:%b)?</c>'
_NO_VALUE = rb"<v ?/>|<v></v>"
_MARKED = rb'<c\1 t="str"><v>#UNCOMPUTED!</v></c>'
_OPEN_DOCUMENT_ERROR = re.compile(rb'(?: office:string-value="")? calcext:value-type="error"')
_NEEDS_QUOTES = re.compile(r'["\t]')
_DOUBTFUL = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")
_LINE_BREAK = re.compile(r"[\r\n\0]+")


class _LimitError(Exception):
    pass


def _with_visible_errors(data: bytes) -> bytes:
    if not data.startswith(b"PK"):
        return data
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(copy, "w") as rewritten:
        parts = {
            part.filename: archive.open(part).read(part.file_size) for part in archive.filelist
        }
        # XlsxWriter stores 0 for every formula, and asks the next program to compute them.
        is_stale = b'fullCalcOnLoad="1"' in parts.get("xl/workbook.xml", b"")
        uncomputed = re.compile(_UNCOMPUTED % (_NO_VALUE + b"|<v>0</v>" * is_stale))
        while parts:
            name, content = parts.popitem()
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                content = _ERROR.sub(rb'\1"str"', content) if b't="e"' in content else content
                content = uncomputed.sub(_MARKED, content) if b"<f" in content else content
            elif name == "content.xml":
                content = _OPEN_DOCUMENT_ERROR.sub(b"", content)
            rewritten.writestr(name, content)
    return copy.getvalue()


class _Cells(dict[Any, str]):
    """The text of each distinct value of a sheet."""

    def __init__(self, typed: Container[str] = ()) -> None:
        self.numbers: list[str] = []
        self.typed = typed

    def __missing__(self, value: Any) -> str:
        if isinstance(value, float | int):
            # The shortest decimal that gives the cell's double: what was typed, if anything was.
            cell = repr(value).removesuffix(".0")
            cell += "0" * (cell in self.typed)
            if "." in cell:
                self.numbers.append(cell)
        else:
            cell = _LINE_BREAK.sub(" ", str(value))
            if _NEEDS_QUOTES.search(cell):
                cell = '"' + cell.replace('"', '""') + '"'
        self[value] = cell
        return cell


def _rendered(rows: list[list[Any]], cells: _Cells, budget: dict[str, int]) -> str:
    lines = []
    for row in rows:
        # True equals 1, and would share its entry.
        texts = [str(value) if type(value) is bool else cells[value] for value in row]
        _spend(budget, "characters", sum(map(len, texts)))
        lines.append("\t".join(texts) + "\n")
    return "".join(lines)


def _spend(budget: dict[str, int], limit: str, amount: int) -> None:
    budget[limit] -= amount
    if budget[limit] < 0:
        raise _LimitError(limit)


def _as_table(sheet: Any, budget: dict[str, int]) -> dict[str, Any]:
    top, _ = sheet.start or (0, 0)
    _spend(budget, "cells", sheet.height * sheet.width)
    values, cells = sheet.to_python(), _Cells()
    rows = _rendered(values, cells, budget)
    # As text, 1.234 may have a point for its thousands. The number then becomes 1.2340.
    if typed := {
        number for number in cells.numbers if number in cells and _DOUBTFUL.fullmatch(number)
    }:
        cells = _Cells(typed)
        rows = _rendered(values, cells, budget)
    merged = [start[0] + 1 for start, end in sheet.merged_cell_ranges or () if end[0] > start[0]]
    return {
        "name": sheet.name,
        "rows": "\n" * top + rows if rows.strip() else "",
        "numbers": cells.numbers,
        "merged": min(merged, default=0),
    }


def _convert(request: dict[str, Any], data: bytes) -> dict[str, Any]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(_with_visible_errors(data)))
    names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    wanted = names
    if (chosen := request["sheet"]) is not None:
        wanted = (
            [name for name in names if name == chosen]
            or [name for name in names if name.strip().casefold() == chosen.strip().casefold()]
            or [name for number, name in enumerate(names, 1) if str(number) == chosen]
        )[:1]
    budget = {limit: request[limit] for limit in ("cells", "characters")}
    sheets = [_as_table(book.get_sheet_by_name(name), budget) for name in wanted]
    return {"names": names, "sheets": sheets}


def main() -> None:
    request = json.loads(sys.stdin.buffer.readline())
    sys.path[:] = request["path"]
    with suppress(ImportError, ValueError, OSError):  # Not every system has these limits.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (request["memory"], request["memory"]))
    try:
        answer = _convert(request, sys.stdin.buffer.read())
    except _LimitError as error:
        limit = f"{request[str(error)]:,} {error}"
        answer = {"refusal": f"the workbook is past its limit of {limit}; save the table as CSV"}
    json.dump(answer, sys.stdout)


if __name__ == "__main__":
    main()
