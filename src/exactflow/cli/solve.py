"""`exactflow solve`."""

from __future__ import annotations

import argparse
from functools import partial
from typing import TYPE_CHECKING

from exactflow.cli.max_flow import MaxFlow
from exactflow.cli.output import OutputPath
from exactflow.cli.reading import add_reader_options
from exactflow.cli.solving import add_solver_options, run_solver
from exactflow.cli.summary import Presentation
from exactflow.formats.problems.flow import read_flow_problem
from exactflow.model.errors import InputError
from exactflow.model.network import FlowProblem
from exactflow.model.problems import BoundedFlowProblem, SplitProblem, SupplyProblem
from exactflow.solving.options import SolveOptions

if TYPE_CHECKING:
    from exactflow.cli.general_flow import GeneralFlow


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="DIMACS, a table, TNTP or GraphML; - is stdin")
    add_solver_options(parser, solution="write the value, flow and cut here")
    parser.add_argument(
        "--paths", metavar="OUT", type=OutputPath, help="write the flow here as paths, in CSV"
    )
    parser.add_argument(
        "--all-cuts",
        action="store_true",
        help="list the minimum cuts (at most 1,000), and which arcs are in every one or in some",
    )
    add_reader_options(parser, "flow")


def run(arguments: argparse.Namespace) -> int:
    if arguments.cut is None and arguments.supplies:
        arguments.cut = "largest"  # Its sink side is where the shortage is.
    solve = (
        partial(_solve_in_detail, arguments) if arguments.paths or arguments.all_cuts else _solve
    )
    return run_solver(arguments, partial(read_flow_problem, arguments.file), solve)


def _solve_in_detail(
    arguments: argparse.Namespace, problem: FlowProblem | SplitProblem, options: SolveOptions
) -> Presentation:
    from exactflow.cli.flow_details import Detailed

    if isinstance(problem, BoundedFlowProblem):
        if arguments.paths:
            raise InputError("--paths cannot be used with lower bounds, as they may force cycles")
        raise InputError("--all-cuts cannot be used with lower bounds")
    solved = _solve(problem, options)
    return Detailed(solved, problem, solved.answer, arguments.paths, arguments.all_cuts)


def _solve(problem: FlowProblem | SplitProblem, options: SolveOptions) -> MaxFlow | GeneralFlow:
    """The rarer kinds are imported only when they are needed, which keeps the start quick."""
    if isinstance(problem, FlowProblem):
        return MaxFlow(problem, options)
    from exactflow.cli.bounded_flow import BoundedFlow
    from exactflow.cli.general_flow import GeneralFlow
    from exactflow.cli.supplies import Supplies

    if isinstance(problem, BoundedFlowProblem):
        return BoundedFlow(problem, options)
    return (Supplies if isinstance(problem, SupplyProblem) else GeneralFlow)(problem, options)
