"""Says so when a certificate is past one of the checker's limits.

The answer has been accepted in memory by then. But reading a file has limits of its own, on its
size and on the work that its fractions cause. Numbers and labels that are too long are refused
earlier, in `lines.py`.
"""

from __future__ import annotations

import math
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import IO

from exactflow.formats.log import note
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import is_integral
from exactflow.model.errors import InternalError
from exactflow.model.problems import Problem
from exactflow.reductions.reduction import reduce
from exactflow_check.syntax import lines, numbers


class Watch:
    """Passes bytes on to a file and counts them. It may keep a copy too."""

    def __init__(self, file: IO[bytes], copy: IO[bytes] | None) -> None:
        self._streams = [file] if copy is None else [file, copy]
        self._size = 0
        self.text_size = 0
        """Before compression. The writer sets it."""

    def write(self, data: bytes) -> int:
        for stream in self._streams:
            stream.write(data)
        self._size += len(data)
        return len(data)

    def flush(self) -> None:
        for stream in self._streams:
            stream.flush()

    def tell(self) -> int:
        return self._size


@contextmanager
def watched(file: IO[bytes], problem: Problem) -> Iterator[Watch]:
    """Only the checker knows what work fractions will cost it, so it is asked."""
    with tempfile.TemporaryFile() if _stays_fractional(problem) else nullcontext() as copy:
        watch = Watch(file, copy)
        yield watch
        if watch.text_size > lines.MAX_TEXT:
            _warn(f"it has more than {lines.MAX_TEXT:,} characters; try the scaling method")
        elif watch.text_size > lines.FREE_TEXT + lines.MAX_EXPANSION * watch.tell():
            _warn("it is compressed too well; unpack it first")
        elif copy is not None:
            from exactflow_check import check

            copy.seek(0)
            verdict = check(copy)
            if verdict.verdict == "rejected":
                raise InternalError(f"the checker rejected the certificate: {verdict.message}")
            if verdict.verdict == "undecided":
                _warn(verdict.message)


def _warn(reason: str) -> None:
    note(f"the certificate is past a limit of the checker, which will leave it undecided: {reason}")


def _stays_fractional(problem: Problem) -> bool:
    """Whether the checker finds no short common denominator."""
    statement = reduce(problem).statement()
    tables = statement.nodes, statement.arcs, statement.changes
    columns = [each for table in tables for each in table.values() if isinstance(each, Amounts)]
    unit = math.lcm(*(column.denominator for column in columns))
    return unit.bit_length() > numbers.MAX_UNIT_BITS or not all(
        is_integral(column.scaled) for column in columns
    )
