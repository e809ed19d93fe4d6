"""`exactflow report`."""

from __future__ import annotations

import argparse
import hashlib
import os
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import fields
from functools import partial

from exactflow.cli.against import add_input_options, with_input
from exactflow.cli.output import OutputPath
from exactflow.cli.progress import progress_display
from exactflow.cli.reading import reader_options
from exactflow.formats.text.output import refuse_overwriting, replacing_text
from exactflow.model.wording import printable
from exactflow.report.findings import Findings, examine
from exactflow.report.page import render
from exactflow_check.against import Against
from exactflow_check.certificate import LEVELS
from exactflow_check.command import EXIT_STATUS

_REPEATED_OPTIONS = {"sources": "--source", "sinks": "--sink"}
_TABLE_OPTIONS = {
    "max-flow": ["node_capacities"],
    "general-flow": ["node_capacities"],
    "over-time": ["changes", "storage"],
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("certificate", metavar="CERTIFICATE", help="plain or gzip; - is standard input")
    add("--output", required=True, metavar="FILE", type=OutputPath, help="write the HTML page here")
    add("--level", choices=LEVELS, help="reject a certificate below this level")
    add_input_options(parser)


def run(arguments: argparse.Namespace) -> int:
    tables = arguments.node_capacities, arguments.changes, arguments.storage
    inputs = [arguments.certificate, *(arguments.against or ()), *tables]
    refuse_overwriting(inputs, arguments.output)
    # The output is opened first, so that a bad path does not waste a long check.
    with replacing_text(arguments.output) as stream, progress_display("checking"):
        findings = with_input(arguments, partial(_examine, arguments))
        page = render(
            findings,
            name=_name(arguments.certificate),
            compared={_name(path): _sha256(path) for path in _compared(arguments, findings)},
            command=list(_check_command(arguments)),
        )
        stream.write(page)
    verdict = findings.verdict
    print(f"{verdict.verdict}{f' by {verdict.rule}' if verdict.rule else ''}: {verdict.message}")
    print(f"Report: {printable(arguments.output)}")
    return EXIT_STATUS[verdict.verdict]


def _examine(arguments: argparse.Namespace, against: Against | None) -> Findings:
    path = arguments.certificate
    with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as stream:
        return examine(stream, against=against, level=arguments.level)


def _compared(arguments: argparse.Namespace, findings: Findings) -> list[str]:
    """The files that a valid certificate was held against, without any that no reader took."""
    if not findings.contents or not arguments.against:
        return []
    options = _TABLE_OPTIONS.get(findings.contents.statement.kind, ())
    return [*arguments.against, *filter(None, (getattr(arguments, name) for name in options))]


def _name(path: str) -> str:
    return "standard input" if path == "-" else path


def _sha256(path: str) -> str | None:
    """None for a pipe, which the check has emptied."""
    if path == "-" or not os.path.isfile(path):
        return None
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _check_command(arguments: argparse.Namespace) -> Iterator[str]:
    """The words of the `exactflow check` that repeats this check."""
    yield from ("exactflow", "check", _as_operand(arguments.certificate))
    if arguments.against:
        yield from ("--against", *map(_as_operand, arguments.against))
    for name in ("level", "problem", *(field.name for field in fields(reader_options(arguments)))):
        option = _REPEATED_OPTIONS.get(name, f"--{name.replace('_', '-')}")
        given = getattr(arguments, name, None)
        if given is True:
            yield option
        elif given is not None and given is not False:
            for value in map(str, given if isinstance(given, list) else [given]):
                yield from [f"{option}={value}"] if value.startswith("-") else [option, value]


def _as_operand(path: str) -> str:
    return f"./{path}" if path.startswith("-") and path != "-" else path
