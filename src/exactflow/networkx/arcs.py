"""A graph's arcs, made exact once and then solved for any terminals."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import compress, count
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from exactflow.model.amounts import Amounts
from exactflow.model.array_input import exact_amounts
from exactflow.model.arrays import indices, is_integral
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact, to_exact
from exactflow.model.solution import CutChoice, Optimum
from exactflow.networkx.number_types import NumberType, usable
from exactflow.solving.options import SolveOptions
from exactflow.solving.pipeline import solve_problem
from exactflow.solving.small import SmallNetwork

_FEW_ARCS = 4_000
"""Up to here lists, which are built once for all calls, are quicker than arrays and OR-Tools."""
_FEW_PATHS = 64
"""A cutoff of so few units is reached after as few searches, in a network of any size."""
_UNBOUNDED = "Infinite capacity path, flow unbounded above."


class Flow(NamedTuple):
    """In units of the capacities' common denominator."""

    value: Exact
    amounts: Sequence[Exact]
    source_side: Iterable[int]


class Arcs:
    def __init__(
        self, nodes: Iterable[Hashable], arcs: list[tuple[Hashable, Hashable, Any]]
    ) -> None:
        """No capacity is negative, and an infinite one is `math.inf`."""
        self.nodes = list(nodes)
        self._number = number = dict(zip(self.nodes, count()))
        self._tails = [number[tail] for tail, _, _ in arcs]
        self._heads = [number[head] for _, head, _ in arcs]
        self._given = [capacity for _, _, capacity in arcs]
        self._type = NumberType(self._given)
        self._capacities = exact_amounts(
            self._given, "binary", lambda arc: f"the edge {arcs[arc][:2]!r}"
        )
        self._bounds = self._capacities.numerators()
        self._integral = is_integral(self._capacities.scaled)

    def solve(
        self, source: Hashable, sink: Hashable, *, cut: CutChoice = "smallest", cutoff: Any = None
    ) -> Flow:
        ends = self._number[source], self._number[sink]
        limit = None if cutoff is None else to_exact(usable(cutoff))
        if limit is not None:
            # On the grid of the capacities, so that integers give integers.
            limit = math.ceil(limit * self._capacities.denominator)
        is_small = len(self._tails) <= _FEW_ARCS or (limit is not None and limit <= _FEW_PATHS)
        if not (is_small and self._integral):
            return self._solve_in_arrays(*ends, cut, limit)
        if self._lists.infinite_path(*ends):
            raise nx.NetworkXUnbounded(_UNBOUNDED)
        return Flow(*self._lists.solve(*ends, cut, limit))

    def value(self, flow: Flow) -> Any:
        return self._type(self._capacities.unscale(flow.value))

    def carried(self, flow: Flow) -> Iterator[tuple[int, Any]]:
        """Each arc with flow, and its very capacity if it is full, and otherwise less than that."""
        unscale = self._capacities.unscale
        for arc in compress(range(len(self._tails)), flow.amounts):
            amount, bound = flow.amounts[arc], self._bounds[arc]
            if amount == bound:
                yield arc, self._given[arc]
            elif bound is None:
                yield arc, self._type(unscale(amount))
            else:
                yield arc, self._type.below(unscale(amount), self._given[arc], unscale(bound))

    @cached_property
    def _lists(self) -> SmallNetwork:
        return SmallNetwork(len(self.nodes), self._tails, self._heads, self._bounds)

    @cached_property
    def _arrays(self) -> FlowProblem:
        scaled = replace(self._capacities, denominator=1)
        return FlowProblem(self.nodes, 0, 1, indices(self._tails), indices(self._heads), scaled)

    def _solve_in_arrays(self, source: int, sink: int, cut: CutChoice, limit: int | None) -> Flow:
        problem = replace(self._arrays, source=source, sink=sink)
        flow = _solved(problem, cut)
        if limit is None or flow.value <= limit:
            return flow
        tapped = FlowProblem(
            [*self.nodes, "tap"],
            len(self.nodes),
            sink,
            np.append(problem.tails, len(self.nodes)),
            np.append(problem.heads, source),
            Amounts.of([*self._bounds, limit]),
        )
        return _solved(tapped, cut)


def _solved(problem: FlowProblem, cut: CutChoice) -> Flow:
    answer = solve_problem(problem, SolveOptions(method="scaling", cut=cut))
    if not isinstance(answer, Optimum):
        raise nx.NetworkXUnbounded(_UNBOUNDED)
    amounts: list[Any] = answer.flow.tolist()
    return Flow(answer.value, amounts, np.flatnonzero(answer.source_side).tolist())
