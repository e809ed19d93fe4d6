"""`exactflow solve`."""

from __future__ import annotations

import argparse
from typing import Any

import numpy as np

from exactflow.cli.output import brief, counted, listing, print_json, show
from exactflow.cli.reading import add_reader_options, reader_options
from exactflow.cli.solving import add_solver_options, solver_options
from exactflow.cli.summary import iterations_of, print_ending, print_first
from exactflow.formats.reading import read_flow_problem
from exactflow.formats.text.output import replacing_text
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import format_exact
from exactflow.model.solution import Answer, Optimum, Unbounded, cut_arcs
from exactflow.solving.pipeline import solve_problem


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="DIMACS, a table, TNTP or GraphML; - is stdin")
    add_solver_options(parser, solution="write the value, flow and cut here")
    add_reader_options(parser, "flow")


def run(arguments: argparse.Namespace) -> int:
    with solver_options(arguments) as options:
        problem = read_flow_problem(arguments.file, reader_options(arguments))
        answer = solve_problem(problem, options)
    if not isinstance(problem, FlowProblem):
        from exactflow.cli.general_flow import present

        present(problem, answer, arguments)
        return 0
    if arguments.solution:
        from exactflow.formats.solutions.files import write_solution

        with replacing_text(arguments.solution) as stream:
            write_solution(problem, answer, stream)
    if arguments.json:
        print_json(_as_json(problem, answer))
        return 0
    if isinstance(answer, Unbounded):
        print("Maximum flow: unbounded")
        print(f"Infinite path: {listing(_path(problem, answer))}")
    else:
        _print_optimum(problem, answer)
    print_ending(arguments, iterations_of(answer))
    return 0


def _as_json(problem: FlowProblem, answer: Answer) -> dict[str, Any]:
    if isinstance(answer, Unbounded):
        facts = {"status": "unbounded", "value": "inf", "source_side": None, "iterations": 0}
        return facts | {"path": _path(problem, answer)}
    return {
        "status": "optimal",
        "value": format_exact(answer.value),
        "source_side": _source_side(problem, answer),
        "iterations": answer.iterations,
    }


def _print_optimum(problem: FlowProblem, optimum: Optimum) -> None:
    labels, side = problem.labels, _source_side(problem, optimum)
    arcs = cut_arcs(problem, optimum.source_side)
    arcs = arcs[np.argsort(-problem.capacities.scaled[arcs], kind="stable")]
    print(f"Maximum flow: {brief(optimum.value)}")
    print(f"Source side ({len(side):,} of {len(labels):,} nodes): {listing(side)}")

    def line(arc: int) -> str:
        tail, head = labels[problem.tails[arc]], labels[problem.heads[arc]]
        return f"{show(tail)} -> {show(head)}: {brief(problem.capacities[arc])}"

    print_first(f"Minimum cut ({counted(len(arcs), 'arc')})", arcs.tolist(), line)


def _source_side(problem: FlowProblem, optimum: Optimum) -> list[Any]:
    return [problem.labels[node] for node in np.flatnonzero(optimum.source_side).tolist()]


def _path(problem: FlowProblem, answer: Unbounded) -> list[Any]:
    return [problem.labels[node] for node in [problem.source, *problem.heads[answer.path].tolist()]]
