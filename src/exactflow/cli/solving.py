"""What every command that solves a problem shares: its options, and the course of a run."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from typing import TypeVar

from exactflow.cli.output import OutputPath, print_json, printable
from exactflow.cli.progress import progress_display
from exactflow.cli.reading import reader_options
from exactflow.cli.summary import Presentation
from exactflow.formats.options import ReadOptions
from exactflow.solving.options import CHOICES, SolveOptions

Read = TypeVar("Read")

_HELP = {
    "method": "the paper's framework, or scaling: quicker, weakly polynomial, and with no trace",
    "cover": "the framework's transitive cover",
    "engine": "the integer solver inside",
    "cut": "which minimum cut to give, by its source side",
}


def add_solver_options(parser: argparse.ArgumentParser, *, solution: str) -> None:
    """`solution` is the help for --solution, which each command fills in its own way."""
    parser.add_argument("--solution", metavar="OUT", type=OutputPath, help=solution)
    parser.add_argument(
        "--certificate",
        metavar="OUT",
        type=OutputPath,
        help="write the certificate here (gzip if it ends in .gz)",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    solver = parser.add_argument_group("solving")
    for name, choices in CHOICES.items():
        described = f"{_HELP[name]} (default: {choices[0]})"
        default = None if name == "cut" else choices[0]  # The usual cut depends on the problem.
        solver.add_argument(f"--{name}", choices=choices, default=default, help=described)
    solver.add_argument(
        "--tree", metavar="FILE", help="a PACE tree-depth or .td file, for the tree cover"
    )


def run_solver(
    arguments: argparse.Namespace,
    read: Callable[[ReadOptions], Read],
    solve: Callable[[Read, SolveOptions], Presentation],
) -> int:
    """Read the problem and solve it, with progress shown. Then save and print the answer."""
    chosen = {name: getattr(arguments, name) for name in (*CHOICES, "tree", "certificate")}
    chosen["cut"] = arguments.cut or "smallest"
    with progress_display("reading") as progress:
        options = SolveOptions(**chosen, progress=progress)
        presentation = solve(read(reader_options(arguments)), options)
    if arguments.solution:
        presentation.save(arguments.solution)
    if arguments.json:
        print_json(presentation.facts() | {"iterations": presentation.iterations})
        return 0
    presentation.print_summary()
    print(presentation.ending(options.method))
    if arguments.certificate:
        print(f"Certificate: {printable(arguments.certificate)}")
    return 0
