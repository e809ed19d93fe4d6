"""The answer to a maximum-flow problem: in columns, and in the user's own terms."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from exactflow.model.amounts import Amounts
from exactflow.model.arrays import ExactArray, IndexArray, Mask, exact_array, is_integral
from exactflow.model.network import FlowProblem, public_number
from exactflow.model.numbers import Exact, format_decimal

CutChoice: TypeAlias = Literal["smallest", "largest"]


@dataclass(frozen=True, eq=False)
class Optimum:
    """A maximum flow without cycles, and a minimum cut."""

    value: Exact
    """In the user's units."""
    flow: Amounts
    """Over the same denominator as the capacities."""
    source_side: Mask
    cut: CutChoice = "smallest"
    iterations: int = 0
    counts: Mapping[str, int] = field(default_factory=dict)
    """How often the run took each of its branches."""
    search_tree: IndexArray | None = None
    """The arcs by which a search of the residual network found the cut."""


@dataclass(frozen=True, eq=False)
class Unbounded:
    path: IndexArray
    """Infinite arcs, from the source to the sink."""


Answer: TypeAlias = Optimum | Unbounded


def cut_arcs(problem: FlowProblem, source_side: Mask) -> IndexArray:
    """The arcs that leave the source side."""
    return np.flatnonzero(source_side[problem.tails] & ~source_side[problem.heads])


def fractions(amounts: Amounts) -> tuple[Fraction, ...]:
    """Finite amounts, as the API hands them out."""
    zero, denominator = Fraction(0), amounts.denominator
    return tuple(
        Fraction(scaled, denominator) if scaled else zero for scaled in amounts.scaled.tolist()
    )


class Solution:
    """What `solve` returns. Arcs are named by their positions in `Network.arcs`.

    An unbounded solution has a `path` and no flow or cut; an optimal one has no `path`.
    """

    def __init__(self, problem: FlowProblem, answer: Answer) -> None:
        self._problem = problem
        self._optimum = answer if isinstance(answer, Optimum) else None
        self._path = tuple(answer.path.tolist()) if isinstance(answer, Unbounded) else ()

    @property
    def status(self) -> Literal["optimal", "unbounded"]:
        return "optimal" if self._optimum else "unbounded"

    @property
    def value(self) -> Fraction | float:
        """A `Fraction`, or `math.inf`."""
        return public_number(self._optimum.value if self._optimum else None)

    @property
    def iterations(self) -> int:
        return self._optimum.iterations if self._optimum else 0

    @property
    def path(self) -> tuple[int, ...]:
        return self._path

    @cached_property
    def flow(self) -> tuple[Fraction, ...]:
        return fractions(self._optimum.flow) if self._optimum else ()

    @property
    def flow_numerators(self) -> ExactArray:
        """A read-only array: arc i carries `flow_numerators[i] / flow_denominator`.

        Its dtype is int64 where sums of the entries are safe. Otherwise it holds Python's integers.
        """
        return self._flow_ratio[0]

    @property
    def flow_denominator(self) -> int:
        return self._flow_ratio[1]

    @cached_property
    def _flow_ratio(self) -> tuple[ExactArray, int]:
        flow = self._optimum.flow if self._optimum else Amounts.of([])
        numerators, denominator = flow.scaled.view(), flow.denominator
        if not is_integral(numerators):
            amounts = numerators.tolist()
            common = math.lcm(*{amount.denominator for amount in amounts})
            numerators = exact_array([x.numerator * (common // x.denominator) for x in amounts])
            denominator *= common
        numerators.flags.writeable = False
        return numerators, denominator

    @cached_property
    def source_side(self) -> frozenset[Hashable]:
        nodes = np.flatnonzero(self._optimum.source_side).tolist() if self._optimum else []
        return frozenset(self._problem.labels[node] for node in nodes)

    @cached_property
    def cut_arcs(self) -> tuple[int, ...]:
        if not self._optimum:
            return ()
        return tuple(cut_arcs(self._problem, self._optimum.source_side).tolist())

    def __repr__(self) -> str:
        value = self._optimum.value if self._optimum else None
        return f"<Solution: {self.status}, value {format_decimal(value)}>"
