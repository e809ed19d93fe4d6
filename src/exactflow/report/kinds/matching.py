"""A b-matching, with or without limits on its edges, and the cover that bounds it."""

from __future__ import annotations

from typing import Any

from exactflow.report.names import Name, Names
from exactflow.report.proved import Proved
from exactflow.report.rankings import Subject, rank
from exactflow.report.sketch import Arc, Node, Sketch


class SideNames(Names):
    def own(self, node: int) -> Name:
        """The two sides may share labels."""
        return Name(self.of(node).label, "left" if node < self._fields["left"] else "right")


class Matching(Proved):
    title, template, row_noun, naming = "Maximum b-matching", "matching.html", "edge", SideNames

    def facts(self) -> dict[str, Any]:
        def member(arc: int) -> Subject:
            if arc < self.row_count:
                return self.row_subject(arc, "–")._replace(remark="the edge's own limit")
            return Subject(self.names.own(arc - self.row_count))

        matched = {arc: self.claim.flow[arc] for arc in self.carrying(self.row_count)}
        return {
            "cover": self.rank_cut(member),
            "covering_edges": sum(arc < self.row_count for arc in self.cut),
            "has_limits": "capacity" in self.problem.arcs,
            "matched": rank(matched, self.unit, lambda row: self.row_subject(row, "–")),
        }

    def sketch(self) -> Sketch:
        flow, left = self.claim.flow, self.problem.fields["left"]
        nodes = [
            Node(
                self.names.of(node).label,
                self.caption(flow[self.row_count + node], capacity),
                "first" if node < left else "last",
                in_cut=node in self.chosen,
            )
            for node, capacity in enumerate(self.problem.nodes["capacity"])
        ]
        return Sketch(nodes, list(map(self._drawn_row, range(self.row_count))))

    def _drawn_row(self, row: int) -> Arc:
        amount, limit = self.claim.flow[row], self.claim.network.capacity[row]
        amounts = [amount, limit] if limit is not None else [amount] if amount else []
        caption = self.caption(*amounts)
        return Arc(*self.ends(row), caption, amount != 0, row in self.cut, directed=False)
