"""Checks a certificate, and keeps what the page will say about it."""

from __future__ import annotations

import hashlib
import io
from dataclasses import dataclass
from fractions import Fraction
from typing import IO, Any, NamedTuple

from exactflow.model.numbers import format_decimal, format_exact
from exactflow.report.drawing import Drawing, draw
from exactflow.report.figures import Figure, figure
from exactflow.report.iterations import History
from exactflow.report.names import Name, Names
from exactflow.report.proved import Proved
from exactflow.report.rankings import Ranking, rankings
from exactflow.report.sketch import sketch
from exactflow_check import Verdict, check
from exactflow_check.against import Against
from exactflow_check.answer import reading
from exactflow_check.answer.network import Claim, Network
from exactflow_check.answer.problem import Problem
from exactflow_check.checking import Observer
from exactflow_check.trace.normal_form import NormalForm
from exactflow_check.trace.phases import Iteration

_MOST_TERMINALS, _MOST_PATH_NODES = 6, 60


class Listed(NamedTuple):
    """The first few of `size` nodes."""

    names: list[Name]
    size: int


class Statement(NamedTuple):
    kind: str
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
    inside: int
    """The count of the problem's nodes on the source side."""
    gains: Figure | None
    """The sum of a closure's positive values."""
    rankings: dict[str, Ranking]
    drawing: Drawing | None


class Contents(Observer):
    """The checker's observer. It keeps summaries, so the checker can free what it is done with."""

    statement: Statement
    optimum: Optimum | None = None
    path: Listed | None = None
    history: History | None = None
    inputs: tuple[str, ...] = ()

    def header(self, fields: dict[str, Any]) -> None:
        self.inputs = tuple(fields["inputs"])

    def answer(self, proved: reading.Proved, unit: int) -> None:
        self._unit, self._names = unit, Names(proved.problem)
        self._networks = [proved.network]  # Until the normal form has been drawn.
        self._state(proved.problem)
        if proved.claim:
            self._optimal(proved.problem, proved.claim, proved.chosen)
        else:
            self._unbounded(proved.network, proved.path)

    def _state(self, problem: Problem) -> None:
        fields, roles = problem.fields, problem.nodes.get("role", ())
        sources, sinks = (
            [fields[end]] if end in fields else [v for v, role in enumerate(roles) if role == end]
            for end in ("source", "sink")
        )
        self.statement = Statement(
            fields["kind"],
            len(problem.nodes["label"]),
            len(problem.arcs["tail"]),
            Listed(list(map(self._names.of, sources[:_MOST_TERMINALS])), len(sources)),
            Listed(list(map(self._names.of, sinks[:_MOST_TERMINALS])), len(sinks)),
            fields.get("horizon"),
        )

    def _optimal(self, problem: Problem, claim: Claim, chosen: list[int]) -> None:
        proved = Proved(problem, self._names, self._unit, claim, chosen)
        value, small = Fraction(claim.value, self._unit), sketch(proved)
        self.optimum = Optimum(
            figure(claim.value, self._unit, width=36),
            format_decimal(value),
            format_exact(value),
            "largest" if claim.largest else "smallest",
            sum(claim.inside[: proved.node_count]),
            None if claim.profit is None else figure(claim.profit, self._unit),
            rankings(proved),
            small and draw(small),
        )

    def _unbounded(self, network: Network, path: list[int]) -> None:
        nodes = [network.source, *(network.head[arc] for arc in path)]
        if self.statement.kind in ("general-flow", "matching"):
            nodes = nodes[1:-1]  # Their source and sink are not the user's.
        self.path = Listed(list(map(self._names.in_network, nodes[:_MOST_PATH_NODES])), len(nodes))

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
