"""The DIMACS format: `p max NODES ARCS`, `n ID s`, `n ID t` and `a TAIL HEAD CAPACITY`."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from typing import TextIO

import numpy as np

from exactflow.formats.networks.graph import Graph, number_ids
from exactflow.formats.options import DEFAULTS, ReadOptions
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import Text
from exactflow.formats.text.numerals import read_capacities
from exactflow.formats.text.words import (
    MAX_PLAIN_DIGITS,
    Words,
    chunks,
    fields_of,
    natural,
    numbered_fields,
    read_natural,
)
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, indices
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import format_decimal, quoted

_COMMENTS = "cC#%"
_ROLES = {"s": "source", "t": "sink"}
_RECORD = re.compile(r"a \d+ \d+ \S+|n \d+ [st]|p \S+ [-+\d]\S* \S+|p max\b.*", re.IGNORECASE)
# Marks among the plain capacities, which are never negative.
_INFINITE, _SPELT = -1, -2


def is_dimacs_record(line: str) -> bool:
    return _RECORD.fullmatch(" ".join(fields_of(line))) is not None


def opens_as_dimacs(text: Text) -> bool:
    """Whether the problem line comes first, but for comments that no other format could claim."""
    for _, content, _ in text.lines():
        if content[:2] not in ("c", "c ") or "{" in content:
            return content.startswith("p max ") and is_dimacs_record(content)
    return False


def read_dimacs(text: Text, options: ReadOptions = DEFAULTS) -> Graph:
    """The nodes are the ids that an `n` or `a` line names, in increasing order."""
    reader = _Reader(text, options)
    for chunk, line in chunks(text.data, *reader.read_head()):
        if not reader.read_plain(chunk, line):
            reader.read_lines(chunk, line)
    return reader.finish()


class _Reader:
    def __init__(self, text: Text, options: ReadOptions) -> None:
        self.text = text
        self.options = options
        self.problem_line = 0
        self.highest_id = 10**MAX_PLAIN_DIGITS
        self.declared_arcs = 0
        self.terminals: dict[str, dict[int, int]] = {"s": {}, "t": {}}  # id -> line
        self.tails = [indices([])]
        self.heads = [indices([])]
        self.capacities = [indices([])]
        # The capacities that are marked `_SPELT`, and their lines.
        self.spelt: list[str] = []
        self.spelt_lines: list[int] = []

    def read_head(self) -> tuple[int, int]:
        """Read up to the first arc, past any title. Return the offset and line that come next."""
        resume = 0, 1
        for line, content, offset in self.text.lines():
            fields = fields_of(content)
            if self.problem_line and fields and fields[0].lower() == "a":
                break
            if fields and (self.problem_line or is_dimacs_record(content)):
                self._read_line(fields, line)
            resume = offset, line + 1
        if not self.problem_line:
            raise self.text.error("there is no problem line, 'p max NODES ARCS'")
        return resume

    def read_plain(self, chunk: bytes, first_line: int) -> bool:
        """Take a chunk at once, if it holds only comments and arcs with good ids."""
        words = Words.split(chunk)
        if words is None:
            return False
        is_arc = words.equal(words.firsts, b"a") & (words.counts == 4)
        if not set(words.initials(words.firsts[~is_arc]).tolist()) <= set(_COMMENTS.encode()):
            return False
        firsts = words.firsts[is_arc]
        (tails, _), (heads, _) = words.naturals(firsts + 1), words.naturals(firsts + 2)
        if not all(((ids >= 1) & (ids <= self.highest_id)).all() for ids in (tails, heads)):
            return False
        capacities, plain = words.naturals(firsts + 3)
        if not plain.all():
            infinite = words.equal(firsts + 3, b"inf")
            spelt = ~plain & ~infinite
            capacities[infinite], capacities[spelt] = _INFINITE, _SPELT
            self.spelt += words.texts(firsts[spelt] + 3)
            self.spelt_lines += (words.lines[is_arc][spelt] + first_line).tolist()
        self._keep(tails, heads, capacities)
        return True

    def read_lines(self, chunk: bytes, first_line: int) -> None:
        arcs = [
            self._read_line(fields, line) for line, fields in numbered_fields(chunk, first_line)
        ]
        self._keep(*np.array([arc for arc in arcs if arc], dtype=np.int64).reshape(-1, 3).T)

    def _keep(self, tails: IndexArray, heads: IndexArray, capacities: IndexArray) -> None:
        self.tails.append(tails)
        self.heads.append(heads)
        self.capacities.append(capacities)

    def _read_line(self, fields: list[str], line: int) -> tuple[int, int, int] | None:
        kind = fields[0].lower()
        if kind == "a":
            return self._read_arc(fields, line)
        if kind == "n":
            self._read_terminal(fields, line)
        elif kind == "p":
            self._read_problem(fields, line)
        elif fields[0][0] not in _COMMENTS:
            raise self.text.error(f"a line begins with c, p, n or a, not {quoted(fields[0])}", line)
        return None

    def _read_problem(self, fields: list[str], line: int) -> None:
        if self.problem_line:
            raise self.text.error(f"line {self.problem_line} was already the problem line", line)
        if len(fields) != 4 or fields[1].lower() != "max":
            found = quoted(" ".join(fields))
            raise self.text.error(f"expected 'p max NODES ARCS', not {found}", line)
        nodes, self.declared_arcs = (
            read_natural(field, "count", self.text, line) for field in fields[2:]
        )
        self.problem_line = line
        if not self.options.ignore_counts:
            self.highest_id = nodes
        for terminals in self.terminals.values():
            for node, earlier_line in terminals.items():
                self._read_id(str(node), earlier_line)

    def _read_terminal(self, fields: list[str], line: int) -> None:
        if len(fields) != 3 or fields[2].lower() not in _ROLES:
            found = quoted(" ".join(fields))
            raise self.text.error(f"expected 'n ID s' or 'n ID t', not {found}", line)
        self.terminals[fields[2].lower()].setdefault(self._read_id(fields[1], line), line)

    def _read_arc(self, fields: list[str], line: int) -> tuple[int, int, int]:
        if not self.problem_line:
            raise self.text.error("an arc comes before the problem line, 'p max NODES ARCS'", line)
        if len(fields) not in (3, 4):
            found = quoted(" ".join(fields))
            raise self.text.error(f"expected 'a TAIL HEAD CAPACITY', not {found}", line)
        tail, head = self._read_id(fields[1], line), self._read_id(fields[2], line)
        numeral = fields[3] if len(fields) == 4 else ""
        if (capacity := natural(numeral)) is None:
            capacity = _SPELT
            self.spelt.append(numeral)
            self.spelt_lines.append(line)
        return tail, head, capacity

    def _read_id(self, field: str, line: int) -> int:
        node = read_natural(field, "node id", self.text, line)
        if not (1 <= node <= self.highest_id or self.options.ignore_counts):
            cause = f"node {node} is outside the declared range, 1 to {self.highest_id}"
            raise self.text.error(f"{cause}; to accept it, pass --ignore-counts", line)
        return node

    def _check_terminals(self) -> None:
        """Judge the `n` lines that no option overrides."""
        overridden = {"s": self.options.sources, "t": self.options.sinks}
        for kind, role in _ROLES.items():
            lines = list(self.terminals[kind].values())
            if len(lines) > 1 and not overridden[kind]:
                cause = f"line {lines[0]} already names the {role}; for several, repeat --{role}"
                raise self.text.error(cause, lines[1])
        shared = self.terminals["s"].keys() & self.terminals["t"].keys()
        if shared and not any(overridden.values()):
            node = shared.pop()
            line = max(self.terminals["s"][node], self.terminals["t"][node])
            raise self.text.error(f"the source and the sink are the same node, {node}", line)

    def _amounts(self) -> Amounts:
        marked = _join(self.capacities)
        column = Column(self.text, "capacity", self.spelt, self.spelt_lines)
        spelt = read_capacities(column, self.options)
        if len(spelt) == len(marked):
            return spelt
        integers = Amounts(np.maximum(marked, 0), marked == _INFINITE)
        return integers.put(np.flatnonzero(marked == _SPELT), spelt)

    def finish(self) -> Graph:
        self._check_terminals()
        capacities = self._amounts()
        if len(capacities) != self.declared_arcs and not self.options.ignore_counts:
            cause = f"the problem line declares {self.declared_arcs} arcs but the file has"
            cause += f" {len(capacities)}; if the file is whole, pass --ignore-counts"
            raise self.text.error(cause, self.problem_line)
        terminals = (indices(list(ids)) for ids in self.terminals.values())
        labels, (tails, heads, sources, sinks) = number_ids(
            _join(self.tails), _join(self.heads), *terminals
        )
        ends = tuple(sources.tolist()), tuple(sinks.tolist())
        return Graph(self.text, labels, tails, heads, capacities, *ends)


def _join(parts: list[IndexArray]) -> IndexArray:
    """Concatenate, and let go of the parts."""
    whole = np.concatenate(parts)
    parts.clear()
    return whole


def dimacs_ids(labels: Sequence[Hashable]) -> list[int]:
    """The id that each node is written with: its label if all labels can be ids, or else 1, 2, …"""
    ids = [label for label in labels if type(label) is int and 0 < label < 10**MAX_PLAIN_DIGITS]
    return ids if len(ids) == len(labels) else list(range(1, len(labels) + 1))


def write_dimacs(problem: FlowProblem, stream: TextIO) -> None:
    ids = dimacs_ids(problem.labels)
    stream.write(f"p max {max(ids)} {len(problem.tails)}\n")
    stream.write(f"n {ids[problem.source]} s\nn {ids[problem.sink]} t\n")
    columns = problem.tails.tolist(), problem.heads.tolist(), problem.capacities.tolist()
    stream.writelines(
        f"a {ids[tail]} {ids[head]} {format_decimal(capacity)}\n"
        for tail, head, capacity in zip(*columns, strict=True)
    )
