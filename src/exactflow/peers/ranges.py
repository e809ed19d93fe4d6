"""The numbers that a solver can hold, and the problem that it is therefore really given."""

from __future__ import annotations

import math
import sys
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, TypeAlias

from exactflow.audit.wording import arc_name, number
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import indices
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact, format_decimal, simplest

Arithmetic: TypeAlias = Literal["integer", "double", "decimal", "exact"]


class UnrepresentableError(Exception):
    """The input is outside a solver's number range, which is no fault of the solver's."""


@dataclass(frozen=True)
class NumberRange:
    integer_bits: int | None = None
    """It has integer arithmetic below 2 to this power: unlimited if `None`, and none if 0."""
    others: Arithmetic | None = None
    """How it takes all other finite numbers, if it does."""
    infinity: bool = False
    value_bits: int | None = None
    """In integer arithmetic, the optimum must be below 2 to this power."""

    def holds_as_integers(self, capacities: list[Exact]) -> bool:
        if self.integer_bits == 0 or any(value.denominator != 1 for value in capacities):
            return False
        return self.integer_bits is None or max(capacities, default=0) < 2**self.integer_bits


RANGES = {
    "exact": NumberRange(0, "exact", infinity=True),
    "decimal": NumberRange(0, "decimal"),
    "double": NumberRange(0, "double"),
    "int32": NumberRange(31, value_bits=31),
    "int64": NumberRange(63, value_bits=63),
}
"""The ranges that a user can name for a program or a function."""


@dataclass(frozen=True, eq=False)
class Given:
    """A problem in the numbers that a solver is handed."""

    problem: FlowProblem
    arithmetic: Arithmetic
    rounded: bool = False
    """Some capacity is not the original one."""

    def plain_arcs(self) -> list[tuple[int, int, int | float]]:
        """The arcs in Python's own `int` or `float`, as a library takes them."""
        problem, convert = self.problem, float if self.arithmetic == "double" else int
        columns = problem.tails.tolist(), problem.heads.tolist(), problem.capacities.tolist()
        return [
            (tail, head, math.inf if capacity is None else convert(capacity))
            for tail, head, capacity in zip(*columns, strict=True)
        ]


def give(problem: FlowProblem, numbers: NumberRange) -> Given:
    """Put the problem into the range, or raise `UnrepresentableError`."""
    capacities = problem.capacities.tolist()
    finite = [capacity for capacity in capacities if capacity is not None]

    def refuse(capacity: Exact | None, reason: str) -> UnrepresentableError:
        arc = arc_name(problem, capacities.index(capacity))
        return UnrepresentableError(f"the capacity {number(capacity)} of {arc}: {reason}")

    if len(finite) < len(capacities) and not numbers.infinity:
        raise refuse(None, "it takes only finite numbers")
    if numbers.holds_as_integers(finite):
        return Given(problem, "integer")
    if numbers.others is None:
        for capacity in finite:
            if capacity.denominator != 1:
                raise refuse(capacity, "it takes only integers")
        raise refuse(max(finite), f"its integers end below 2^{numbers.integer_bits}")
    if numbers.others == "decimal":
        for capacity in finite:
            if "/" in format_decimal(capacity):
                raise refuse(capacity, "no decimal is exact")
    if numbers.others != "double":
        return Given(problem, numbers.others)
    # Solvers add capacities up; NetworkX takes three times their total for infinity.
    if 4 * len(finite) * (largest := max(finite, default=0)) > int(sys.float_info.max):
        raise refuse(largest, "sums of such doubles overflow")
    if (smallest := min(filter(None, finite), default=1)) < Fraction(math.ulp(0.0)):
        raise refuse(smallest, "it is below every positive double")
    doubles = [value and simplest(Fraction(float(value))) for value in capacities]
    if doubles == capacities:
        return Given(problem, "double")
    return Given(replace(problem, capacities=Amounts.of(doubles), inputs=()), "double", True)


def merge_parallel(problem: FlowProblem) -> FlowProblem:
    """The same problem with no loop, and one arc for each ordered pair of nodes."""
    merged: dict[tuple[int, int], Exact | None] = {}
    columns = problem.tails.tolist(), problem.heads.tolist(), problem.capacities.tolist()
    for tail, head, capacity in zip(*columns, strict=True):
        if tail != head:
            before = merged.get((tail, head), 0)
            merged[tail, head] = None if before is None or capacity is None else before + capacity
    if len(merged) == len(problem.tails):
        return problem
    return replace(
        problem,
        tails=indices([tail for tail, _ in merged]),
        heads=indices([head for _, head in merged]),
        capacities=Amounts.of(list(merged.values())),
        inputs=(),
    )
