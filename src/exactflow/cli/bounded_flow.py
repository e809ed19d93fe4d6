"""The output of `exactflow solve --lower-column`."""

from __future__ import annotations

from typing import Any

from exactflow.cli.general_flow import GeneralFlow, print_limits
from exactflow.cli.output import brief, listing
from exactflow.cli.summary import save_table
from exactflow.cli.supplies import print_short, short_facts
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import Mask
from exactflow.model.numbers import format_exact
from exactflow.model.problems import BoundedFlowProblem
from exactflow.model.solution import Answer, Optimum
from exactflow.reductions.general_flow import cut_nodes
from exactflow.solving.bounded_flow import (
    bounded_flow_table,
    crossing_amounts,
    forced_table,
    solve_bounded,
)
from exactflow.solving.options import SolveOptions
from exactflow.solving.table import marked, table_rows


class BoundedFlow(GeneralFlow):
    problem: BoundedFlowProblem

    def solve(self, problem: BoundedFlowProblem, options: SolveOptions) -> Answer:
        self.reduction, answer = solve_bounded(problem, options)
        self.value = self.reduction.claim(answer)[0] if isinstance(answer, Optimum) else None
        self.is_feasible = self.reduction.status() == "optimal"
        if not problem.is_source.any():
            self.title = "Maximum delivery"
        return answer

    def save(self, path: str) -> None:
        save_table(path, bounded_flow_table(self.reduction, self.answer))

    def facts(self) -> dict[str, Any]:
        facts = super().facts()
        if not isinstance(self.answer, Optimum):
            return facts
        side = self.answer.source_side
        must_enter, can_leave = map(format_exact, crossing_amounts(self.problem, side))
        forced = [row[1:3] for row in table_rows(forced_table(self.problem, side))]
        facts |= {"forced_arcs": forced, "must_enter": must_enter, "can_leave": can_leave}
        if not self.is_feasible:
            no_flow = {"status": "infeasible", "value": None, "source_side": None}
            return facts | no_flow | {"infeasible_set": facts["source_side"]}
        flow = self._deliveries()
        return facts if flow is None else facts | {"short": short_facts(self.problem, flow)}

    def print_summary(self) -> None:
        if self.is_feasible or not isinstance(self.answer, Optimum):
            super().print_summary()
            return
        problem, side = self.problem, self.answer.source_side
        must_enter, can_leave = map(brief, crossing_amounts(problem, side))
        print(f"{self.title}: infeasible")
        self.print_nodes("Set", side)
        print(f"At least {must_enter} must enter this set, but at most {can_leave} can leave it.")
        if len(cut_nodes(problem, side)):
            print("A node listed below is on the border: its outgoing arcs start outside the set.")
        elif side[len(problem.labels)] and (others := marked(problem.labels, ~side)):
            # The set holds the terminals, so its other side is where a reader looks.
            rest = f"the rest ({listing(others)})"
            print(f"That is, {must_enter} must leave {rest}, but only {can_leave} can get there.")
        print_limits("Must enter", forced_table(problem, side))
        print_limits("Can leave", self.cut_table(side))

    def print_proof(self, side: Mask) -> None:
        if (flow := self._deliveries()) is not None:
            print_short(self.problem, flow)
        super().print_proof(side)
        if len((forced := forced_table(self.problem, side))["kind"]):
            print_limits("Less what must flow back", forced)

    def _deliveries(self) -> Amounts | None:
        """The flow, in a problem with supplies and demands."""
        if self.problem.is_source.any() or not isinstance(self.answer, Optimum):
            return None
        return self.reduction.best_flow(self.answer)
