"""DIMACS solutions: `s VALUE`, `f TAIL HEAD FLOW` and `n ID`, from a file or from a program."""

from __future__ import annotations

import re
from collections.abc import Hashable
from itertools import chain
from typing import TextIO

import numpy as np

from exactflow.formats.options import DEFAULTS, ReadOptions
from exactflow.formats.solutions.remarks import COMMENT, Remarks
from exactflow.formats.solutions.stated import (
    Names,
    StatedAmounts,
    StatedFlow,
    StatedSolution,
    the_one_value,
)
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import Text
from exactflow.formats.text.words import Words, chunks, natural, numbered_fields
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask, exact_array, indices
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
# Two commas would make it a row of tail, head and flow.
LONE_NUMBER = re.compile(rf"(?!.*,.*,)(?!.*\|){_NUMBER}", re.IGNORECASE)
_BARE_NUMBER = re.compile(_NUMBER, re.IGNORECASE)
_PROBLEM = re.compile(r"p max \d+ \d+", re.IGNORECASE)
_RECORDS = (_VALUE, _FLOW, _NODE, _PROBLEM, re.compile(r"s \S+", re.IGNORECASE))
_FORMS = {
    "s": "'s VALUE'",
    "f": "'f TAIL HEAD FLOW'",
    "a": "'a TAIL HEAD FLOW'",
    "n": "'n ID'",
}
_SPELT = -1
"""Among the plain amounts, which are never negative, this marks one that is kept as text."""


def is_solution_record(record: str) -> bool:
    return any(form.fullmatch(record) for form in _RECORDS)


def read_dimacs_solution(text: Text, options: ReadOptions) -> StatedSolution:
    """A file may have a title, but after its first record it holds only records and comments."""
    reader = _Reader(text, strict=True)
    return reader.finish(options, [*reader.values, *reader.remarks.values])


def read_program_output(text: Text, options: ReadOptions = DEFAULTS) -> StatedSolution:
    """Pick a solution out of whatever a program printed.

    A program may log its progress. So a value in words counts only if there is no record of one
    and all such lines agree, and a lone number only if it is the only one.
    """
    reader = _Reader(text, strict=False)
    remarks, bare = reader.remarks, reader.bare_numbers
    worded, remarks.values = remarks.values, []
    if not reader.values and len({cell for cell, _ in worded}) == 1:
        reader.values, worded = worded, []
    elif not reader.values and len(bare) == 1:
        reader.values, bare = bare, []
    taken = {cell for cell, _ in reader.values}
    for cell, line in [*worded, *bare]:
        if cell not in taken:
            remarks.pass_over(cell, line)
    return reader.finish(options, reader.values)


