"""`--against`, for `check` and `report`. Any input but DIMACS needs the solver's readers."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import TypeVar

from exactflow.cli.reading import add_reader_options, reader_options
from exactflow.formats.options import DEFAULTS, ReadOptions
from exactflow.model.errors import InputError, NoTerminalError
from exactflow_check.against import Against, stated_input
from exactflow_check.answer.problem import read_problem
from exactflow_check.errors import LimitError, RuleError, UnreadableProblemError
from exactflow_check.syntax.lines import Source
from exactflow_check.syntax.records import Records

_Result = TypeVar("_Result")

# How many files each kind of problem is read from.
_FILES = {"flow": (1,), "closure": (2,), "matching": (1, 2), "over-time": (1,)}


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
        choices=tuple(_FILES),
        help="what the input states (default: closure for two files, over-time with --horizon, "
        "else flow)",
    )
    add_reader_options(parser, "any")


def with_input(
    arguments: argparse.Namespace, judge: Callable[[Against | None], _Result]
) -> _Result:
    """Call `judge` with the checker's `against` for the user's input."""
    files, options = arguments.against, reader_options(arguments)
    if not files:
        if arguments.problem or options != DEFAULTS:
            raise InputError("the options that describe an input need --against FILE")
        return judge(None)
    if [arguments.certificate, *files].count("-") > 1:
        raise InputError("only one of the files can be standard input")
    kind = arguments.problem or _usual_kind(files, options)
    if len(files) not in _FILES[kind]:
        wanted = " or ".join(map(str, _FILES[kind]))
        raise InputError(f"the count of files for --problem {kind} is {wanted}, not {len(files)}")
    if kind == "flow" and options == DEFAULTS and files != ["-"]:
        with suppress(UnreadableProblemError):
            return judge(files[0])
    borrowed: tuple[str, ...] = ()
    try:
        try:
            statement = _statement(kind, files, options)
        except NoTerminalError:
            if not _borrow_terminals(arguments):
                raise
            borrowed = "source", "sink"
            statement = _statement(kind, files, reader_options(arguments))
    except InputError as error:
        hint = f"--against read it as --problem {kind}, and needs the options that solved it"
        raise InputError(f"{error} ({hint})") from None
    return judge(stated_input(statement, borrowed))


def _borrow_terminals(arguments: argparse.Namespace) -> bool:
    """Where neither the file nor the user names the terminals, take the certificate's, and say so.

    They are the question that is put to the file. Nothing that changes what the file means, such
    as --undirected, is ever taken: the certificate would then choose the problem that it proves.
    """
    can_reread = all(map(os.path.isfile, [arguments.certificate, *arguments.against]))
    if arguments.sources or arguments.sinks or not can_reread:
        return False
    try:
        with open(arguments.certificate, "rb") as stream:
            records = Records(Source(stream).records())
            records.take()
            stated = read_problem(records)
    except (RuleError, LimitError):
        return False
    labels = list(map(str, stated.nodes["label"]))
    roles = stated.nodes.get("role") or [None] * len(labels)
    arguments.sources, arguments.sinks = (
        [
            label
            for row, label in enumerate(labels)
            if stated.fields.get(end) == row or roles[row] == end
        ]
        for end in ("source", "sink")
    )
    return bool(arguments.sources and arguments.sinks)


def _usual_kind(files: list[str], options: ReadOptions) -> str:
    if options.horizon is not None:
        return "over-time"
    return "closure" if len(files) == 2 else "flow"


def _statement(kind: str, files: list[str], options: ReadOptions) -> Iterator[str]:
    from exactflow.certificate.writer import statement_lines
    from exactflow.formats import reading

    first, second = files[0], files[1] if len(files) > 1 else None
    if kind == "matching":
        return statement_lines(reading.read_matching(first, second, options))
    if kind == "closure":
        return statement_lines(reading.read_closure(first, files[1], options))
    if kind == "over-time":
        return statement_lines(reading.read_over_time(first, options))
    return statement_lines(reading.read_flow_problem(first, options))
