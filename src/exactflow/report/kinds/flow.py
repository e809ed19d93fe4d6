"""A maximum flow, plain or with node capacities, undirected edges and several terminals."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import compress
from typing import Any

from exactflow.model.numbers import Exact
from exactflow.report.figures import magnitude
from exactflow.report.names import Name, Names
from exactflow.report.proved import Proved
from exactflow.report.rankings import Subject
from exactflow.report.sketch import Arc, Node, Sketch

_REMARKS = {"capacity": "the node's own capacity", "supply": "its supply", "demand": "its demand"}


def terminal(proved: Proved, node: int) -> Node:
    """A node of a flow problem, which says if it is a source or a sink."""
    fields, roles = proved.problem.fields, proved.problem.nodes.get("role")
    label = proved.names.of(node).label
    if fields.get("source") == node or (roles and roles[node] == "source"):
        return Node(label, "source", "first")
    if fields.get("sink") == node or (roles and roles[node] == "sink"):
        return Node(label, "sink", "last")
    return Node(label)


class MaxFlow(Proved):
    title, template = "Maximum flow", "flow.html"
    derives_network = adds_terminals = False

    def facts(self) -> dict[str, Any]:
        inside = sum(self.claim.inside[: self.node_count])
        return {
            "cut": self.rank_cut(self.subject),
            "inside": inside,
            "only_arcs": not self.derives_network,
        }

    def subject(self, arc: int) -> Subject:
        return self.row_subject(arc)

    def sketch(self) -> Sketch:
        nodes = [
            self.drawn_node(node)._replace(shaded=self.claim.inside[node])
            for node in range(self.node_count)
        ]
        return Sketch(nodes, list(map(self.drawn_row, range(self.row_count))))

    def drawn_node(self, node: int) -> Node:
        return terminal(self, node)

    def drawn_row(self, row: int) -> Arc:
        amount, capacity = self.flow[row], self.problem.arcs["capacity"][row]
        return Arc(*self.ends(row), self.caption(amount, capacity), amount != 0, row in self.cut)

    @cached_property
    def flow(self) -> Sequence[Exact]:
        return self.claim.flow


class SplitNames(Names):
    def added(self, position: int) -> Name:
        if position < 2:
            return super().added(position)
        return Name(self.of(self.split_nodes[position - 2]).label, "exit")

    @cached_property
    def split_nodes(self) -> list[int]:
        """The nodes that have an exit, in the order of their exits."""
        return [node for node, limit in enumerate(self._nodes["capacity"]) if limit is not None]


class GeneralFlow(MaxFlow):
    naming = SplitNames
    derives_network = adds_terminals = True
    network_note = "There a node's own capacity is that of an arc to its exit."

    @cached_property
    def backward(self) -> dict[int, int]:
        """The second arc of each undirected row. These follow the first arcs of all rows."""
        rows = compress(range(self.row_count), self.problem.arcs["undirected"])
        return {row: arc for arc, row in enumerate(rows, self.row_count)}

    @cached_property
    def at_nodes(self) -> dict[tuple[str, int], int]:
        """The arc for each node's capacity, supply and demand, where it has one."""
        columns = self.problem.nodes
        limits = [
            (name, node)
            for name, absent in (("capacity", None), ("supply", 0), ("demand", 0))
            for node, limit in enumerate(columns.get(name, ()))
            if limit != absent
        ]
        return {limit: arc for arc, limit in enumerate(limits, self.row_count + len(self.backward))}

    @cached_property
    def _later_arcs(self) -> list[tuple[str, int]]:
        return [*(("row", row) for row in self.backward), *self.at_nodes]

    def behind(self, arc: int) -> tuple[str, int]:
        """What the arc stands for: "row" and its row, or a column of the nodes and a node."""
        return ("row", arc) if arc < self.row_count else self._later_arcs[arc - self.row_count]

    def subject(self, arc: int) -> Subject:
        name, place = self.behind(arc)
        if name == "row":
            return self.row_subject(place, "↔" if place in self.backward else "→")
        return Subject(self.names.of(place), remark=_REMARKS[name])

    def drawn_node(self, node: int) -> Node:
        drawn = terminal(self, node)
        if (arc := self.at_nodes.get(("capacity", node))) is None:
            return drawn
        caption = f"{drawn.caption}, {self.load(arc)}".removeprefix(", ")
        return drawn._replace(caption=caption, in_cut=arc in self.cut)

    def load(self, arc: int) -> str:
        return self.caption(self.flow[arc], self.limit(arc))

    def limit(self, arc: int) -> Any:
        name, place = self.behind(arc)
        return (self.problem.arcs["capacity"] if name == "row" else self.problem.nodes[name])[place]

    def drawn_row(self, row: int) -> Arc:
        if row not in self.backward:
            return super().drawn_row(row)
        (tail, head), back = self.ends(row), self.backward[row]
        net = self.flow[row] - self.flow[back]
        return Arc(
            *((head, tail) if net < 0 else (tail, head)),
            self.caption(magnitude(net), self.limit(row)),
            carries=net != 0,
            in_cut=row in self.cut or back in self.cut,
            directed=net != 0,
        )
