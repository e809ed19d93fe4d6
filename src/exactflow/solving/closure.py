"""Maximum closure: the public function and its solution."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Unpack

from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask, indices
from exactflow.model.errors import InputError, InternalError
from exactflow.model.numbers import Exact, FloatReading, format_decimal, to_exact
from exactflow.model.problems import ClosureProblem
from exactflow.model.rows import rows
from exactflow.model.solution import Unbounded
from exactflow.reductions.closure import selection
from exactflow.solving.options import SolveKeywords, SolveOptions
from exactflow.solving.pipeline import minimum_cut_only, solve_problem
from exactflow.solving.plain_data import Numbering, by_label
from exactflow.solving.table import Table, labelled


@dataclass(frozen=True, repr=False)
class ClosureSolution:
    """What `solve_closure` returns."""

    value: Fraction
    selected: frozenset[Hashable]
    """The smallest closed set of maximum value; with `cut="largest"`, the largest."""
    certified: bool
    """Whether the checker accepted the answer. It is false after `cut_only`."""

    def __repr__(self) -> str:
        return (
            f"<ClosureSolution: value {format_decimal(self.value)}, {len(self.selected)} selected"
            f"{'' if self.certified else ', uncertified'}>"
        )


def solve_closure(
    values: Mapping[Any, Any],
    precedences: Iterable[tuple[Hashable, Hashable]],
    *,
    cut_only: bool = False,
    floats: FloatReading = "binary",
    **options: Unpack[SolveKeywords],
) -> ClosureSolution:
    """Find a closed set of maximum total value.

    `values` maps each item to a signed number. A precedence (a, b) says that a needs b; they may
    form cycles. `cut_only` computes no flow, so nothing proves its answer. The other options are
    those of `solve`.
    """
    problem = closure_problem(values, precedences, floats)
    source_side, _ = closure_cut(problem, SolveOptions(**options), cut_only=cut_only)
    value, nodes = selection(problem, source_side)
    selected = frozenset(labelled(problem.labels, nodes))
    return ClosureSolution(Fraction(value), selected, certified=not cut_only)


def closure_problem(
    values: Mapping[Any, Any],
    precedences: Iterable[tuple[Hashable, Hashable]],
    floats: FloatReading,
) -> ClosureProblem:
    exact_values = finite_values(values, "values", floats)
    labels = list(exact_values)
    amounts = Amounts.of(list(exact_values.values()))
    return ClosureProblem(labels, amounts, *requirements(labels, precedences))


def finite_values(
    values: Mapping[Any, Any], name: str, floats: FloatReading
) -> dict[Hashable, Exact | None]:
    def finite(number: Any) -> Exact:
        exact = to_exact(number, floats)
        if exact is None:
            raise InputError("a value must be finite")
        return exact

    return by_label(values, name, finite)


def requirements(
    labels: Iterable[Hashable], precedences: Iterable[tuple[Hashable, Hashable]]
) -> tuple[IndexArray, IndexArray]:
    items = Numbering(labels)
    ends = [
        items.find(item, "a precedence names {}, which has no value")
        for row in rows(precedences, "precedence", "item", "the item it needs")
        for item in row
    ]
    return indices(ends[0::2]), indices(ends[1::2])


def closure_cut(
    problem: ClosureProblem, options: SolveOptions, *, cut_only: bool
) -> tuple[Mask, int]:
    """The source side of a minimum cut, and the count of iterations."""
    if cut_only and options.certificate is not None:
        raise InputError("a cut-only run computes no flow, so it cannot write a certificate")
    answer = (minimum_cut_only if cut_only else solve_problem)(problem, options)
    if isinstance(answer, Unbounded):
        raise InternalError("a closure problem came out as unbounded")
    return answer if isinstance(answer, tuple) else (answer.source_side, answer.iterations)


def closure_table(problem: ClosureProblem, source_side: Mask) -> Table:
    selected = source_side[: len(problem.labels)].tolist()
    return {"node": problem.labels, "value": problem.values, "selected": selected}
