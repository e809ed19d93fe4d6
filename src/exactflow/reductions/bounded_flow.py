"""Lower bounds on arcs, in two steps.

With its lower bound on every arc, some nodes have a surplus and others lack as much. A maximum
flow from the first to the second mends that, and gives a feasible flow, the *base*. The network
to solve is then the base's residual network. If that first flow falls short, its own network is
the one to solve: its minimum cut is a set that more must enter than can leave (Hoffman's theorem).
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from exactflow.approx.engines import get_engine
from exactflow.approx.flows import excesses, simplified
from exactflow.approx.scaling import exact_max_flow
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask, total
from exactflow.model.errors import InternalError
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact
from exactflow.model.problems import BoundedFlowProblem
from exactflow.model.solution import Optimum
from exactflow.reductions.assembly import Arcs, aligned, assemble, infinite, signed_arcs
from exactflow.reductions.base import Columns, Statement, Status
from exactflow.reductions.general_flow import SplitReduction, cut_nodes, exits, network, roles


class BoundedFlowReduction(SplitReduction[BoundedFlowProblem]):
    def statement(self) -> Statement:
        problem = self.problem
        limits = {"supply": problem.supplies, "demand": problem.demands}
        bounds = {"lower": problem.lowers, "capacity": problem.capacities}
        return Statement(
            "bounded-flow",
            nodes={"capacity": problem.node_capacities, **limits, "role": roles(problem)},
            arcs={**bounds, "undirected": problem.undirected},
            version=2,
        )

    def status(self) -> Status:
        return "infeasible" if self._base is None else "optimal"

    def hints(self) -> dict[str, Columns]:
        return {} if self._base is None else {"base": {"amount": self._base}}

    def build(self) -> FlowProblem:
        if self._base is None:
            return self._mending
        bounded = self._bounded
        capacities, lowers, base = aligned(bounded.capacities, self._lowers, self._base)
        blocks = [
            Arcs(bounded.tails, bounded.heads, _less(capacities, base)),
            Arcs(bounded.heads, bounded.tails, _less(base, lowers)),
        ]
        return assemble(len(bounded.labels), bounded.source, bounded.sink, blocks, bounded.inputs)

    def claim(self, optimum: Optimum) -> tuple[Exact, IndexArray]:
        side = optimum.source_side
        if self._base is None:
            shortfall = _total_supply(self._mending) - optimum.value
            return shortfall, np.flatnonzero(side[: len(self.problem.labels)])
        bounded, base = self._bounded, self._base
        taken = total(base.scaled[bounded.heads == bounded.sink])
        returned = total(base.scaled[bounded.tails == bounded.sink])
        return base.unscale(taken - returned) + optimum.value, cut_nodes(self.problem, side)

    def best_flow(self, optimum: Optimum) -> Amounts:
        """The flow on the arcs of the bounded network."""
        if self._base is None:
            raise InternalError("an infeasible problem has no flow")
        base, change = aligned(self._base, optimum.flow)
        forward, backward = np.split(change.scaled, 2)
        return Amounts.finite(simplified(base.scaled + forward - backward), base.denominator)

    @cached_property
    def _bounded(self) -> FlowProblem:
        problem, free = self.problem, network(self.problem)
        sources, sinks = np.flatnonzero(problem.is_source), np.flatnonzero(problem.is_sink)
        blocks = [
            Arcs(free.tails, free.heads, free.capacities),
            Arcs(exits(problem)[sources], free.source, infinite(len(sources))),
            Arcs(free.sink, sinks, infinite(len(sinks))),
        ]
        return assemble(len(free.labels), free.source, free.sink, blocks, free.inputs)

    @cached_property
    def _lowers(self) -> Amounts:
        """For every arc of the bounded network."""
        lowers = self.problem.lowers
        others = np.zeros(len(self._bounded.tails) - len(lowers), dtype=np.int64)
        return Amounts.finite(np.concatenate([lowers.scaled, others]), lowers.denominator)

    @cached_property
    def _mending(self) -> FlowProblem:
        """The network in which surpluses flow to the nodes that lack them."""
        bounded, lowers = self._bounded, self._lowers
        size, ends = len(bounded.labels), np.array([bounded.source, bounded.sink])
        surplus = excesses(size, bounded.tails, bounded.heads, lowers.scaled)
        blocks = [
            Arcs(bounded.tails, bounded.heads, _less(*aligned(bounded.capacities, lowers))),
            Arcs(ends, ends[::-1], infinite(2)),
            signed_arcs(surplus, lowers.denominator, size, size + 1),
        ]
        return assemble(size + 2, size, size + 1, blocks, bounded.inputs)

    @cached_property
    def _base(self) -> Amounts | None:
        mending = self._mending
        scaled = exact_max_flow(mending.instance, get_engine(self.engine))
        sent = mending.capacities.unscale(total(scaled[mending.tails == mending.source]))
        if sent < _total_supply(mending):
            return None
        added = Amounts.finite(scaled[: len(self._lowers)], mending.capacities.denominator)
        lowers, added = aligned(self._lowers, added)
        return Amounts.finite(simplified(lowers.scaled + added.scaled), lowers.denominator)


def _total_supply(mending: FlowProblem) -> Exact:
    capacities = mending.capacities
    return capacities.unscale(total(capacities.scaled[mending.tails == mending.source]))


def _less(limits: Amounts, amounts: Amounts) -> Amounts:
    """The difference of two aligned columns, of which only the first may be infinite."""
    difference = np.where(limits.infinite, 0, limits.scaled - amounts.scaled)
    return Amounts(simplified(difference), limits.infinite, limits.denominator)


def forced_rows(problem: BoundedFlowProblem, side: Mask) -> IndexArray:
    """The problem's arcs that must carry something into this side."""
    entering = ~side[exits(problem)[problem.tails]] & side[problem.heads]
    return np.flatnonzero(entering & problem.lowers.scaled.astype(bool))
