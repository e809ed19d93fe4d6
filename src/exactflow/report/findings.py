"""Checks a certificate, and keeps what the page will say about it."""

from __future__ import annotations

import hashlib
import io
from dataclasses import dataclass
from fractions import Fraction
from typing import IO, Any, NamedTuple

from exactflow.model.numbers import Exact, format_decimal, format_exact
from exactflow.report.drawing import Drawing, draw
from exactflow.report.figures import Figure, figure
from exactflow.report.iterations import History
from exactflow.report.kinds import KINDS
from exactflow.report.names import Listed
from exactflow.report.proved import Headline, Proved
from exactflow.report.sketch import MOST_ARCS, MOST_NODES
from exactflow_check import Verdict, check
from exactflow_check.against import Against
from exactflow_check.answer import reading
from exactflow_check.answer.network import Network
from exactflow_check.answer.problem import Problem
from exactflow_check.checking import Observer
from exactflow_check.trace.normal_form import NormalForm
from exactflow_check.trace.phases import Iteration

_MOST_TERMINALS, _MOST_PATH_NODES = 6, 60


class Statement(NamedTuple):
    nodes: int
    arcs: int
    sources: Listed
    sinks: Listed
    horizon: int | None


class Optimum(NamedTuple):
    value: Figure
    decimal: str
    """The value in full: a decimal where one is exact, or else `fraction`."""
    fraction: str
    cut: str
    headline: Headline | None
    facts: dict[str, Any]
    drawing: Drawing | None


class Contents(Observer):
    """The checker's observer. It keeps summaries, so the checker can free what it is done with."""

    kind: type[Proved]
    statement: Statement
    optimum: Optimum | None = None
    path: Listed | None = None
    history: History | None = None
    inputs: tuple[str, ...] = ()

    def header(self, fields: dict[str, Any]) -> None:
        self.inputs = tuple(fields["inputs"])

    def answer(self, proved: reading.Proved, unit: int) -> None:
        self.kind = KINDS[proved.problem.fields["kind"]]
        self._unit, self._names = unit, self.kind.naming(proved.problem)
        self._networks = [proved.network]  # Until the normal form has been drawn.
        self._state(proved.problem)
        if proved.claim and proved.value is not None:
            answer = proved.claim, proved.chosen, proved.hints
            self._optimal(self.kind(proved.problem, self._names, unit, *answer), proved.value)
        else:
            self._unbounded(proved.network, proved.path)

    def _state(self, problem: Problem) -> None:
        fields, roles = problem.fields, problem.nodes.get("role", ())
        sources, sinks = (
            [fields[end]] if end in fields else [v for v, role in enumerate(roles) if role == end]
            for end in ("source", "sink")
        )
        self.statement = Statement(
            len(problem.nodes["label"]),
            len(problem.arcs["tail"]),
            Listed.first(_MOST_TERMINALS, sources, self._names.of),
            Listed.first(_MOST_TERMINALS, sinks, self._names.of),
            fields.get("horizon"),
        )

    def _optimal(self, proved: Proved, amount: Exact) -> None:
        value = Fraction(amount, self._unit)
        is_small = 0 < proved.node_count <= MOST_NODES and proved.row_count <= MOST_ARCS
        self.optimum = Optimum(
            figure(amount, self._unit, width=36),
            format_decimal(value),
            format_exact(value),
            "largest" if proved.claim.largest else "smallest",
            proved.headline(),
            proved.facts(),
            draw(proved.sketch().without_loops()) if is_small else None,
        )

    def _unbounded(self, network: Network, path: list[int]) -> None:
        nodes = [network.source, *(network.head[arc] for arc in path)]
        if self.kind.adds_terminals:
            nodes = nodes[1:-1]
        self.path = Listed.first(_MOST_PATH_NODES, nodes, self._names.in_network)

    def normal_form(self, form: NormalForm) -> None:
        self.history = History(form, self._networks.pop(), self._names, self._unit)

    def iteration(self, iteration: Iteration) -> None:
        if self.history:
            self.history.add(iteration)


@dataclass(frozen=True)
class Findings:
    verdict: Verdict
    sha256: str
    """Of the very bytes that the checker was given."""
    inputs: tuple[str, ...]
    """As the certificate records them."""
    contents: Contents | None
    """None unless the certificate is valid: a part of a rejected one establishes nothing."""


class _HashedStream(io.RawIOBase):
    def __init__(self, stream: IO[bytes]) -> None:
        self._stream, self.digest = stream, hashlib.sha256()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._stream.read(len(buffer))
        self.digest.update(data)
        buffer[: len(data)] = data
        return len(data)


def examine(
    stream: IO[bytes],
    *,
    against: Against | None = None,
    level: str | None = None,
) -> Findings:
    """The options are those of `exactflow_check.check`."""
    hashed, contents = _HashedStream(stream), Contents()
    source = io.BufferedReader(hashed)
    verdict = check(source, against=against, level=level, observer=contents)
    while source.read(1 << 20):  # The checker stops at the first fault, and the hash must not.
        pass
    digest = hashed.digest.hexdigest()
    return Findings(verdict, digest, contents.inputs, contents if verdict else None)
