"""Solutions as tables: rows of tail, head and flow; of node and side; and of a value."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress, count, takewhile
from typing import TextIO

from exactflow.formats.options import ReadOptions
from exactflow.formats.solutions.remarks import Remarks
from exactflow.formats.solutions.stated import Names, StatedAmounts, StatedFlow, StatedSolution
from exactflow.formats.tables.layout import MissingColumnError
from exactflow.formats.tables.table import has_header, scan_table, write_table
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import Text
from exactflow.model.arrays import Mask
from exactflow.model.columns import HEAD, TAIL, Field
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import quoted
from exactflow.model.solution import Answer, Unbounded

FLOW = Field("flow", "flow flows amount", "value f x", numeric=True)
SELECTED = Field(
    "selected",
    "selected chosen matched inpit mined extracted included",
    "select pit mine extract include keep in",
    required=False,
)
_TRUTHS = {"true": True, "false": False, "yes": True, "no": False, "1": True, "0": False}
_TRUTHS |= {"1.0": True, "0.0": False}
_ENDS = [TAIL, HEAD]
_NODE = Field("node", "node nodeid vertex sourceside")
_SIDE = Field("side", "side", required=False)
_KIND = Field("kind", "kind", required=False)
_VALUE = Field("value", "value", "maxflow maximumflow totalflow", numeric=True)
_ON_SOURCE_SIDE = {"source": True, "s": True, "sink": False, "t": False}


def has_solution_header(text: Text) -> bool:
    return any(has_header(text, fields) for fields in (_ENDS, [_NODE], [_VALUE]))


def read_solution_table(text: Text, options: ReadOptions) -> StatedSolution:
    table, remarks = solution_table(text, _fields(text), options)
    stated = StatedSolution("text", text.name, notes=remarks.notes())
    if "flow" in table:
        columns = [table[meaning] for meaning in ("tail", "head", "flow")]
        if "kind" in table:  # `solve` also lists what passes through nodes, which the arcs imply
            kinds = zip(table["kind"].cells, table["head"].cells, strict=True)
            arcs = [row for row, cells in enumerate(kinds) if cells != ("node", "")]
            columns = [column.take(arcs) for column in columns]
        tails, heads, flows = filled(*columns)
        if flows.cells:
            amounts = StatedAmounts.of_text(flows, options)
            stated.flow = StatedFlow(amounts, (tails.cells, heads.cells))
    stated.value = remarks.value(options, filled(table["value"])[0] if "value" in table else None)
    if "side" in table and "node" not in table:
        raise text.error("there is a column of sides, but none called 'node'")
    if "node" in table:
        columns = filled(*(table[meaning] for meaning in ("node", "side") if meaning in table))
        stated.source_side, stated.sink_side = _sides(*columns)
    return stated


def solution_table(
    text: Text, fields: Sequence[Field], options: ReadOptions
) -> tuple[dict[str, Column], Remarks]:
    try:
        table = scan_table(text, fields, options)
    except MissingColumnError as error:
        # The options that the message offers apply to the problem's files only.
        cause = re.sub(r" \(if this line is data, .*|; if this is a matrix.*", "", error.cause)
        raise MissingColumnError(cause, error.file, error.line) from None
    table.account()
    remarks = _remarks_around(table.columns)
    remarks.has_unread_columns = bool(table.unread)
    return table.columns, remarks


def truths(column: Column) -> Mask:
    return column.choices(_TRUTHS)


def _remarks_around(table: dict[str, Column]) -> Remarks:
    """The title of a table, and the comments among its rows."""
    column = next(iter(table.values()))
    text, rows = column.text, column.lines
    above = list(takewhile(lambda line: not len(rows) or line[0] < rows[0], text.lines()))
    header = max((line for line, content, _ in above if content[0] not in "#%"), default=0)
    others = [each for each in above if each[0] != header]
    if len(rows) and b"#" in text.data:
        in_rows = set(rows)
        comments = (each for each in text.lines() if each[1][0] == "#" and each[0] > rows[0])
        others += [each for each in comments if each[0] not in in_rows]
    remarks = Remarks(text)
    for line, content, _ in others:
        # A spreadsheet pads a title with empty cells.
        if record := " ".join(content.rstrip(",;|").strip('"').split()):
            remarks.take(record, line)
    return remarks


def _fields(text: Text) -> list[Field]:
    # As a number, an unreadable value in the first row would be skipped as a row of units.
    node, value = replace(_NODE, required=False), replace(_VALUE, required=False, numeric=False)
    if has_header(text, [*_ENDS, replace(FLOW, vague_names="")]):
        return [*_ENDS, FLOW, _KIND, node, _SIDE, value]
    if has_header(text, _ENDS) or not has_solution_header(text):
        return [*_ENDS, FLOW]
    return [_NODE, _SIDE, value] if has_header(text, [_NODE]) else [_VALUE]


def filled(*columns: Column) -> list[Column]:
    """The rows that use these columns. A row that uses one of them must fill them all."""
    if all("" not in column.cells for column in columns):
        return list(columns)
    cells = zip(*(column.cells for column in columns), strict=True)
    rows = list(compress(count(), map(any, cells)))
    kept = [column.take(rows) for column in columns]
    for column in kept:
        if "" in column.cells:
            raise column.error(f"the {column.meaning} is empty", "")
    return kept


def _sides(nodes: Column, sides: Column | None = None) -> tuple[Names | None, Names | None]:
    if not nodes.cells or sides is None:
        return nodes.cells or None, None
    chosen: dict[str, bool] = {}
    for node, side, line in zip(nodes.cells, sides.cells, sides.lines, strict=True):
        if (inside := _ON_SOURCE_SIDE.get(side.lower())) is None:
            raise sides.error(f"a side is 'source' or 'sink', not {quoted(side)}", side)
        if chosen.setdefault(node, inside) != inside:
            raise sides.text.error(f"the node {quoted(node)} is on both sides", int(line))
    return (
        [node for node, inside in chosen.items() if inside],
        [node for node, inside in chosen.items() if not inside],
    )


def write_solution_table(problem: FlowProblem, answer: Answer, stream: TextIO) -> None:
    write_table(stream, ["tail", "head", "flow", "node", "side", "value"], _rows(problem, answer))


def _rows(problem: FlowProblem, answer: Answer) -> Iterator[tuple[object, ...]]:
    yield "", "", "", "", "", None if isinstance(answer, Unbounded) else answer.value
    if isinstance(answer, Unbounded):
        return
    labels = problem.labels
    columns = problem.tails.tolist(), problem.heads.tolist(), answer.flow.tolist()
    for tail, head, amount in zip(*columns, strict=True):
        yield labels[tail], labels[head], amount, "", "", ""
    for label, inside in zip(labels, answer.source_side.tolist(), strict=True):
        yield "", "", "", label, "source" if inside else "sink", ""
