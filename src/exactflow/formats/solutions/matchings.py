"""A matching as a table: pairs, perhaps with an amount each, and perhaps with a cover."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from exactflow.formats.options import ReadOptions
from exactflow.formats.solutions.files import open_solution
from exactflow.formats.solutions.stated import Names, Naming, StatedAmounts, StatedFlow
from exactflow.formats.solutions.tables import SELECTED, filled, solution_table, truths
from exactflow.formats.tables.layout import MissingColumnError
from exactflow.formats.tables.table import has_header
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import FilePath
from exactflow.model.columns import LEFT, RIGHT, Field
from exactflow.model.numbers import quoted

AMOUNT = Field("amount", "amount flow quantity", "count value x", numeric=True)
_COVER = [Field(f"{side}_in_cover", f"{side}incover", required=False) for side in ("left", "right")]


@dataclass
class StatedMatching:
    naming: Naming
    pairs: StatedFlow | None
    value: StatedAmounts | None = None
    cover: tuple[Names, Names] | None = None
    """Its left nodes and its right nodes."""
    file: str | None = None
    notes: list[str] = field(default_factory=list)


def read_stated_matching(path: FilePath, options: ReadOptions) -> StatedMatching:
    """Without a column of amounts, each pair that is listed, or marked as selected, has 1."""
    text, options = open_solution(path, options, [LEFT, RIGHT])
    fields = [LEFT, RIGHT, replace(AMOUNT, required=False), SELECTED, *_COVER]
    try:
        bare = not has_header(text, [LEFT, RIGHT])
        table, remarks = solution_table(text, [LEFT, RIGHT, AMOUNT] if bare else fields, options)
    except MissingColumnError:
        table, remarks = solution_table(text, fields, options)
    table = dict(zip(table, filled(*table.values()), strict=True))
    ends = table[LEFT.meaning], table[RIGHT.meaning]
    if "amount" in table:
        pairs = StatedFlow(StatedAmounts.of_text(table["amount"], options), _cells(ends))
        if "selected" in table and (truths(table["selected"]) != pairs.amounts.nonzero).any():
            raise text.error("the columns of amounts and of selected pairs disagree")
    else:
        rows = np.flatnonzero(truths(table["selected"])).tolist() if "selected" in table else None
        chosen = ends if rows is None else (ends[0].take(rows), ends[1].take(rows))
        pairs = StatedFlow(StatedAmounts.ones(len(chosen[0].cells)), _cells(chosen))
    stated = StatedMatching("text", pairs, remarks.value(options), None, text.name, remarks.notes())
    if remarks.has_unread_columns and not {"amount", "selected"} & set(table):
        stated.notes.append("no column is called 'amount', so every listed pair is read as 1")
    flags = [table[each.meaning] for each in _COVER if each.meaning in table]
    if len(flags) == 1:
        raise text.error("a cover needs both the columns left_in_cover and right_in_cover")
    if flags and not pairs.amounts.not_finite:  # An unbounded matching has no cover.
        stated.cover = _marked(ends[0], flags[0]), _marked(ends[1], flags[1])
    return stated


def _cells(ends: tuple[Column, Column]) -> tuple[Names, Names]:
    return ends[0].cells, ends[1].cells


def _marked(nodes: Column, flags: Column) -> list[str]:
    marks: dict[str, bool] = {}
    for node, mark, line in zip(nodes.cells, truths(flags).tolist(), nodes.lines, strict=True):
        if marks.setdefault(node, mark) != mark:
            cause = f"the {nodes.meaning} {quoted(node)} is both in the cover and not"
            raise nodes.text.error(cause, line)
    return [node for node, mark in marks.items() if mark]
