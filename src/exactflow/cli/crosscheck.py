"""`exactflow crosscheck`."""

from __future__ import annotations

import argparse
import sys
from contextlib import nullcontext

from exactflow.audit.tolerance import read_tolerance
from exactflow.cli.output import print_json
from exactflow.cli.peers import add_batch_options, add_judging_options, add_peer_options
from exactflow.cli.progress import progress_display
from exactflow.cli.reading import add_reader_options, reader_options
from exactflow.formats.text.output import replacing_text
from exactflow.model.errors import InputError
from exactflow.model.wording import printable
from exactflow.peers.choice import choose_peers
from exactflow.peers.comparisons import Summary, as_json, as_junit
from exactflow.peers.crosscheck import compare
from exactflow.peers.runner import DEFAULT_TIMEOUT, PeerRunner

_EXIT_STATUS: dict[Summary, int] = {
    "agreed": 0,
    "disagreed": 1,
    "unreadable": 2,
    "undecided": 3,
    "internal fault": 4,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="in any format that solve reads")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--junit", metavar="OUT", help="also write JUnit XML here")
    add_judging_options(parser)
    add_batch_options(parser)
    add_peer_options(parser, timeout=DEFAULT_TIMEOUT)
    add_reader_options(parser, "flow")


def run(arguments: argparse.Namespace) -> int:
    for option, given in (
        ("--lower-column", arguments.lower_column),
        ("--supplies", arguments.supplies),
    ):
        if given is not None:
            raise InputError(f"other solvers cannot be judged on a problem with {option}")
    tolerance = read_tolerance(arguments.tolerance)
    runners = [
        PeerRunner(
            peer, timeout=arguments.timeout, tolerance=tolerance, zero_based=arguments.zero_based
        )
        for peer in choose_peers(arguments.solver, arguments.command, numbers=arguments.numbers)
    ]
    # Opened first, so that a path that cannot be written costs no run.
    junit = replacing_text(arguments.junit) if arguments.junit else nullcontext()
    with junit as stream, progress_display("running the solvers"):
        result = compare(
            arguments.files,
            runners,
            reader_options(arguments),
            jobs=arguments.jobs,
            scheduler=arguments.scheduler,
        )
        if stream:
            stream.write(as_junit(result))
    if arguments.json:
        print_json(as_json(result))
    else:
        print(result)
    for each in result.comparisons:
        if each.solver is None:
            print(printable(f"exactflow: {each.input}: {each.detail}"), file=sys.stderr)
    return _EXIT_STATUS[result.status]
