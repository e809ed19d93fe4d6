"""Say exactly how a claim about a network stands beside the certified optimum."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from exactflow.audit.claims import Claim
from exactflow.audit.findings import Finding, Part, Status, Yardstick, gravest
from exactflow.audit.measuring import MeasuredFlow
from exactflow.audit.placing import Flow
from exactflow.audit.wording import MOST_NAMED, first_few, gap, node_name
from exactflow.model.arrays import ExactArray, IndexArray, Mask, exact_array, sum_by, total
from exactflow.model.errors import InternalError
from exactflow.model.graphs import reached_by
from exactflow.model.network import FlowProblem, public_number
from exactflow.model.numbers import Exact
from exactflow.model.solution import cut_arcs

_LONGEST_PATH_SHOWN = 12


class Step(NamedTuple):
    """An arc of an augmenting path: along it if `forward`, otherwise against its flow."""

    arc: int
    forward: bool


class Terms:
    """The words for a network's parts. A problem that reduces to a network has its own."""

    flow: Part = "flow"
    cut: Part = "cut"
    cut_size = "capacity"

    def __init__(self, network: FlowProblem) -> None:
        self.network = network

    def node(self, node: int) -> str:
        return node_name(self.network.labels, node)

    def arc(self, arc: int) -> str:
        tail, head = self.network.tails.item(arc), self.network.heads.item(arc)
        return f"{self.node(tail)} -> {self.node(head)}"

    def load(self, arc: int, amount: str) -> str:
        return f"{self.arc(arc)} carries {amount}"

    def stop(self, node: int) -> str:
        """A node on a path."""
        return self.node(node)

    def onwards(self, steps: Sequence[Step]) -> list[str]:
        tails, heads = self.network.tails, self.network.heads
        return [
            f"-> {self.stop(heads.item(arc))}" if forward else f"<- {self.stop(tails.item(arc))}"
            for arc, forward in steps
        ]

    def path(self, steps: Sequence[Step]) -> list[str]:
        """The first node, and then each further one with its arrow."""
        return [self.stop(self.network.source), *self.onwards(steps)]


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
        return gravest(self.findings)


def measure(problem: FlowProblem, claim: Claim) -> MeasuredFlow | None:
    return MeasuredFlow(problem, claim.flow.amounts, claim.source_side) if claim.flow else None


def judge(
    terms: Terms,
    claim: Claim,
    measured: MeasuredFlow | None,
    optimum: Exact | None,
    tolerance: Exact | None,
) -> Verdict:
    """Judge a claim about `terms.network`, whose flow is `measured`. `None` is infinity."""
    capacities = terms.network.capacities
    denominator = measured.denominator if measured else capacities.denominator
    yardstick = Yardstick(optimum, capacities, denominator, tolerance, whole=claim.whole)
    verdict = Verdict(Fraction(yardstick.tolerance.relative))
    if claim.value is not None:
        verdict.findings.append(yardstick.judge_value(claim.value))
    if claim.flow and measured:
        _FlowExaminer(terms, measured, yardstick, verdict).examine(claim.flow)
    if claim.source_side is not None:
        _examine_cut(terms, claim.source_side, list(claim.cut_defects), yardstick, verdict)
    return verdict


def _examine_cut(
    terms: Terms, side: Mask, faults: list[str], yardstick: Yardstick, verdict: Verdict
) -> None:
    problem, capacities = terms.network, terms.network.capacities
    if not side[problem.source]:
        faults.append(f"it lacks the source {terms.node(problem.source)}")
    if side[problem.sink]:
        faults.append(f"it holds the sink {terms.node(problem.sink)}")
    if faults:
        subject = "source side" if terms.cut == "cut" else "set"
        message = f"the {subject} is no {terms.cut}: {first_few(faults)}"
        verdict.findings.append(Finding(terms.cut, "wrong cut", message))
        return
    arcs = cut_arcs(problem, side)
    unlimited = arcs[capacities.infinite[arcs]]
    size = None if len(unlimited) else capacities.unscale(total(capacities.scaled[arcs]))
    verdict.cut_capacity = math.inf if size is None else Fraction(size)
    status, words = yardstick.compare(None if size is None else yardstick.units(size), "wrong cut")
    if yardstick.optimum is None:
        status, words = (
            "wrong cut",
            f"inf: the {terms.flow} is unbounded, so no {terms.cut} limits it",
        )
    elif len(unlimited):
        words += f"; nothing limits {terms.arc(unlimited.item(0))}"
    message = f"the {terms.cut} has {terms.cut_size} {words}"
    verdict.findings.append(Finding(terms.cut, status, message))


