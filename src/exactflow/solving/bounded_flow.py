"""Lower bounds on arcs: the public function and its solution."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any, Unpack

import numpy as np

from exactflow.model.amounts import Amounts
from exactflow.model.array_input import exact_amounts
from exactflow.model.arrays import IndexArray, Mask, indices, total
from exactflow.model.columns import LOWER_BOUND
from exactflow.model.converters import from_wide_rows
from exactflow.model.errors import InputError
from exactflow.model.frames import is_frame
from exactflow.model.network import flow_problem
from exactflow.model.numbers import Exact, FloatReading
from exactflow.model.problems import BoundedFlowProblem, GeneralFlowProblem
from exactflow.model.solution import Answer, Unbounded, fractions
from exactflow.reductions.assembly import aligned, joined
from exactflow.reductions.bounded_flow import BoundedFlowReduction, forced_rows
from exactflow.reductions.general_flow import Limits, cut_limits, net_flow, rows_of
from exactflow.solving.general_flow import undirected_mask
from exactflow.solving.limit_tables import (
    capacities_of,
    flow_table,
    general_flow_table,
    limits_table,
)
from exactflow.solving.options import SolveKeywords, SolveOptions
from exactflow.solving.pipeline import solve_reduction
from exactflow.solving.plain_data import Numbering
from exactflow.solving.result import Result
from exactflow.solving.table import Table, labelled, marked


@dataclass(frozen=True, repr=False)
class BoundedFlowSolution(Result):
    """What `solve_bounded_flow` returns. Arcs are named by their positions.

    `cut_arcs` and `cut_nodes` can take `can_leave` out of `source_side`, and `forced_arcs` bring
    `must_enter` into it. The difference is the value. In an infeasible problem the same fields
    describe `infeasible_set`, and `must_enter` is the greater. An unbounded one has only a `path`.
    """

    flow: tuple[Fraction, ...] = ()
    """One for each arc. On an undirected edge it is negative if it runs from head to tail."""
    source_side: frozenset[Hashable] = frozenset()
    infeasible_set: frozenset[Hashable] = frozenset()
    cut_nodes: frozenset[Hashable] = frozenset()
    cut_arcs: tuple[int, ...] = ()
    forced_arcs: tuple[int, ...] = ()
    can_leave: Fraction | None = None
    must_enter: Fraction | None = None
    path: tuple[int, ...] = ()


def solve_bounded_flow(
    arcs: Iterable[tuple[Hashable, Hashable, Any, Any]],
    source: Hashable,
    sink: Hashable,
    *,
    node_capacities: Mapping[Any, Any] | None = None,
    undirected: bool | Iterable[int] = False,
    nodes: Iterable[Hashable] = (),
    floats: FloatReading = "binary",
    **options: Unpack[SolveKeywords],
) -> BoundedFlowSolution:
    """Find a maximum flow in which every arc carries at least its lower bound.

    An arc is (tail, head, lower bound, capacity). The value may be negative, and the flow may have
    cycles. If no flow exists, `status` is "infeasible" and the solution says why. The other
    arguments are those of `solve_general_flow`.

    Raises `InputError` for a bad number or node, and for a lower bound that is infinite, above its
    capacity, or on an undirected edge.

    >>> print(solve_bounded_flow([("s", "t", 0, 5), ("t", "s", 2, 4)], "s", "t").value)
    3
    >>> stuck = solve_bounded_flow([("s", "a", 3, 5), ("a", "t", 0, 2)], "s", "t")
    >>> print(stuck.status, set(stuck.infeasible_set), stuck.must_enter, stuck.can_leave)
    infeasible {'a'} 3 2
    """
    problem = bounded_flow_problem(arcs, source, sink, nodes, floats, node_capacities, undirected)
    reduction, answer = solve_bounded(problem, SolveOptions(**options))
    table = partial(bounded_flow_table, reduction, answer)
    return bounded_flow_solution(reduction, answer)._showing(reduction, answer, table)


def bounded_flow_problem(
    arcs: Iterable[tuple[Hashable, Hashable, Any, Any]],
    source: Hashable,
    sink: Hashable,
    nodes: Iterable[Hashable],
    floats: FloatReading,
    node_capacities: Mapping[Any, Any] | None = None,
    undirected: bool | Iterable[int] = False,
) -> BoundedFlowProblem:
    graph, bounds = from_wide_rows(arcs, LOWER_BOUND, 2)
    if is_frame(arcs) and len(bounds) > len(arcs):  # type: ignore[arg-type]
        raise InputError("a lower bound needs one direction; give each direction a row of its own")
    plain = flow_problem(graph.with_nodes(nodes), source, sink, floats)
    free = replace(
        GeneralFlowProblem.of(plain),
        node_capacities=Numbering(plain.labels).limits(node_capacities, "node_capacities", floats),
        undirected=undirected_mask(undirected, len(bounds)),
    )
    lowers = exact_amounts(bounds, floats, "the lower bound of arc {}".format)
    problem = BoundedFlowProblem.of(free, lowers)
    _require_sound_bounds(problem)
    return problem


def _require_sound_bounds(problem: BoundedFlowProblem) -> None:
    lowers, capacities = aligned(problem.lowers, problem.capacities)
    faults = {
        "is infinite": lowers.infinite,
        "is above its capacity": ~capacities.infinite & (lowers.scaled > capacities.scaled),
        "is on an undirected edge; give the edge a direction": problem.undirected
        & (lowers.scaled > 0),
    }
    for fault, arcs in faults.items():
        if arcs.any():
            raise InputError(f"the lower bound of arc {arcs.argmax()} {fault}")


def solve_bounded(
    problem: BoundedFlowProblem, options: SolveOptions
) -> tuple[BoundedFlowReduction, Answer]:
    reduction = BoundedFlowReduction(problem, options.engine)
    return reduction, solve_reduction(reduction, options)


def bounded_flow_solution(reduction: BoundedFlowReduction, answer: Answer) -> BoundedFlowSolution:
    problem = reduction.problem
    if isinstance(answer, Unbounded):
        return BoundedFlowSolution(math.inf, path=tuple(rows_of(problem, answer.path).tolist()))
    side = answer.source_side
    cut, nodes = cut_limits(problem, side), frozenset(marked(problem.labels, side))
    must_enter, can_leave = crossing_amounts(problem, side)
    proof = BoundedFlowSolution(
        -math.inf,
        cut_nodes=frozenset(labelled(problem.labels, cut.nodes)),
        cut_arcs=tuple(cut.arcs.tolist()),
        forced_arcs=tuple(forced_rows(problem, side).tolist()),
        can_leave=Fraction(can_leave),
        must_enter=Fraction(must_enter),
    )
    if reduction.status() == "infeasible":
        return replace(proof, infeasible_set=nodes)
    flow = fractions(net_flow(problem, reduction.best_flow(answer)))
    return replace(proof, value=Fraction(reduction.claim(answer)[0]), flow=flow, source_side=nodes)


def crossing_amounts(problem: BoundedFlowProblem, side: Mask) -> tuple[Exact, Exact]:
    """What must enter the side of a minimum cut, and what can leave it."""
    lowers = problem.lowers.take(forced_rows(problem, side))
    capacities = capacities_of(problem, cut_limits(problem, side))
    return lowers.unscale(total(lowers.scaled)), capacities.unscale(total(capacities.scaled))


def forced_table(problem: BoundedFlowProblem, side: Mask) -> Table:
    """The columns kind, from, to and lower, for the arcs that must carry something into `side`."""
    forced, none = forced_rows(problem, side), indices([])
    table = limits_table(problem, Limits(forced, none, none, none))
    del table["capacity"]
    return table | {"lower": problem.lowers.take(forced)}


def bounded_flow_table(reduction: BoundedFlowReduction, answer: Answer) -> Table:
    """Every arc with its flow, or else the arcs that show that there is no best flow."""
    problem = reduction.problem
    if isinstance(answer, Unbounded):
        path = general_flow_table(problem, answer)
        return _with_lowers(path, problem, rows_of(problem, answer.path))
    side = answer.source_side
    if reduction.status() == "optimal":
        table = flow_table(problem, reduction.best_flow(answer), side)
        return _with_lowers(table, problem, np.arange(len(problem.tails)))
    forced, cut = forced_rows(problem, side), cut_limits(problem, side)
    arcs = np.concatenate([forced, cut.arcs])
    table = _with_lowers(limits_table(problem, cut._replace(arcs=arcs)), problem, arcs)
    return table | {"crossing": ["enters"] * len(forced) + ["leaves"] * sum(map(len, cut))}


def _with_lowers(table: Table, problem: BoundedFlowProblem, arcs: IndexArray) -> Table:
    """The table's first rows are `arcs`. The new column goes before the capacities."""
    zeros = Amounts.finite(np.zeros(len(table["kind"]) - len(arcs), dtype=np.int64))
    first = {name: table[name] for name in ("kind", "from", "to")}
    return first | {"lower": joined([problem.lowers.take(arcs), zeros])} | table
