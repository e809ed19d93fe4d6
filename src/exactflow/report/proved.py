"""An optimum that has passed the checker's answer rules, read in the terms of its problem."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, count
from operator import gt

from exactflow.model.numbers import Exact
from exactflow.report.names import Names
from exactflow_check.answer.network import Claim
from exactflow_check.answer.problem import Problem


@dataclass
class Proved:
    """Amounts are the user's numbers times `unit`. Arcs are the network's; rows the problem's."""

    problem: Problem
    names: Names
    unit: int
    claim: Claim
    chosen: list[int]

    @property
    def kind(self) -> str:
        return str(self.problem.fields["kind"])

    @property
    def node_count(self) -> int:
        return len(self.problem.nodes["label"])

    @property
    def row_count(self) -> int:
        return len(self.problem.arcs["tail"])

    def ends(self, row: int) -> tuple[int, int]:
        return self.problem.arcs["tail"][row], self.problem.arcs["head"][row]

    @cached_property
    def cut(self) -> list[int]:
        """The arcs that leave the source side. Each is full, so its flow is its capacity."""
        network, inside = self.claim.network, self.claim.inside.__getitem__
        return list(
            compress(count(), map(gt, map(inside, network.tail), map(inside, network.head)))
        )

    def carrying(self, stop: int) -> Iterator[int]:
        """The arcs below `stop` that carry flow."""
        return compress(range(stop), self.claim.flow)

    @cached_property
    def undirected_rows(self) -> list[int]:
        """In the order of their second arcs, which follow the first arcs of all rows."""
        return list(compress(range(self.row_count), self.problem.arcs.get("undirected", ())))

    def departures(self) -> Iterator[range]:
        """For each row of a flow over time, its arcs: one for each period of departure."""
        start = 0
        for transit in self.problem.arcs["transit"]:
            stop = start + max(0, self.problem.fields["horizon"] + 1 - transit)
            yield range(start, stop)
            start = stop

    def flow_on(self, arcs: range) -> Exact:
        return sum(self.claim.flow[arcs.start : arcs.stop])
