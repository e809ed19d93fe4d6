"""Audit one claim about a maximum flow: match it, and judge it by the certified optimum."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, cast

from exactflow.audit.claims import Claim, match_claim
from exactflow.audit.findings import Finding, Judgement, Status, report_lines
from exactflow.audit.reference import Reference
from exactflow.audit.repair import Repair
from exactflow.audit.results import state_result
from exactflow.audit.tolerance import read_tolerance
from exactflow.audit.verdicts import Step, Terms, judge, measure
from exactflow.audit.wording import gap
from exactflow.formats.text.decoding import FilePath
from exactflow.model.errors import InputError
from exactflow.model.network import FlowProblem, Network, problem_of, public_number
from exactflow.model.numbers import Exact, FloatReading
from exactflow.model.wording import counted
from exactflow.solving.solution import Solution


@dataclass(frozen=True, repr=False)
class Audit(Judgement):
    """How a claim stands. It is true if `ok`, and `str` gives the report in words.

    Arcs are named by their positions. `solution` and `repair` are worked out when first read.
    """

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
    optimum: Fraction | float
    """The value of `solution`, which is known without it."""

    def __str__(self) -> str:
        lines = report_lines(self.findings, self.optimum, self.tolerance)
        if self.repair and self.repair.changed_arcs:
            lines.append(
                f"repair: changed {counted(self.repair.changed_arcs, 'arc')}, by at most"
                f" {gap(self.repair.largest_change)} and by {gap(self.repair.total_change)} in all"
            )
        return "\n".join(lines + [f"note: {note}" for note in self.notes])


class _WhenAsked:
    """Lets a dataclass's field be given as a function, which is called when it is first read."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        if instance is None:
            return self
        if callable(held := vars(instance)[self._name]):
            held = vars(instance)[self._name] = held()
        return held

    def __set__(self, instance: object, value: object) -> None:
        vars(instance)[self._name] = value


for _field in "solution", "repair":
    setattr(Audit, _field, _WhenAsked(_field))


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
    """Judge another solver's answer in exact arithmetic.

    A right flow proves itself: the checker's rules accept it with a cut, and nothing is solved.

    Parameters
    ----------
    network : the `Network` that was solved.
    result : what NetworkX, SciPy, igraph, OR-Tools or `solve` returned, a number, or the path of a
        solution file. Give either this, or any of the next three.
    value : the claimed value.
    flow : an amount for each arc; or amounts by (tail, head) in a mapping, a Series, a table or a
        matrix. Whatever has labels is matched by them.
    cut : the nodes on the source side, or a pair of sides.
    tolerance : the relative error that counts as rounding. The default is 1e-9, and 0 if all
        numbers are whole.
    floats : "binary" for a float's exact value, or "decimal" for what it prints as.
    zero_based : add 1 to the claim's node ids.
    certificate : where to write the certificate of `Audit.solution`.

    Raises `InputError` for a claim that is empty or cannot be read. A wrong claim raises nothing.

    >>> network = Network([("s", "a", 3), ("a", "t", 2)], "s", "t")
    >>> audit_claim(network, flow=[2, 2], cut={"s", "a"}).status
    'exact'
    >>> audit_claim(network, flow={("s", "a"): 1, ("a", "t"): 1}).shortfall
    Fraction(1, 1)
    """
    problem = problem_of(network)
    limit = read_tolerance(tolerance)
    if result is None:
        result = {"value": value, "flow": flow, "cut": cut}
    elif not (value is None and flow is None and cut is None):
        raise InputError("give either a result, or any of value, flow and cut")
    stated = state_result(problem, result, floats, zero_based=zero_based)
    claim = match_claim(problem, stated, zero_based=zero_based)
    return audit_flow(problem, claim, limit, certificate)[0]


def audit_flow(
    problem: FlowProblem,
    claim: Claim,
    tolerance: Exact | None,
    certificate: FilePath | None = None,
) -> tuple[Audit, Reference]:
    measured = measure(problem, claim)
    reference = Reference(problem, measured)
    if certificate is not None:
        reference.answer(certificate)
    optimum = reference.optimum()
    verdict = judge(Terms(problem), claim, measured, optimum, tolerance)
    audit = Audit(
        verdict.status,
        tuple(verdict.findings),
        cast(Solution, reference.solution),
        verdict.tolerance,
        verdict.flow_value,
        verdict.shortfall,
        verdict.augmenting_path,
        verdict.worst_arcs,
        verdict.worst_nodes,
        verdict.cut_capacity,
        cast(Repair, reference.repair),
        claim.notes,
        public_number(optimum),
    )
    return audit, reference
