"""Lower bounds: a cut with what is forced back across it, or a set that no flow can relieve."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import compress
from typing import Any

from exactflow.model.numbers import Exact
from exactflow.report.kinds.flow import SplitNames
from exactflow.report.kinds.supplies import Supplies
from exactflow.report.names import Listed, Name
from exactflow.report.proved import Headline
from exactflow.report.rankings import rank
from exactflow.report.sketch import Arc

_MOST_MEMBERS = 30


class BoundedNames(SplitNames):
    def added(self, position: int) -> Name:
        """The network of an infeasible problem has its own source and sink."""
        beyond = position - 2 - len(self.split_nodes)
        return super().added(position) if beyond < 0 else Name("", ("surplus", "lack")[beyond])


class BoundedFlow(Supplies):
    """Either network starts with the arcs of the bounded one, and its cut is a cut of that."""

    title, template, naming = "Maximum flow with lower bounds", "bounded_flow.html", BoundedNames
    network_note = (
        "If a flow exists, the run improves on one that the certificate gives. If not, it tries"
        " to move the surplus that the lower bounds leave at some nodes to those that lack it."
    )

    @cached_property
    def is_feasible(self) -> bool:
        return "amount" in self.hints

    @cached_property
    def flow(self) -> Sequence[Exact]:
        if not self.is_feasible:
            return [0] * len(self.claim.flow)
        base, change = self.hints["amount"], self.claim.flow
        return [amount + change[arc] - change[len(base) + arc] for arc, amount in enumerate(base)]

    @cached_property
    def cut(self) -> list[int]:
        stop = self.row_count + len(self.backward) + len(self.at_nodes)
        return [arc for arc in super().cut if arc < stop]

    @cached_property
    def forced(self) -> dict[int, Exact]:
        """The lower bounds of the rows that enter the source side."""
        network, inside, lowers = self.claim.network, self.claim.inside, self.problem.arcs["lower"]
        bounded = compress(range(self.row_count), lowers)
        return {r: lowers[r] for r in bounded if inside[network.tail[r]] < inside[network.head[r]]}

    def headline(self) -> Headline | None:
        confirmed = "no flow keeps all of its bounds"
        return None if self.is_feasible else Headline("Infeasible", confirmed)

    def facts(self) -> dict[str, Any]:
        inside, nodes = self.claim.inside, range(self.node_count)
        has_supplies = "source" not in self.problem.nodes["role"]
        leaving = {arc: self.limit(arc) for arc in self.cut}
        longest = max([0, *leaving.values(), *self.forced.values()])
        return (self.shortage() if has_supplies and self.is_feasible else {}) | {
            "is_feasible": self.is_feasible,
            "has_supplies": has_supplies,
            "holds_terminals": inside[self.node_count],
            "ends_in_nodes": any(self.behind(arc)[0] == "capacity" for arc in self.cut),
            "members": Listed.first(_MOST_MEMBERS, [v for v in nodes if inside[v]], self.names.of),
            "others": Listed.first(
                _MOST_MEMBERS, [v for v in nodes if not inside[v]], self.names.of
            ),
            "cut": rank(leaving, self.unit, self.subject, longest),
            "forced": rank(self.forced, self.unit, self.row_subject, longest),
        }

    def load(self, arc: int) -> str:
        return super().load(arc) if self.is_feasible else f"up to {self.caption(self.limit(arc))}"

    def drawn_row(self, row: int) -> Arc:
        drawn = super().drawn_row(row)._replace(forced=row in self.forced)
        lower, capacity = self.problem.arcs["lower"][row], self.limit(row)
        if not self.is_feasible:
            return drawn._replace(caption=self.caption(lower, capacity, link=" to "))
        if lower:
            return drawn._replace(caption=self.caption(lower, self.flow[row], capacity, link=" ≤ "))
        return drawn
