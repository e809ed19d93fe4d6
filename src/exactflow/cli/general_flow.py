"""The output of `exactflow solve` with several terminals, node capacities or undirected edges."""

from __future__ import annotations

import argparse
from collections.abc import Hashable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from exactflow.cli.output import brief, counted, listing, print_json, show
from exactflow.cli.summary import print_ending, print_first, save_table
from exactflow.model.arrays import IndexArray
from exactflow.model.numbers import Exact, format_exact
from exactflow.model.problems import GeneralFlowProblem
from exactflow.model.solution import Answer, Optimum, Unbounded
from exactflow.reductions.general_flow import (
    cut_nodes,
    cut_rows,
    net_flow,
    node_flow,
    path_nodes,
    rows_of,
)

_HEADER = ["kind", "from", "to", "capacity", "flow", "in_cut"]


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


def present(problem: GeneralFlowProblem, answer: Answer, arguments: argparse.Namespace) -> None:
    if isinstance(answer, Unbounded):
        _present_unbounded(problem, answer, arguments)
        return
    if arguments.solution:
        save_table(arguments.solution, _HEADER, _rows(problem, answer))
    inside = np.flatnonzero(answer.source_side[: len(problem.labels)])
    side = [problem.labels[node] for node in inside.tolist()]
    nodes = _nodes(problem, cut_nodes(problem, answer.source_side))
    arcs = _arcs(problem, cut_rows(problem, answer.source_side))
    if arguments.json:
        print_json(
            {
                "status": "optimal",
                "value": format_exact(answer.value),
                "source_side": side,
                "iterations": answer.iterations,
                "cut_nodes": [node.tail for node in nodes],
                "cut_arcs": [[arc.tail, arc.head] for arc in arcs],
            }
        )
        return
    print(f"Maximum flow: {brief(answer.value)}")
    print(
        f"Source side ({len(side):,} of {len(problem.labels):,} nodes): {listing(side) or 'none'}"
    )
    largest_first = sorted([*nodes, *arcs], key=lambda element: -(element.capacity or 0))
    sizes = f"{counted(len(nodes), 'node')}, {counted(len(arcs), 'arc')}"
    print_first(f"Minimum cut ({sizes})", largest_first, str)
    print_ending(arguments, answer.iterations)


def _present_unbounded(
    problem: GeneralFlowProblem, answer: Unbounded, arguments: argparse.Namespace
) -> None:
    path = [problem.labels[node] for node in path_nodes(problem, answer.path)]
    if arguments.solution:
        arcs = _arcs(problem, rows_of(problem, answer.path))
        steps = zip(arcs, pairwise(path), strict=True)
        rows = ((arc.kind, *ends, None, None, False) for arc, ends in steps)
        save_table(arguments.solution, _HEADER, rows)
    if arguments.json:
        facts = {"status": "unbounded", "value": "inf", "source_side": None, "iterations": 0}
        print_json(facts | {"cut_nodes": None, "cut_arcs": None, "path": path})
        return
    print("Maximum flow: unbounded")
    print(f"Infinite path: {listing(path)}")
    print_ending(arguments, 0)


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


def _rows(problem: GeneralFlowProblem, optimum: Optimum) -> Iterator[tuple[Any, ...]]:
    """Every arc, and then every node that has a capacity."""
    arcs, side = np.arange(len(problem.tails)), optimum.source_side
    nodes, through = node_flow(problem, optimum.flow)
    elements = _arcs(problem, arcs) + _nodes(problem, nodes)
    flows = net_flow(problem, optimum.flow).tolist() + through.tolist()
    in_cut = np.isin(arcs, cut_rows(problem, side)).tolist()
    in_cut += np.isin(nodes, cut_nodes(problem, side)).tolist()
    for element, flow, is_cut in zip(elements, flows, in_cut, strict=True):
        yield (*element, flow, is_cut)
