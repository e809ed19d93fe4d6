"""`exactflow closure`."""

from __future__ import annotations

import argparse
from functools import partial
from typing import Any

from exactflow.cli.output import listing
from exactflow.cli.reading import add_reader_options
from exactflow.cli.solving import add_solver_options, run_solver
from exactflow.cli.summary import Presentation, print_value, save_table
from exactflow.formats.reading import read_closure
from exactflow.model.errors import InputError
from exactflow.model.numbers import format_exact
from exactflow.model.problems import ClosureProblem
from exactflow.reductions.closure import selection
from exactflow.solving.closure import closure_cut, closure_table
from exactflow.solving.options import Method, SolveOptions
from exactflow.solving.table import labelled


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("values", metavar="VALUES", help="a MineLib .upit file, or a table of node and value")
    add("precedences", metavar="PRECEDENCES", help="a .prec file, or a table of node and requires")
    add("--cut-only", action="store_true", help="compute no flow: quicker, but uncertified")
    add_solver_options(parser, solution="write each node, and whether it is selected, as CSV")
    add_reader_options(parser, "closure")


def run(arguments: argparse.Namespace) -> int:
    if arguments.cut_only and arguments.certificate:
        raise InputError("--cut-only computes no flow, so it cannot write a --certificate")
    read = partial(read_closure, arguments.values, arguments.precedences)
    return run_solver(arguments, read, partial(_Closure, cut_only=arguments.cut_only))


class _Closure(Presentation):
    def __init__(self, problem: ClosureProblem, options: SolveOptions, *, cut_only: bool) -> None:
        self.problem, self.certified = problem, not cut_only
        self.source_side, self.iterations = closure_cut(problem, options, cut_only=cut_only)
        self.value, nodes = selection(problem, self.source_side)
        self.selected = labelled(problem.labels, nodes)

    def save(self, path: str) -> None:
        save_table(path, closure_table(self.problem, self.source_side))

    def facts(self) -> dict[str, Any]:
        value = format_exact(self.value)
        return {"value": value, "selected": self.selected, "certified": self.certified}

    def print_summary(self) -> None:
        print_value("Maximum closure", self.value)
        size = f"{len(self.selected):,} of {len(self.problem.labels):,} nodes"
        print(f"Selected ({size}): {listing(self.selected) or 'none'}")

    def ending(self, method: Method) -> str:
        if self.certified:
            return super().ending(method)
        return "UNCERTIFIED: --cut-only computes no flow, so nothing has checked this answer."
