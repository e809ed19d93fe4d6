"""Read a solver's result from Python objects. No library is imported: types are told by shape."""

from __future__ import annotations

import numbers
import os
from collections.abc import Mapping
from collections.abc import Set as AbstractSet
from dataclasses import replace
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np

from exactflow.audit import shapes
from exactflow.audit.nodes import Nodes
from exactflow.formats.solutions.files import read_solution
from exactflow.formats.solutions.stated import (
    Names,
    StatedAmounts,
    StatedFlow,
    StatedSolution,
    stated_value,
)
from exactflow.model.array_input import labels_of
from exactflow.model.arrays import IndexArray, indices, interleave
from exactflow.model.errors import InputError
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import FloatReading
from exactflow.solving.solution import Solution

_PARTS = ("value", "flow", "cut")
_CUT = "a cut lists the nodes on the source side"


def state_result(
    problem: FlowProblem, result: Any, floats: FloatReading = "binary", *, zero_based: bool = False
) -> StatedSolution:
    """`result` is a path, a library's result, a number, or a mapping of value, flow and cut."""
    if isinstance(result, str | os.PathLike):
        return read_solution(result)
    if shapes.is_frame(result) or shapes.is_series(result) or shapes.is_matrix(result):
        raise InputError(f"{shapes.described(result)} is no result; if it is a flow, pass flow=")
    if hasattr(result, "optimal_flow"):
        return _from_ortools(problem, result, int(zero_based))
    if hasattr(result, "membership") and hasattr(result, "value"):
        return _from_igraph(result, floats)
    if hasattr(result, "adjacency") and "flow_value" in result.graph:  # NetworkX's residual network
        cells = {
            (tail, head): amount for tail, head, amount in result.edges(data="flow", default=0)
        }
        flow = replace(shapes.read_flow(cells, 0, floats), is_matrix=True)
        return StatedSolution("label", None, stated_value(result.graph["flow_value"], floats), flow)
    if isinstance(result, Solution):
        return _from_solution(problem, result)
    return _from_parts(problem, _parts(result), floats)


def _parts(result: Any) -> Mapping[str, Any]:
    if hasattr(result, "flow_value") and hasattr(result, "flow"):  # SciPy
        return {"value": result.flow_value, "flow": result.flow}
    if isinstance(result, tuple) and set(getattr(result, "_fields", ["?"])) <= set(_PARTS):
        return dict(result._asdict())  # type: ignore[attr-defined]
    if isinstance(result, tuple) and len(result) == 2:  # NetworkX's maximum_flow or minimum_cut
        is_cut = _is_partition(result[1]) or isinstance(result[1], AbstractSet)
        return {"value": result[0], "cut" if is_cut else "flow": result[1]}
    if isinstance(result, Mapping):
        if not set(result) <= set(_PARTS):
            raise InputError("a result that is a mapping has only the keys value, flow and cut")
        return result
    is_number = isinstance(result, numbers.Number | Decimal) or hasattr(result, "is_number")
    if not (result is None or is_number or hasattr(result, "as_integer_ratio")):
        cause = f"{shapes.described(result)} is no result that exactflow knows"
        raise InputError(f"{cause}; give its parts as value, flow and cut")
    return {"value": result}


def _from_parts(
    problem: FlowProblem, parts: Mapping[str, Any], floats: FloatReading
) -> StatedSolution:
    value, flow, cut = map(parts.get, _PARTS)
    stated = StatedSolution("index" if shapes.is_matrix(flow) else "label")
    stated.value = stated_value(value, floats)
    if flow is not None:
        stated.flow = shapes.read_flow(flow, len(problem.tails), floats)
    if cut is not None:
        sides = [
            shapes.read_nodes(side, problem.labels, _CUT)
            for side in (cut if _is_partition(cut) else [cut])
        ]
        if stated.naming == "index":
            sides = _as_indices(problem, sides)
        stated.source_side, stated.sink_side = [*sides, None][:2]
    return stated


def _as_indices(problem: FlowProblem, sides: list[Names]) -> list[Names]:
    """Beside a matrix, a cut of integers holds indices. Any other holds labels."""
    if all(isinstance(node, int | np.integer) for node in chain(*sides)):
        return sides
    if all(isinstance(label, int | np.integer) for label in problem.labels):
        return sides
    nodes = {label: node for node, label in enumerate(problem.labels)}
    return [[nodes.get(label, str(label)) for label in labels_of(side)] for side in sides]


