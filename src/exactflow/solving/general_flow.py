"""Several sources or sinks, node capacities and undirected edges: the function and its solution."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, Unpack

import numpy as np

from exactflow.model.arrays import Mask
from exactflow.model.errors import InputError
from exactflow.model.network import Network, problem_of
from exactflow.model.numbers import FloatReading
from exactflow.model.problems import GeneralFlowProblem
from exactflow.model.rows import collection
from exactflow.model.solution import Answer, Unbounded, fractions
from exactflow.reductions.general_flow import cut_limits, net_flow, rows_of
from exactflow.reductions.reduction import reduce
from exactflow.solving.limit_tables import general_flow_table
from exactflow.solving.options import SolveKeywords, SolveOptions
from exactflow.solving.pipeline import solve_problem
from exactflow.solving.plain_data import Numbering, whole_number
from exactflow.solving.result import Result
from exactflow.solving.table import labelled, marked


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

    Raises `InputError` for a bad number, an unknown node, or a node that is both source and sink.

    >>> mains = [("well", "pump", 5), ("lake", "pump", 5), ("pump", "town", 9)]
    >>> solve_general_flow(mains, ["well", "lake"], ["town"], node_capacities={"pump": 7})
    <GeneralFlowSolution: optimal, value 7>
    """
    sources, sinks = list(collection(sources, "sources")), list(collection(sinks, "sinks"))
    if not sources or not sinks:
        raise InputError("there must be at least one source and one sink")
    graph = problem_of(Network(arcs, sources[0], sinks[0], nodes=nodes, floats=floats))
    numbering = Numbering(graph.labels)

    def mark(labels: Iterable[Hashable], role: str) -> Mask:
        complaint = f"the {role} {{}} is on no arc; if so meant, list it in nodes"
        chosen = np.zeros(len(graph.labels), dtype=bool)
        chosen[numbering.find(list(labels), complaint)] = True
        return chosen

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
        undirected_mask(undirected, len(graph.tails)),
    )
    answer = solve_problem(problem, SolveOptions(**options))
    table = partial(general_flow_table, problem, answer)
    return general_flow_solution(problem, answer)._showing(reduce(problem), answer, table)


def undirected_mask(chosen: bool | Iterable[int], count: int) -> Mask:
    if isinstance(chosen, bool):
        return np.full(count, chosen)
    undirected = np.zeros(count, dtype=bool)
    for position in collection(chosen, "undirected"):
        undirected[whole_number(position, "a position in undirected", count - 1)] = True
    return undirected


def general_flow_solution(problem: GeneralFlowProblem, answer: Answer) -> GeneralFlowSolution:
    if isinstance(answer, Unbounded):
        return GeneralFlowSolution(math.inf, path=tuple(rows_of(problem, answer.path).tolist()))
    labels, cut = problem.labels, cut_limits(problem, answer.source_side)
    return GeneralFlowSolution(
        Fraction(answer.value),
        fractions(net_flow(problem, answer.flow)),
        frozenset(marked(labels, answer.source_side)),
        frozenset(labelled(labels, cut.nodes)),
        tuple(cut.arcs.tolist()),
    )
