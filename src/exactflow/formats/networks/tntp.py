"""Road networks in TNTP format: `<TAG> value` lines, `~` comments, and a row for each link."""

from __future__ import annotations

import io
import re

from exactflow.formats.networks.graph import Graph, number_ids
from exactflow.formats.options import ReadOptions
from exactflow.formats.tables.headers import (
    Field,
    capacity_field,
    head_field,
    header_key,
    tail_field,
    transit_field,
)
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import Text
from exactflow.formats.text.numerals import read_capacities
from exactflow.formats.text.words import read_natural, read_naturals
from exactflow.model.arrays import indices
from exactflow.model.columns import account, shown_name

_TAG = re.compile(r"<([^<>]*)>(.*)")
_KNOWN_TAG = re.compile(r"numberof(zones|nodes|links)|firstth(ru|rough)node|endofmetadata")
_ROW = re.compile(r";?\s*[0-9]+[\s;]+[0-9]+(?:[\s;]|$)")
_GROUPED = re.compile(r"[0-9]{1,3}( [0-9]{3})+([.,][0-9]*)?")
_EMPTY_ID = re.compile(r"(?:\t?[0-9]+)?\t\t")
_USUAL_PLACES = (0, 1, 2, 4)  # init node, term node, capacity, free-flow time


def is_tntp_line(line: str) -> bool:
    if tag := _TAG.match(line):
        return _KNOWN_TAG.fullmatch(header_key(tag[1])) is not None
    return line.startswith("~") and "capacity" in line.lower()


def read_tntp(text: Text, options: ReadOptions, *, timed: bool = False) -> Graph:
    """The nodes are the ids that a link names, in increasing order."""
    tags, header, rows = _sections(text)
    fields = [tail_field(options), head_field(options), capacity_field(options)]
    if timed:
        fields.append(transit_field(options))
    cells = [_cells(row) for _, row in rows]
    lines = [line for line, _ in rows]
    _refuse_empty_ids(text, rows)
    semicolons = bool(rows) and _parted_by_semicolons(rows[0][1])
    places = _places(text, fields, header)
    columns = [
        Column(text, field.meaning, [_cell(row, at) for row in cells], lines, semicolons)
        for field, at in zip(fields, places, strict=True)
    ]
    _account(text, header, cells, places)
    labels, (tails, heads) = number_ids(read_naturals(columns[0]), read_naturals(columns[1]))
    capacities = read_capacities(columns[2], options)
    if "numberoflinks" in tags and not options.ignore_counts:
        value, line = tags["numberoflinks"]
        if read_natural(value, "count", text, line) != len(rows):
            cause = f"<NUMBER OF LINKS> is {value} but the file has {len(rows)} links"
            raise text.error(f"{cause}; if the file is whole, pass --ignore-counts", line)
    value, line = tags.get("firstthrunode", ("0", 0))
    first_through = read_natural(value, "first through node", text, line)
    zones = indices(labels) < first_through
    transits = columns[3] if timed else None
    return Graph(text, labels, tails, heads, capacities, zones=zones, transits=transits)


def _account(text: Text, header: list[str], cells: list[list[str]], places: list[int]) -> None:
    def name(place: int) -> str:
        return shown_name(header[place]) if place < len(header) else f"column {place + 1}"

    blank = set(range(max(map(len, cells), default=0))) - set(places)
    others = set(blank)
    for row in cells:
        if not blank:
            break
        blank.difference_update([at for at, cell in enumerate(row) if cell])
    if others - blank:
        text.note(account(map(name, places), map(name, sorted(others - blank))))


def _sections(text: Text) -> tuple[dict[str, tuple[str, int]], list[str], list[tuple[int, str]]]:
    """The tags with their lines; the names in the header, if any; the rows with their lines."""
    tags: dict[str, tuple[str, int]] = {}
    header: list[str] = []
    rows: list[tuple[int, str]] = []
    for line, untrimmed in enumerate(map(bytes.decode, io.BytesIO(text.data)), 1):
        content = untrimmed.strip().lstrip(";")
        if not content:
            continue
        if content.startswith("~") or (not rows and header_key(content).startswith("initnode")):
            # Names hold spaces, so only tabs or semicolons can tell their places.
            names = [
                name.strip() for name in re.split("[\t;]", content.lstrip("~")) if name.strip()
            ]
            if not rows and len(names) > 2:
                header = names
        elif tag := _TAG.match(content):
            name = header_key(tag[1]).replace("through", "thru")
            value = tag[2].partition("~")[0].replace(";", " ").strip()
            if value and _KNOWN_TAG.fullmatch(name):
                earlier, at = tags.setdefault(name, (value, line))
                if earlier != value:
                    raise text.error(f"line {at} gave this tag another value", line)
            elif name == "endofmetadata":
                tags[name] = value, line
        elif rows or header or "endofmetadata" in tags or _ROW.match(content):
            rows.append((line, untrimmed.partition("~")[0]))
    return tags, header, rows


def _parted_by_semicolons(row: str) -> bool:
    return ";" in row.strip().strip(";")


def _cells(row: str) -> list[str]:
    """Tabs part the cells where they can, since only they show an empty one."""
    delimiter = ";" if _parted_by_semicolons(row) else "\t"
    content = row.strip().strip(";").strip()
    cells = [cell.strip() for cell in content.split(delimiter)]
    spaced = [at for at, cell in enumerate(cells[:5]) if " " in cell]
    by_spaces = any(at < 2 or not _GROUPED.fullmatch(cells[at]) for at in spaced)
    return content.split() if delimiter == "\t" and (by_spaces or not _cell(cells, 1)) else cells


def _cell(row: list[str], place: int) -> str:
    return row[place] if place < len(row) else ""


def _refuse_empty_ids(text: Text, rows: list[tuple[int, str]]) -> None:
    """An empty id among single tabs would pass for padding, and shift the row's other cells."""
    lines = [line for line, row in rows if _EMPTY_ID.match(row)]
    if 0 < len(lines) <= len(rows) // 2:
        raise text.error("a node id is empty", lines[0])


def _places(text: Text, fields: list[Field], header: list[str]) -> list[int]:
    """Where each field is: as the user chose, as the header says, or as is usual."""
    places = []
    trusted = all(len(field.locate(header)) == 1 for field in fields[:3])
    for field, usual in zip(fields, _USUAL_PLACES, strict=False):
        found = field.locate(header)
        if len(found) == 1 and (trusted or field.chosen):
            places.append(found[0])
        elif field.chosen is None or field.number:
            places.append(field.number - 1 if field.number else usual)
        else:
            raise text.error(field.missing(header))
    return places
