"""The options of the commands that run or judge other solvers."""

from __future__ import annotations

import argparse

from exactflow.peers.ranges import RANGES


def add_judging_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--tolerance",
        metavar="X",
        help="the relative error that counts as rounding (default: 1e-9, and 0 for whole numbers)",
    )
    parser.add_argument(
        "--zero-based",
        action="store_true",
        help="the solution's ids count from 0, and the network's from 1",
    )


def add_peer_options(parser: argparse.ArgumentParser, *, timeout: float) -> None:
    add = parser.add_argument_group("solvers").add_argument
    add(
        "--solver",
        action="append",
        default=[],
        metavar="NAME",
        help="networkx (or one algorithm, as networkx-dinitz), scipy, igraph, ortools, pymaxflow,"
        " or MODULE:FUNCTION; repeat it for several",
    )
    add(
        "--command",
        action="append",
        default=[],
        metavar="'PROGRAM {}'",
        help="a program that reads DIMACS from the file {}, or else from standard input",
    )
    add("--numbers", choices=RANGES, help="the numbers that the commands and functions can hold")
    add(
        "--timeout",
        type=float,
        default=timeout,
        metavar="SECONDS",
        help=f"the time limit of a solver on one network (default: {timeout:g})",
    )


def add_batch_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_mutually_exclusive_group().add_argument
    add("--jobs", type=int, default=1, metavar="N", help="local processes; 0 is one for each core")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster of this scheduler")
