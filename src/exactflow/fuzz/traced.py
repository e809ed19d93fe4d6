"""One run with its certificate and the checker's verdict, however the run ends.

`solve` withholds the certificate of a run that crashes or whose answer is refused. Yet the first
broken invariant is in that trace, and the checker reads a trace only after a right answer. So such
a trace is put behind the answer of the scaling method, which does not use the framework.
"""

from __future__ import annotations

import copy
import io
from contextlib import suppress
from typing import NamedTuple

from exactflow.certificate.answer import answer_records
from exactflow.certificate.statement import statement_records
from exactflow.certificate.writer import CertificateWriter
from exactflow.model.problems import Problem
from exactflow.model.solution import Answer
from exactflow.reductions.reduction import reduce
from exactflow.solving.options import SolveOptions
from exactflow.solving.pipeline import infinite_path, optimize, solve_reduction
from exactflow.workers import describe_error
from exactflow_check import Verdict, check

_TRACE_IS_CLEAN = ("record-order", "answer-follows")
"""How the checker rejects a sound trace that breaks off, or that leads to another flow."""


class Traced(NamedTuple):
    answer: Answer | None
    certificate: bytes | None
    verdict: Verdict | None
    """`None` if the run crashed with every rule kept until then."""
    crash: str | None = None


def run_traced(problem: Problem, options: SolveOptions) -> Traced:
    reduction, stream = reduce(problem, options.engine, options.cut), io.BytesIO()
    writer = CertificateWriter(stream, io.BytesIO())

    def checked(answer: Answer) -> tuple[bytes, Verdict]:
        stream.seek(0)
        stream.truncate()
        copy.copy(writer).finish(
            problem, statement_records(problem) + answer_records(reduction, answer)
        )
        return stream.getvalue(), check(io.BytesIO(stream.getvalue()))

    try:
        answer = infinite_path(reduction.network) or optimize(reduction, options, writer)
        own = Traced(answer, *checked(answer))
    except Exception as error:
        own = Traced(None, None, None, describe_error(error))
    if own.verdict is not None and (own.verdict or "chosen-nodes" in own.verdict.applied):
        return own  # The checker got past the answer.
    with suppress(Exception):
        certificate, verdict = checked(solve_reduction(reduction, SolveOptions(method="scaling")))
        if verdict.verdict == "rejected" and verdict.rule not in _TRACE_IS_CLEAN:
            return own._replace(certificate=certificate, verdict=verdict)
        return own._replace(certificate=own.certificate or certificate)
    return own
