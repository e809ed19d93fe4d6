"""The whole check: the answer, then any trace, with the comparison and the opinion asked for."""

import io
import os
from contextlib import ExitStack, closing
from functools import partial
from typing import IO, Protocol

from .against import Against, Comparison, reader_of
from .answer.network import Claim
from .answer.reading import Proved, read_answer
from .certificate import LEVELS, read_end, read_header, read_stated_problem
from .run import Run
from .syntax.lines import Record, Source
from .syntax.records import Records
from .syntax.wording import show
from .trace.normal_form import NormalForm
from .trace.reading import check_trace
from .trace.state import Step
from .verdict import Verdict
from .z3.second_opinion import SecondOpinion

FilePath = str | os.PathLike[str]


class Observer(Protocol):
    """Is shown each part of a certificate once it has passed its rules, and must change nothing.

    Amounts are the user's numbers times `unit`. A later part may still be rejected.
    """

    def header(self, fields: Record) -> None: ...
    def answer(self, proved: Proved, unit: int) -> None: ...
    def trace(self, part: NormalForm | Step) -> None: ...


def check(
    source: FilePath | IO[bytes],
    *,
    against: Against | None = None,
    level: str | None = None,
    z3: bool = False,
    z3_nodes: int = 20,
    z3_seconds: float = 60,
    smtlib: FilePath | None = None,
    observer: Observer | None = None,
) -> Verdict:
    """Check the certificate in a file or a binary stream, which may be compressed with gzip.

    `against` is a DIMACS file whose problem it must state, and `level="trace"` demands a trace.
    `z3` adds a second opinion on networks of up to `z3_nodes` nodes, with `z3_seconds` for each
    query; `smtlib` does so too, and names a folder for the queries. `observer` is private.

    A bad certificate gives a verdict. A file that cannot be read raises OSError, and a malformed
    `against` ValueError. Any number of threads may check at once.

    >>> verdict = check(io.BytesIO(b"p max 2 1"))
    >>> bool(verdict), verdict.message
    (False, 'the line is from a DIMACS file, not from a certificate')
    """
    if level not in (None, *LEVELS):
        raise ValueError(f'the level must be "answer" or "trace", not {show(level)}')
    with ExitStack() as stack:
        if isinstance(source, str | os.PathLike):
            source = stack.enter_context(open(source, "rb"))
        elif isinstance(source, io.TextIOBase) or not hasattr(source, "read"):
            raise TypeError(f"expected a path or a binary stream, not {type(source).__name__}")
        records, comparison = Records(Source(source).records()), Comparison()
        run = Run(records)
        if z3 or smtlib is not None:
            run = stack.enter_context(closing(SecondOpinion(records, z3_nodes, z3_seconds, smtlib)))

        def check_answer() -> tuple[str, Claim | None]:
            """All else that the input and the problem hold is let go before the trace is read."""
            compare = (
                None if against is None else partial(comparison.compare, run, reader_of(against))
            )
            header = read_header(run, level)
            if observer:
                observer.header(header)
            proved = read_answer(run, read_stated_problem(run, compare))
            if observer:
                observer.answer(proved, records.unit)
            return proved.established, proved.claim

        def check_all() -> str:
            established, claim = check_answer()
            if claim and run.level == "trace":
                for part in check_trace(run, claim):
                    if observer:
                        observer.trace(part)
                    del part  # It is large, and would last through the next iteration.
                established += ", and every step of the run kept the paper's invariants"
            read_end(run)
            return established + (run.conclusion() if isinstance(run, SecondOpinion) else "")

        return comparison.qualify(run.judge(check_all))
