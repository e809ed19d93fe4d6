"""Write a certificate to a file, whole or not at all."""

from __future__ import annotations

import gzip
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any

from exactflow.certificate.limits import watched
from exactflow.certificate.lines import lines_of
from exactflow.certificate.records import Record, record
from exactflow.certificate.statement import statement_records
from exactflow.certificate.trace import TraceRecorder
from exactflow.formats.text.decoding import FilePath
from exactflow.formats.text.output import replacing
from exactflow.framework.events import Listener
from exactflow.model.amounts import Amounts
from exactflow.model.problems import Problem
from exactflow.reductions.reduction import reduce

FORMAT = "exactflow-certificate"

_SPOOL_IN_MEMORY = 16 * 2**20


def statement_lines(problem: Problem) -> Iterator[str]:
    """The lines that any certificate for this problem states it with."""
    for entry in statement_records(problem):
        yield from (line.decode() for line in lines_of(entry))


class CertificateWriter:
    """The answer comes first in the file and last in the run, so the trace waits in a spool."""

    def __init__(self, stream: IO[bytes], spool: IO[bytes]) -> None:
        self._stream = stream
        self._spool = spool
        self._lines = 0

    def tracing(self, capacities: Amounts) -> Listener:
        """A listener that adds a run on a network with these capacities to the trace."""
        recorder = TraceRecorder(capacities)
        return lambda event: self._write(self._spool, recorder.records(event))

    def finish(self, problem: Problem, problem_and_answer: Iterable[Record]) -> None:
        level = "trace" if self._lines else "answer"
        version, inputs = reduce(problem).statement().version, list(problem.inputs)
        header = record("header", format=FORMAT, version=version, level=level, inputs=inputs)
        self._write(self._stream, [header, *problem_and_answer])
        self._spool.seek(0)
        shutil.copyfileobj(self._spool, self._stream)
        self._write(self._stream, [record("end", records=self._lines)])

    def _write(self, stream: IO[bytes], records: Iterable[Record]) -> None:
        for entry in records:
            for line in lines_of(entry):
                stream.write(line)
                self._lines += 1


@contextmanager
def open_certificate(path: FilePath, problem: Problem) -> Iterator[CertificateWriter]:
    """The file appears when the block completes. A path that cannot be written fails at once."""
    with replacing(path) as file, watched(file, problem) as watch, ExitStack() as stack:
        stream: Any = watch
        if os.fspath(path).lower().endswith(".gz"):
            # Without a name or a time in it, the same run gives the same bytes.
            compressed = gzip.GzipFile("", "wb", compresslevel=3, fileobj=stream, mtime=0)
            stream = stack.enter_context(compressed)
        spool = stack.enter_context(tempfile.SpooledTemporaryFile(_SPOOL_IN_MEMORY))
        yield CertificateWriter(stream, spool)
        watch.text_size = stream.tell()
