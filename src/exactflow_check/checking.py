"""The whole check: the answer, then any trace, with the comparison and the opinion asked for."""

import io
import os
from contextlib import ExitStack
from typing import IO

from .against import Against, Comparison
from .answer.reading import Proved, read_answer
from .certificate import LEVELS, read_end, read_header, read_stated_problem
from .run import Run
from .syntax.lines import Record, Source
from .syntax.records import Records
from .syntax.wording import show
from .trace.normal_form import NormalForm
from .trace.phases import Iteration
from .trace.reading import read_normal_form, read_run
from .verdict import Verdict

FilePath = str | os.PathLike[str]


class Observer:
    """Is shown each part of a certificate once it has passed its rules, and must change nothing.

    This one ignores them. Amounts are the user's numbers times `unit`. A later part may still be
    rejected.
    """

    def header(self, fields: Record) -> None: ...
    def answer(self, proved: Proved, unit: int) -> None: ...
    def normal_form(self, form: NormalForm) -> None: ...
    def iteration(self, iteration: Iteration) -> None: ...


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
        records, comparison = Records(Source(source)), Comparison(against)
        run, opinion = Run(records), None
        if z3 or smtlib is not None:
            from .z3.second_opinion import SecondOpinion  # It is slow to load.

            run = opinion = SecondOpinion(records, z3_nodes, z3_seconds, smtlib)
            stack.callback(opinion.close)

        def check_and_conclude() -> str:
            established = check_all(run, comparison, level, observer or Observer())
            return established + (opinion.conclusion() if opinion else "")

        verdict = run.judge(check_and_conclude)
        return comparison.qualify(verdict)


def check_all(run: Run, comparison: Comparison, level: str | None, observer: Observer) -> str:
    compare = comparison.prepare(run)
    observer.header(read_header(run, level))
    proved = read_answer(run, read_stated_problem(run, compare))
    observer.answer(proved, run.records.unit)
    established, claim = proved.established, proved.claim
    # Each part is as large as the network, and is let go as soon as the next no longer needs it.
    del compare, proved
    if claim and run.level == "trace":
        form = read_normal_form(run, claim)
        del claim
        observer.normal_form(form)
        read_run(run, form, observer.iteration)
        established += ", and every step of the run kept the paper's invariants"
    read_end(run)
    return established
