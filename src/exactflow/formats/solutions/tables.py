"""Solutions as tables: rows of tail, head and flow; of node and side; and of a value."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import TextIO

from exactflow.formats.options import DEFAULTS, ReadOptions
from exactflow.formats.solutions.stated import StatedSolution
from exactflow.formats.tables.headers import Field, head_field, tail_field
from exactflow.formats.tables.table import has_header, read_table, write_table
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import Text
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import quoted
from exactflow.model.solution import Answer, Unbounded

_ENDS = [tail_field(DEFAULTS), head_field(DEFAULTS)]
_FLOW = Field("flow", "flow flows amount", "value f x", numeric=True)
_NODE = Field("node", "node nodeid vertex sourceside")
_SIDE = Field("side", "side", required=False)
_KIND = Field("kind", "kind", required=False)
_VALUE = Field("value", "value", "maxflow maximumflow totalflow", numeric=True)
_ON_SOURCE_SIDE = {"source": True, "s": True, "sink": False, "t": False}


def has_solution_header(text: Text) -> bool:
    return any(has_header(text, fields) for fields in (_ENDS, [_NODE], [_VALUE]))


def read_solution_table(text: Text, options: ReadOptions) -> StatedSolution:
    table = read_table(text, _fields(text), options)
    stated = StatedSolution("text", text.name)
    if "flow" in table:
        columns = [table[meaning] for meaning in ("tail", "head", "flow")]
        if "kind" in table:  # `solve` also lists what passes through nodes, which the arcs imply
            kinds = zip(table["kind"].cells, table["head"].cells, strict=True)
            arcs = [row for row, cells in enumerate(kinds) if cells != ("node", "")]
            columns = [_take(column, arcs) for column in columns]
        tails, heads, flows = _filled(*columns)
        if flows.cells:
            amounts = stated.read_amounts(flows, options)
            stated.flows = list(zip(tails.cells, heads.cells, amounts, strict=True))
    if "value" in table:
        (values,) = _filled(table["value"])
        stated.settle_value(values, stated.read_amounts(values, options))
    if "side" in table and "node" not in table:
        raise text.error("there is a column of sides, but none called 'node'")
    if "node" in table:
        stated.source_side = _source_side(
            *_filled(*(table[meaning] for meaning in ("node", "side") if meaning in table))
        )
    return stated


def _fields(text: Text) -> list[Field]:
    node, value = replace(_NODE, required=False), replace(_VALUE, required=False)
    if has_header(text, [*_ENDS, replace(_FLOW, vague_names="")]):
        return [*_ENDS, _FLOW, _KIND, node, _SIDE, value]
    if has_header(text, _ENDS) or not has_solution_header(text):
        return [*_ENDS, _FLOW]
    return [_NODE, _SIDE, value] if has_header(text, [_NODE]) else [_VALUE]


def _take(column: Column, rows: list[int]) -> Column:
    cells, lines = [column.cells[row] for row in rows], [column.lines[row] for row in rows]
    return replace(column, cells=cells, lines=lines)


def _filled(*columns: Column) -> list[Column]:
    """The rows that use these columns. A row that uses one of them must fill them all."""
    cells = zip(*(column.cells for column in columns), strict=True)
    rows = [row for row, together in enumerate(cells) if any(together)]
    kept = [_take(column, rows) for column in columns]
    for column in kept:
        if "" in column.cells:
            raise column.error(f"the {column.meaning} is empty", "")
    return kept


def _source_side(nodes: Column, sides: Column | None = None) -> list[Hashable] | None:
    if not nodes.cells:
        return None
    if sides is None:
        return list(nodes.cells)
    chosen: dict[str, bool] = {}
    for node, side, line in zip(nodes.cells, sides.cells, sides.lines, strict=True):
        if (inside := _ON_SOURCE_SIDE.get(side.lower())) is None:
            raise sides.error(f"a side is 'source' or 'sink', not {quoted(side)}", side)
        if chosen.setdefault(node, inside) != inside:
            raise sides.text.error(f"the node {quoted(node)} is on both sides", int(line))
    return [node for node, inside in chosen.items() if inside]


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
