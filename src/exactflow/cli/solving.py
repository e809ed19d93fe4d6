"""The options that every command which solves a problem shares."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from contextlib import contextmanager

from exactflow.cli.output import OutputPath
from exactflow.cli.progress import progress_display
from exactflow.formats.text.output import refuse_overwriting
from exactflow.solving.options import CHOICES, SolveOptions

_HELP = {
    "method": "the paper's framework, or scaling: quicker, weakly polynomial, and with no trace",
    "cover": "the framework's transitive cover",
    "engine": "the integer solver inside",
    "cut": "which minimum cut to give, by its source side",
}
_INPUTS = (
    "file",
    "values",
    "precedences",
    "edges",
    "capacities",
    "node_capacities",
    "changes",
    "storage",
    "tree",
)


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
        solver.add_argument(f"--{name}", choices=choices, default=choices[0], help=described)
    solver.add_argument(
        "--tree", metavar="FILE", help="a PACE tree-depth or .td file, for the tree cover"
    )


@contextmanager
def solver_options(arguments: argparse.Namespace) -> Iterator[SolveOptions]:
    """Shows progress while the block reads and solves. Print the result after it."""
    refuse_overwriting(
        [getattr(arguments, name, None) for name in _INPUTS],
        arguments.certificate,
        arguments.solution,
    )
    chosen = {name: getattr(arguments, name) for name in (*CHOICES, "tree", "certificate")}
    with progress_display("reading") as progress:
        yield SolveOptions(**chosen, progress=progress)
