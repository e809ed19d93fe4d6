"""The solution of a plain network, in the user's own terms."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator
from fractions import Fraction
from functools import cached_property, partial
from typing import Literal, NamedTuple

import numpy as np

from exactflow.model.amounts import Amounts
from exactflow.model.arrays import ExactArray, exact_array, is_integral
from exactflow.model.network import FlowProblem, public_number
from exactflow.model.numbers import format_decimal
from exactflow.model.solution import Answer, Optimum, Unbounded, cut_arcs, fractions
from exactflow.reductions.reduction import reduce
from exactflow.solving.cuts import Membership, MinimumCuts, memberships
from exactflow.solving.display import Displayed
from exactflow.solving.paths import flow_paths
from exactflow.solving.table import Table, labelled, marked


class FlowPath(NamedTuple):
    """`amount` runs along the `arcs`, which are positions in `Network.arcs`."""

    amount: Fraction | float
    arcs: tuple[int, ...]


class Solution(Displayed):
    """What `solve` returns. Arcs are named by their positions in `Network.arcs`.

    An unbounded solution has a `path` and no flow or cut; an optimal one has no `path`.

    >>> from exactflow import Network, solve
    >>> solution = solve(Network([("s", "a", 3), ("a", "t", 2), ("s", "t", 1)], "s", "t"))
    >>> print(solution.value, sorted(solution.source_side), solution.cut_arcs)
    3 ['a', 's'] (1, 2)
    """

    def __init__(self, problem: FlowProblem, answer: Answer) -> None:
        self._problem, self._answer = problem, answer
        self._showing(reduce(problem), answer, partial(flow_table, problem, answer))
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

    def paths(self) -> Iterator[FlowPath]:
        """The flow as paths from the source to the sink: lazily, and no more than there are arcs.

        An unbounded solution gives its one infinite path.

        >>> from exactflow import Network, solve
        >>> list(solve(Network([("s", "a", 3), ("a", "t", 2)], "s", "t")).paths())
        [FlowPath(amount=Fraction(2, 1), arcs=(0, 1))]
        """
        for amount, arcs in flow_paths(self._problem, self._answer):
            yield FlowPath(public_number(amount), tuple(arcs))

    def minimum_cuts(self) -> Iterator[frozenset[Hashable]]:
        """The source side of every minimum cut, lazily, each once the checker has accepted it.

        The smallest comes first and the largest last. There can be exponentially many.

        >>> from exactflow import Network, solve
        >>> solution = solve(Network([("s", "a", 2), ("a", "t", 2)], "s", "t"))
        >>> [sorted(side) for side in solution.minimum_cuts()]
        [['s'], ['a', 's']]
        >>> solution.cut_is_unique, solution.cut_membership, solution.bottlenecks
        (False, ('some', 'some'), ())
        """
        for side in self._cuts.sides() if self._cuts else ():
            yield frozenset(marked(self._problem.labels, side))

    @property
    def cut_is_unique(self) -> bool:
        """Whether exactly one source side is minimum."""
        return self._cuts is not None and self._cuts.is_unique

    @cached_property
    def cut_membership(self) -> tuple[Membership, ...]:
        """For each arc, whether it leaves "every", "some" or "none" of the minimum cuts."""
        return tuple(memberships(self._cuts.in_every(), self._cuts.in_some())) if self._cuts else ()

    @cached_property
    def bottlenecks(self) -> tuple[int, ...]:
        """The arcs on which more capacity alone would raise the flow: those in every cut."""
        return tuple(np.flatnonzero(self._cuts.in_every()).tolist()) if self._cuts else ()

    @cached_property
    def _cuts(self) -> MinimumCuts | None:
        return MinimumCuts(self._problem, self._optimum) if self._optimum else None

    def __repr__(self) -> str:
        value = self._optimum.value if self._optimum else None
        return f"<Solution: {self.status}, value {format_decimal(value)}>"


def flow_table(problem: FlowProblem, answer: Answer) -> Table:
    """Every arc, or only the steps of an infinite path."""
    arcs = answer.path if isinstance(answer, Unbounded) else np.arange(len(problem.tails))
    capacities, in_cut = problem.capacities.take(arcs), np.zeros(len(arcs), dtype=bool)
    if isinstance(answer, Optimum):
        in_cut[cut_arcs(problem, answer.source_side)] = True
    return {
        "from": labelled(problem.labels, problem.tails[arcs]),
        "to": labelled(problem.labels, problem.heads[arcs]),
        "capacity": capacities,
        "flow": answer.flow if isinstance(answer, Optimum) else capacities,
        "in_cut": in_cut.tolist(),
    }
