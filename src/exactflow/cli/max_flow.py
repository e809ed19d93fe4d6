"""The output of `exactflow solve` for a plain network."""

from __future__ import annotations

from typing import Any

import numpy as np

from exactflow.cli.output import brief, counted, listing, show
from exactflow.cli.summary import (
    Presentation,
    iterations_of,
    print_first,
    print_value,
    value_facts,
    value_of,
)
from exactflow.formats.text.output import replacing_text
from exactflow.model.network import FlowProblem
from exactflow.model.solution import Optimum, Unbounded, cut_arcs
from exactflow.solving.options import SolveOptions
from exactflow.solving.pipeline import solve_problem
from exactflow.solving.table import labelled


class MaxFlow(Presentation):
    def __init__(self, problem: FlowProblem, options: SolveOptions) -> None:
        self.problem, self.answer = problem, solve_problem(problem, options)
        self.iterations = iterations_of(self.answer)

    def save(self, path: str) -> None:
        from exactflow.formats.solutions.files import write_solution

        with replacing_text(path) as stream:
            write_solution(self.problem, self.answer, stream)

    def facts(self) -> dict[str, Any]:
        if isinstance(self.answer, Unbounded):
            return value_facts(None) | {"source_side": None, "path": self._path(self.answer)}
        return value_facts(self.answer.value) | {"source_side": self._source_side(self.answer)}

    def print_summary(self) -> None:
        print_value("Maximum flow", value_of(self.answer))
        if isinstance(self.answer, Unbounded):
            print(f"Infinite path: {listing(self._path(self.answer))}")
            return
        problem, side = self.problem, self._source_side(self.answer)
        print(f"Source side ({len(side):,} of {len(problem.labels):,} nodes): {listing(side)}")
        arcs = cut_arcs(problem, self.answer.source_side)
        arcs = arcs[np.argsort(-problem.capacities.scaled[arcs], kind="stable")]
        print_first(f"Minimum cut ({counted(len(arcs), 'arc')})", arcs.tolist(), self._line)

    def _line(self, arc: int) -> str:
        problem = self.problem
        tail, head = problem.labels[problem.tails[arc]], problem.labels[problem.heads[arc]]
        return f"{show(tail)} -> {show(head)}: {brief(problem.capacities[arc])}"

    def _source_side(self, optimum: Optimum) -> list[Any]:
        return labelled(self.problem.labels, np.flatnonzero(optimum.source_side))

    def _path(self, answer: Unbounded) -> list[Any]:
        nodes = np.append(self.problem.source, self.problem.heads[answer.path])
        return labelled(self.problem.labels, nodes)
