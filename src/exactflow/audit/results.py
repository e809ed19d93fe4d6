"""Read a solver's result from Python objects. No library is imported: types are told by shape."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Iterator, Mapping
from collections.abc import Set as AbstractSet
from typing import Any, TypeAlias

import numpy as np

from exactflow.formats.solutions.files import read_solution
from exactflow.formats.solutions.stated import StatedSolution
from exactflow.model.errors import InputError
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import FloatReading
from exactflow.model.solution import Solution
from exactflow.model.wording import counted

_Entries: TypeAlias = Iterable[tuple[Hashable, Hashable, Any]]
_PARTS = ("value", "flow", "cut")


def state_result(
    problem: FlowProblem, result: Any, floats: FloatReading = "binary"
) -> StatedSolution:
    """`result` is a path, a library's result, a number, or a mapping of value, flow and cut."""
    if isinstance(result, str | os.PathLike):
        return read_solution(result)
    if hasattr(result, "optimal_flow"):
        return _from_ortools(result, floats)
    if hasattr(result, "membership") and hasattr(result, "value"):
        return _from_igraph(result, floats)
    return _from_parts(problem, _parts(result), floats)


def _parts(result: Any) -> Mapping[str, Any]:
    if isinstance(result, Solution):
        if result.status == "unbounded":
            return {"value": result.value}
        return {"value": result.value, "flow": result.flow, "cut": result.source_side}
    if hasattr(result, "flow_value"):  # SciPy
        return {"value": result.flow_value, "flow": result.flow}
    if hasattr(result, "adjacency") and "flow_value" in result.graph:  # a NetworkX residual network
        net = {(tail, head): amount for tail, head, amount in result.edges(data="flow", default=0)}
        return {"value": result.graph["flow_value"], "flow": _without_mirrors(net)}
    if isinstance(result, tuple) and len(result) == 2:  # NetworkX's maximum_flow or minimum_cut
        return {"value": result[0], "cut" if _is_partition(result[1]) else "flow": result[1]}
    if isinstance(result, Mapping):
        if not set(result) <= set(_PARTS):
            raise InputError("a result that is a mapping has only the keys value, flow and cut")
        return result
    return {"value": result}


def _from_parts(
    problem: FlowProblem, parts: Mapping[str, Any], floats: FloatReading
) -> StatedSolution:
    value, flow, cut = map(parts.get, _PARTS)
    is_matrix = hasattr(flow, "tocoo") or getattr(flow, "ndim", None) == 2
    stated = StatedSolution("index" if is_matrix else "label")
    if value is not None:
        stated.set_value(value, floats)
    if flow is not None:
        stated.add_flows(_matrix_entries(flow) if is_matrix else _entries(problem, flow), floats)
    if cut is not None:
        if isinstance(cut, str | bytes | Mapping) or not isinstance(cut, Iterable):
            raise InputError("a cut is the collection of the nodes on the source side")
        stated.source_side = list(cut[0] if _is_partition(cut) else cut)  # type: ignore[index]
        if _is_mask(problem, stated.source_side):
            raise InputError("a cut lists the nodes on the source side, not a truth value for each")
    return stated


def _is_mask(problem: FlowProblem, side: list[Hashable]) -> bool:
    """True and False would pass for the nodes 1 and 0."""
    groups = side, problem.labels
    given, known = (any(isinstance(node, bool | np.bool_) for node in group) for group in groups)
    return given and not known


def _is_partition(cut: Any) -> bool:
    """Whether this is NetworkX's pair of sides. Neither a set nor a list can be a label."""
    return (
        isinstance(cut, tuple | list)
        and len(cut) == 2
        and all(isinstance(side, AbstractSet | list) for side in cut)
        and not all(isinstance(side, frozenset) for side in cut)
    )


def _entries(problem: FlowProblem, flow: Any) -> _Entries:
    if isinstance(flow, Mapping):
        return _mapping_entries(flow)
    if isinstance(flow, str | bytes | AbstractSet) or not isinstance(flow, Iterable):
        raise InputError("a flow is one amount for each arc, a mapping or a matrix")
    amounts, labels = list(flow), problem.labels
    if len(amounts) != len(problem.tails):
        given, needed = counted(len(amounts), "amount"), counted(len(problem.tails), "arc")
        raise InputError(f"the flow has {given} for {needed}")
    rows = zip(problem.tails.tolist(), problem.heads.tolist(), amounts, strict=True)
    return ((labels[tail], labels[head], amount) for tail, head, amount in rows)


def _mapping_entries(flow: Mapping[Any, Any]) -> Iterator[tuple[Hashable, Hashable, Any]]:
    """From `flow[tail, head]`, `flow[tail][head]` or a multigraph's `flow[tail][head][key]`."""
    for key, inner in flow.items():
        if isinstance(inner, Mapping):
            for head, amounts in inner.items():
                for amount in amounts.values() if isinstance(amounts, Mapping) else [amounts]:
                    yield key, head, amount
        elif isinstance(key, tuple) and len(key) == 2:
            yield key[0], key[1], inner
        else:
            raise InputError("a flow's keys are (tail, head) pairs, or tails that map heads")


def _matrix_entries(matrix: Any) -> _Entries:
    if hasattr(matrix, "tocoo"):
        cells = matrix.tocoo(copy=True)
        cells.sum_duplicates()
        rows, columns, amounts = cells.row, cells.col, cells.data
    else:
        rows, columns = matrix.nonzero()
        amounts = matrix[rows, columns].flat
    net = dict(zip(zip(rows.tolist(), columns.tolist(), strict=True), amounts, strict=True))
    return _mapping_entries(_without_mirrors(net))


def _without_mirrors(net: Mapping[tuple[Any, Any], Any]) -> dict[tuple[Any, Any], Any]:
    """An antisymmetric flow states each amount twice. A negative with no mirror image stays."""
    return {
        (tail, head): amount
        for (tail, head), amount in net.items()
        if amount != 0 and not (amount < 0 and net.get((head, tail), 0) + amount == 0)
    }


def _from_ortools(solver: Any, floats: FloatReading) -> StatedSolution:
    stated = StatedSolution("index")
    stated.set_value(solver.optimal_flow(), floats)
    # The source is on the source side of any finished run. Before one, `flow` reads stray memory.
    stated.source_side = list(solver.get_source_side_min_cut())
    if not stated.source_side:
        raise InputError("the OR-Tools solver holds no answer: call solve(), and check its status")
    arcs = range(solver.num_arcs())
    stated.add_flows(((solver.tail(a), solver.head(a), solver.flow(a)) for a in arcs), floats)
    return stated


def _from_igraph(cut: Any, floats: FloatReading) -> StatedSolution:
    """An igraph `Cut`, or its subclass `Flow`. Either of its parts may be the source side."""
    stated = StatedSolution("index")
    stated.set_value(cut.value, floats)
    stated.source_side, stated.other_side = (list(side) for side in cut.partition)
    if hasattr(cut, "flow"):
        edges = cut.graph.get_edgelist()
        directed = cut.graph.is_directed()
        # On an undirected edge a positive flow runs from the smaller id to the larger.
        ends = edges if directed else map(sorted, edges)
        stated.add_flows(((*pair, x) for pair, x in zip(ends, cut.flow, strict=True)), floats)
        if not directed:
            stated.orient_by_sign()
    return stated
