"""A schedule over time as a table: what leaves where, and when, and perhaps what waits."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from exactflow.formats.options import ReadOptions
from exactflow.formats.solutions.files import open_solution
from exactflow.formats.solutions.matchings import AMOUNT
from exactflow.formats.solutions.stated import Names, Naming, StatedAmounts
from exactflow.formats.solutions.tables import filled, solution_table
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import FilePath
from exactflow.formats.text.numerals import read_finite
from exactflow.model.arrays import IndexArray, Mask, indices
from exactflow.model.columns import HEAD, TAIL, Field
from exactflow.model.numbers import quoted
from exactflow.model.problems import MAX_PERIOD

SCHEDULE_FIELDS = (
    Field("period", "period departure departs", "time t", numeric=True),
    TAIL,
    HEAD,
    AMOUNT,
    Field("until", "until arrival arrives", numeric=True, required=False),
    Field("action", "action", required=False),
)
IS_WAIT = {"move": False, "wait": True}


@dataclass
class StatedSchedule:
    """In row i, `amounts[i]` leaves `tails[i]` for `heads[i]` in `periods[i]`."""

    naming: Naming
    periods: IndexArray
    tails: Names
    heads: Names
    amounts: StatedAmounts
    untils: IndexArray | None = None
    """The period in which each row arrives."""
    is_wait: Mask | None = None
    arcs: IndexArray | None = None
    """The position of each moving row's arc, where the solver gave it."""
    value: StatedAmounts | None = None
    file: str | None = None
    notes: list[str] = field(default_factory=list)


def read_schedule(path: FilePath, options: ReadOptions) -> StatedSchedule:
    text, options = open_solution(path, options, SCHEDULE_FIELDS)
    table, remarks = solution_table(text, SCHEDULE_FIELDS, options)
    table = dict(zip(table, filled(*table.values()), strict=True))
    return StatedSchedule(
        "text",
        _periods(table["period"], options),
        table["tail"].cells,
        table["head"].cells,
        StatedAmounts.of_text(table["amount"], options),
        _periods(table["until"], options) if "until" in table else None,
        table["action"].choices(IS_WAIT) if "action" in table else None,
        value=remarks.value(options),
        file=text.name,
        notes=remarks.notes(),
    )


def _periods(column: Column, options: ReadOptions) -> IndexArray:
    periods = read_finite(column, options).tolist()
    for cell, period in zip(column.cells, periods, strict=True):
        if not isinstance(period, int) or abs(period) > MAX_PERIOD:
            cause = f"a period is a whole number of at most {MAX_PERIOD:,}, not {quoted(cell)}"
            raise column.error(cause, cell)
    return indices(np.array(periods))
