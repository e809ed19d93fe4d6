"""`--against`, for `check` and `report`. Any input but DIMACS needs the solver's readers."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from exactflow.cli.reading import add_reader_options, reader_options
from exactflow.formats import log
from exactflow.formats.kinds import FILE_COUNTS, check_file_count, usual_kind
from exactflow.formats.options import ReadOptions, flag, given
from exactflow.formats.text.decoding import load
from exactflow.model.errors import InputError
from exactflow_check.against import Input, Label, Reader, dimacs_input, stated_input
from exactflow_check.errors import UnreadableProblemError


def add_input_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--against",
        nargs="+",
        action="extend",
        metavar="FILE",
        help="the input that it must be about, with the options that it was solved with",
    )
    parser.add_argument(
        "--problem",
        choices=tuple(FILE_COUNTS),
        help="what the input states (default: closure for two files, over-time with --horizon, "
        "else flow)",
    )
    add_reader_options(parser, "any")


def input_reader(arguments: argparse.Namespace) -> Reader | None:
    """What the checker calls for the user's input, once it knows the certificate's terminals."""
    files, options = arguments.against, reader_options(arguments)
    if not files:
        if idle := ["--problem"] * bool(arguments.problem) + list(map(flag, given(options))):
            raise InputError(f"{idle[0]} describes an input, so it needs --against FILE")
        return None
    kind = arguments.problem or usual_kind(len(files), options)
    check_file_count(kind, len(files))
    for file in files:  # One that cannot be opened is bad input, whatever the certificate is.
        load(file)
    return partial(_read, kind, files, options)


def _read(
    kind: str, files: list[str], options: ReadOptions, sources: list[Label], sinks: list[Label]
) -> Input:
    """Only a terminal is ever borrowed: it is the question that is put to the file.

    Anything else, such as --undirected, would let the certificate choose what the file means.
    """
    if kind == "flow" and not given(options):
        stored = load(files[0])
        with suppress(UnreadableProblemError):
            return dimacs_input(stored.data, stored.name, sources, sinks)
    from exactflow.certificate.writer import statement_lines
    from exactflow.formats.reading import read_problem

    borrowed = []

    def lend(end: str) -> Sequence[str]:
        borrowed.append(end)
        return list(map(str, sources if end == "source" else sinks))

    try:
        problem = read_problem(kind, files, replace(options, lend=lend))
    except InputError as error:
        hint = f"--against read it as --problem {kind}, and needs the options that solved it"
        raise InputError(f"{error} ({hint})") from None
    return stated_input(statement_lines(problem), borrowed, log.notes())
