"""The reduction for each kind of problem."""

from __future__ import annotations

from typing import Any, TypeAlias

from exactflow.model import problems
from exactflow.model.network import FlowProblem
from exactflow.model.solution import CutChoice
from exactflow.reductions import base
from exactflow.reductions.bounded_flow import BoundedFlowReduction
from exactflow.reductions.closure import ClosureReduction
from exactflow.reductions.general_flow import GeneralFlowReduction
from exactflow.reductions.matching import MatchingReduction
from exactflow.reductions.max_flow import MaxFlowReduction
from exactflow.reductions.nested import NestedReduction
from exactflow.reductions.over_time import OverTimeReduction
from exactflow.reductions.supplies import SupplyReduction

Reduction: TypeAlias = base.Reduction[problems.Problem]

_REDUCTIONS: dict[type, type[base.Reduction[Any]]] = {
    FlowProblem: MaxFlowReduction,
    problems.GeneralFlowProblem: GeneralFlowReduction,
    problems.SupplyProblem: SupplyReduction,
    problems.BoundedFlowProblem: BoundedFlowReduction,
    problems.NestedProblem: NestedReduction,
    problems.ClosureProblem: ClosureReduction,
    problems.MatchingProblem: MatchingReduction,
    problems.OverTimeProblem: OverTimeReduction,
}


def reduce(
    problem: problems.Problem, engine: str = "auto", cut: CutChoice = "smallest"
) -> Reduction:
    return _REDUCTIONS[type(problem)](problem, engine, cut)
