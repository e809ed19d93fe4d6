"""Nested closures: the public function and its solution."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, Unpack

from exactflow.model.amounts import Amounts
from exactflow.model.arrays import sum_by
from exactflow.model.columns import COST, REVENUE
from exactflow.model.errors import InputError
from exactflow.model.graphs import Adjacency
from exactflow.model.numbers import Exact, FloatReading, to_exact
from exactflow.model.problems import NestedProblem
from exactflow.model.solution import Answer, fractions
from exactflow.model.wording import counted
from exactflow.reductions.base import Ratios
from exactflow.reductions.nested import NestedReduction
from exactflow.solving.closure import requirements
from exactflow.solving.display import Displayed
from exactflow.solving.options import SolveKeywords, SolveOptions
from exactflow.solving.pipeline import solve_reduction
from exactflow.solving.plain_data import Numbering, by_label
from exactflow.solving.table import Table


class Shell(NamedTuple):
    """The `nodes` that are chosen once the factor passes `factor`, and their totals."""

    factor: Fraction
    nodes: tuple[Hashable, ...]
    revenue: Fraction
    cost: Fraction


@dataclass(frozen=True, repr=False)
class NestedSolution(Displayed):
    """What `solve_nested` returns."""

    shells: tuple[Shell, ...]
    """By increasing factor. A shell at 0 is always chosen."""
    never: tuple[Hashable, ...]
    """The nodes that are in no shell."""

    def selected_at(self, factor: Any) -> frozenset[Hashable]:
        """The best closed set at a positive factor: the shells whose factor is lower."""
        return frozenset(node for shell in self._below(_factor(factor)) for node in shell.nodes)

    def value_at(self, factor: Any) -> Fraction:
        """What that set is worth at that factor."""
        exact = _factor(factor)
        return Fraction(sum(exact * shell.revenue - shell.cost for shell in self._below(exact)))

    def _below(self, factor: Exact) -> Iterator[Shell]:
        return (shell for shell in self.shells if shell.factor < factor)

    def __repr__(self) -> str:
        return f"<NestedSolution: {counted(len(self.shells), 'shell')}>"


def _factor(number: Any) -> Exact:
    exact = to_exact(number, "binary")
    if exact is None or exact <= 0:
        raise InputError("a factor must be positive and finite")
    return exact


def solve_nested(
    revenues: Mapping[Any, Any],
    costs: Mapping[Any, Any],
    precedences: Iterable[tuple[Hashable, Hashable]],
    *,
    floats: FloatReading = "binary",
    **options: Unpack[SolveKeywords],
) -> NestedSolution:
    """Find the best closed set at every factor λ > 0, where an item is worth λ·revenue − cost.

    An item that only one of `revenues` and `costs` names has 0 in the other. A precedence (a, b)
    says that a needs b. Between two shells' factors the set is the smallest best one, or with
    `cut="largest"` the largest. The other options are those of `solve`.

    Raises `InputError` for a bad or infinite number, a negative revenue, or an unknown item.

    >>> needs = [("ore", "rock"), ("poor ore", "rock"), ("poor ore", "sand")]
    >>> pits = solve_nested({"ore": 12, "poor ore": 2}, {"rock": 5, "sand": 3}, needs)
    >>> [(str(shell.factor), shell.nodes) for shell in pits.shells]
    [('5/12', ('ore', 'rock')), ('3/2', ('poor ore', 'sand'))]
    >>> print(pits.value_at(1))
    7
    """
    problem = nested_problem(revenues, costs, precedences, floats)
    reduction, answer = solve_shells(problem, SolveOptions(**options))
    return nested_solution(reduction)._showing(reduction, answer, partial(nested_table, reduction))


def nested_problem(
    revenues: Mapping[Any, Any],
    costs: Mapping[Any, Any],
    precedences: Iterable[tuple[Hashable, Hashable]],
    floats: FloatReading,
) -> NestedProblem:
    earned = by_label(revenues, "revenues", floats, REVENUE, signed=True)
    paid = by_label(costs, "costs", floats, COST, signed=True)
    if (negative := earned.amounts.scaled < 0).any():
        item = earned.labels[int(negative.argmax())]
        raise InputError(f"revenues[{item!r}]: a revenue cannot be negative; make it a cost")
    items = Numbering([*earned.labels, *paid.labels])
    money = items.spread(earned, "{}", 0), items.spread(paid, "{}", 0)
    return NestedProblem(items.labels, *money, *requirements(items.labels, precedences))


def solve_shells(problem: NestedProblem, options: SolveOptions) -> tuple[NestedReduction, Answer]:
    reduction = NestedReduction(problem, options.engine, options.cut)
    return reduction, solve_reduction(reduction, options)


def nested_solution(reduction: NestedReduction) -> NestedSolution:
    """For a reduction whose answer the checker has accepted."""
    labels, (factors, members) = reduction.problem.labels, reduction.shells
    revenues, costs = (
        fractions(Amounts.finite(sum_by(members, money.scaled, len(factors)), money.denominator))
        for money in reduction.money
    )
    by_shell = Adjacency(len(factors), members)
    nodes = [tuple(labels[v] for v in by_shell.arcs_from(shell)) for shell in range(len(factors))]
    shells = tuple(
        Shell(Fraction(factor), nodes[shell], revenues[shell], costs[shell])
        for shell, factor in enumerate(factors)
        if factor is not None
    )
    return NestedSolution(shells, nodes[-1] if len(shells) < len(factors) else ())


def nested_table(reduction: NestedReduction) -> Table:
    """Shells count from 1. The nodes that are never chosen come last, at an infinite factor."""
    problem, (factors, members) = reduction.problem, reduction.shells
    return {
        "node": problem.labels,
        "revenue": problem.revenues,
        "cost": problem.costs,
        "shell": (members + 1).tolist(),
        "factor": Ratios.of(factors).take(members),
    }
