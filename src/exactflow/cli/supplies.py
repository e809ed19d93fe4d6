"""The output of `exactflow solve --supplies`."""

from __future__ import annotations

from typing import Any

from exactflow.cli.general_flow import GeneralFlow, print_limits
from exactflow.cli.output import brief, counted, show
from exactflow.cli.summary import print_first
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import Mask, indices
from exactflow.model.numbers import format_exact
from exactflow.model.problems import SplitProblem
from exactflow.model.solution import Optimum
from exactflow.reductions.general_flow import cut_limits, limits
from exactflow.solving.limit_tables import limits_table
from exactflow.solving.supplies import shortfalls


class Supplies(GeneralFlow):
    title = "Maximum delivery"

    def facts(self) -> dict[str, Any]:
        if not isinstance(self.answer, Optimum):
            return super().facts() | {"short": None}
        return super().facts() | {"short": short_facts(self.problem, self.answer.flow)}

    def print_proof(self, side: Mask) -> None:
        if isinstance(self.answer, Optimum) and print_short(self.problem, self.answer.flow):
            self.print_nodes("Short side", ~side)
            inflows = cut_limits(self.problem, side)._replace(demands=indices([]))
            print_limits("All that it can get", limits_table(self.problem, inflows))


def short_facts(problem: SplitProblem, flow: Amounts) -> list[dict[str, Any]]:
    return [
        {"node": node, "demand": format_exact(demand), "shortfall": format_exact(lack)}
        for node, demand, lack in shortfalls(problem, flow)
    ]


def print_short(problem: SplitProblem, flow: Amounts) -> bool:
    """Returns whether any node goes short."""
    short = shortfalls(problem, flow)
    if not short:
        print("Every demand is met.")
        return False
    short.sort(key=lambda row: (row[2] is not None, -(row[2] or 0)))
    print_first(
        f"Short ({len(short):,} of {counted(len(limits(problem).demands), 'demand')})",
        short,
        lambda row: f"{show(row[0])} lacks {brief(row[2])} of {brief(row[1])}",
    )
    return True
