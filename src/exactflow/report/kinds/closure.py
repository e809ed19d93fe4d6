"""A maximum closure: the selection, and the losses that no closed set avoids."""

from __future__ import annotations

from typing import Any

from exactflow.report.figures import figure
from exactflow.report.proved import Proved
from exactflow.report.rankings import Subject, rank
from exactflow.report.sketch import Arc, Node, Sketch


class Closure(Proved):
    title, template, row_noun = "Value of the best closed set", "closure.html", "requirement"

    def facts(self) -> dict[str, Any]:
        network, values, name = self.claim.network, self.problem.nodes["value"], self.names.of

        def loss(arc: int) -> Subject:
            if network.tail[arc] == network.source:
                return Subject(name(network.head[arc]), remark="a gain that is left out")
            return Subject(name(network.tail[arc]), remark="a cost that is paid")

        selected = {node: values[node] for node in self.chosen}
        return {
            "selected": rank(selected, self.unit, lambda node: Subject(name(node))),
            "losses": self.rank_cut(loss),
            "gains": figure(self.claim.profit, self.unit),
        }

    def sketch(self) -> Sketch:
        return requirements(self, list(map(self.caption, self.problem.nodes["value"])))


def requirements(proved: Proved, captions: list[str]) -> Sketch:
    """With the chosen nodes shaded."""
    nodes = [
        Node(proved.names.of(node).label, caption, shaded=node in proved.chosen)
        for node, caption in enumerate(captions)
    ]
    ends = map(proved.ends, range(proved.row_count))
    return Sketch(nodes, [Arc(tail, head, "", nodes[tail].shaded) for tail, head in ends])
