"""Solution files: DIMACS solutions, and tables for labels that DIMACS cannot hold."""

from __future__ import annotations

import re
from collections.abc import Hashable
from itertools import islice
from typing import TextIO

import numpy as np

from exactflow.formats.networks.dimacs import dimacs_ids
from exactflow.formats.options import DEFAULTS, ReadOptions
from exactflow.formats.solutions.stated import StatedSolution
from exactflow.formats.solutions.tables import (
    has_solution_header,
    read_solution_table,
    write_solution_table,
)
from exactflow.formats.tables.table import MAX_TITLE_LINES
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import FilePath, Text, read_text
from exactflow.formats.text.words import fields_of
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import format_decimal, quoted
from exactflow.model.solution import Answer, Unbounded

_NUMBER = r"[-+−]?(?:[.,]?\d[^\s;]*|nan\S*|inf|infinity|∞)"
# The pseudoflow solver writes `s Max Flow : 15`, and LEMON `Max flow value: 15`.
_VALUE = re.compile(
    rf"(?:s |s [^:]*: ?|max(?:imum)?[ -]?flow(?: value)? ?[:=] ?)({_NUMBER})", re.IGNORECASE
)
_FLOW = re.compile(r"[fa] (\d+) (\d+) (\S+)", re.IGNORECASE)
_NODE = re.compile(r"n (\d+)(?: ([st]))?", re.IGNORECASE)
_BARE_VALUE = re.compile(rf"(?:c flow: ?)?({_NUMBER})", re.IGNORECASE)
# Two commas would make it a row of tail, head and flow.
_LONE_NUMBER = re.compile(rf"(?!.*,.*,)(?!.*\|){_NUMBER}", re.IGNORECASE)
_PROBLEM = re.compile(r"p max \d+ \d+", re.IGNORECASE)
_RECORDS = (_VALUE, _FLOW, _NODE, _PROBLEM, re.compile(r"s \S+", re.IGNORECASE))
_COMMENT = re.compile(r"c\b|[#%]", re.IGNORECASE)
_FORMS = {
    "s": "'s VALUE'",
    "f": "'f TAIL HEAD FLOW'",
    "a": "'a TAIL HEAD FLOW'",
    "n": "'n ID'",
}


def read_solution(path: FilePath, options: ReadOptions = DEFAULTS) -> StatedSolution:
    """Read a DIMACS solution or a table. Of `options`, only the encoding and decimal mark apply."""
    options = ReadOptions(encoding=options.encoding, decimal=options.decimal)
    text = read_text(path, encoding=options.encoding)
    first_lines = [content for _, content, _ in islice(text.lines(), 2)]
    if len(first_lines) == 1 and _LONE_NUMBER.fullmatch(first_lines[0]):
        return read_program_output(text, options)
    if not _is_dimacs(text):
        return read_solution_table(text, options)
    reader = _Reader(text, options)
    for line, content, _ in text.lines():
        reader.read_strictly(" ".join(fields_of(content)), line)
    return reader.finish()


def _is_dimacs(text: Text) -> bool:
    records = (" ".join(fields_of(content)) for _, content, _ in text.lines())
    top = islice((r for r in records if r and not _COMMENT.match(r)), MAX_TITLE_LINES + 1)
    known = [any(form.fullmatch(record) for form in _RECORDS) for record in top]
    # Under a header, `a 1 2 5` could be the row of an arc called a.
    return not known or known[0] or (any(known) and not has_solution_header(text))


def read_program_output(text: Text, options: ReadOptions = DEFAULTS) -> StatedSolution:
    """Pick a solution out of whatever a program printed. A lone number is a value."""
    reader = _Reader(text, options)
    bare = []
    for line, content, _ in text.lines():
        record = " ".join(content.split())
        if not reader.take(record, line) and (match := _BARE_VALUE.fullmatch(record)):
            bare.append((match[1], line))
    if not reader.values and len(bare) == 1:
        reader.values = bare
    return reader.finish()


class _Reader:
    def __init__(self, text: Text, options: ReadOptions) -> None:
        self.text = text
        self.options = options
        self.values: list[tuple[str, int]] = []
        self.flows: list[tuple[str, str, str, int]] = []
        self.sides: dict[str, list[Hashable]] = {"s": [], "t": []}

    def take(self, record: str, line: int) -> bool:
        if match := _FLOW.fullmatch(record):
            self.flows.append((match[1], match[2], match[3], line))
        elif match := _NODE.fullmatch(record):
            self.sides[(match[2] or "s").lower()].append(match[1])
        elif match := _VALUE.fullmatch(record):
            self.values.append((match[1], line))
        return match is not None

    def read_strictly(self, record: str, line: int) -> None:
        if _PROBLEM.fullmatch(record):
            raise self.text.error("this is a problem, not a solution", line)
        if not record or self.take(record, line) or _COMMENT.match(record):
            return
        kind = record.partition(" ")[0]
        if form := _FORMS.get(kind.lower()):
            raise self.text.error(f"expected {form}, not {quoted(record)}", line)
        # What comes before the first record is a title, or a program's banner.
        if self.values or self.flows or any(self.sides.values()):
            raise self.text.error(f"a line begins with c, s, f, a or n, not {quoted(kind)}", line)

    def finish(self) -> StatedSolution:
        stated = StatedSolution("text", self.text.name)
        # One column, so that every number helps to tell the decimal mark.
        numerals = [*self.values, *(flow[2:] for flow in self.flows)]
        cells, lines = [cell for cell, _ in numerals], [line for _, line in numerals]
        column = Column(self.text, "amount", cells, lines)
        amounts = stated.read_amounts(column, self.options)
        stated.settle_value(column, amounts[: len(self.values)])
        if self.flows:
            rows = zip(self.flows, amounts[len(self.values) :], strict=True)
            stated.flows = [(tail, head, amount) for (tail, head, _, _), amount in rows]
        if any(self.sides.values()):
            stated.source_side = self.sides["s"]
        return stated


def write_solution(problem: FlowProblem, answer: Answer, stream: TextIO) -> None:
    """Write the value, the flow on every arc in order, and the source side, all exactly."""
    ids = dimacs_ids(problem.labels)
    if ids != list(problem.labels):
        write_solution_table(problem, answer, stream)
        return
    if isinstance(answer, Unbounded):
        stream.write("c The flow is unbounded.\ns inf\n")
        return
    stream.write(f"s {format_decimal(answer.value)}\n")
    columns = problem.tails.tolist(), problem.heads.tolist(), answer.flow.tolist()
    stream.writelines(
        f"f {ids[tail]} {ids[head]} {format_decimal(amount)}\n"
        for tail, head, amount in zip(*columns, strict=True)
    )
    stream.write("c The source side of a minimum cut:\n")
    stream.writelines(f"n {ids[node]}\n" for node in np.flatnonzero(answer.source_side).tolist())
