"""Say exactly how a claim stands beside the certified answer."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from exactflow.audit.claims import Claim
from exactflow.audit.tolerance import DEFAULT, Tolerance
from exactflow.audit.wording import MOST_NAMED, arc_name, first_few, gap, name, number
from exactflow.formats.solutions.stated import Claimed
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import Mask, indices
from exactflow.model.graphs import search_tree
from exactflow.model.network import FlowProblem, public_number
from exactflow.model.numbers import Exact
from exactflow.model.solution import Answer, Optimum, cut_arcs

Status: TypeAlias = Literal["infeasible", "short", "wrong value", "wrong cut", "rounding", "exact"]
GRAVEST_FIRST: tuple[Status, ...] = (
    "infeasible",
    "short",
    "wrong value",
    "wrong cut",
    "rounding",
    "exact",
)
_LONGEST_PATH_SHOWN = 12


class Finding(NamedTuple):
    part: Literal["value", "flow", "cut"]
    status: Status
    message: str


class Step(NamedTuple):
    """An arc of an augmenting path: along it if `forward`, otherwise against its flow."""

    arc: int
    forward: bool


@dataclass
class Verdict:
    """The findings on a claim, with the evidence in the user's units."""

    tolerance: Fraction
    findings: list[Finding] = field(default_factory=list)
    flow_value: Fraction | None = None
    shortfall: Fraction | float | None = None
    augmenting_path: tuple[Step, ...] = ()
    worst_arcs: tuple[tuple[int, Fraction], ...] = ()
    worst_nodes: tuple[tuple[Hashable, Fraction], ...] = ()
    cut_capacity: Fraction | float | None = None

    @property
    def status(self) -> Status:
        return min((finding.status for finding in self.findings), key=GRAVEST_FIRST.index)


def judge(
    problem: FlowProblem, claim: Claim, answer: Answer, tolerance: Exact | None = None
) -> Verdict:
    """With no `tolerance` the default applies, which never excuses an error in whole numbers."""
    examiner = _Examiner(problem, claim, answer, tolerance)
    if claim.value is not None:
        examiner.examine_value(claim.value)
    if claim.flow is not None:
        examiner.examine_flow(claim.flow_defects)
    if claim.source_side is not None:
        examiner.examine_cut(claim.source_side, claim.cut_defects)
    return examiner.verdict


class _Error(NamedTuple):
    """By how much an arc or a node is off."""

    serious: bool
    size: Exact
    place: int


