"""Supplies and demands: who goes short, and what is to blame."""

from __future__ import annotations

from typing import Any

from exactflow.report.figures import figure
from exactflow.report.kinds.flow import GeneralFlow
from exactflow.report.rankings import Subject, rank
from exactflow.report.sketch import End, Node


class Supplies(GeneralFlow):
    title, template = "Maximum delivery", "supplies.html"

    def facts(self) -> dict[str, Any]:
        inflows = {arc: self.limit(arc) for arc in self.cut if self.behind(arc)[0] != "demand"}
        met = sum(self.limit(arc) for arc in self.cut if arc not in inflows)
        return self.shortage() | {
            "inflows": rank(inflows, self.unit, self.subject),
            "met": figure(met, self.unit) if met else None,
            "outside": self.node_count - sum(self.claim.inside[: self.node_count]),
        }

    def shortage(self) -> dict[str, Any]:
        demands = [arc for (name, _), arc in self.at_nodes.items() if name == "demand"]
        finite = [arc for arc in demands if self.limit(arc) is not None]
        lacks = {arc: lack for arc in finite if (lack := self.limit(arc) - self.flow[arc])}

        def subject(arc: int) -> Subject:
            return Subject(self.names.of(self.behind(arc)[1]), remark=f"gets {self.load(arc)}")

        return {
            "short": rank(lacks, self.unit, subject),
            "demands": len(finite),
            "unlimited": len(demands) - len(finite),
        }

    def drawn_node(self, node: int) -> Node:
        drawn = super().drawn_node(node)
        if drawn.end:  # A source or a sink has no limit to show.
            return drawn
        arcs = {
            verb: self.at_nodes[name, node]
            for name, verb in (("supply", "gives"), ("demand", "gets"))
            if (name, node) in self.at_nodes
        }
        captions = [*(f"{verb} {self.load(arc)}" for verb, arc in arcs.items()), drawn.caption]
        end: End = "first" if list(arcs) == ["gives"] else ""
        is_spent = arcs.get("gives") in self.cut
        return drawn._replace(
            caption=", ".join(filter(None, captions)), end=end, in_cut=drawn.in_cut or is_spent
        )
