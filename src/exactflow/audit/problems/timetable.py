"""The network in which a schedule is a flow, and the words for its parts.

It is the time-expanded network with two changes, neither of which alters the optimum. Arcs into the
source and out of the sink stay open, since another solver may use them. And the source, whose
supply has no limit, is one node for all periods.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from exactflow.approx.flows import excesses
from exactflow.audit.nodes import UNKNOWN, Nodes
from exactflow.audit.placing import NO_KEY, Arcs, Entries, Flow, place
from exactflow.audit.verdicts import Step, Terms
from exactflow.audit.wording import name, node_name
from exactflow.formats.solutions.schedules import StatedSchedule
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask, exact_array
from exactflow.model.errors import InputError
from exactflow.model.problems import OverTimeProblem
from exactflow.reductions.over_time import departures, network, waits

_ABSENT = "which is no arc that arrives by the horizon"


class Timetable(Terms):
    flow = "schedule"

    def __init__(self, problem: OverTimeProblem) -> None:
        self.problem, self.count = problem, len(problem.labels)
        self.expanded = expanded = network(problem, round_trips=True)
        tails, heads = (
            np.where(end % self.count == problem.source, problem.source, end)
            for end in (expanded.tails, expanded.heads)
        )
        super().__init__(replace(expanded, tails=tails, heads=heads))
        self.arcs, self.periods = departures(problem)
        self.waiting_nodes, _ = waits(problem)

    def _label(self, node: int) -> str:
        return node_name(self.problem.labels, node % self.count)

    def node(self, node: int) -> str:
        return f"{self._label(node)} in period {node // self.count}"

    def load(self, arc: int, amount: str) -> str:
        tail, head = self.expanded.tails.item(arc), self.expanded.heads.item(arc)
        start, period = self._label(tail), tail // self.count
        if arc < len(self.arcs):
            return f"{start} -> {self._label(head)} carries {amount} in period {period}"
        return f"{start} holds {amount} after period {period}"

    def stop(self, node: int) -> str:
        return f"{self._label(node)}@{node // self.count}"

    def path(self, steps: Sequence[Step]) -> list[str]:
        """It begins when it leaves the source, and ends when it first stays at the sink."""
        tails, sink, kept = self.expanded.tails, self.problem.sink, list(steps)
        while kept[-1].arc >= len(self.arcs) and tails[kept[-1].arc] % self.count == sink:
            kept.pop()
        first, forward = kept[0]
        start = (tails if forward else self.expanded.heads).item(first)
        return [self.stop(start), *self.onwards(kept)]

    def flow_of(self, stated: StatedSchedule, zero_based: bool) -> tuple[Flow, list[str]]:
        """The schedule as a flow, with notes on how it was read."""
        problem, nodes = self.problem, Nodes(self.problem.labels, stated.naming, zero_based)
        tails, heads = nodes.find_all(stated.tails), nodes.find_all(stated.heads)
        is_wait = stated.is_wait
        if is_wait is None:  # A row from a node to itself waits, unless the node has a loop.
            has_loop = np.isin(tails, problem.tails[problem.tails == problem.heads])
            is_wait = (tails == heads) & ~has_loop
        at_terminal = is_wait & (tails == heads) & np.isin(tails, [problem.source, problem.sink])
        rows, is_wait = np.flatnonzero(~at_terminal), is_wait & ~at_terminal

        arc_keys, keys = self._keys(stated, tails, heads, is_wait)

        def describe(at: int) -> str:
            row = rows.item(at)
            what = f"{name(stated.tails[row])} -> {name(stated.heads[row])}"
            until = "" if stated.untils is None else f" to {stated.untils[row]}"
            return f"{what} in period {stated.periods[row]}{until}"

        entries = Entries(stated.amounts.take(rows), keys[rows], describe)
        flow = place(entries, Arcs(arc_keys, self.network.capacities, absent=_ABSENT), stated.file)
        notes = ["waiting at the source or the sink is free, and was not judged"]
        carried = flow.carried_over(lambda amounts: self._with_stocks(amounts, bool(is_wait.any())))
        return carried, notes * bool(at_terminal.any())

    def _keys(
        self, stated: StatedSchedule, tails: IndexArray, heads: IndexArray, is_wait: Mask
    ) -> tuple[IndexArray, IndexArray]:
        """The keys of the network's arcs and of the rows, from all that the rows say of theirs."""
        count, horizon, expanded = self.count, self.problem.horizon, self.expanded
        periods, size, moves = stated.periods, len(expanded.labels), len(self.arcs)
        untils = periods + 1 if stated.untils is None else stated.untils
        fits = (tails != UNKNOWN) & (heads != UNKNOWN) & (periods >= 0) & (periods <= horizon)
        starts, arc_ends = periods.clip(0, horizon) * count + tails, expanded.heads.copy()
        ends = untils.clip(0, horizon) * count + heads
        has_end = is_wait | (stated.untils is not None)
        if stated.arcs is not None:
            size = max(size, len(self.problem.tails))
            arc_ends[:moves], ends = self.arcs, np.where(is_wait, ends, stated.arcs)
        elif stated.untils is None:
            self._refuse_rival_transits(tails[fits & ~is_wait], heads[fits & ~is_wait], stated.file)
            arc_ends[:moves], ends = arc_ends[:moves] % count, np.where(is_wait, ends, heads)
        in_time = ~has_end | ((untils >= 0) & (untils <= horizon))
        arc_keys = 2 * (expanded.tails * size + arc_ends) + (np.arange(len(arc_ends)) >= moves)
        keys = 2 * (starts * size + ends) + is_wait
        # Like any other row that is on no arc, one outside the horizon does no harm if it is 0.
        unknown = (tails == UNKNOWN) | (heads == UNKNOWN)
        return arc_keys, np.where(fits & in_time, keys, np.where(unknown, NO_KEY, NO_KEY - 1))

    def _refuse_rival_transits(
        self, tails: IndexArray, heads: IndexArray, file: str | None
    ) -> None:
        problem = self.problem
        routes = np.unique([problem.tails * self.count + problem.heads, problem.transits], axis=1)[
            0
        ]
        rivals = np.intersect1d(routes[1:][routes[1:] == routes[:-1]], tails * self.count + heads)
        if len(rivals):
            route = " -> ".join(map(self._label, divmod(rivals.item(0), self.count)))
            cause = f"the arcs {route} differ in transit time"
            raise InputError(f"{cause}, so the schedule needs a column 'until'", file)

    def _with_stocks(self, amounts: Amounts, are_stated: bool) -> Amounts:
        """Fill in what waits: at the sink, and at the other nodes unless the schedule says."""
        problem, moves, size = self.problem, len(self.arcs), len(self.expanded.labels)
        moved, scaled = amounts.scaled[:moves], amounts.scaled.astype(object)
        gains = excesses(size, self.expanded.tails[:moves], self.expanded.heads[:moves], moved)
        stocks = gains.reshape(-1, self.count).cumsum(axis=0)[:-1].T.ravel()
        nodes = self.waiting_nodes
        implied = nodes == problem.sink if are_stated else nodes != problem.source
        scaled[moves:][implied] = stocks[implied]
        return Amounts.finite(exact_array(scaled), amounts.denominator)