class _Reader:
    def __init__(self, text: Text, *, strict: bool) -> None:
        self.text, self.strict = text, strict
        self.remarks = Remarks(text)
        self.first_record = len(text.data)  # a line, or past the last one
        self.values: list[tuple[str, int]] = []
        self.bare_numbers: list[tuple[str, int]] = []
        # Each of these holds a part for each chunk.
        self.tails: list[Names] = []
        self.heads: list[Names] = []
        self.amounts = [indices([])]
        self.sides: dict[str, list[Names]] = {"s": [], "t": []}
        # The amounts that are marked `_SPELT`, and their lines.
        self.spelt: list[str] = []
        self.spelt_lines: list[int] = []
        for chunk, line in chunks(text.data, 0, 1):
            if not self._read_plain(chunk, line):
                self._read_lines(chunk, line)

    def _read_plain(self, chunk: bytes, first_line: int) -> bool:
        """Take a chunk's flows and nodes at once, if their ids are plain and no line is odd."""
        if (words := Words.split(chunk)) is None:
            return False
        starts = words.firsts
        is_flow = (words.equal(starts, b"f") | words.equal(starts, b"a")) & (words.counts == 4)
        is_node = words.equal(starts, b"n") & (words.counts == 2)
        is_worded = words.equal(starts, b"c") | words.equal(starts, b"s")
        if not (is_flow | is_node | is_worded).all():
            return False
        flows = starts[is_flow]
        ids = [_plain_ids(words, at) for at in (flows + 1, flows + 2, starts[is_node] + 1)]
        if not all(plain.all() for _, plain in ids):
            return False
        amounts, plain = words.naturals(flows + 3)
        if not plain.all():
            amounts[~plain] = _SPELT
            self.spelt += words.texts(flows[~plain] + 3)
            self.spelt_lines += (words.lines[is_flow][~plain] + first_line).tolist()
        for parts, (column, _) in zip((self.tails, self.heads, self.sides["s"]), ids, strict=True):
            parts.append(column)
        self.amounts.append(amounts)
        if len(records := words.lines[~is_worded]):
            self.first_record = min(self.first_record, first_line + records.item(0))
        if is_worded.any():
            worded = set(words.lines[is_worded].tolist())
            lines = enumerate(chunk.split(b"\n"))
            self._read_lines(b"\n".join(line * (at in worded) for at, line in lines), first_line)
        return True

    def _read_lines(self, chunk: bytes, first_line: int) -> None:
        tails, heads, amounts = [], [], []
        sides: dict[str, list[str]] = {"s": [], "t": []}
        for line, fields in numbered_fields(chunk, first_line):
            record = " ".join(fields)
            if match := _FLOW.fullmatch(record):
                tails.append(match[1])
                heads.append(match[2])
                amounts.append(self._amount(match[3], line))
            elif match := _NODE.fullmatch(record):
                sides[(match[2] or "s").lower()].append(match[1])
            elif match := _VALUE.fullmatch(record):
                self.values.append((match[1], line))
            else:
                self._read_other(record, line)
                continue
            self.first_record = min(self.first_record, line)
        self.tails.append(_ids(tails))
        self.heads.append(_ids(heads))
        self.amounts.append(indices(amounts))
        for side, nodes in sides.items():
            self.sides[side].append(_ids(nodes))

    def _amount(self, numeral: str, line: int) -> int:
        if (amount := natural(numeral)) is not None:
            return amount
        self.spelt.append(numeral)
        self.spelt_lines.append(line)
        return _SPELT

    def _read_other(self, record: str, line: int) -> None:
        if not self.strict and _BARE_NUMBER.fullmatch(record):
            self.bare_numbers.append((record, line))
            return
        values = len(self.remarks.values)
        self.remarks.take(record, line)
        if not self.strict or COMMENT.match(record) or len(self.remarks.values) > values:
            return
        if _PROBLEM.fullmatch(record):
            raise self.text.error("this is a problem, not a solution", line)
        kind = record.partition(" ")[0]
        if form := _FORMS.get(kind.lower()):
            raise self.text.error(f"expected {form}, not {quoted(record)}", line)
        if line > self.first_record:
            raise self.text.error(f"a line begins with c, s, f, a or n, not {quoted(kind)}", line)

    def finish(self, options: ReadOptions, values: list[tuple[str, int]]) -> StatedSolution:
        stated = StatedSolution("text", self.text.name, notes=self.remarks.notes())
        # One column, so that every number helps to tell the decimal mark.
        cells = [*(cell for cell, _ in values), *self.spelt]
        lines = [*(line for _, line in values), *self.spelt_lines]
        column = Column(self.text, "amount", cells, lines)
        spelt = StatedAmounts.of_text(column, options)
        stated.value = the_one_value(spelt.take(np.arange(len(values))), column)
        if len(marked := np.concatenate(self.amounts)):
            amounts = _filled_in(marked, spelt.take(np.arange(len(values), len(cells))))
            stated.flow = StatedFlow(amounts, (_joined(self.tails), _joined(self.heads)))
        inside, outside = _joined(self.sides["s"]), _joined(self.sides["t"])
        if len(inside) or len(outside):
            stated.source_side = inside
        if len(outside) or self.remarks.sink_side is not None:
            stated.sink_side = _joined([outside, self.remarks.sink_side or []])
        return stated


def _plain_ids(words: Words, at: IndexArray) -> tuple[IndexArray, Mask]:
    """`07` is not plain: among labels that are text, it may be another node than `7`."""
    ids, plain = words.naturals(at)
    padded = (words.initials(at) == ord("0")) & (words.ends[at] - words.starts[at] > 1)
    return ids, plain & ~padded


def _ids(words: list[str]) -> Names:
    ids = [value for word in words if (value := natural(word)) is not None and str(value) == word]
    return indices(ids) if len(ids) == len(words) else words


def _joined(parts: list[Names]) -> Names:
    filled = [part for part in parts if len(part)]
    if all(isinstance(part, np.ndarray) for part in filled):
        return np.concatenate([indices([]), *filled])
    words: list[Hashable] = list(map(str, chain.from_iterable(filled)))
    return words


def _filled_in(marked: IndexArray, spelt: StatedAmounts) -> StatedAmounts:
    rows = np.flatnonzero(marked == _SPELT)
    finite = Amounts.finite(exact_array(np.maximum(marked, 0)))
    if len(rows):
        finite = finite.put(rows, spelt.finite)
    special = {rows.item(row): value for row, value in spelt.not_finite.items()}
    return StatedAmounts(finite, special, spelt.whole)


def write_dimacs_solution(problem: FlowProblem, answer: Answer, stream: TextIO) -> None:
    """For a problem whose labels are all DIMACS ids."""
    ids = problem.labels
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
