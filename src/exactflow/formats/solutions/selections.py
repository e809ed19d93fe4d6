"""A chosen set, such as a pit: a list with one block a line, as MineLib has it, or a table."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

import numpy as np

from exactflow.formats.options import ReadOptions
from exactflow.formats.solutions.files import open_solution
from exactflow.formats.solutions.remarks import Remarks, states_a_value
from exactflow.formats.solutions.stated import Names, Naming, StatedAmounts
from exactflow.formats.solutions.tables import SELECTED, filled, solution_table, truths
from exactflow.formats.tables.table import has_header
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import FilePath, Text
from exactflow.model.columns import NODE
from exactflow.model.numbers import quoted

_ID = re.compile(r"\+?[0-9]+(?:[.,]0{1,2})?")


@dataclass
class StatedSelection:
    naming: Naming
    chosen: Names
    value: StatedAmounts | None = None
    file: str | None = None
    notes: list[str] = field(default_factory=list)


def read_selection(path: FilePath, options: ReadOptions, *, numbered: bool) -> StatedSelection:
    """`numbered` says that every node is called by a number, so that other lines are titles."""
    text, options = open_solution(path, options, [NODE])
    if has_header(text, [NODE]):
        table, remarks = solution_table(text, [NODE, SELECTED], options)
        nodes, *flags = filled(*table.values())
    else:
        nodes, remarks = _read_list(text, numbered)
        flags = []
    _refuse_repeats(nodes)
    chosen = nodes.take(np.flatnonzero(truths(flags[0])).tolist()) if flags else nodes
    notes = remarks.notes()
    if remarks.has_unread_columns and not flags:
        notes.append("no column is called 'selected', so every listed node is read as chosen")
    return StatedSelection("text", chosen.cells, remarks.value(options), text.name, notes)


def _read_list(text: Text, numbered: bool) -> tuple[Column, Remarks]:
    cells: list[str] = []
    lines, remarks = [], Remarks(text)
    for line, content, _ in text.lines():
        # A spreadsheet may pad the cell with empty ones, and quote it.
        cell = content.rstrip(",;|\t ")
        if len(cell) > 1 and cell[0] == cell[-1] == '"':
            cell = cell[1:-1].replace('""', '"').strip()
        if not cell or (numbered and cell == "EOF"):
            continue
        is_remark = not _ID.fullmatch(cell) and (
            cell[0] in "#%" or states_a_value(" ".join(cell.split()))
        )
        if is_remark or (numbered and not cells and not re.match(r"[-+]?\d", cell)):
            remarks.take(" ".join(cell.split()), line)
        elif numbered and not _ID.fullmatch(cell):
            cause = f"expected one id a line, not {quoted(cell)}"
            raise text.error(f"{cause}; a table needs a header such as 'node,selected'", line)
        else:
            cells.append(cell)
            lines.append(line)
    if not cells:
        raise text.error("the solution lists no node; for the empty set, write the header 'node'")
    return Column(text, "node", cells, lines), remarks


def _refuse_repeats(nodes: Column) -> None:
    names, places = nodes.distinct()
    if len(names) < len(places) and set(names) <= {"0", "1"}:
        cause = "this looks like a 0 or a 1 for each node; list the chosen nodes instead"
        raise nodes.text.error(f"{cause}, or write a table of 'node,selected'")
    nodes.refuse_repeats(places)
