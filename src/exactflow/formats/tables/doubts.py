"""Rows and columns that may not be what their place in the table says."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from exactflow.formats.tables.layout import Layout
from exactflow.formats.tables.rows import NUMBER, is_counter
from exactflow.formats.text.column import MISSING, Column
from exactflow.formats.text.words import natural
from exactflow.model.columns import Field

_NO_LABEL = re.compile(r"[\W_]*|[(\[].*[)\]]")
_AN_AMOUNT = re.compile(
    r"[(\[]?\W?\W?[0-9][0-9.,/' eE+-]*[)\]]?|[+-]?(?:inf(?:inity)?|∞|nan.*)", re.I
)


def _parted(
    columns: Mapping[str, Column], fields: Sequence[Field]
) -> tuple[list[Column], list[Column]]:
    """The columns of labels, and those of numbers."""
    found = [field for field in fields if field.meaning in columns]
    return (
        [columns[field.meaning] for field in found if field.required and not field.numeric],
        [columns[field.meaning] for field in found if field.numeric and not field.incidental],
    )


def _stands_alone(labels: list[Column]) -> bool:
    """Whether no label of the first row comes again."""
    first = {column.cells[0] for column in labels}
    return all(first.isdisjoint(column.cells[1:]) for column in labels)


def is_units(columns: Mapping[str, Column], fields: Sequence[Field]) -> bool:
    """Whether the first row has words where numbers belong, and can be no row of the problem."""
    labels, numbers = _parted(columns, fields)
    if not labels or not numbers or len(labels[0].cells) < 2:
        return False
    units = [column.cells[0] for column in numbers]
    if MISSING.issuperset(units) or any(map(_AN_AMOUNT.fullmatch, units)):
        return False
    if all(_NO_LABEL.fullmatch(column.cells[0]) for column in labels):
        return True
    # A node's one row is its only mention, but an arc that meets no other is a stranger.
    is_bracketed = all(unit[:1] in "([" for unit in units)
    return (len(labels) > 1 or is_bracketed) and _stands_alone(labels)


def note_repeated_header(columns: Mapping[str, Column], layout: Layout) -> None:
    """Files that were joined end to end have one."""
    names = tuple(layout.header[place] for place in layout.places.values() if layout.header)
    first = next(iter(columns.values()))
    if names and names[0] in first.cells:
        rows = zip(*(column.cells for column in columns.values()), strict=True)
        for line, row in zip(first.lines, rows, strict=True):
            if row == names:
                first.text.note("this row repeats the header, but is read as data", line)
                return


def doubt_bare_rows(columns: Mapping[str, Column], layout: Layout, fields: Sequence[Field]) -> None:
    """Without a header, say so wherever the columns or the first row may be something else."""
    labels, numbers = _parted(columns, fields)
    first = next(iter(columns.values()))
    text, rows = first.text, len(first.cells)
    if rows < 2:
        return
    is_arcs = "tail" in columns and "flow" not in columns
    if is_arcs and layout.width > 2 and abs(rows - layout.width) <= 1:
        cells = (cell for column in list(columns.values())[1:] for cell in column.cells[1:])
        if all(NUMBER.fullmatch(cell or "0") for cell in cells):
            text.note("each row is read as an arc; if this is a matrix, pass --format matrix")
    if layout.places[first.meaning] == 0:
        _doubt_index(first, layout.width > len(columns), is_arcs, fields)
    if [str(place) for place in layout.places.values()] == [c.cells[0] for c in columns.values()]:
        doubt = "if it numbers the columns, as pandas does, remove it"
    elif len(labels) == 2 and (numbers or not is_arcs) and begins_with_counts(*labels):
        doubt = "if it counts the nodes and the rows, remove it"
    elif not numbers and _stands_alone(labels):
        doubt = "none of its labels comes again, so if it is a header, name the columns instead"
    else:
        return
    text.note(f"this row is read as data; {doubt}", first.lines[0])


def _doubt_index(first: Column, is_wider: bool, is_arcs: bool, fields: Sequence[Field]) -> None:
    """An index counts the rows, unless they were filtered or sorted after it was made."""
    cells = first.cells
    if is_wider and all(map(str.isdigit, cells)) and len(set(cells)) == len(cells):
        shifted = (f"{f.option} {at}" for at, f in enumerate(fields, 2) if f.required and f.option)
        remedy = f"pass --no-header {' '.join(shifted)}"
    elif is_arcs and len(cells) > 2 and is_counter(cells):
        remedy = "remove it"
    else:
        return
    cause = f"column 1 is read as the {first.meaning}, though no two rows share it"
    first.text.note(f"{cause}; if it is an index, {remedy}")


def begins_with_counts(tails: Column, heads: Column) -> bool:
    """Whether the first row could be `n m`: enough nodes for the other rows, and their count."""
    if len(tails.cells) < 2 or natural(heads.cells[0]) != len(heads.cells) - 1:
        return False
    return len({*tails.cells[1:], *heads.cells[1:]}) <= (natural(tails.cells[0]) or 0)
