"""`exactflow nested`."""

from __future__ import annotations

import argparse
from functools import partial
from typing import Any

from exactflow.cli.output import brief, counted, listing
from exactflow.cli.reading import add_reader_options
from exactflow.cli.solving import add_solver_options, run_solver
from exactflow.cli.summary import Presentation, iterations_of, print_first, save_table, value_facts
from exactflow.formats.reading import read_nested
from exactflow.model.numbers import format_exact
from exactflow.model.problems import NestedProblem
from exactflow.report.figures import as_decimal
from exactflow.solving.nested import Shell, nested_solution, nested_table, solve_shells
from exactflow.solving.options import SolveOptions


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "values",
        metavar="VALUES",
        help="a table of node, revenue and cost, or values as for closure",
    )
    add("precedences", metavar="PRECEDENCES", help="a .prec file, or a table of node and requires")
    add_solver_options(parser, solution="write each node with its shell and factor as CSV")
    add_reader_options(parser, "nested")


def run(arguments: argparse.Namespace) -> int:
    read = partial(read_nested, arguments.values, arguments.precedences)
    return run_solver(arguments, read, _Nested)


class _Nested(Presentation):
    def __init__(self, problem: NestedProblem, options: SolveOptions) -> None:
        self.reduction, answer = solve_shells(problem, options)
        self.solution, self.iterations = nested_solution(self.reduction), iterations_of(answer)

    def save(self, path: str) -> None:
        save_table(path, nested_table(self.reduction))

    def facts(self) -> dict[str, Any]:
        shells = [
            {
                "factor": format_exact(factor),
                "nodes": nodes,
                "revenue": format_exact(revenue),
                "cost": format_exact(cost),
            }
            for factor, nodes, revenue, cost in self.solution.shells
        ]
        return value_facts(self.solution.value_at(1)) | {
            "shells": shells,
            "never": self.solution.never,
        }

    def print_summary(self) -> None:
        solution, count = self.solution, len(self.reduction.problem.labels)
        print_first(
            f"Nested closures ({counted(len(solution.shells), 'shell')})", solution.shells, _line
        )
        if solution.never:
            print(
                f"Never chosen ({counted(len(solution.never), 'node')}): {listing(solution.never)}"
            )
        size = f"{len(solution.selected_at(1)):,} of {counted(count, 'node')}"
        print(f"Maximum closure at factor 1: {brief(solution.value_at(1))}, with {size}")


def _line(shell: Shell) -> str:
    factor = brief(shell.factor)
    if "/" in factor:
        factor += f" ({as_decimal(shell.factor)})"
    when = f"above factor {factor}" if shell.factor else "at any factor"
    return f"{when}, add {listing(shell.nodes)}"
