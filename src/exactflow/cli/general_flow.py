"""The output of `exactflow solve` with several terminals, node capacities or undirected edges."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from exactflow.cli.output import brief, counted, listing, show
from exactflow.cli.summary import (
    Presentation,
    iterations_of,
    print_first,
    print_value,
    save_table,
    value_facts,
    value_of,
)
from exactflow.model.arrays import IndexArray
from exactflow.model.numbers import Exact
from exactflow.model.problems import GeneralFlowProblem
from exactflow.model.solution import Optimum, Unbounded
from exactflow.reductions.general_flow import cut_nodes, cut_rows, path_nodes
from exactflow.solving.general_flow import general_flow_table
from exactflow.solving.options import SolveOptions
from exactflow.solving.pipeline import solve_problem
from exactflow.solving.table import labelled


class _Element(NamedTuple):
    """An arc, an undirected edge, or a node, which has no head."""

    kind: str
    tail: Hashable
    head: Hashable
    capacity: Exact | None

    def __str__(self) -> str:
        link = {"arc": "->", "edge": "--"}.get(self.kind)
        name = f"{show(self.tail)} {link} {show(self.head)}" if link else f"node {show(self.tail)}"
        return f"{name}: {brief(self.capacity)}"


class GeneralFlow(Presentation):
    def __init__(self, problem: GeneralFlowProblem, options: SolveOptions) -> None:
        self.problem, self.answer = problem, solve_problem(problem, options)
        self.iterations = iterations_of(self.answer)

    def save(self, path: str) -> None:
        save_table(path, general_flow_table(self.problem, self.answer))

    def facts(self) -> dict[str, Any]:
        if isinstance(self.answer, Unbounded):
            no_cut = dict.fromkeys(["source_side", "cut_nodes", "cut_arcs"])
            return value_facts(None) | no_cut | {"path": self._path(self.answer)}
        nodes, arcs = self._cut(self.answer)
        return value_facts(self.answer.value) | {
            "source_side": self._source_side(self.answer),
            "cut_nodes": [node.tail for node in nodes],
            "cut_arcs": [[arc.tail, arc.head] for arc in arcs],
        }

    def print_summary(self) -> None:
        print_value("Maximum flow", value_of(self.answer))
        if isinstance(self.answer, Unbounded):
            print(f"Infinite path: {listing(self._path(self.answer))}")
            return
        side, count = self._source_side(self.answer), len(self.problem.labels)
        print(f"Source side ({len(side):,} of {count:,} nodes): {listing(side) or 'none'}")
        self._print_cut("Minimum cut", self.answer)

    def _print_cut(self, title: str, optimum: Optimum) -> None:
        nodes, arcs = self._cut(optimum)
        largest_first = sorted([*nodes, *arcs], key=lambda element: -(element.capacity or 0))
        sizes = f"{counted(len(nodes), 'node')}, {counted(len(arcs), 'arc')}"
        print_first(f"{title} ({sizes})", largest_first, str)

    def _cut(self, optimum: Optimum) -> tuple[list[_Element], list[_Element]]:
        problem, side = self.problem, optimum.source_side
        return _nodes(problem, cut_nodes(problem, side)), _arcs(problem, cut_rows(problem, side))

    def _source_side(self, optimum: Optimum) -> list[Any]:
        labels = self.problem.labels
        return labelled(labels, np.flatnonzero(optimum.source_side[: len(labels)]))

    def _path(self, answer: Unbounded) -> list[Any]:
        return labelled(self.problem.labels, path_nodes(self.problem, answer.path))


def _nodes(problem: GeneralFlowProblem, nodes: IndexArray) -> list[_Element]:
    labels, capacities = problem.labels, problem.node_capacities
    return [_Element("node", labels[node], "", capacities[node]) for node in nodes.tolist()]


def _arcs(problem: GeneralFlowProblem, rows: IndexArray) -> list[_Element]:
    labels, capacities = problem.labels, problem.capacities.take(rows).tolist()
    columns = (
        column[rows].tolist() for column in (problem.undirected, problem.tails, problem.heads)
    )
    return [
        _Element("edge" if undirected else "arc", labels[tail], labels[head], capacity)
        for undirected, tail, head, capacity in zip(*columns, capacities, strict=True)
    ]
