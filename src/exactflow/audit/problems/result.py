"""What the audits of closures, matchings and schedules share."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, TypeVar

from exactflow.audit.claims import Claim
from exactflow.audit.findings import Finding, Judgement, Status, report_lines
from exactflow.audit.reference import optimum_of
from exactflow.audit.verdicts import Terms, judge, measure
from exactflow.model.network import public_number
from exactflow.model.numbers import Exact
from exactflow.model.solution import Answer

Solved = TypeVar("Solved")

_HEADLINES: dict[Status, str] = {
    "short": "the {} is not the best",
    "infeasible": "the {} is not allowed in this problem",
    "wrong cut": "the claimed cover is not a smallest cover",
}


@dataclass(frozen=True, repr=False)
class ProblemAudit(Judgement, Generic[Solved]):
    """How a selection, a matching or a schedule stands. It is true if `ok`; `str` is the report."""

    status: Status
    """The gravest status among the findings."""
    findings: tuple[Finding, ...]
    solution: Solved
    """A certified optimum, as the problem's own solving function returns it."""
    optimum: Fraction | float
    worth: Fraction | None
    """What the claim achieves, whether or not it is allowed."""
    shortfall: Fraction | float | None
    """How far an allowed claim is below the optimum."""
    tolerance: Fraction
    notes: tuple[str, ...]

    def __str__(self) -> str:
        worst = next(finding for finding in self.findings if finding.status == self.status)
        own = {status: words.format(worst.part) for status, words in _HEADLINES.items()}
        lines = report_lines(self.findings, self.optimum, self.tolerance, own)
        return "\n".join([*lines, *self._details(), *(f"note: {note}" for note in self.notes)])

    def _details(self) -> list[str]:
        return []


def audit_as_flow(
    terms: Terms, claim: Claim, answer: Answer, solution: Solved, tolerance: Exact | None
) -> ProblemAudit[Solved]:
    """Judge a claim that has been carried over to a network with the optimum of `answer`."""
    optimum = optimum_of(answer)
    verdict = judge(terms, claim, measure(terms.network, claim), optimum, tolerance)
    return ProblemAudit(
        verdict.status,
        tuple(verdict.findings),
        solution,
        public_number(optimum),
        verdict.flow_value,
        verdict.shortfall,
        verdict.tolerance,
        claim.notes,
    )
