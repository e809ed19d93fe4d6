"""The certified answer that a claim is held against, worked out only as far as it is asked for."""

from __future__ import annotations

from exactflow.audit.measuring import MeasuredFlow
from exactflow.audit.repair import NO_REPAIR, Repair, distance, repaired
from exactflow.formats.text.decoding import FilePath
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact
from exactflow.model.problems import Problem
from exactflow.model.solution import Answer, Optimum
from exactflow.solving.options import SolveOptions
from exactflow.solving.pipeline import certify, infinite_path, solve_problem
from exactflow.solving.solution import Solution


def certified_answer(problem: Problem, certificate: FilePath | None = None) -> Answer:
    """An answer that the checker has accepted, by the quicker of the two methods."""
    return solve_problem(problem, SolveOptions(method="scaling", certificate=certificate))


def optimum_of(answer: Answer) -> Exact | None:
    return answer.value if isinstance(answer, Optimum) else None


class Reference:
    """Each result is kept once it is known. Two threads at worst work the same one out twice."""

    def __init__(self, problem: FlowProblem, claimed: MeasuredFlow | None) -> None:
        self._problem = problem
        is_bounded = claimed and (claimed.is_maximum or not infinite_path(problem))
        self._claimed = claimed if is_bounded else None
        self._repaired: MeasuredFlow | None = None
        self._answer: Answer | None = None

    def optimum(self) -> Exact | None:
        """The value that the proved rules accept, by the least work. `None` is infinity."""
        if self._claimed is None or self._answer:
            return optimum_of(self.answer())
        return self._maximum(self._claimed).user_value

    def answer(self, certificate: FilePath | None = None) -> Answer:
        """A maximum flow without cycles, reached from the claimed flow if there is one."""
        if self._answer and certificate is None:
            return self._answer
        if self._claimed is None:
            self._answer = certified_answer(self._problem, certificate)
        else:
            self._answer = certify(*self._maximum(self._claimed).in_common_units(), certificate)
        return self._answer

    def solution(self) -> Solution:
        return Solution(self._problem, self.answer())

    def repair(self) -> Repair | None:
        if self._claimed is None:
            return None
        if self._claimed.is_maximum:
            return NO_REPAIR
        return distance(self._claimed, self._maximum(self._claimed).flow.scaled)

    def _maximum(self, claimed: MeasuredFlow) -> MeasuredFlow:
        if self._repaired is None:
            self._repaired = claimed if claimed.is_maximum else repaired(claimed)
        return self._repaired
