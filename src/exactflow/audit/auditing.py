"""Audit one claim: match it, repair it, and judge it by the certified optimum."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exactflow.audit.claims import Claim, match_claim
from exactflow.audit.repair import Repair, repair
from exactflow.audit.results import state_result
from exactflow.audit.tolerance import read_tolerance
from exactflow.audit.verdicts import Finding, Status, Step, judge
from exactflow.audit.wording import gap, number
from exactflow.formats.text.decoding import FilePath
from exactflow.model.errors import InputError
from exactflow.model.network import FlowProblem, Network, problem_of
from exactflow.model.numbers import Exact, FloatReading
from exactflow.model.problems import Problem
from exactflow.model.solution import Answer, Solution
from exactflow.model.wording import counted
from exactflow.solving.options import SolveOptions
from exactflow.solving.pipeline import infinite_path, solve_problem

_HEADLINES: dict[Status, str] = {
    "exact": "the claim is exactly right",
    "rounding": "the claim is not exact, but every error is within the tolerance",
    "short": "the flow is not a maximum flow",
    "infeasible": "the claim is not a flow in this network",
    "wrong value": "the claimed value is not the optimum",
    "wrong cut": "the claimed cut is not a minimum cut",
}


@dataclass(frozen=True, repr=False)
class Audit:
    """How a claim stands. Arcs are named by their positions; `str` gives the report in words."""

    status: Status
    """The gravest status among the findings."""
    findings: tuple[Finding, ...]
    solution: Solution
    """The certified answer. If a flow was claimed, it was reached from that flow."""
    tolerance: Fraction
    """The relative tolerance that was applied."""
    flow_value: Fraction | None
    shortfall: Fraction | float | None
    augmenting_path: tuple[Step, ...]
    worst_arcs: tuple[tuple[int, Fraction], ...]
    """(arc, flow above its capacity), which is negative for a flow below 0."""
    worst_nodes: tuple[tuple[Hashable, Fraction], ...]
    """(label, inflow less outflow)."""
    cut_capacity: Fraction | float | None
    repair: Repair | None
    notes: tuple[str, ...]

    @property
    def ok(self) -> bool:
        """Whether the claim is exact, or off by rounding only."""
        return self.status in ("exact", "rounding")

    def __bool__(self) -> bool:
        # Otherwise `assert audit_claim(...)` could never fail.
        return self.ok

    def __repr__(self) -> str:
        return f"<Audit: {self.status}>"

    def __str__(self) -> str:
        lines = [f"{self.status}: {_HEADLINES[self.status]}"]
        lines += [f"  [{finding.status}] {finding.message}" for finding in self.findings]
        lines.append(f"certified optimum: {number(self.solution.value)}")
        if self.status != "exact":
            lines.append(f"relative tolerance: {number(self.tolerance, digits=3)}")
        if self.repair and self.repair.changed_arcs:
            lines.append(
                f"repair: changed {counted(self.repair.changed_arcs, 'arc')}, by at most"
                f" {gap(self.repair.largest_change)} and by {gap(self.repair.total_change)} in all"
            )
        return "\n".join(lines + [f"note: {note}" for note in self.notes])


def audit_claim(
    network: Network,
    result: Any = None,
    *,
    value: Any = None,
    flow: Any = None,
    cut: Any = None,
    tolerance: Any = None,
    floats: FloatReading = "binary",
    zero_based: bool = False,
    certificate: FilePath | None = None,
) -> Audit:
    """Judge another solver's answer in exact arithmetic, and repair its flow.

    Give either `result` (what NetworkX, SciPy, igraph or OR-Tools returned, or the path of a
    solution file), or any of `value`, `flow` and `cut` (the source side). Errors within the
    relative `tolerance` are reported as rounding. `zero_based` adds 1 to the result's node ids.
    """
    problem = problem_of(network)
    limit = read_tolerance(tolerance)
    if result is None:
        result = {"value": value, "flow": flow, "cut": cut}
    elif not (value is None and flow is None and cut is None):
        raise InputError("give either a result, or any of value, flow and cut")
    claim = match_claim(problem, state_result(problem, result, floats), zero_based=zero_based)
    return audit_problem(problem, claim, limit, certificate)[0]


def audit_problem(
    problem: FlowProblem,
    claim: Claim,
    tolerance: Exact | None,
    certificate: FilePath | None,
) -> tuple[Audit, Answer]:
    answer: Answer
    if claim.flow is None or infinite_path(problem):
        answer, distance = certified_answer(problem, certificate), None
    else:
        answer, distance = repair(problem, claim.flow, certificate)
    verdict = judge(problem, claim, answer, tolerance)
    audit = Audit(
        verdict.status,
        tuple(verdict.findings),
        Solution(problem, answer),
        verdict.tolerance,
        verdict.flow_value,
        verdict.shortfall,
        verdict.augmenting_path,
        verdict.worst_arcs,
        verdict.worst_nodes,
        verdict.cut_capacity,
        distance,
        claim.notes,
    )
    return audit, answer


def certified_answer(problem: Problem, certificate: FilePath | None = None) -> Answer:
    """An answer that the checker has accepted, by the quicker of the two methods."""
    return solve_problem(problem, SolveOptions(method="scaling", certificate=certificate))
