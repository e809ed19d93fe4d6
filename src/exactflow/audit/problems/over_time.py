"""Audit a schedule over time, as a flow in the time-expanded network."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from exactflow.audit import shapes
from exactflow.audit.claims import Claim
from exactflow.audit.problems.result import ProblemAudit, audit_as_flow
from exactflow.audit.problems.timetable import Timetable
from exactflow.audit.reference import certified_answer
from exactflow.audit.tolerance import read_tolerance
from exactflow.formats.options import DEFAULTS
from exactflow.formats.solutions.schedules import (
    IS_WAIT,
    SCHEDULE_FIELDS,
    StatedSchedule,
    read_schedule,
)
from exactflow.formats.solutions.stated import StatedAmounts, added_value, stated_value
from exactflow.formats.text.decoding import FilePath
from exactflow.model.arrays import IndexArray, indices
from exactflow.model.errors import InputError
from exactflow.model.numbers import Exact, FloatReading
from exactflow.model.problems import OverTimeProblem
from exactflow.model.rows import collection, rows
from exactflow.model.solution import Answer
from exactflow.reductions.reduction import reduce
from exactflow.solving.over_time import (
    Departure,
    OverTimeSolution,
    Wait,
    over_time_problem,
    over_time_solution,
    schedule_table,
)
from exactflow.solving.plain_data import whole_number


def audit_over_time(
    arcs: Iterable[tuple[Hashable, Hashable, Any, int]],
    source: Hashable,
    sink: Hashable,
    schedule: Any,
    *,
    horizon: int,
    storage: Mapping[Any, Any] | None = None,
    changes: Iterable[tuple[int, int, Any]] = (),
    nodes: Iterable[Hashable] = (),
    value: Any = None,
    tolerance: Any = None,
    floats: FloatReading = "binary",
    certificate: FilePath | None = None,
) -> ProblemAudit[OverTimeSolution]:
    """Judge a schedule: does it keep to every limit, and does it deliver as much as any?

    Parameters
    ----------
    arcs, source, sink, horizon, storage, changes, nodes : the problem, as for `solve_over_time`.
    schedule : rows of (period, tail, head, amount), or `Departure`s; a table with such columns, or
        its path; or an `OverTimeSolution`. What waits at each node follows from the departures.
    value : the optimum that the other solver claims, if it is to be judged too.
    tolerance, floats, certificate : as for `audit_claim`.

    Raises `InputError` for a problem or a claim that cannot be read.

    >>> road = [("s", "t", 2, 1)]
    >>> audit = audit_over_time(road, "s", "t", [(0, "s", "t", 2), (1, "s", "t", 1)], horizon=2)
    >>> audit.status, audit.worth, audit.optimum
    ('short', Fraction(3, 1), Fraction(4, 1))
    """
    problem = over_time_problem(arcs, source, sink, horizon, storage, changes, nodes, floats)
    limit = read_tolerance(tolerance)
    stated = _state(problem, schedule, floats)
    stated.value = added_value(stated.value, value, floats)
    only_value = isinstance(schedule, OverTimeSolution) and schedule.status == "unbounded"
    return judge_schedule(problem, stated, limit, certificate, only_value=only_value)[0]


def _state(problem: OverTimeProblem, schedule: Any, floats: FloatReading) -> StatedSchedule:
    if isinstance(schedule, str | os.PathLike):
        return read_schedule(schedule, DEFAULTS)
    if isinstance(schedule, OverTimeSolution):
        stated = _of_departures(problem, [*schedule.departures, *schedule.waits], floats)
        return replace(stated, value=stated_value(schedule.value, floats))
    if shapes.is_frame(schedule):
        return _of_columns(shapes.frame_columns(schedule, SCHEDULE_FIELDS), floats)
    if isinstance(schedule, Mapping) or shapes.is_series(schedule):
        raise InputError(f"a schedule is rows or a table, not {shapes.described(schedule)}")
    listed = list(collection(schedule, "the schedule"))
    if all(isinstance(row, Departure | Wait) for row in listed):
        return _of_departures(problem, listed, floats)
    meanings = "period", "tail", "head", "amount"
    columns = zip(*rows(listed, "departure", *meanings), strict=True)
    return _of_columns(dict(zip(meanings, columns, strict=True)), floats)


def _periods(values: Iterable[Any]) -> IndexArray:
    return indices([whole_number(period, "a period") for period in values])


def _of_columns(columns: Mapping[str, Any], floats: FloatReading) -> StatedSchedule:
    amounts = StatedAmounts.of_values(columns["amount"], floats, "an amount")
    ends = columns["tail"], columns["head"]
    stated = StatedSchedule("label", _periods(columns["period"]), *ends, amounts)
    if "until" in columns:
        stated.untils = _periods(columns["until"])
    if "action" in columns:
        if not set(columns["action"]) <= set(IS_WAIT):
            raise InputError(f"an action is one of {', '.join(IS_WAIT)}")
        stated.is_wait = np.array([IS_WAIT[action] for action in columns["action"]], dtype=bool)
    return stated


def _of_departures(
    problem: OverTimeProblem, entries: list[Departure | Wait], floats: FloatReading
) -> StatedSchedule:
    labels, last = problem.labels, len(problem.tails) - 1
    arcs, tails, heads = [], [], []
    for entry in entries:
        if isinstance(entry, Wait):
            arc, tail, head = -1, entry.node, entry.node
        else:
            arc = whole_number(entry.arc, "the arc of a departure", last)
            tail, head = labels[problem.tails.item(arc)], labels[problem.heads.item(arc)]
        arcs.append(arc)
        tails.append(tail)
        heads.append(head)
    columns = {"tail": tails, "head": heads, "period": [entry.period for entry in entries]}
    stated = _of_columns(columns | {"amount": [entry.amount for entry in entries]}, floats)
    return replace(stated, arcs=indices(arcs), is_wait=indices(arcs) < 0)


def judge_schedule(
    problem: OverTimeProblem,
    stated: StatedSchedule,
    tolerance: Exact | None,
    certificate: FilePath | None,
    *,
    zero_based: bool = False,
    only_value: bool = False,
) -> tuple[ProblemAudit[OverTimeSolution], Answer]:
    timetable = Timetable(problem)
    flow, notes = (None, []) if only_value else timetable.flow_of(stated, zero_based)
    claim = replace(Claim.of(stated.value, stated.amounts, [*stated.notes, *notes]), flow=flow)
    answer = certified_answer(problem, certificate)
    table = partial(schedule_table, problem, answer)
    solution = over_time_solution(problem, answer)._showing(reduce(problem), answer, table)
    return audit_as_flow(timetable, claim, answer, solution, tolerance), answer
