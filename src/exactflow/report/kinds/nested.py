"""Nested closures: the shells, and how the best set grows with the factor."""

from __future__ import annotations

from bisect import bisect_left
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

from exactflow.model.numbers import Exact
from exactflow.model.wording import counted
from exactflow.report.curves import Stage, curves
from exactflow.report.figures import Figure, as_decimal, figure
from exactflow.report.kinds.closure import requirements
from exactflow.report.names import Listed
from exactflow.report.proved import Headline, Proved
from exactflow.report.rankings import MOST_FOLDED_ROWS, MOST_ROWS
from exactflow.report.sketch import CAPTION_WIDTH, Sketch

_MOST_NAMED = 4


class ShellRow(NamedTuple):
    number: int
    factor: Figure | None
    """None for the shell that is always chosen."""
    added: Listed
    size: int
    value: Figure
    """Of all shells so far, at the factor 1."""
    is_best: bool


class Nested(Proved):
    title, template, row_noun = "Nested closures", "nested.html", "requirement"
    network_note = "There the shells stand side by side, each at its own factor."

    @cached_property
    def factors(self) -> list[Exact]:
        """Without the shell that is never chosen."""
        return [factor for factor in self.hints["factor"] if factor is not None]

    def headline(self) -> Headline:
        confirmed = "these shells give a best closed set at every factor, so that none is missing"
        return Headline(counted(len(self.factors), "shell"), confirmed)

    def facts(self) -> dict[str, Any]:
        members: list[list[int]] = [[] for _ in self.hints["factor"]]
        for node, shell in enumerate(self.hints["shell"]):
            members[shell].append(node)
        never = members.pop() if len(members) > len(self.factors) else []

        def totals(name: str) -> list[Fraction]:
            amounts = self.problem.nodes[name].__getitem__
            sums = accumulate(sum(map(amounts, nodes)) for nodes in members)
            return [Fraction(amount, self.unit) for amount in sums]

        sizes = accumulate(map(len, members))
        stages = list(map(Stage, self.factors, sizes, totals("revenue"), totals("cost")))
        best = bisect_left(self.factors, 1) - 1

        def row(shell: int) -> ShellRow:
            factor, size, revenue, cost = stages[shell]
            added = Listed.first(_MOST_NAMED, members[shell], self.names.of)
            shown = as_decimal(factor) if factor else None
            return ShellRow(shell + 1, shown, added, size, figure(revenue - cost, 1), shell == best)

        def rows(most: int) -> list[ShellRow]:
            """The shells that add the most nodes, and the last one below the factor 1."""
            largest = sorted(range(len(stages)), key=lambda at: (at != best, -len(members[at])))
            return list(map(row, sorted(largest[:most])))

        return {
            "count": len(stages),
            "rows": rows(MOST_ROWS),
            "folded": rows(MOST_ROWS + MOST_FOLDED_ROWS) if len(stages) > MOST_ROWS else [],
            "never": Listed.first(_MOST_NAMED, never, self.names.of),
            "chosen": len(self.chosen),
            "curves": curves(stages) if stages else None,
        }

    def sketch(self) -> Sketch:
        def caption(factor: Exact | None) -> str:
            if not factor:
                return "never" if factor is None else "always"
            return f"above {figure(factor, 1, CAPTION_WIDTH)}"

        return requirements(self, [caption(self.hints["factor"][at]) for at in self.hints["shell"]])
