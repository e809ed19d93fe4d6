"""Audit a set that claims to be a maximum closure, such as another program's pit."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from exactflow.audit import shapes
from exactflow.audit.claims import Claim, members
from exactflow.audit.findings import Finding, Yardstick, gravest
from exactflow.audit.measuring import MeasuredFlow
from exactflow.audit.nodes import Nodes
from exactflow.audit.problems.result import ProblemAudit
from exactflow.audit.reference import certified_answer
from exactflow.audit.tolerance import read_tolerance
from exactflow.audit.wording import MOST_NAMED, first_few, name
from exactflow.formats.options import DEFAULTS, ReadOptions
from exactflow.formats.solutions.selections import StatedSelection, read_selection
from exactflow.formats.solutions.stated import added_value, stated_value
from exactflow.formats.text.decoding import FilePath
from exactflow.model.arrays import Mask
from exactflow.model.errors import InternalError
from exactflow.model.graphs import reachable
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact, FloatReading
from exactflow.model.problems import ClosureProblem
from exactflow.model.solution import Optimum
from exactflow.model.wording import counted
from exactflow.reductions.closure import network, selection
from exactflow.reductions.reduction import reduce
from exactflow.solving.closure import ClosureSolution, closure_problem, closure_table
from exactflow.solving.table import labelled


@dataclass(frozen=True, repr=False)
class ClosureAudit(ProblemAudit[ClosureSolution]):
    """Its `solution` is the best set nearest to the claim: the claim, less `extra`, with `missing`.

    So a set that differs from ours, and is worth as much, has neither.
    """

    unmet: tuple[tuple[Hashable, Hashable], ...]
    """Each (a, b) in which the chosen a needs b, and b is not chosen."""
    extra: tuple[Hashable, ...]
    """The chosen nodes that are in no best set."""
    missing: tuple[Hashable, ...]
    """The nodes that a best set must add, if it keeps all the other chosen ones."""

    def _details(self) -> list[str]:
        return [
            f"to be best, {verb} {counted(len(nodes), 'node')}:"
            f" {first_few([name(node) for node in nodes[:MOST_NAMED]], len(nodes))}"
            for verb, nodes in (("drop", self.extra), ("add", self.missing))
            if nodes
        ]


def audit_closure(
    values: Mapping[Any, Any],
    precedences: Iterable[tuple[Hashable, Hashable]],
    selected: Any,
    *,
    value: Any = None,
    tolerance: Any = None,
    floats: FloatReading = "binary",
    certificate: FilePath | None = None,
) -> ClosureAudit:
    """Judge a set: is it closed, what is it worth, and how does it differ from a best one?

    Parameters
    ----------
    values, precedences : the problem, as for `solve_closure`.
    selected : the chosen nodes, a Series of truth values by node, a `ClosureSolution`, or the path
        of a list or a table.
    value : the optimum that the other solver claims, if it is to be judged too.
    tolerance, floats, certificate : as for `audit_claim`.

    Raises `InputError` for a problem or a claim that cannot be read.

    >>> values, needs = {"ore": 5, "cover": -2, "waste": -1}, [("ore", "cover")]
    >>> audit = audit_closure(values, needs, ["ore", "cover", "waste"])
    >>> audit.status, audit.worth, audit.shortfall, audit.extra
    ('short', Fraction(2, 1), Fraction(1, 1), ('waste',))
    """
    problem, limit = closure_problem(values, precedences, floats), read_tolerance(tolerance)
    if isinstance(selected, str | os.PathLike):
        stated = read_stated(problem, selected, DEFAULTS)
    elif isinstance(selected, ClosureSolution):
        stated = StatedSelection("label", list(selected.selected))
        stated.value = stated_value(selected.value, floats)
    else:
        listing = "a selection lists the chosen nodes"
        stated = StatedSelection("label", shapes.read_nodes(selected, problem.labels, listing))
    stated.value = added_value(stated.value, value, floats)
    return judge_selection(problem, stated, limit, certificate)


def read_stated(problem: ClosureProblem, path: FilePath, options: ReadOptions) -> StatedSelection:
    numbered = all(str(label).isdigit() for label in problem.labels)
    return read_selection(path, options, numbered=numbered)


def judge_selection(
    problem: ClosureProblem,
    stated: StatedSelection,
    tolerance: Exact | None,
    certificate: FilePath | None,
    *,
    zero_based: bool = False,
) -> ClosureAudit:
    labels, values = problem.labels, problem.values
    chosen, strangers = members(
        stated.chosen, Nodes(labels, stated.naming, zero_based), len(labels)
    )
    answer = certified_answer(problem, certificate)
    if not isinstance(answer, Optimum):
        raise InternalError("a closure problem came out as unbounded")
    best = _nearest_best(network(problem), answer, chosen)
    optimum, worth = selection(problem, best)[0], selection(problem, chosen)[0]

    claim = Claim.of(stated.value, None, stated.notes)
    yardstick = Yardstick(optimum, values, values.denominator, tolerance, whole=claim.whole)
    findings = [] if claim.value is None else [yardstick.judge_value(claim.value)]
    broken = np.flatnonzero(chosen[problem.tails] & ~chosen[problem.heads])
    ends = (labelled(labels, end[broken]) for end in (problem.tails, problem.heads))
    unmet = tuple(dict.fromkeys(zip(*ends, strict=True)))
    status, words = yardstick.compare(yardstick.units(worth), "short")
    if strangers:
        message = f"the selection is malformed: {first_few(strangers)}"
        findings.append(Finding("selection", "infeasible", message))
    if unmet:
        needs = [f"{name(node)} needs {name(other)}" for node, other in unmet[:MOST_NAMED]]
        message = f"the selection is not closed: {first_few(needs, len(unmet))}"
        findings.append(Finding("selection", "infeasible", f"{message}. It is worth {words}"))
    elif not strangers:
        size = counted(int(chosen.sum()), "node")
        message = f"the selection of {size} is closed, and is worth {words}"
        findings.append(Finding("selection", status, message))
    solution = ClosureSolution(
        Fraction(optimum), frozenset(labelled(labels, np.flatnonzero(best))), certified=True
    )._showing(reduce(problem), None, partial(closure_table, problem, best))
    return ClosureAudit(
        gravest(findings),
        tuple(findings),
        solution,
        Fraction(optimum),
        Fraction(worth),
        None if strangers or unmet else Fraction(optimum - worth),
        Fraction(yardstick.tolerance.relative),
        claim.notes,
        unmet,
        tuple(labelled(labels, np.flatnonzero(chosen & ~best))),
        tuple(labelled(labels, np.flatnonzero(best & ~chosen))),
    )


def _nearest_best(plain: FlowProblem, optimum: Optimum, chosen: Mask) -> Mask:
    """The smallest best set that has every chosen node which any best set has.

    The best sets are those that no arc leaves in the residual network of a maximum flow. So a node
    is in none exactly if it reaches the sink there.
    """
    size, capacities, flow = len(plain.labels), plain.capacities, optimum.flow.scaled
    along, against = capacities.infinite | (flow < capacities.scaled), flow != 0
    tails = np.concatenate([plain.tails[along], plain.heads[against]])
    heads = np.concatenate([plain.heads[along], plain.tails[against]])
    kept = np.flatnonzero(chosen & ~reachable(size, heads, tails, plain.sink)[: len(chosen)])
    tails, heads = np.append(tails, np.full(len(kept), plain.source)), np.append(heads, kept)
    side = reachable(size, tails, heads, plain.source)
    # The rules have accepted the optimum's own cut. Any other goes to them now.
    is_new = not np.array_equal(side, optimum.source_side)
    if is_new and MeasuredFlow(plain, optimum.flow, side).cut is not side:
        raise InternalError("the set that the audit found best is no minimum cut")
    return side[: len(chosen)]
