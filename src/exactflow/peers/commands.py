"""Any program that reads DIMACS, as a solver. No shell is involved."""

from __future__ import annotations

import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from exactflow.formats.networks.dimacs import write_dimacs
from exactflow.formats.solutions.dimacs import read_program_output
from exactflow.formats.solutions.stated import StatedAmounts, StatedSolution
from exactflow.formats.text.decoding import Text
from exactflow.model.array_input import exact_amounts
from exactflow.model.errors import InputError
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import quoted
from exactflow.peers.peer import CrashError, Peer, RefusalError
from exactflow.peers.ranges import RANGES, Given, NumberRange, give, nearest_doubles
from exactflow.workers import describe_ending, describe_error, in_background

FILE = "{}"
_FREE_OUTPUT = 2**22
_OUTPUT_PER_INPUT = 16
"""A program may print `_FREE_OUTPUT` bytes, and this many more for each byte of its input."""
_FAILED_IMPORT = re.compile(rb"^(?:ModuleNotFound|Import)Error: .*\s*\Z", re.MULTILINE)
_LEMON_RANGES = {"-int": "int32", "-long": "int64", "-double": "double", "-ldouble": "decimal"}


@dataclass(frozen=True)
class Command(Peer):
    words: tuple[str, ...]

    @classmethod
    def parse(cls, line: str, numbers: NumberRange | None) -> Command:
        """`{}` stands for the input file; without it, the input is on standard input."""
        try:
            words = _split(line)
        except ValueError as error:
            raise InputError(f"the command {quoted(line)} is malformed: {error}") from None
        if not words:
            raise InputError("the command is empty")
        if shutil.which(words[0]) is None:
            lemon = "; Debian has it in liblemon-utils" * _is_lemon(words)
            raise InputError(f"the program {quoted(words[0])} was not found{lemon}")
        return cls(line, numbers or _usual_range(words), tuple(words))

    @property
    def _names_file(self) -> bool:
        return any(FILE in word for word in self.words)

    @property
    def printed_digits(self) -> int | None:
        in_floats = {"-double", "-ldouble"}.intersection(self.words)
        return 6 if in_floats and _is_lemon(self.words) else None

    def give(self, problem: FlowProblem) -> Given:
        given = give(problem, self.numbers)
        ids = range(1, len(problem.labels) + 1)
        return replace(given, problem=replace(given.problem, labels=ids))

    def answer(self, given: Given) -> StatedSolution:
        dimacs = _dimacs(given).encode()
        with tempfile.TemporaryDirectory() as folder:
            path = os.path.join(folder, "network.max")
            with open(path, "wb") as file:
                file.write(dimacs)
            status, out, errors = self._run(path, _FREE_OUTPUT + _OUTPUT_PER_INPUT * len(dimacs))
        said = errors if errors.strip() else out
        ending = f"it {describe_ending(status, said)}"
        if status != 0:
            # A wrapper script passes a signal on as 128 and its number.
            declined = 0 < status < 128 and said.strip() and b"Traceback (most" not in errors
            if declined or _FAILED_IMPORT.search(errors):
                raise RefusalError(ending)
            raise CrashError(ending)
        for output in out, errors:  # LEMON answers on standard error
            tidy = output.decode(errors="replace").replace("\r", "\n").encode()
            stated = read_program_output(Text("its output", tidy, ""))
            if not stated.is_empty:
                return _as_doubles(stated) if given.arithmetic == "double" else stated
        raise CrashError(f"it printed no answer, and {describe_ending(status, said)}")

    def _run(self, path: str, most: int) -> tuple[int, bytes, bytes]:
        with open(os.devnull if self._names_file else path, "rb") as source:
            try:
                process = subprocess.Popen(
                    [word.replace(FILE, path) for word in self.words],
                    stdin=source,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.PIPE,
                )
            except OSError as error:
                raise RefusalError(f"it cannot be started: {describe_error(error)}") from None
        outputs = bytearray(), bytearray()

        def gather(pipe: Any, kept: bytearray) -> None:
            with pipe:
                while len(kept) <= most and (chunk := pipe.read1()):
                    kept += chunk
                if len(kept) > most:
                    process.kill()

        pipes = zip((process.stdout, process.stderr), outputs, strict=True)
        readers = [in_background(gather, *pair) for pair in pipes]
        status = process.wait()
        for reader in readers:
            # Something that the program started may hold the pipe open.
            reader.join(2)
        if max(map(len, outputs)) > most:
            raise CrashError(f"it was stopped after printing more than {most:,} bytes")
        return status, bytes(outputs[0]), bytes(outputs[1])

    def script(self, given: Given) -> str:
        feed = '""' if self._names_file else "DIMACS"
        return (
            "import os\nimport subprocess\nimport tempfile\n\n"
            f'DIMACS = """\\\n{_dimacs(given)}"""\n\n'
            "with tempfile.TemporaryDirectory() as folder:\n"
            '    path = os.path.join(folder, "network.max")\n'
            '    with open(path, "w") as file:\n'
            "        file.write(DIMACS)\n"
            f"    command = [word.replace({FILE!r}, path) for word in {list(self.words)!r}]\n"
            f"    run = subprocess.run(command, input={feed}, text=True)\n"
            'print("exit status:", run.returncode)\n'
        )


def _split(line: str) -> list[str]:
    """The words of a command, as a shell would quote them. On Windows, paths hold backslashes."""
    lexer = shlex.shlex(line, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if sys.platform == "win32":
        lexer.escape = ""
    return list(lexer)


def _is_lemon(words: Sequence[str]) -> bool:
    return os.path.basename(words[0]).removesuffix(".exe") == "dimacs-solver"


def _usual_range(words: Sequence[str]) -> NumberRange:
    if not _is_lemon(words):
        return RANGES["decimal"]
    return RANGES[next((_LEMON_RANGES[w] for w in words if w in _LEMON_RANGES), "int32")]


def _dimacs(given: Given) -> str:
    problem = given.problem
    if given.arithmetic == "double":
        shortest = exact_amounts(nearest_doubles(problem.capacities), "decimal", str)
        problem = replace(problem, capacities=shortest)
    text = io.StringIO()
    write_dimacs(problem, text)
    return text.getvalue()


def _as_doubles(stated: StatedSolution) -> StatedSolution:
    """A program that computes in doubles means by `0.1` the double that prints so."""
    try:
        flow = stated.flow and replace(stated.flow, amounts=_nearest(stated.flow.amounts))
        return replace(stated, value=stated.value and _nearest(stated.value), flow=flow)
    except OverflowError:
        return stated


def _nearest(amounts: StatedAmounts) -> StatedAmounts:
    doubles = StatedAmounts.of_values(nearest_doubles(amounts.finite), "binary", "an amount")
    return replace(doubles, not_finite=amounts.not_finite)
