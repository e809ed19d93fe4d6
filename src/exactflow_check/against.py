"""The input that a certificate must be about: who read it, and what it left to the certificate."""

import io
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Literal, NamedTuple

from .answer.problem import Problem, read_problem
from .comparison import same_problem
from .dimacs import Dimacs, read_dimacs
from .errors import UnreadableProblemError
from .run import Run
from .syntax.lines import parse_line
from .syntax.records import Records
from .syntax.wording import printable, show
from .verdict import Verdict

ENDS = ("source", "sink")
MOST_NAMED = 6

Label = int | str


class Input(NamedTuple):
    """A problem with its numbers as text. `borrowed` has the ends from the certificate."""

    problem: Problem
    reader: Literal["checker", "solver"]
    borrowed: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


# Reads the input. It is given the certificate's sources and sinks, for an end that nobody names.
Reader = Callable[[list[Label], list[Label]], Input]
Against = str | os.PathLike[str] | Input | Reader


def stated_input(
    lines: Iterable[str], borrowed: Iterable[str] = (), notes: Iterable[str] = ()
) -> Input:
    """An input as the solver's readers understood it, in the lines of a certificate."""
    problem = read_problem(Records(map(parse_line, lines)))
    return Input(problem, "solver", tuple(borrowed), tuple(notes))


def dimacs_input(
    data: bytes, name: str, sources: Sequence[Label] = (), sinks: Sequence[Label] = ()
) -> Input:
    """An input that the checker reads itself. Anything but plain DIMACS is unreadable."""
    return with_terminals(read_dimacs(io.BytesIO(data), name), sources, sinks)


def with_terminals(file: Dimacs, sources: Sequence[Label], sinks: Sequence[Label]) -> Input:
    terminals = dict(file.terminals)
    for end, offered in zip(ENDS, (sources, sinks), strict=True):
        match terminals.get(end), offered:
            case None, [int(node)] if 1 <= node <= file.size:
                terminals[end] = node
            case None, _:
                cause = f"no {end} is named, and the certificate's is not one of its nodes"
                raise UnreadableProblemError(printable(f"{file.name}: {cause}"))
    labels = sorted({*terminals.values(), *file.tails, *file.heads})
    row = {label: position for position, label in enumerate(labels)}
    fields = {"kind": "max-flow", **{end: row[terminals[end]] for end in ENDS}}
    ends = {"tail": [row[node] for node in file.tails], "head": [row[node] for node in file.heads]}
    problem = Problem(fields, {"label": labels}, {**ends, "capacity": file.capacities}, {})
    return Input(problem, "checker", tuple(end for end in ENDS if end not in file.terminals))


def reader_of(against: Against) -> Reader:
    if isinstance(against, Input):
        return lambda sources, sinks: against
    if callable(against):
        return against
    with open(against, "rb") as stream:
        return partial(with_terminals, read_dimacs(stream, os.fspath(against)))


def terminals_of(problem: Problem) -> dict[str, list[Label]]:
    """An index that names no node gives no terminal; a later rule objects to it."""
    labels, roles = problem.nodes["label"], problem.nodes.get("role", ())
    return {
        end: labels[problem.fields[end] :][:1]
        if end in problem.fields
        else [labels[row] for row, role in enumerate(roles) if role == end]
        for end in ENDS
    }


class Comparison:
    """Holds the stated problem against the input, and remembers on what terms."""

    def __init__(self, against: Against | None) -> None:
        self.against = against
        self.reader: str | None = None
        self.borrowed: dict[str, list[Label]] = {}
        self.notes: tuple[str, ...] = ()

    def prepare(self, run: Run) -> Callable[[Problem], None] | None:
        """A file is read now, so that a broken one is an error whatever the certificate holds."""
        return None if self.against is None else partial(self.compare, run, reader_of(self.against))

    def compare(self, run: Run, read: Reader, stated: Problem) -> None:
        terminals = terminals_of(stated)
        given = read(terminals["source"], terminals["sink"])
        self.reader, self.notes = given.reader, given.notes
        self.borrowed = {end: terminals[end] for end in given.borrowed}
        run.apply((stated, given.problem), same_problem)

    def qualify(self, verdict: Verdict) -> Verdict:
        """A borrowed terminal is part of the question, so the verdict's own sentence names it."""
        message = verdict.message
        for end, labels in self.borrowed.items():
            named = ", ".join(map(show, labels[:MOST_NAMED]))
            more = f" and {len(labels) - MOST_NAMED:,} more" if labels[MOST_NAMED:] else ""
            message += f"; the input names no {end}, so it is the certificate's: {named}{more}"
        verdict = replace(verdict, message=message, reader=self.reader)
        return replace(verdict, borrowed=self.borrowed, input_notes=self.notes)
