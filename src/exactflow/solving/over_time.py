"""Flow over time: the public function and its solution."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, Unpack

import numpy as np

from exactflow.model.amounts import Amounts
from exactflow.model.array_input import labels_of
from exactflow.model.arrays import indices
from exactflow.model.columns import CAPACITY, PERIOD, STORAGE, TRANSIT, Field
from exactflow.model.converters import from_wide_rows
from exactflow.model.errors import InputError
from exactflow.model.frames import is_frame, read_frame
from exactflow.model.network import flow_problem
from exactflow.model.numbers import Exact, FloatReading, to_capacity
from exactflow.model.problems import CapacityChanges, OverTimeProblem
from exactflow.model.rows import rows
from exactflow.model.solution import Answer, Unbounded, fractions
from exactflow.reductions.over_time import departures, waits
from exactflow.reductions.reduction import reduce
from exactflow.solving.options import SolveKeywords, SolveOptions
from exactflow.solving.pipeline import solve_problem
from exactflow.solving.plain_data import Numbering, whole_number
from exactflow.solving.result import Result
from exactflow.solving.table import Table, labelled


class Departure(NamedTuple):
    """`amount` enters the arc at position `arc` in `period`."""

    period: int
    arc: int
    amount: Fraction


class Wait(NamedTuple):
    """`amount` stays at `node` from `period` to the next."""

    period: int
    node: Hashable
    amount: Fraction


@dataclass(frozen=True, repr=False)
class OverTimeSolution(Result):
    """What `solve_over_time` returns: a schedule of positive amounts, in order of time.

    An unbounded solution has only a `path`.
    """

    departures: tuple[Departure, ...] = ()
    waits: tuple[Wait, ...] = ()
    """At nodes other than the source and the sink."""
    path: tuple[int, ...] = ()
    """The positions of arcs that carry any amount to the sink in time."""


def solve_over_time(
    arcs: Iterable[tuple[Hashable, Hashable, Any, int]],
    source: Hashable,
    sink: Hashable,
    *,
    horizon: int,
    storage: Mapping[Any, Any] | None = None,
    changes: Iterable[tuple[int, int, Any]] = (),
    nodes: Iterable[Hashable] = (),
    floats: FloatReading = "binary",
    **options: Unpack[SolveKeywords],
) -> OverTimeSolution:
    """Move as much as possible from source to sink during the periods 0 to `horizon`.

    An arc is (tail, head, capacity per period, transit time in periods). Any amount may wait at a
    node, unless `storage` maps it to a limit. A change (arc's position, period, capacity) holds for
    departures from that period on. `nodes` and `floats` are as for `Network`, and the other
    options are those of `solve`. Series and DataFrames serve as mappings and as rows.

    Raises `InputError` for a bad number or node, and for a horizon that is past the limit.

    >>> solve_over_time([("hall", "street", 10, 2)], "hall", "street", horizon=4)
    <OverTimeSolution: optimal, value 30>
    """
    problem = over_time_problem(arcs, source, sink, horizon, storage, changes, nodes, floats)
    answer = solve_problem(problem, SolveOptions(**options))
    solution = over_time_solution(problem, answer)
    return solution._showing(reduce(problem), answer, partial(schedule_table, problem, answer))


def over_time_problem(
    arcs: Iterable[tuple[Hashable, Hashable, Any, int]],
    source: Hashable,
    sink: Hashable,
    horizon: int,
    storage: Mapping[Any, Any] | None,
    changes: Iterable[tuple[int, int, Any]],
    nodes: Iterable[Hashable],
    floats: FloatReading,
) -> OverTimeProblem:
    timed, times = from_wide_rows(arcs, TRANSIT, 3)
    graph = flow_problem(timed.with_nodes(nodes), source, sink, floats)
    transits = [
        whole_number(time, f"the transit time of arc {position}")
        for position, time in enumerate(labels_of(times))
    ]
    return OverTimeProblem(
        graph.labels,
        graph.source,
        graph.sink,
        whole_number(horizon, "the horizon"),
        Numbering(graph.labels).limits(storage, "storage", floats, field=STORAGE),
        np.ones(len(graph.labels), dtype=bool),
        graph.tails,
        graph.heads,
        graph.capacities,
        indices(transits),
        _changes(changes, len(transits), floats),
    )


def _changes(changes: Iterable[Any], arc_count: int, floats: FloatReading) -> CapacityChanges:
    capacities: dict[tuple[int, int], Exact | None] = {}
    if is_frame(changes):
        read = read_frame(changes, [Field("arc", "arc"), PERIOD, CAPACITY])
        changes = zip(*(series.to_numpy() for series in read.values()), strict=True)
    listed = rows(changes, "change", "arc", "period", "capacity")
    for position, (arc, period, capacity) in enumerate(listed):
        try:
            key = whole_number(arc, "the arc", arc_count - 1), whole_number(period, "the period")
            if key in capacities:
                raise InputError(f"arc {arc} already changes in period {period}")
            capacities[key] = to_capacity(capacity, floats)
        except InputError as error:
            raise InputError(f"change {position}: {error}") from None
    return CapacityChanges.of(capacities)


def over_time_solution(problem: OverTimeProblem, answer: Answer) -> OverTimeSolution:
    arcs, leaving = departures(problem)
    if isinstance(answer, Unbounded):
        moving = answer.path[answer.path < len(arcs)]
        return OverTimeSolution(math.inf, path=tuple(arcs[moving].tolist()))

    carries = answer.flow.scaled != 0
    used = np.flatnonzero(carries[: len(arcs)])
    used = used[np.argsort(leaving[used], kind="stable")]
    amounts = fractions(answer.flow.take(used))
    moves = tuple(map(Departure, leaving[used].tolist(), arcs[used].tolist(), amounts))

    nodes, staying = waits(problem)
    used = np.flatnonzero(
        carries[len(arcs) :] & (nodes != problem.source) & (nodes != problem.sink)
    )
    used = used[np.argsort(staying[used], kind="stable")]
    amounts = fractions(answer.flow.take(used + len(arcs)))
    labels = [problem.labels[node] for node in nodes[used].tolist()]
    stays = tuple(map(Wait, staying[used].tolist(), labels, amounts))
    return OverTimeSolution(Fraction(answer.value), moves, stays)


def _table(problem: OverTimeProblem, solution: OverTimeSolution) -> Table:
    """The schedule, in order of time."""
    tails, heads = labelled(problem.labels, problem.tails), labelled(problem.labels, problem.heads)
    transits = problem.transits.tolist()
    entries = [
        (period, "move", tails[arc], heads[arc], period + transits[arc], amount)
        for period, arc, amount in solution.departures
    ]
    entries += [(period, "wait", at, at, period + 1, x) for period, at, x in solution.waits]
    entries.sort(key=lambda entry: entry[0])
    names = "period", "action", "from", "to", "until"
    table: Table = {name: [entry[at] for entry in entries] for at, name in enumerate(names)}
    return table | {"amount": Amounts.of([entry[-1] for entry in entries])}


def schedule_table(problem: OverTimeProblem, answer: Answer) -> Table:
    """The schedule, or for an unbounded answer the departures that can take any amount."""
    if not isinstance(answer, Unbounded):
        return _table(problem, over_time_solution(problem, answer))
    arcs, leaving = departures(problem)
    moving = answer.path[answer.path < len(arcs)].tolist()
    path = tuple(Departure(leaving.item(arc), arcs.item(arc), Fraction(1)) for arc in moving)
    table = _table(problem, OverTimeSolution(math.inf, path))
    return table | {"amount": Amounts.of([None] * len(path))}
