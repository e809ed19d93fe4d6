"""The `exactflow` command. Each subcommand is a module with `add_arguments` and `run`."""

from __future__ import annotations

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from importlib import import_module
from typing import NoReturn

from exactflow import __version__
from exactflow.cli.output import OutputPath, printable
from exactflow.cli.vetting import vet
from exactflow.formats.log import logged
from exactflow.formats.text.output import STANDARD_OUTPUT
from exactflow.model.errors import InputError

COMMANDS = {
    "solve": "find a maximum flow and a minimum cut",
    "check": "check a certificate",
    "report": "check a certificate and explain it on one HTML page",
    "closure": "find a closed set of the greatest value, such as an open pit",
    "nested": "find the best closed set at every revenue factor, such as nested pits",
    "matching": "find a maximum bipartite b-matching",
    "over-time": "find a maximum flow over time",
    "audit": "judge another solver's answer",
    "crosscheck": "compare other solvers with the certified answer",
    "fuzz": "hunt for violated invariants, or for another solver's wrong answers",
}

BAD_INPUT, UNDECIDED, INTERNAL_FAULT, INTERRUPTED, BROKEN_PIPE = 2, 3, 4, 130, 141


def run_program() -> NoReturn:
    """`main` in a process of its own."""
    # Looking for garbage among newly loaded modules, at the start and again at the exit, would only
    # slow a short run.
    gc.set_threshold(200_000)
    status = main()
    gc.freeze()
    sys.exit(status)


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    sys.stdin = sys.stdin or io.TextIOWrapper(io.BytesIO())  # A closed stream is None.
    if sys.stdout is None:
        return _fail("standard output is closed", BAD_INPUT)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # A label must not fail on a narrow terminal encoding.
            stream.reconfigure(errors="backslashreplace")
    if not words:
        _parser("").print_help()
        return BAD_INPUT
    try:
        arguments = _parser(words[0]).parse_args(words)
        summary = sys.stderr if _sends_file_to_stdout(arguments) else sys.stdout
        with logged(), redirect_stdout(summary):
            vet(arguments)
            status: int = arguments.run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE
    except InputError as error:
        return _fail(str(error), BAD_INPUT)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        return _fail(f"{place}{error.strerror or error}", BAD_INPUT)
    except MemoryError:
        return _fail("out of memory", UNDECIDED)
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except Exception:
        import traceback

        traceback.print_exc()
        return _fail(
            "this is a fault in exactflow; please report it with the input", INTERNAL_FAULT
        )
    return status


def _parser(chosen: str) -> argparse.ArgumentParser:
    """Only the chosen command is imported, which keeps the start quick."""
    parser = argparse.ArgumentParser(
        prog="exactflow",
        description="Maximum flow in exact arithmetic, with a certificate that anyone can check.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"exactflow {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, purpose in COMMANDS.items():
        description = f"{purpose[0].upper()}{purpose[1:]}."
        command = commands.add_parser(
            name, help=purpose, description=description, allow_abbrev=False
        )
        if name == chosen:
            module = import_module(f"exactflow.cli.{name.replace('-', '_')}")
            module.add_arguments(command)
            command.set_defaults(run=module.run, parser=command)
    return parser


def _sends_file_to_stdout(arguments: argparse.Namespace) -> bool:
    paths = [value for value in vars(arguments).values() if isinstance(value, OutputPath)]
    if "" in paths:
        raise InputError("the name of an output file is empty")
    files = sum(path in STANDARD_OUTPUT for path in paths)
    if files + getattr(arguments, "json", False) > 1:
        raise InputError("only one result can go to standard output; name a file for the other")
    return files > 0


def _fail(message: str, status: int) -> int:
    print(f"exactflow: {printable(message)}", file=sys.stderr)
    return status
