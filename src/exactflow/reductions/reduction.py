"""The reduction for each kind of problem."""

from __future__ import annotations

from typing import Any, TypeAlias

from exactflow.model import problems
from exactflow.model.network import FlowProblem
from exactflow.reductions import base
from exactflow.reductions.closure import ClosureReduction
from exactflow.reductions.general_flow import GeneralFlowReduction
from exactflow.reductions.matching import MatchingReduction
from exactflow.reductions.max_flow import MaxFlowReduction
from exactflow.reductions.over_time import OverTimeReduction

Reduction: TypeAlias = base.Reduction[problems.Problem]

_REDUCTIONS: dict[type, type[base.Reduction[Any]]] = {
    FlowProblem: MaxFlowReduction,
    problems.GeneralFlowProblem: GeneralFlowReduction,
    problems.ClosureProblem: ClosureReduction,
    problems.MatchingProblem: MatchingReduction,
    problems.OverTimeProblem: OverTimeReduction,
}


def reduce(problem: problems.Problem) -> Reduction:
    return _REDUCTIONS[type(problem)](problem)
