"""Supplies and demands: a general flow whose arcs from the source and to the sink have limits."""

from __future__ import annotations

from exactflow.model.problems import SupplyProblem
from exactflow.reductions.base import Statement
from exactflow.reductions.general_flow import SplitReduction


class SupplyReduction(SplitReduction[SupplyProblem]):
    def statement(self) -> Statement:
        problem = self.problem
        limits = {"supply": problem.supplies, "demand": problem.demands}
        return Statement(
            "supply-flow",
            nodes={"capacity": problem.node_capacities, **limits},
            arcs={"capacity": problem.capacities, "undirected": problem.undirected},
            version=2,
        )
