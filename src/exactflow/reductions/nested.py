"""Nested closures: the shells side by side, each a closure problem at its own factor.

The shells are a hint, which `shells.py` finds. A maximum flow that fills a shell's arcs at both
terminals proves that no part of it gains before its factor, and that no remainder loses after it.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from exactflow.approx.engines import get_engine
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, total
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact
from exactflow.model.problems import ClosureProblem, NestedProblem
from exactflow.model.solution import Optimum
from exactflow.reductions import closure
from exactflow.reductions.assembly import aligned
from exactflow.reductions.base import Columns, Ratios, Reduction, Statement
from exactflow.reductions.shells import Shells, find_shells, weights


class NestedReduction(Reduction[NestedProblem]):
    def statement(self) -> Statement:
        nodes = {"revenue": self.problem.revenues, "cost": self.problem.costs}
        return Statement("nested-closure", nodes=nodes, version=2)

    @cached_property
    def money(self) -> list[Amounts]:
        """The revenues and the costs, over one denominator."""
        return aligned(self.problem.revenues, self.problem.costs)

    @cached_property
    def shells(self) -> Shells:
        problem, (revenues, costs) = self.problem, self.money
        arcs = problem.tails, problem.heads
        return find_shells(revenues.scaled, costs.scaled, arcs, self.cut, get_engine(self.engine))

    def hints(self) -> dict[str, Columns]:
        factors, members = self.shells
        return {"shells": {"factor": Ratios.of(factors)}, "members": {"shell": members}}

    def build(self) -> FlowProblem:
        problem, (revenues, costs), (factors, members) = self.problem, self.money, self.shells
        # Without revenue, the factor of the shell that is never chosen makes no difference.
        scaled = weights(revenues.scaled, costs.scaled, [each or 0 for each in factors], members)
        inner = members[problem.tails] == members[problem.heads]
        values = Amounts.finite(scaled, costs.denominator)
        arcs = problem.tails[inner], problem.heads[inner]
        return closure.network(ClosureProblem(problem.labels, values, *arcs, problem.inputs))

    def claim(self, optimum: Optimum) -> tuple[Exact, IndexArray]:
        """The best closed set at the factor 1."""
        (revenues, costs), (factors, members) = self.money, self.shells
        nodes = np.flatnonzero(members < sum(each is not None and each < 1 for each in factors))
        return costs.unscale(total(revenues.scaled[nodes]) - total(costs.scaled[nodes])), nodes
