"""Bipartite b-matching: the public function and its solution."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, Unpack

import numpy as np

from exactflow.model.amounts import Amounts
from exactflow.model.array_input import Column, column, exact_amounts, labels_of
from exactflow.model.arrays import IndexArray
from exactflow.model.columns import CAPACITY, LEFT, RIGHT
from exactflow.model.errors import InputError
from exactflow.model.frames import is_frame, label_columns, read_frame
from exactflow.model.numbers import FloatReading
from exactflow.model.problems import MatchingProblem
from exactflow.model.solution import Answer, Optimum, Unbounded, fractions
from exactflow.model.wording import counted
from exactflow.reductions.assembly import infinite, joined
from exactflow.reductions.matching import cover, cover_edges
from exactflow.reductions.reduction import reduce
from exactflow.solving.options import SolveKeywords, SolveOptions
from exactflow.solving.pipeline import solve_problem
from exactflow.solving.plain_data import ByLabel, Numbering, by_label, pairs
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
    answer = solve_problem(problem, SolveOptions(**options))
    table = partial(matching_table, problem, answer)
    return matching_solution(problem, answer)._showing(reduce(problem), answer, table)


def matching_problem(
    edges: Iterable[tuple[Hashable, Hashable]],
    left: Mapping[Any, Any] | None,
    right: Mapping[Any, Any] | None,
    floats: FloatReading,
    edge_capacities: Any = None,
) -> MatchingProblem:
    if is_frame(edges):
        read = read_frame(edges, [LEFT, RIGHT])
        # The two sides are apart, so one may have as text what the other has as a number.
        lefts, rights = (label_columns(read, side.meaning)[0] for side in (LEFT, RIGHT))
    else:
        lefts, rights = pairs(edges, "edge", "left node", "right node")
    if hasattr(edge_capacities, "iloc"):
        rows = read[LEFT.meaning].index if is_frame(edges) else range(len(lefts))
        if list(edge_capacities.index) != list(rows):
            raise InputError("edge_capacities is not indexed as the edges are; pass its array")
    one, tails = _side("left", lefts, left, floats)
    other, heads = _side("right", rights, right, floats)
    return MatchingProblem(
        [*one.labels, *other.labels],
        len(one.labels),
        joined([one.amounts, other.amounts]),
        tails,
        heads + len(one.labels),
        edge_capacities=_edge_limits(edge_capacities, len(tails), floats),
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
    name: str, ends: Column, given: Mapping[Any, Any] | None, floats: FloatReading
) -> tuple[ByLabel, IndexArray]:
    if given is None:
        given = dict.fromkeys(Numbering(labels_of(ends)).labels, 1)
    side = by_label(given, name, floats, CAPACITY)
    complaint = f"an edge names {{}}, which has no capacity in {name}"
    return side, Numbering(side.labels).find(ends, complaint)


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
