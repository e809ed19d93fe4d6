"""`exactflow matching`."""

from __future__ import annotations

import argparse
from functools import partial
from typing import Any

from exactflow.cli.output import brief, counted, listing, show
from exactflow.cli.reading import add_reader_options
from exactflow.cli.solving import add_solver_options, run_solver
from exactflow.cli.summary import (
    Presentation,
    iterations_of,
    print_first,
    print_value,
    save_table,
    value_facts,
    value_of,
)
from exactflow.formats.reading import read_matching
from exactflow.model.numbers import format_exact
from exactflow.model.problems import MatchingProblem
from exactflow.model.solution import Optimum
from exactflow.reductions.matching import cover, cover_edges
from exactflow.solving.matching import matching_table
from exactflow.solving.options import SolveOptions
from exactflow.solving.pipeline import solve_problem
from exactflow.solving.table import labelled, table_rows


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("edges", metavar="EDGES", help="a table of left and right nodes")
    add(
        "capacities",
        metavar="CAPACITIES",
        nargs="?",
        help="a table of node, capacity and perhaps side (default: every node has 1)",
    )
    add_solver_options(parser, solution="write each edge's amount and covering end as CSV")
    add_reader_options(parser, "matching")


def run(arguments: argparse.Namespace) -> int:
    read = partial(read_matching, arguments.edges, arguments.capacities)
    return run_solver(arguments, read, _Matching)


class _Matching(Presentation):
    def __init__(self, problem: MatchingProblem, options: SolveOptions) -> None:
        self.problem, self.answer = problem, solve_problem(problem, options)
        self.iterations = iterations_of(self.answer)
        self.table = matching_table(problem, self.answer)
        self.matched = [row[:3] for row in table_rows(self.table) if row[2] != 0]

    def save(self, path: str) -> None:
        save_table(path, self.table)

    def facts(self) -> dict[str, Any]:
        amounts = [{"left": a, "right": b, "amount": format_exact(x)} for a, b, x in self.matched]
        return value_facts(value_of(self.answer)) | {"amounts": amounts, "cover": self._cover()}

    def print_summary(self) -> None:
        print_value("Maximum matching", value_of(self.answer))
        print_first(
            f"Matched ({len(self.matched):,} of {counted(len(self.problem.tails), 'edge')})",
            self.matched,
            lambda edge: f"{show(edge[0])} - {show(edge[1])}: {brief(edge[2])}",
        )
        if parts := self._cover():
            if "edges" in parts:
                parts["edges"] = [f"{a} - {b}" for a, b in parts["edges"]]
            sides = (f"{side} {listing(members) or 'none'}" for side, members in parts.items())
            print(f"Cover of equal weight: {'; '.join(sides)}")

    def _cover(self) -> dict[str, list[Any]] | None:
        if not isinstance(self.answer, Optimum):
            return None
        problem, labels, side = self.problem, self.problem.labels, self.answer.source_side
        nodes = cover(problem, side)
        parts: dict[str, list[Any]] = {
            "left": labelled(labels, nodes[nodes < problem.left]),
            "right": labelled(labels, nodes[nodes >= problem.left]),
        }
        if problem.edge_capacities is not None:
            edges = cover_edges(problem, side)
            ends = labelled(labels, problem.tails[edges]), labelled(labels, problem.heads[edges])
            parts["edges"] = list(zip(*ends, strict=True))
        return parts
