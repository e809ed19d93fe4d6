"""`exactflow over-time`."""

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
from exactflow.formats.reading import read_over_time
from exactflow.model.numbers import format_exact
from exactflow.model.problems import OverTimeProblem
from exactflow.solving.options import SolveOptions
from exactflow.solving.over_time import over_time_solution, schedule_table
from exactflow.solving.pipeline import solve_problem
from exactflow.solving.table import table_rows


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="arcs with capacity and transit time: table, TNTP or GraphML")
    add_solver_options(parser, solution="write the schedule of departures and waiting as CSV")
    add_reader_options(parser, "over-time")


def run(arguments: argparse.Namespace) -> int:
    return run_solver(arguments, partial(read_over_time, arguments.file), _OverTime)


class _OverTime(Presentation):
    def __init__(self, problem: OverTimeProblem, options: SolveOptions) -> None:
        answer = solve_problem(problem, options)
        self.problem, self.solution = problem, over_time_solution(problem, answer)
        self.value, self.iterations = value_of(answer), iterations_of(answer)
        self.table = schedule_table(problem, answer)

    def save(self, path: str) -> None:
        save_table(path, self.table)

    def facts(self) -> dict[str, Any]:
        if self.value is None:
            return value_facts(None) | {"schedule": None, "path": self._path()}
        rows = ((*row[:-1], format_exact(row[-1])) for row in table_rows(self.table))
        schedule = [dict(zip(self.table, row, strict=True)) for row in rows]
        return value_facts(self.value) | {"schedule": schedule}

    def print_summary(self) -> None:
        print_value(f"Maximum flow by period {self.problem.horizon:,}", self.value)
        if self.value is None:
            print(f"Infinite path: {listing(self._path())}")
            return
        solution = self.solution
        sizes = counted(len(solution.departures), "departure"), counted(len(solution.waits), "wait")
        print_first(f"Schedule ({', '.join(sizes)})", list(table_rows(self.table)), _line)

    def _path(self) -> list[Any]:
        nodes = [self.problem.source, *self.problem.heads[list(self.solution.path)].tolist()]
        return [self.problem.labels[node] for node in nodes]


def _line(entry: tuple[Any, ...]) -> str:
    period, action, tail, head, until, amount = entry
    what = f"{show(tail)} -> {show(head)}" if action == "move" else f"wait at {show(tail)}"
    return f"period {period} to {until}, {what}: {brief(amount)}"
