"""Several sources or sinks, node capacities and undirected edges: the function and its solution."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Unpack

import numpy as np

from exactflow.model.arrays import IndexArray, Mask
from exactflow.model.errors import InputError
from exactflow.model.network import Network, problem_of
from exactflow.model.numbers import FloatReading
from exactflow.model.problems import GeneralFlowProblem
from exactflow.model.rows import collection
from exactflow.model.solution import Answer, Unbounded, fractions
from exactflow.reductions.assembly import infinite, joined
from exactflow.reductions.general_flow import (
    cut_nodes,
    cut_rows,
    net_flow,
    node_flow,
    path_nodes,
    rows_of,
)
from exactflow.solving.options import SolveKeywords, SolveOptions
from exactflow.solving.pipeline import solve_problem
from exactflow.solving.plain_data import Numbering, whole_number
from exactflow.solving.result import Result
from exactflow.solving.table import Table, labelled


@dataclass(frozen=True, repr=False)
class GeneralFlowSolution(Result):
    """What `solve_general_flow` returns. Arcs are named by their positions.

    The capacities of `cut_nodes` and `cut_arcs` add up to `value`, and without them no source
    reaches a sink. An unbounded solution has only a `path`.
    """

    flow: tuple[Fraction, ...] = ()
    """One for each arc. On an undirected edge it is negative if it runs from head to tail."""
    source_side: frozenset[Hashable] = frozenset()
    """It includes `cut_nodes`."""
    cut_nodes: frozenset[Hashable] = frozenset()
    cut_arcs: tuple[int, ...] = ()
    path: tuple[int, ...] = ()


def solve_general_flow(
    arcs: Iterable[tuple[Hashable, Hashable, Any]],
    sources: Iterable[Hashable],
    sinks: Iterable[Hashable],
    *,
    node_capacities: Mapping[Any, Any] | None = None,
    undirected: bool | Iterable[int] = False,
    nodes: Iterable[Hashable] = (),
    floats: FloatReading = "binary",
    **options: Unpack[SolveKeywords],
) -> GeneralFlowSolution:
    """Find a maximum flow from any of the sources to any of the sinks.

    `arcs`, `nodes` and `floats` are as for `Network`. `node_capacities` limits what passes through
    the nodes that it names, sources and sinks too. `undirected` is true for all arcs, or lists the
    positions of those that carry flow either way. The other options are those of `solve`.
    """
    sources, sinks = list(collection(sources, "sources")), list(collection(sinks, "sinks"))
    if not sources or not sinks:
        raise InputError("there must be at least one source and one sink")
    graph = problem_of(Network(arcs, sources[0], sinks[0], nodes=nodes, floats=floats))
    numbering = Numbering(graph.labels)

    def mark(labels: Iterable[Hashable], role: str) -> Mask:
        complaint = f"the {role} {{}} is on no arc; if so meant, list it in nodes"
        marked = np.zeros(len(graph.labels), dtype=bool)
        marked[[numbering.find(label, complaint) for label in labels]] = True
        return marked

    is_source, is_sink = mark(sources, "source"), mark(sinks, "sink")
    if both := np.flatnonzero(is_source & is_sink).tolist():
        raise InputError(f"{graph.labels[both[0]]!r} is both a source and a sink")
    problem = GeneralFlowProblem(
        graph.labels,
        numbering.limits(node_capacities, "node_capacities", floats),
        is_source,
        is_sink,
        graph.tails,
        graph.heads,
        graph.capacities,
        _undirected(undirected, len(graph.tails)),
    )
    return general_flow_solution(problem, solve_problem(problem, SolveOptions(**options)))


def _undirected(chosen: bool | Iterable[int], count: int) -> Mask:
    if isinstance(chosen, bool):
        return np.full(count, chosen)
    undirected = np.zeros(count, dtype=bool)
    for position in collection(chosen, "undirected"):
        undirected[whole_number(position, "a position in undirected", count - 1)] = True
    return undirected


def general_flow_solution(problem: GeneralFlowProblem, answer: Answer) -> GeneralFlowSolution:
    if isinstance(answer, Unbounded):
        return GeneralFlowSolution(math.inf, path=tuple(rows_of(problem, answer.path).tolist()))
    labels, side = problem.labels, answer.source_side
    return GeneralFlowSolution(
        Fraction(answer.value),
        fractions(net_flow(problem, answer.flow)),
        frozenset(labels[node] for node in np.flatnonzero(side[: len(labels)]).tolist()),
        frozenset(labels[node] for node in cut_nodes(problem, side).tolist()),
        tuple(cut_rows(problem, side).tolist()),
    )


def general_flow_table(problem: GeneralFlowProblem, answer: Answer) -> Table:
    """Every arc and then every node that has a capacity, or only the steps of an infinite path."""
    labels = problem.labels
    if isinstance(answer, Unbounded):
        arcs, path = rows_of(problem, answer.path), path_nodes(problem, answer.path)
        return {
            "kind": _kinds(problem, arcs),
            "from": labelled(labels, path[:-1]),
            "to": labelled(labels, path[1:]),
            "capacity": infinite(len(arcs)),
            "flow": infinite(len(arcs)),
            "in_cut": [False] * len(arcs),
        }
    arcs, side = np.arange(len(problem.tails)), answer.source_side
    nodes, through = node_flow(problem, answer.flow)
    in_cut = np.isin(arcs, cut_rows(problem, side)), np.isin(nodes, cut_nodes(problem, side))
    return {
        "kind": _kinds(problem, arcs) + ["node"] * len(nodes),
        "from": labelled(labels, np.concatenate([problem.tails, nodes])),
        "to": labelled(labels, problem.heads) + [""] * len(nodes),
        "capacity": joined([problem.capacities, problem.node_capacities.take(nodes)]),
        "flow": joined([net_flow(problem, answer.flow), through]),
        "in_cut": np.concatenate(in_cut).tolist(),
    }


def _kinds(problem: GeneralFlowProblem, arcs: IndexArray) -> list[str]:
    return ["edge" if undirected else "arc" for undirected in problem.undirected[arcs].tolist()]