class _FlowExaminer:
    def __init__(
        self, terms: Terms, flow: MeasuredFlow, yardstick: Yardstick, verdict: Verdict
    ) -> None:
        self.terms, self.problem, self.flow = terms, terms.network, flow
        self.yardstick, self.verdict = yardstick, verdict

    def find(self, status: Status, words: str) -> None:
        part = self.terms.flow
        self.verdict.findings.append(Finding(part, status, f"the {part} {words}"))

    def examine(self, claimed: Flow) -> None:
        if self.shows_no_limit(claimed):
            self.find("exact", "has no limit along a path of infinite capacity")
            return
        self.verdict.flow_value = self.yardstick.user_units(self.flow.value)
        if claimed.defects:
            self.find("infeasible", f"is malformed: {claimed.defects}")
        serious = [self.examine_bounds(), self.examine_conservation()]
        if not claimed.defects and not any(serious):
            self.examine_optimality()

    def shows_no_limit(self, claimed: Flow) -> bool:
        if claimed.endless is None or self.yardstick.optimum is not None:
            return False
        path = MeasuredFlow(self.problem, claimed.endless)
        return path.is_feasible and path.value > 0 and bool(path.infinite.all())

    def examine_bounds(self) -> bool:
        """Report any flow outside its bounds. Return whether that is more than rounding."""
        flow, yardstick, rows = self.flow, self.yardstick, self.flow.out_of_bounds
        if not len(rows):
            return False
        amounts, capacities = flow.amounts[rows], flow.capacities[rows]
        errors = np.where(amounts < 0, amounts, amounts - capacities)
        serious = yardstick.are_serious(abs(errors), capacities, flow.infinite[rows])
        worst, faults = _worst(abs(errors), serious), []
        self.verdict.worst_arcs = tuple(
            (flow.arcs.item(rows[at]), yardstick.user_units(errors.item(at))) for at in worst
        )
        for at, (arc, error) in zip(worst, self.verdict.worst_arcs, strict=True):
            over = f", {gap(error)} over {yardstick.shown(capacities.item(at))}" * (error > 0)
            faults.append(self.terms.load(arc, yardstick.shown(amounts.item(at))) + over)
        status: Status = "infeasible" if serious.any() else "rounding"
        self.find(status, f"leaves its bounds: {first_few(faults, len(rows))}")
        return status == "infeasible"

    def examine_conservation(self) -> bool:
        """Report any node that keeps or lacks flow. Return whether that is more than rounding."""
        nodes, yardstick = self.flow.leaks, self.yardstick
        if not len(nodes):
            return False
        surplus = self.flow.surplus[nodes]
        serious = yardstick.are_serious(abs(surplus), *self.capacity_around(nodes))
        worst = [
            (nodes.item(at), yardstick.user_units(surplus.item(at)))
            for at in _worst(abs(surplus), serious)
        ]
        self.verdict.worst_nodes = tuple((self.problem.labels[at], kept) for at, kept in worst)
        faults = [
            f"{self.terms.node(node)} {'keeps' if kept > 0 else 'lacks'} {gap(abs(kept))}"
            for node, kept in worst
        ]
        status: Status = "infeasible" if serious.any() else "rounding"
        self.find(status, f"is not conserved: {first_few(faults, len(nodes))}")
        return status == "infeasible"

    def capacity_around(self, nodes: IndexArray) -> tuple[ExactArray, Mask]:
        """The sum of the finite capacities at each node, and whether there is an infinite one."""
        problem, size = self.problem, len(self.problem.labels)
        arcs = np.flatnonzero(problem.tails != problem.heads)
        scaled, infinite = problem.capacities.scaled[arcs], problem.capacities.infinite[arcs]
        tails, heads = problem.tails[arcs], problem.heads[arcs]
        around = sum_by(tails, scaled, size) + sum_by(heads, scaled, size)
        unlimited = np.zeros(size, dtype=bool)
        unlimited[tails[infinite]] = unlimited[heads[infinite]] = True
        return self.flow.capacity_units(around[nodes]), unlimited[nodes]

    def examine_optimality(self) -> None:
        flow, yardstick = self.flow, self.yardstick
        shortfall = None if yardstick.optimum is None else yardstick.optimum - flow.value
        if flow.is_maximum != (flow.is_feasible and shortfall == 0):
            raise InternalError("the audit and the checker disagree on whether a flow is maximum")
        if shortfall is not None and shortfall < 0:
            status, words = yardstick.compare(flow.value, "infeasible")
            self.find(status, f"delivers {words}")
            return
        self.verdict.shortfall = public_number(
            None if shortfall is None else yardstick.user_units(shortfall)
        )
        if shortfall == 0:
            if flow.is_maximum:
                delivered = yardstick.shown(flow.value)
                self.find("exact", f"is feasible and delivers {delivered}, the optimum")
            return
        status, words = yardstick.compare(flow.value, "short")
        words = f"{'is feasible but ' * flow.is_feasible}delivers {words}"
        room = flow.capacities - flow.amounts
        along, against = flow.infinite | (room > 0), flow.amounts > 0
        if path := self.augmenting_path(along, against):
            # A path with real room on every arc is a fault, however small it is beside the optimum.
            wide = path
            if yardstick.tolerance.relative:
                along = flow.infinite | self.beyond_rounding(room, along & ~flow.infinite)
                wide = self.augmenting_path(along, self.beyond_rounding(flow.amounts, against))
            status = "short" if wide else status
            self.verdict.augmenting_path = wide or path
            words += f"; {self.describe_path(wide or path)}"
        self.find(status, words)

    def beyond_rounding(self, rooms: ExactArray, positive: Mask) -> Mask:
        """Which of the arcs with flow have more room than rounding would explain."""
        flow, serious = self.flow, positive.copy()
        local = flow.capacities[positive], flow.infinite[positive]
        serious[positive] = self.yardstick.are_serious(rooms[positive], *local)
        return serious

    def augmenting_path(self, along: Mask, against: Mask) -> tuple[Step, ...]:
        """A shortest path from s to t. The masks say which ways the arcs with flow can be used."""
        problem, used = self.problem, self.flow.arcs
        is_open = np.zeros((len(problem.tails), 2), dtype=bool)
        is_open[:, 0] = problem.capacities.infinite | (problem.capacities.scaled != 0)
        is_open[used, 0], is_open[used, 1] = along, against
        arcs, backward = is_open.nonzero()
        starts = np.where(backward, problem.heads[arcs], problem.tails[arcs])
        ends = np.where(backward, problem.tails[arcs], problem.heads[arcs])
        size = len(problem.labels)
        reached, steps = reached_by(size, starts, ends, problem.source)
        if not reached[problem.sink]:
            return ()
        entry = np.full(size, -1)
        entry[ends[steps]] = steps
        path, node = [], problem.sink
        while (step := entry.item(node)) >= 0:
            path.append(Step(arcs.item(step), not backward[step]))
            node = starts.item(step)
        return tuple(reversed(path))

    def describe_path(self, path: Sequence[Step]) -> str:
        words = self.terms.path(path)
        if len(words) > _LONGEST_PATH_SHOWN + 1:
            words[_LONGEST_PATH_SHOWN - 2 : -2] = ["..."]
        rooms = []
        for arc, forward in path:
            amount, capacity = self.flow.flow[arc] or 0, self.problem.capacities[arc]
            if not forward or capacity is not None:
                rooms.append((capacity or 0) - amount if forward else amount)
        room = gap(min(rooms)) if rooms else "any amount"
        return f"the path {' '.join(words)} can take {room} more"


def _worst(sizes: ExactArray, serious: Mask) -> list[int]:
    """The places of the largest errors, with the serious ones first."""
    sizes, worst = exact_array(sizes), list[int]()
    for places in np.flatnonzero(serious), np.flatnonzero(~serious):
        if len(places) > MOST_NAMED:
            least = np.partition(sizes[places], -MOST_NAMED)[-MOST_NAMED]
            places = places[sizes[places] >= least]
        worst += places[np.argsort(-sizes[places], kind="stable")[:MOST_NAMED]].tolist()
    return worst[:MOST_NAMED]
