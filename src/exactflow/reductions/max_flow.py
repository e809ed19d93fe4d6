"""A plain maximum-flow problem is its own network."""

from __future__ import annotations

from exactflow.model.network import FlowProblem
from exactflow.reductions.base import Reduction, Statement


class MaxFlowReduction(Reduction[FlowProblem]):
    def statement(self) -> Statement:
        problem = self.problem
        terminals = {"source": problem.source, "sink": problem.sink}
        return Statement("max-flow", terminals, arcs={"capacity": problem.capacities})

    def build(self) -> FlowProblem:
        return self.problem
