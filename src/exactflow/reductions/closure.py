"""Maximum closure as a minimum cut (Picard's reduction).

A cut is finite exactly if its source side is closed. It then pays for the gains that it leaves
out and the losses that it takes in, so a minimum cut is a closed set of maximum value.
"""

from __future__ import annotations

import numpy as np

from exactflow.model.arrays import IndexArray, Mask, total
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact
from exactflow.model.problems import ClosureProblem
from exactflow.model.solution import Optimum
from exactflow.reductions.assembly import Arcs, assemble, infinite, signed_arcs
from exactflow.reductions.base import Reduction, Statement


class ClosureReduction(Reduction[ClosureProblem]):
    def statement(self) -> Statement:
        return Statement("closure", nodes={"value": self.problem.values})

    def build(self) -> FlowProblem:
        return network(self.problem)

    def claim(self, optimum: Optimum) -> tuple[Exact, IndexArray]:
        return selection(self.problem, optimum.source_side)


def network(problem: ClosureProblem) -> FlowProblem:
    source, sink = len(problem.labels), len(problem.labels) + 1
    blocks = [
        Arcs(problem.tails, problem.heads, infinite(len(problem.tails))),
        signed_arcs(problem.values.scaled, problem.values.denominator, source, sink),
    ]
    return assemble(sink + 1, source, sink, blocks, problem.inputs)


def selection(problem: ClosureProblem, source_side: Mask) -> tuple[Exact, IndexArray]:
    """The value of the closed set that a cut stands for, and its nodes."""
    nodes = np.flatnonzero(source_side[: len(problem.labels)])
    return problem.values.unscale(total(problem.values.scaled[nodes])), nodes
