"""What a claimed flow does, in whole-array steps, and its passage through the proved rules."""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from exactflow.approx.flows import excesses, simplified, source_side
from exactflow.certificate.in_memory import insist, listed_network
from exactflow.model.amounts import Amounts, explodes
from exactflow.model.arrays import (
    NARROW_TOTAL,
    ExactArray,
    Mask,
    is_integral,
    listed,
    total,
)
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact, simplest
from exactflow.model.solution import cut_arcs
from exactflow_check.answer.in_memory import confirm_optimum


def times(values: ExactArray, factor: Exact) -> ExactArray:
    """The products, in an array whose sums cannot wrap."""
    if factor == 1:
        return values
    narrow = values.dtype != object and isinstance(factor, int)
    if narrow and max(total(abs(values)), 1) * factor < NARROW_TOTAL:
        return values * factor
    products: ExactArray = values.astype(object) * factor
    return products


def _in_units(amounts: Amounts, denominator: int) -> ExactArray:
    return times(amounts.scaled, simplest(Fraction(denominator, amounts.denominator)))


class MeasuredFlow:
    """Amounts are in units of 1 / `denominator`, which makes them integers wherever one can.

    Only the arcs that carry flow are measured. A flow in doubles has long numerators, and most of
    a network's arcs are spared them.
    """

    def __init__(self, problem: FlowProblem, flow: Amounts, cut: Mask | None = None) -> None:
        """A claimed `cut` saves the search for one, if it is a minimum cut."""
        self.problem, self.flow = problem, flow
        capacities, size = problem.capacities, len(problem.labels)
        self.denominator = math.lcm(capacities.denominator, flow.denominator)
        self._integral = is_integral(capacities.scaled) and is_integral(flow.scaled)
        if not self._integral or explodes(self.denominator, len(flow)):
            self.denominator, self._integral = 1, False
        self.arcs = arcs = np.flatnonzero(flow.scaled)
        self.amounts = _in_units(replace(flow, scaled=flow.scaled[arcs]), self.denominator)
        self.capacities = self.capacity_units(capacities.scaled[arcs])
        self.infinite = capacities.infinite[arcs]
        self.surplus = excesses(size, problem.tails[arcs], problem.heads[arcs], self.amounts)
        self.value: Exact = self.surplus.item(problem.sink)
        self.out_of_bounds = np.flatnonzero(
            (self.amounts < 0) | (~self.infinite & (self.amounts > self.capacities))
        )
        """Positions in `arcs`."""
        leaks = np.flatnonzero(self.surplus)
        self.leaks = leaks[(leaks != problem.source) & (leaks != problem.sink)]
        self.is_feasible = not len(self.out_of_bounds) and not len(self.leaks)
        self.cut = self._proving_cut(cut) if self.is_feasible else None
        self.is_maximum = self.cut is not None
        """Whether the proved rules have accepted this very flow, with `cut`."""

    @property
    def user_value(self) -> Exact:
        return simplest(Fraction(self.value, self.denominator))

    def capacity_units(self, scaled: ExactArray) -> ExactArray:
        """Turn numbers in the units of the problem's capacities into these."""
        return _in_units(replace(self.problem.capacities, scaled=scaled), self.denominator)

    def in_common_units(self) -> tuple[FlowProblem, ExactArray]:
        """The problem with its capacities in these units, and the flow on all of its arcs."""
        capacities = self.problem.capacities
        scaled = self.capacity_units(capacities.scaled)
        flow = _in_units(self.flow, self.denominator)
        if not self._integral:
            scaled, flow = simplified(scaled), simplified(flow)
        finer = Amounts(scaled, capacities.infinite, self.denominator)
        return replace(self.problem, capacities=finer), flow

    def _proving_cut(self, cut: Mask | None) -> Mask | None:
        problem, flow = self.in_common_units()
        if cut is None or not _is_cut_of(problem, cut, self.value):
            cut = source_side(problem.instance, flow)
            if cut[problem.sink]:
                return None
        insist(confirm_optimum, listed_network(problem), listed(flow), cut.tolist(), self.value)
        return cut


def _is_cut_of(problem: FlowProblem, side: Mask, capacity: Exact) -> bool:
    if not side[problem.source] or side[problem.sink]:
        return False
    arcs = cut_arcs(problem, side)
    finite = not problem.capacities.infinite[arcs].any()
    return finite and total(problem.capacities.scaled[arcs]) == capacity
