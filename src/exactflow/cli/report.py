"""`exactflow report`."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from contextlib import nullcontext

from exactflow.cli.against import add_input_options, input_reader
from exactflow.cli.output import OutputPath
from exactflow.cli.progress import progress_display
from exactflow.cli.reading import reader_options
from exactflow.formats.options import TABLE_OPTIONS, flag, given
from exactflow.formats.text.decoding import load
from exactflow.formats.text.output import replacing_text
from exactflow.model.wording import printable
from exactflow.report.findings import Findings, examine
from exactflow.report.page import render
from exactflow_check.certificate import LEVELS
from exactflow_check.command import EXIT_STATUS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("certificate", metavar="CERTIFICATE", help="plain or gzip; - is standard input")
    add("--output", required=True, metavar="FILE", type=OutputPath, help="write the HTML page here")
    add("--level", choices=LEVELS, help="reject a certificate below this level")
    add_input_options(parser)


def run(arguments: argparse.Namespace) -> int:
    # The output is opened first, so that a bad path does not waste a long check.
    with replacing_text(arguments.output) as stream, progress_display("checking"):
        findings = _examine(arguments)
        page = render(
            findings,
            name=_name(arguments.certificate),
            compared={_name(path): load(path).sha256 for path in _compared(arguments, findings)},
            command=list(_check_command(arguments)),
        )
        stream.write(page)
    verdict = findings.verdict
    print(f"{verdict.verdict}{f' by {verdict.rule}' if verdict.rule else ''}: {verdict.message}")
    print(f"Report: {printable(arguments.output)}")
    return EXIT_STATUS[verdict.verdict]


def _examine(arguments: argparse.Namespace) -> Findings:
    path, against = arguments.certificate, input_reader(arguments)
    with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as stream:
        return examine(stream, against=against, level=arguments.level)


def _compared(arguments: argparse.Namespace, findings: Findings) -> list[str]:
    """The files that a valid certificate was held against."""
    if not findings.contents or not arguments.against:
        return []
    return [*arguments.against, *filter(None, (getattr(arguments, name) for name in TABLE_OPTIONS))]


def _name(path: str) -> str:
    return "standard input" if path == "-" else path


def _check_command(arguments: argparse.Namespace) -> Iterator[str]:
    """The words of the `exactflow check` that repeats this check."""
    yield from ("exactflow", "check", _as_operand(arguments.certificate))
    if arguments.against:
        yield from ("--against", *map(_as_operand, arguments.against))
    chosen = {"level": arguments.level, "problem": arguments.problem}
    for name, values in (chosen | given(reader_options(arguments))).items():
        option = flag(name)
        if values is True:
            yield option
        elif values is not None:
            for value in map(str, values if isinstance(values, tuple) else [values]):
                yield from [f"{option}={value}"] if value.startswith("-") else [option, value]


def _as_operand(path: str) -> str:
    return f"./{path}" if path.startswith("-") and path != "-" else path
