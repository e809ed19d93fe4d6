"""`exactflow solve`."""

from __future__ import annotations

import argparse
from functools import partial

from exactflow.cli.max_flow import MaxFlow
from exactflow.cli.reading import add_reader_options
from exactflow.cli.solving import add_solver_options, run_solver
from exactflow.cli.summary import Presentation
from exactflow.formats.reading import read_flow_problem
from exactflow.model.network import FlowProblem
from exactflow.model.problems import BoundedFlowProblem, SplitProblem, SupplyProblem
from exactflow.solving.options import SolveOptions


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="DIMACS, a table, TNTP or GraphML; - is stdin")
    add_solver_options(parser, solution="write the value, flow and cut here")
    add_reader_options(parser, "flow")


def run(arguments: argparse.Namespace) -> int:
    if arguments.cut is None and arguments.supplies:
        arguments.cut = "largest"  # Its sink side is where the shortage is.
    return run_solver(arguments, partial(read_flow_problem, arguments.file), _solve)


def _solve(problem: FlowProblem | SplitProblem, options: SolveOptions) -> Presentation:
    """The rarer kinds are imported only when they are needed, which keeps the start quick."""
    if isinstance(problem, FlowProblem):
        return MaxFlow(problem, options)
    from exactflow.cli.bounded_flow import BoundedFlow
    from exactflow.cli.general_flow import GeneralFlow
    from exactflow.cli.supplies import Supplies

    if isinstance(problem, BoundedFlowProblem):
        return BoundedFlow(problem, options)
    return (Supplies if isinstance(problem, SupplyProblem) else GeneralFlow)(problem, options)
