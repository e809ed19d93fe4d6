"""Bipartite b-matching: the public function and its solution."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Unpack

import numpy as np

from exactflow.model.amounts import Amounts
from exactflow.model.array_input import column, exact_amounts
from exactflow.model.arrays import IndexArray, indices
from exactflow.model.errors import InputError
from exactflow.model.numbers import Exact, FloatReading
from exactflow.model.problems import MatchingProblem
from exactflow.model.rows import rows
from exactflow.model.solution import Answer, Optimum, Unbounded, fractions
from exactflow.model.wording import counted
from exactflow.reductions.assembly import infinite
from exactflow.reductions.matching import cover, cover_edges
from exactflow.solving.options import SolveKeywords, SolveOptions
from exactflow.solving.pipeline import solve_problem
from exactflow.solving.plain_data import Numbering, capacities_by_label
from exactflow.solving.result import Result
from exactflow.solving.table import Table, labelled


@dataclass(frozen=True, repr=False)
class MatchingSolution(Result):
    """What `solve_matching` returns. An unbounded solution has only `unbounded_edge`.

    The cover holds every edge or an end of it, and its capacities add up to `value`. No matching
    can exceed that sum.
    """

    amounts: tuple[Fraction, ...] = ()
    """One for each edge, in the order given."""
    left_cover: frozenset[Hashable] = frozenset()
    right_cover: frozenset[Hashable] = frozenset()
    unbounded_edge: int | None = None
    """The position of an edge whose ends both have infinite capacity."""
    edge_cover: tuple[int, ...] = ()
    """The positions of the edges in the cover. There are none without `edge_capacities`."""


def solve_matching(
    edges: Iterable[tuple[Hashable, Hashable]],
    *,
    left: Mapping[Any, Any] | None = None,
    right: Mapping[Any, Any] | None = None,
    edge_capacities: Any = None,
    floats: FloatReading = "binary",
    **options: Unpack[SolveKeywords],
) -> MatchingSolution:
    """Put the largest total amount on the edges of a bipartite graph, within node capacities.

    An edge is (left node, right node); the two sides may use the same labels. `left` and `right`
    map every node of that side to its capacity. Without one, each node of that side has capacity
    1. `edge_capacities` is one limit for all edges, or a sequence with one for each. The other
    options are those of `solve`.

    Raises `InputError` for a bad number, or an edge whose end has no capacity.

    >>> pairs = [("Ada", "P1"), ("Ada", "P2"), ("Bo", "P2")]
    >>> people, projects = {"Ada": 3, "Bo": 3}, {"P1": 3, "P2": 3}
    >>> print(solve_matching(pairs, left=people, right=projects).value)
    6
    >>> print(solve_matching(pairs, left=people, right=projects, edge_capacities=1).value)
    3
    """
    problem = matching_problem(edges, left, right, floats, edge_capacities)
    return matching_solution(problem, solve_problem(problem, SolveOptions(**options)))


def matching_problem(
    edges: Iterable[tuple[Hashable, Hashable]],
    left: Mapping[Any, Any] | None,
    right: Mapping[Any, Any] | None,
    floats: FloatReading,
    edge_capacities: Any = None,
) -> MatchingProblem:
    pairs = list(rows(edges, "edge", "left node", "right node"))
    left_capacities, tails = _side("left", [pair[0] for pair in pairs], left, floats)
    right_capacities, heads = _side("right", [pair[1] for pair in pairs], right, floats)
    return MatchingProblem(
        [*left_capacities, *right_capacities],
        len(left_capacities),
        Amounts.of([*left_capacities.values(), *right_capacities.values()]),
        tails,
        heads + len(left_capacities),
        edge_capacities=_edge_limits(edge_capacities, len(pairs), floats),
    )


def _edge_limits(given: Any, count: int, floats: FloatReading) -> Amounts | None:
    if given is None:
        return None
    if isinstance(given, str) or not isinstance(given, Iterable):
        limit = exact_amounts([given], floats, lambda _: "edge_capacities")
        return limit.take(np.zeros(count, dtype=np.int64))
    listed = column(given, "edge_capacities")
    if len(listed) != count:
        raise InputError(
            f"edge_capacities has {len(listed):,} numbers for {counted(count, 'edge')}"
        )
    return exact_amounts(listed, floats, lambda edge: f"edge_capacities[{edge}]")


def _side(
    name: str, ends: list[Hashable], given: Mapping[Any, Any] | None, floats: FloatReading
) -> tuple[dict[Hashable, Exact | None], IndexArray]:
    capacities: dict[Hashable, Exact | None] = (
        dict.fromkeys(Numbering(ends).labels, 1)
        if given is None
        else capacities_by_label(given, name, floats)
    )
    nodes = Numbering(capacities)
    complaint = f"an edge names {{}}, which has no capacity in {name}"
    return capacities, indices([nodes.find(end, complaint) for end in ends])


def matching_solution(problem: MatchingProblem, answer: Answer) -> MatchingSolution:
    if isinstance(answer, Unbounded):
        # The edges come first among the network's arcs.
        return MatchingSolution(math.inf, unbounded_edge=int(answer.path.min()))
    nodes = cover(problem, answer.source_side).tolist()
    return MatchingSolution(
        Fraction(answer.value),
        fractions(answer.flow.take(np.arange(len(problem.tails)))),
        frozenset(problem.labels[node] for node in nodes if node < problem.left),
        frozenset(problem.labels[node] for node in nodes if node >= problem.left),
        edge_cover=tuple(cover_edges(problem, answer.source_side).tolist()),
    )


def matching_table(problem: MatchingProblem, answer: Answer) -> Table:
    """Every edge with its amount, or only the edge that can carry any amount."""
    covered = np.zeros(len(problem.labels), dtype=bool)
    if isinstance(answer, Unbounded):
        edges, amounts = answer.path.min(keepdims=True), infinite(1)
    else:
        edges = np.arange(len(problem.tails))
        amounts = answer.flow.take(edges)
        covered[cover(problem, answer.source_side)] = True
    left, right = problem.tails[edges], problem.heads[edges]
    table: Table = {
        "left": labelled(problem.labels, left),
        "right": labelled(problem.labels, right),
        "amount": amounts,
        "left_in_cover": covered[left].tolist(),
        "right_in_cover": covered[right].tolist(),
    }
    if problem.edge_capacities is not None:
        table["capacity"] = problem.edge_capacities.take(edges)
        table["in_cover"] = (
            ~covered[left] & ~covered[right] & isinstance(answer, Optimum)
        ).tolist()
    return table