class _Examiner:
    """Works in units that make the capacities and the claimed flow integers, where it can."""

    def __init__(
        self, problem: FlowProblem, claim: Claim, answer: Answer, tolerance: Exact | None
    ) -> None:
        self.problem = problem
        self.tails: list[int] = problem.tails.tolist()
        self.heads: list[int] = problem.heads.tolist()
        capacities, arcs = problem.capacities.tolist(), len(self.tails)
        joint = Amounts.of([*capacities, *(claim.flow or ())])
        scaled: list[Exact] = joint.scaled.tolist()
        self.denominator = joint.denominator
        self.flow = scaled[arcs:]
        self.capacities = [
            None if given is None else units
            for given, units in zip(capacities, scaled[:arcs], strict=True)
        ]
        smallest = min(filter(None, self.capacities), default=0)
        self.optimum: Exact | None = None
        if isinstance(answer, Optimum):
            optimum = answer.value * self.denominator
            self.optimum = optimum.numerator if optimum.denominator == 1 else optimum
        # No error is measured against more than this, so a huge arc or circulation hides nothing.
        self.reference = self.optimum or smallest
        if tolerance is not None:
            self.tolerance = Tolerance(tolerance)
        elif claim.whole and all(value.denominator == 1 for value in filter(None, capacities)):
            self.tolerance = Tolerance(0)
        else:
            self.tolerance = Tolerance(DEFAULT, smallest)
        self.verdict = Verdict(Fraction(self.tolerance.relative))

    def user_units(self, amount: Exact) -> Fraction:
        return Fraction(amount, self.denominator)

    def shown(self, amount: Exact | None) -> str:
        return number(None if amount is None else self.user_units(amount))

    def is_serious(self, error: Exact, local: Exact | None = None) -> bool:
        """`local` is the capacity at the place of the error, where there is a finite one."""
        scale = self.reference if local is None else min(local, self.reference)
        return not self.tolerance.covers(error, scale)

    def compare(self, amount: Exact | None, fault: Status) -> tuple[Status, str]:
        """The status of an amount that should equal the optimum, and the words for it."""
        if amount == self.optimum:
            return "exact", f"{self.shown(amount)}, exactly the optimum"
        if amount is None or self.optimum is None:
            return fault, f"{self.shown(amount)}, but the optimum is {self.shown(self.optimum)}"
        error = max(amount - self.optimum, self.optimum - amount)
        words = (
            f"{self.shown(amount)}, which is {gap(self.user_units(error))}"
            f" {'above' if amount > self.optimum else 'below'}"
            f" the optimum {self.shown(self.optimum)}"
        )
        if self.optimum and error * 1000 < self.optimum:
            words += f" (relative error {_relative(Fraction(error, self.optimum))})"
        return fault if self.is_serious(error) else "rounding", words

    def examine_value(self, value: Claimed) -> None:
        status: Status
        if not isinstance(value, float):
            status, words = self.compare(value * self.denominator, "wrong value")
        elif value == math.inf:
            status, words = self.compare(None, "wrong value")
        else:
            status, words = "wrong value", f"{value}, but the optimum is {self.shown(self.optimum)}"
        self.verdict.findings.append(Finding("value", status, f"the value is {words}"))

    def examine_cut(self, side: Mask, defects: Sequence[str]) -> None:
        problem, faults = self.problem, list(defects)
        if not side[problem.source]:
            faults.append(f"it lacks the source {name(problem.labels[problem.source])}")
        if side[problem.sink]:
            faults.append(f"it holds the sink {name(problem.labels[problem.sink])}")
        if faults:
            message = f"the source side is no cut: {first_few(faults)}"
            self.verdict.findings.append(Finding("cut", "wrong cut", message))
            return
        leaving = [self.capacities[arc] for arc in cut_arcs(problem, side).tolist()]
        capacity = None if None in leaving else sum(filter(None, leaving))
        self.verdict.cut_capacity = math.inf if capacity is None else self.user_units(capacity)
        status, words = self.compare(capacity, "wrong cut")
        if self.optimum is None:
            status, words = "wrong cut", "inf: the flow is unbounded, so no cut limits it"
        self.verdict.findings.append(Finding("cut", status, f"the cut has capacity {words}"))

    def examine_flow(self, defects: Sequence[str]) -> None:
        surplus: list[Exact] = [0] * len(self.problem.labels)
        for tail, head, amount in zip(self.tails, self.heads, self.flow, strict=True):
            surplus[tail] -= amount
            surplus[head] += amount
        arcs, nodes = self.arc_errors(), self.node_errors(surplus)
        self.verdict.flow_value = self.user_units(surplus[self.problem.sink])
        self.verdict.worst_arcs = tuple(
            (arc, self.user_units(size if self.flow[arc] > 0 else -size))
            for _, size, arc in arcs[:MOST_NAMED]
        )
        self.verdict.worst_nodes = tuple(
            (self.problem.labels[node], self.user_units(surplus[node]))
            for _, _, node in nodes[:MOST_NAMED]
        )
        findings = self.verdict.findings
        if defects:
            findings.append(
                Finding("flow", "infeasible", f"the flow is malformed: {first_few(defects)}")
            )
        if arcs:
            listed = first_few([self.describe_arc(error) for error in arcs[:MOST_NAMED]], len(arcs))
            status: Status = "infeasible" if arcs[0].serious else "rounding"
            findings.append(Finding("flow", status, f"the flow leaves its bounds: {listed}"))
        if nodes:
            listed = first_few(
                [
                    f"{name(label)} {'keeps' if kept > 0 else 'lacks'} {gap(abs(kept))}"
                    for label, kept in self.verdict.worst_nodes
                ],
                len(nodes),
            )
            status = "infeasible" if nodes[0].serious else "rounding"
            findings.append(Finding("flow", status, f"the flow is not conserved: {listed}"))
        if not defects and not any(error.serious for error in arcs[:1] + nodes[:1]):
            self.examine_optimality(surplus[self.problem.sink], feasible=not arcs and not nodes)

    def arc_errors(self) -> list[_Error]:
        errors = []
        for arc, (amount, capacity) in enumerate(zip(self.flow, self.capacities, strict=True)):
            size = -amount if amount < 0 or capacity is None else amount - capacity
            if size > 0:
                errors.append(_Error(self.is_serious(size, capacity), size, arc))
        return _gravest_first(errors)

    def node_errors(self, surplus: list[Exact]) -> list[_Error]:
        around: list[Exact] = [0] * len(surplus)
        for tail, head, capacity in zip(self.tails, self.heads, self.capacities, strict=True):
            if tail != head:
                around[tail] += self.reference if capacity is None else capacity
                around[head] += self.reference if capacity is None else capacity
        return _gravest_first(
            [
                _Error(self.is_serious(size, around[node]), size, node)
                for node, kept in enumerate(surplus)
                if (size := max(kept, -kept))
                and node not in (self.problem.source, self.problem.sink)
            ]
        )

    def describe_arc(self, error: _Error) -> str:
        amount, capacity = self.flow[error.place], self.capacities[error.place]
        carries = f"{arc_name(self.problem, error.place)} carries {self.shown(amount)}"
        if amount < 0:
            return carries
        return f"{carries}, {gap(self.user_units(error.size))} over {self.shown(capacity)}"

    def examine_optimality(self, value: Exact, *, feasible: bool) -> None:
        shortfall = None if self.optimum is None else self.optimum - value
        if shortfall is not None and shortfall < 0:
            status, words = self.compare(value, "infeasible")
            self.verdict.findings.append(Finding("flow", status, f"the flow delivers {words}"))
            return
        self.verdict.shortfall = public_number(
            None if shortfall is None else self.user_units(shortfall)
        )
        if shortfall == 0:
            if feasible:
                message = f"the flow is feasible and delivers {self.shown(value)}, the optimum"
                self.verdict.findings.append(Finding("flow", "exact", message))
            return
        # A path with real room on every arc is a fault, however small it is beside the optimum.
        path = self.augmenting_path(beyond_rounding=True)
        status, words = self.compare(value, "short")
        status = "short" if path else status
        message = f"the flow {'is feasible but ' * feasible}delivers {words}"
        if path := path or self.augmenting_path(beyond_rounding=False):
            self.verdict.augmenting_path = path
            message += f"; {self.describe_path(path)}"
        self.verdict.findings.append(Finding("flow", status, message))

    def room(self, step: Step) -> Exact | None:
        amount, capacity = self.flow[step.arc], self.capacities[step.arc]
        if not step.forward:
            return amount
        return None if capacity is None else capacity - amount

    def ends(self, step: Step) -> tuple[int, int]:
        tail, head = self.tails[step.arc], self.heads[step.arc]
        return (tail, head) if step.forward else (head, tail)

    def augmenting_path(self, *, beyond_rounding: bool) -> tuple[Step, ...]:
        """A shortest path from s to t in the residual network, if there is one."""
        steps = []
        for arc, capacity in enumerate(self.capacities):
            for step in Step(arc, True), Step(arc, False):
                room = self.room(step)
                if room is None or (
                    room > 0 and (not beyond_rounding or self.is_serious(room, capacity))
                ):
                    steps.append(step)
        starts, ends = ([self.ends(step)[end] for step in steps] for end in (0, 1))
        size, source = len(self.problem.labels), self.problem.source
        entry = dict(zip(*search_tree(size, indices(starts), indices(ends), [source]), strict=True))
        path, node = [], self.problem.sink
        while entry.get(node, -1) >= 0:
            path.append(steps[entry[node]])
            node = starts[entry[node]]
        return tuple(reversed(path))

    def describe_path(self, path: Sequence[Step]) -> str:
        labels = self.problem.labels
        words = [f"{'->' if s.forward else '<-'} {name(labels[self.ends(s)[1]])}" for s in path]
        if len(words) > _LONGEST_PATH_SHOWN:
            words[_LONGEST_PATH_SHOWN - 3 : -2] = ["..."]
        room = min(filter(None, map(self.room, path)), default=None)
        return (
            f"the path {name(labels[self.problem.source])} {' '.join(words)} can take"
            f" {'any amount' if room is None else gap(self.user_units(room))} more"
        )


def _gravest_first(errors: list[_Error]) -> list[_Error]:
    return sorted(errors, key=lambda error: (error.serious, error.size), reverse=True)


def _relative(error: Fraction) -> str:
    return number(error, digits=2).removeprefix("~")