def _is_partition(cut: Any) -> bool:
    """Whether this is NetworkX's pair of sides. Neither a set nor a list can be a label."""
    return (
        isinstance(cut, tuple | list)
        and len(cut) == 2
        and all(isinstance(side, AbstractSet | list) for side in cut)
        and not all(isinstance(side, frozenset) for side in cut)
    )


def _from_solution(problem: FlowProblem, solution: Solution) -> StatedSolution:
    """Our own answer, which may be for a network that lists the same arcs in another order."""
    stated = StatedSolution("label", value=stated_value(solution.value, "binary"))
    solved, optimum = solution._problem, solution._optimum
    if optimum is not None:
        labels = np.fromiter(solved.labels, dtype=object, count=len(solved.labels))
        ends = None if solved is problem else (labels[solved.tails], labels[solved.heads])
        whole = optimum.flow.denominator == 1
        stated.flow = StatedFlow(StatedAmounts(optimum.flow, whole=whole), ends)
        stated.source_side = labels[optimum.source_side]
    return stated


def _from_ortools(problem: FlowProblem, solver: Any, shift: int) -> StatedSolution:
    stated = StatedSolution("index", value=stated_value(solver.optimal_flow(), "binary"))
    nodes = Nodes(problem.labels, "index", shift)
    if side := solver.get_source_side_min_cut():
        stated.source_side = indices(side)
        flows = solver.flows(np.arange(solver.num_arcs(), dtype=np.int32))
        amounts = StatedAmounts.of_values(flows, "binary", "a flow")
        stated.flow = StatedFlow(amounts, _ortools_ends(problem, solver, amounts, nodes))
        return stated
    # Without a cut it has not run, and `flows` would read stray memory. But where it has no arc
    # at a terminal, it does not run either: it answers 0 at once.
    known = nodes.find_all(np.arange(solver.num_nodes()))
    if problem.source in known and problem.sink in known:
        raise InputError("the OR-Tools solver holds no answer: call solve(), and check its status")
    return stated


def _ortools_ends(
    problem: FlowProblem, solver: Any, amounts: StatedAmounts, nodes: Nodes
) -> tuple[Names, Names] | None:
    """The ends of its arcs, or `None` if each amount fits the network's arc at its position.

    It tells an arc's ends only one call at a time, which costs more than its solve. An arc without
    flow claims nothing, so only the others are asked for at first.
    """

    def ends(arcs: list[int] | range) -> tuple[IndexArray, IndexArray]:
        tails, heads = (map(end, arcs) for end in (solver.tail, solver.head))
        return np.fromiter(tails, np.int64, len(arcs)), np.fromiter(heads, np.int64, len(arcs))

    if len(amounts) == len(problem.tails):
        flow, capacities = amounts.finite.scaled, problem.capacities
        used = np.flatnonzero(flow)
        fits = capacities.infinite[used] | (
            flow[used] <= capacities.scaled[used] // capacities.denominator
        )
        if fits.all():
            tails, heads = map(nodes.find_all, ends(used.tolist()))
            if (tails == problem.tails[used]).all() and (heads == problem.heads[used]).all():
                return None
    return ends(range(len(amounts)))


def _from_igraph(cut: Any, floats: FloatReading) -> StatedSolution:
    """An igraph `Cut`, or its subclass `Flow`. Either of its parts may be the source side."""
    stated = StatedSolution("index", value=stated_value(cut.value, floats), sides_may_swap=True)
    parts = indices(cut.membership)
    stated.source_side, stated.sink_side = np.flatnonzero(parts == 0), np.flatnonzero(parts)
    if not hasattr(cut, "flow"):
        return stated
    ends = np.fromiter(chain.from_iterable(cut.graph.get_edgelist()), dtype=np.int64)
    tails, heads, flow = ends[0::2], ends[1::2], np.array(cut.flow, dtype=float)
    if not cut.graph.is_directed():
        # An edge is an arc and, unless it is a loop, its opposite. Positive flow runs upwards.
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
        forward = np.where(tails == heads, abs(flow), np.maximum(flow, 0))
        kept = interleave(np.ones(len(flow), dtype=bool), tails != heads)
        flow = interleave(forward, np.maximum(-flow, 0))[kept]
        tails, heads = interleave(tails, heads)[kept], interleave(heads, tails)[kept]
    stated.flow = StatedFlow(StatedAmounts.of_values(flow, floats, "a flow"), (tails, heads))
    return stated
