"""`exactflow closure`."""

from __future__ import annotations

import argparse

from exactflow.cli.output import brief, listing, print_json
from exactflow.cli.reading import add_reader_options, reader_options
from exactflow.cli.solving import add_solver_options, solver_options
from exactflow.cli.summary import print_ending, save_table
from exactflow.formats.reading import read_closure
from exactflow.model.errors import InputError
from exactflow.model.numbers import format_exact
from exactflow.reductions.closure import selection
from exactflow.solving.closure import closure_cut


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
    with solver_options(arguments) as options:
        problem = read_closure(arguments.values, arguments.precedences, reader_options(arguments))
        source_side, iterations = closure_cut(problem, options, cut_only=arguments.cut_only)
    value, nodes = selection(problem, source_side)
    selected = [problem.labels[node] for node in nodes.tolist()]
    if arguments.solution:
        taken = source_side[: len(problem.labels)].tolist()
        rows = zip(problem.labels, problem.values.tolist(), taken, strict=True)
        save_table(arguments.solution, ["node", "value", "selected"], rows)
    if arguments.json:
        facts = {"value": format_exact(value), "selected": selected}
        print_json(facts | {"certified": not arguments.cut_only, "iterations": iterations})
        return 0
    print(f"Maximum closure: {brief(value)}")
    size = f"{len(selected):,} of {len(problem.labels):,} nodes"
    print(f"Selected ({size}): {listing(selected) or 'none'}")
    if arguments.cut_only:
        print("UNCERTIFIED: --cut-only computes no flow, so nothing has checked this answer.")
    else:
        print_ending(arguments, iterations)
    return 0
