"""The numbers that a solver can hold, and the problem that it is therefore really given."""

from __future__ import annotations

import math
import sys
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactflow.audit.general import labelled_network
from exactflow.audit.measuring import times
from exactflow.audit.wording import arc_name
from exactflow.model.amounts import Amounts
from exactflow.model.array_input import exact_amounts
from exactflow.model.arrays import Mask, exact_array, sum_by
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import format_decimal
from exactflow.model.problems import GeneralFlowProblem
from exactflow.model.wording import number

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

    def columns(self) -> tuple[list[int], list[int], list[int | float]]:
        """The tails, heads and capacities in Python's own `int` or `float`, as a library takes."""
        problem, capacities = self.problem, self.problem.capacities
        if self.arithmetic == "double":
            plain = nearest_doubles(capacities).tolist()
        else:
            plain = [math.inf if each is None else each for each in capacities.tolist()]
        return problem.tails.tolist(), problem.heads.tolist(), plain


def give(problem: FlowProblem, numbers: NumberRange) -> Given:
    """Put the problem into the range, or raise `UnrepresentableError`."""
    capacities = problem.capacities
    scaled, denominator = capacities.scaled, capacities.denominator

    def refuse(arcs: Mask, reason: str) -> UnrepresentableError:
        arc = int(arcs.argmax())
        capacity = f"the capacity {number(capacities[arc])} of {arc_name(problem, arc)}"
        return UnrepresentableError(f"{capacity}: {reason}")

    if capacities.infinite.any() and not numbers.infinity:
        raise refuse(capacities.infinite, "it takes only finite numbers")
    is_fraction = (scaled if denominator == 1 else scaled.astype(object)) % denominator != 0
    is_largest = scaled == scaled.max(initial=0)
    largest = (capacities[int(is_largest.argmax())] if len(scaled) else 0) or 0
    bits = numbers.integer_bits
    if bits != 0 and not is_fraction.any() and (bits is None or largest < 2**bits):
        return Given(problem, "integer")
    if numbers.others is None:
        if is_fraction.any():
            raise refuse(is_fraction, "it takes only integers")
        raise refuse(is_largest, f"its integers end below 2^{bits}")
    if numbers.others == "decimal" and is_fraction.any():
        spelt = map(format_decimal, capacities.tolist())
        if (is_ratio := np.array(["/" in each for each in spelt])).any():
            raise refuse(is_ratio, "no decimal is exact")
    if numbers.others != "double":
        return Given(problem, numbers.others)
    # Solvers add capacities up; NetworkX takes three times their total for infinity.
    if 4 * int((~capacities.infinite).sum()) * largest > int(sys.float_info.max):
        raise refuse(is_largest, "sums of such doubles overflow")
    is_smallest = (scaled == scaled[scaled != 0].min()) if scaled.any() else is_largest
    if largest and (capacities[int(is_smallest.argmax())] or 0) < Fraction(math.ulp(0.0)):
        raise refuse(is_smallest, "it is below every positive double")
    doubles = exact_amounts(nearest_doubles(capacities), "binary", str)
    if (times(doubles.scaled, denominator) == times(scaled, doubles.denominator)).all():
        return Given(problem, "double")
    return Given(replace(problem, capacities=doubles, inputs=()), "double", True)


def nearest_doubles(amounts: Amounts) -> NDArray[np.float64]:
    """The nearest double to each amount. Python's division of integers rounds only once."""
    scaled, denominator = amounts.scaled, amounts.denominator
    nearest = scaled if denominator == 1 else scaled.astype(object) / denominator
    return np.where(amounts.infinite, math.inf, nearest.astype(float))


def merge_parallel(problem: FlowProblem) -> FlowProblem:
    """The same problem with no loop, and one arc for each ordered pair of nodes."""
    arcs, capacities = np.flatnonzero(problem.tails != problem.heads), problem.capacities
    pairs = problem.tails[arcs] * len(problem.labels) + problem.heads[arcs]
    _, first, groups = np.unique(pairs, return_index=True, return_inverse=True)
    if len(first) == len(problem.tails):
        return problem
    infinite = np.zeros(len(first), dtype=bool)
    infinite[groups[capacities.infinite[arcs]]] = True
    sums = sum_by(groups, capacities.scaled[arcs], len(first))
    sums[infinite] = 0
    order = np.argsort(first)
    return replace(
        problem,
        tails=problem.tails[arcs[first[order]]],
        heads=problem.heads[arcs[first[order]]],
        capacities=Amounts(sums, infinite, capacities.denominator).take(order),
        inputs=(),
    )


def as_plain_network(problem: GeneralFlowProblem) -> FlowProblem:
    """Its reduction, with each terminal's added arc cut down to all that the terminal can pass.

    Most solvers take no infinite capacity, and the user gave none here.
    """
    plain = labelled_network(problem)
    size, capacities = len(plain.labels), plain.capacities
    scaled, infinite = capacities.scaled.astype(object), capacities.infinite.copy()
    for added, terminals, ends in (
        (plain.tails == plain.source, plain.heads, plain.tails),
        (plain.heads == plain.sink, plain.tails, plain.heads),
    ):
        infinite[added] = np.isin(terminals[added], ends[capacities.infinite])
        totals = sum_by(ends, capacities.scaled.astype(object), size)
        scaled[added] = np.where(infinite[added], 0, totals[terminals[added]])
    bounded = replace(capacities, scaled=exact_array(scaled), infinite=infinite)
    return replace(plain, capacities=bounded)
