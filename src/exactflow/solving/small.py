"""Maximum flows in plain lists, for networks so small that NumPy's fixed costs would dominate.

Like every other answer, each one passes the checker's proved rules before it is returned.
"""

from __future__ import annotations

from itertools import compress, count
from typing import Any, NamedTuple

import numpy as np

from exactflow.approx.acyclic import cancel_in_lists
from exactflow.approx.engines.dinic import ResidualNetwork
from exactflow.certificate.in_memory import insist
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import exact_array, indices, is_integral
from exactflow.model.network import FlowProblem
from exactflow.model.solution import Answer, CutChoice, Optimum, Unbounded
from exactflow.solving.options import SolveOptions
from exactflow_check.answer.in_memory import confirm_answer, confirm_unbounded
from exactflow_check.answer.network import Network

_FEW_ARCS = 300


class SmallFlow(NamedTuple):
    value: int
    flow: list[int]
    source_side: list[int]
    """The nodes of a minimum cut. Empty if the flow stopped at its limit."""


class SmallNetwork:
    """Integer capacities, with None for infinity. It is built once, for any terminals."""

    def __init__(
        self, size: int, tails: list[int], heads: list[int], capacities: list[Any]
    ) -> None:
        self._size, self._tails, self._heads, self._capacities = size, tails, heads, capacities
        self._residual = ResidualNetwork(size, tails, heads, capacities)
        self._infinite = None
        if None in capacities:
            self._infinite = [0] * (2 * len(tails))
            self._infinite[0::2] = [capacity is None for capacity in capacities]

    def infinite_path(self, source: int, sink: int) -> list[int] | None:
        """The arcs of a path that makes the flow unbounded, if there is one."""
        if not self._infinite or sink not in (entry := self._search(source, self._infinite, False)):
            return None
        path, node = [], sink
        while node != source:
            path.append(entry[node] // 2)
            node = self._tails[path[-1]]
        path.reverse()
        insist(confirm_unbounded, self._for_checker(source, sink), path)
        return path

    def solve(self, source: int, sink: int, cut: CutChoice, limit: int | None = None) -> SmallFlow:
        """An acyclic maximum flow, or one of value `limit`. No infinite path may exist."""
        most = self._residual.ceiling if limit is None else limit
        value, room = self._residual.fill(source, sink, most)
        flow = room[1::2]
        used = list(compress(count(), flow))
        tails, heads = [self._tails[arc] for arc in used], [self._heads[arc] for arc in used]
        amounts = cancel_in_lists(self._size, tails, heads, [flow[arc] for arc in used])
        for arc, amount in zip(used, amounts, strict=True):
            flow[arc] = int(amount)
        if value == limit:
            self._confirm_limited(source, sink, flow, used, value)
            return SmallFlow(value, flow, [])
        # Every maximum flow leaves the same nodes within reach, so `room` may keep its cycles.
        largest = cut == "largest"
        reached = self._search(sink if largest else source, room, largest)
        side = [node for node in range(self._size) if (node in reached) != largest]
        insist(confirm_answer, self._for_checker(source, sink), flow, side, value, largest=largest)
        return SmallFlow(value, flow, side)

    def _search(self, start: int, room: list[int], backwards: bool) -> dict[int, int]:
        """The nodes that `start` reaches, or that reach it, each with the arc that found it."""
        heads, leaving = self._residual.heads, self._residual.leaving
        entry, queue = {start: -1}, [start]
        for node in queue:
            for arc in leaving[node]:
                if heads[arc] not in entry and room[arc ^ backwards]:
                    entry[heads[arc]] = arc
                    queue.append(heads[arc])
        return entry

    def _confirm_limited(
        self, source: int, sink: int, flow: list[int], used: list[int], limit: int
    ) -> None:
        """The flow is maximum behind a tap of capacity `limit`. Empty arcs play no part in that."""
        tap = self._size
        tails = [tap, *map(self._tails.__getitem__, used)]
        heads = [source, *map(self._heads.__getitem__, used)]
        capacities = [limit, *map(self._capacities.__getitem__, used)]
        network = Network(tap + 1, tap, sink, tails, heads, capacities, str)
        insist(confirm_answer, network, [limit, *map(flow.__getitem__, used)], [tap], limit)

    def _for_checker(self, source: int, sink: int) -> Network:
        return Network(self._size, source, sink, self._tails, self._heads, self._capacities, str)


def suits(network: FlowProblem, options: SolveOptions) -> bool:
    return (
        options.method == "scaling"
        and options.engine != "ortools"
        and len(network.tails) <= _FEW_ARCS
        and len(network.labels) <= 2 * _FEW_ARCS
        and is_integral(network.capacities.scaled)
    )


def checked_answer(network: FlowProblem, cut: CutChoice) -> Answer:
    size, capacities = len(network.labels), network.capacities
    lists = SmallNetwork(
        size, network.tails.tolist(), network.heads.tolist(), capacities.numerators()
    )
    if path := lists.infinite_path(network.source, network.sink):
        return Unbounded(indices(path))
    value, flow, nodes = lists.solve(network.source, network.sink, cut)
    side = np.zeros(size, dtype=bool)
    side[nodes] = True
    amounts = Amounts.finite(exact_array(flow), capacities.denominator)
    return Optimum(capacities.unscale(value), amounts, side, cut)
