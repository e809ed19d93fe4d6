"""From any problem to its maximum-flow network, and from an optimum back to a claim."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from exactflow.model.arrays import IndexArray, indices
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact
from exactflow.model.problems import (
    ClosureProblem,
    GeneralFlowProblem,
    MatchingProblem,
    OverTimeProblem,
    Problem,
)
from exactflow.model.solution import Optimum
from exactflow.reductions import closure, general_flow, matching, over_time
from exactflow.reductions.layered_tree import layered_tree


@dataclass(frozen=True, eq=False)
class Reduction:
    problem: Problem
    network: FlowProblem

    def tree(self) -> IndexArray | None:
        """Parents (-1 at a root) of a tree that the network respects, if the problem has one."""
        return layered_tree(self.problem) if isinstance(self.problem, OverTimeProblem) else None

    def origins(self) -> IndexArray:
        """For each node of the network, the problem's node that it is a copy of, or -1."""
        count, nodes = len(self.problem.labels), np.arange(len(self.network.labels))
        if isinstance(self.problem, OverTimeProblem):
            return nodes % count
        origins = np.where(nodes < count, nodes, -1)
        if isinstance(self.problem, GeneralFlowProblem):
            origins[count + 2 :] = np.flatnonzero(~self.problem.node_capacities.infinite)
        return origins

    def claim(self, optimum: Optimum) -> tuple[Exact, IndexArray]:
        """A certificate's `value`, in the user's units, and its `chosen` nodes."""
        match self.problem:
            case ClosureProblem():
                return closure.selection(self.problem, optimum.source_side)
            case MatchingProblem():
                return optimum.value, matching.cover(self.problem, optimum.source_side)
            case GeneralFlowProblem():
                return optimum.value, general_flow.cut_nodes(self.problem, optimum.source_side)
            case _:
                return optimum.value, indices([])


def reduce(problem: Problem) -> Reduction:
    match problem:
        case FlowProblem():
            network = problem
        case GeneralFlowProblem():
            network = general_flow.network(problem)
        case ClosureProblem():
            network = closure.network(problem)
        case MatchingProblem():
            network = matching.network(problem)
        case OverTimeProblem():
            network = over_time.network(problem)
    return Reduction(problem, network)
