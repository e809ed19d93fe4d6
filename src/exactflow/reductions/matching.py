"""Bipartite b-matching as a maximum flow (Corollary 1.2). A minimum cut is a vertex cover."""

from __future__ import annotations

import numpy as np

from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact
from exactflow.model.problems import MatchingProblem
from exactflow.model.solution import Optimum
from exactflow.reductions.assembly import Arcs, assemble, infinite
from exactflow.reductions.base import Reduction, Statement


class MatchingReduction(Reduction[MatchingProblem]):
    def statement(self) -> Statement:
        problem, limits = self.problem, edge_limits(self.problem)
        sides, nodes = {"left": problem.left}, {"capacity": problem.capacities}
        if limits.infinite.all():
            return Statement("matching", sides, nodes)
        return Statement("limited-matching", sides, nodes, {"capacity": limits}, version=2)

    def build(self) -> FlowProblem:
        return network(self.problem)

    def claim(self, optimum: Optimum) -> tuple[Exact, IndexArray]:
        return optimum.value, cover(self.problem, optimum.source_side)


def edge_limits(problem: MatchingProblem) -> Amounts:
    limits = problem.edge_capacities
    return infinite(len(problem.tails)) if limits is None else limits


def network(problem: MatchingProblem) -> FlowProblem:
    source, sink = len(problem.labels), len(problem.labels) + 1
    nodes = np.arange(len(problem.labels))
    on_left = nodes < problem.left
    blocks = [
        Arcs(problem.tails, problem.heads, edge_limits(problem)),
        Arcs(np.where(on_left, source, nodes), np.where(on_left, nodes, sink), problem.capacities),
    ]
    return assemble(sink + 1, source, sink, blocks, problem.inputs)


def cover(problem: MatchingProblem, source_side: Mask) -> IndexArray:
    """The left nodes off the source side, and the right nodes on it."""
    count = len(problem.labels)
    return np.flatnonzero(source_side[:count] != (np.arange(count) < problem.left))


def cover_edges(problem: MatchingProblem, source_side: Mask) -> IndexArray:
    """The edges that touch no node of the cover. Each is at its limit."""
    return np.flatnonzero(source_side[problem.tails] & ~source_side[problem.heads])
