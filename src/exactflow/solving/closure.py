"""Maximum closure: the public function and its solution."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, Unpack

import numpy as np

from exactflow.model.arrays import IndexArray, Mask
from exactflow.model.columns import DEPENDENT, REQUIRED, VALUE
from exactflow.model.errors import InputError, InternalError
from exactflow.model.frames import is_frame, label_columns, read_frame
from exactflow.model.numbers import FloatReading, format_decimal
from exactflow.model.problems import ClosureProblem
from exactflow.model.solution import Optimum, Unbounded
from exactflow.reductions.closure import selection
from exactflow.reductions.reduction import reduce
from exactflow.solving.display import Displayed
from exactflow.solving.options import SolveKeywords, SolveOptions
from exactflow.solving.pipeline import minimum_cut_only, solve_problem
from exactflow.solving.plain_data import Numbering, by_label, pairs
from exactflow.solving.table import Table, labelled


@dataclass(frozen=True, repr=False)
class ClosureSolution(Displayed):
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
    those of `solve`. Series and DataFrames serve as mappings and as rows.

    Raises `InputError` for a value that is no finite number, or a precedence on an unknown item.

    >>> solve_closure({"ore": 7, "rock": -4, "dust": -1}, [("ore", "rock")])
    <ClosureSolution: value 3, 2 selected>
    """
    problem = closure_problem(values, precedences, floats)
    source_side, optimum = _closure_answer(problem, SolveOptions(**options), cut_only)
    value, nodes = selection(problem, source_side)
    selected = frozenset(labelled(problem.labels, nodes))
    solution = ClosureSolution(Fraction(value), selected, certified=not cut_only)
    proof = optimum if isinstance(optimum, Optimum) else None
    return solution._showing(reduce(problem), proof, partial(closure_table, problem, source_side))


def closure_problem(
    values: Mapping[Any, Any],
    precedences: Iterable[tuple[Hashable, Hashable]],
    floats: FloatReading,
) -> ClosureProblem:
    labels, amounts = by_label(values, "values", floats, VALUE, signed=True)
    return ClosureProblem(labels, amounts, *requirements(labels, precedences))


def requirements(
    labels: Iterable[Hashable], precedences: Iterable[tuple[Hashable, Hashable]]
) -> tuple[IndexArray, IndexArray]:
    items, unknown = Numbering(labels), "a precedence names {}, which has no value"
    if not is_frame(precedences):
        tails, heads = pairs(precedences, "precedence", "item", "the item it needs")
        return items.find(tails, unknown), items.find(heads, unknown)
    read = read_frame(precedences, [DEPENDENT, REQUIRED])
    needing = items.find(label_columns(read, DEPENDENT.meaning)[0], unknown)
    del read[DEPENDENT.meaning]
    # In a column of requirements, an empty cell is no requirement.
    rows = np.concatenate([np.flatnonzero(needed.notna()) for needed in read.values()])
    heads = [label for needed in read.values() for label in needed.dropna().tolist()]
    return needing[rows], items.find(heads, unknown)


def closure_cut(
    problem: ClosureProblem, options: SolveOptions, *, cut_only: bool
) -> tuple[Mask, int]:
    """The source side of a minimum cut, and the count of iterations."""
    source_side, proof = _closure_answer(problem, options, cut_only)
    return source_side, proof.iterations if isinstance(proof, Optimum) else proof


def _closure_answer(
    problem: ClosureProblem, options: SolveOptions, cut_only: bool
) -> tuple[Mask, Optimum | int]:
    """The source side with its optimum, or after `cut_only` with the count of iterations."""
    if cut_only and options.certificate is not None:
        raise InputError("a cut-only run computes no flow, so it cannot write a certificate")
    answer = (minimum_cut_only if cut_only else solve_problem)(problem, options)
    if isinstance(answer, Unbounded):
        raise InternalError("a closure problem came out as unbounded")
    return answer if isinstance(answer, tuple) else (answer.source_side, answer)


def closure_table(problem: ClosureProblem, source_side: Mask) -> Table:
    selected = source_side[: len(problem.labels)].tolist()
    return {"node": problem.labels, "value": problem.values, "selected": selected}
