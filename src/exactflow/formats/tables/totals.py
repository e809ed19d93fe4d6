"""Rows that hold figures about the other rows, found by their arithmetic and not by their words."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, pairwise, product
from typing import Any, NamedTuple

import numpy as np

from exactflow.formats.networks.graph import Graph
from exactflow.formats.options import ReadOptions
from exactflow.formats.text.column import Column
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask, is_integral, sum_by, total
from exactflow.model.columns import header_key
from exactflow.model.numbers import Exact, quoted

_MOST_FIGURES = 12
"""The most rows of figures that are looked for above a table, and below it."""
_MOST_SORTED = 10**4
_FEW = 100
"""Among more lone rows than this, one in the middle may equal a figure by chance."""
_DOUBLE_ERROR, _SINGLE_ERROR = 10**12, 10**6
"""A sum in floats is off by less than the sum of its terms' sizes over this."""
_PLACES = re.compile(r"[.,]([0-9]{1,30})\)?-?$")
_SHAPES = ((re.compile(r"[0-9]+"), "0"), (re.compile(r"(?<![^\0])[A-Za-z](?![^\W\d])"), "a"))
_TOTALS = ("total", "totals", "grandtotal", "sum")
_KEEP = "remove it, or keep it with --no-totals"


class Figure(NamedTuple):
    row: int
    kind: str
    is_sure: bool


def check_totals(
    names: Column, columns: Sequence[tuple[Column, Amounts]], lone: Mask, options: ReadOptions
) -> None:
    """Refuse or note a row of figures among the `lone` ones, which nothing else refers to."""
    if options.no_totals or not lone.any():
        return
    odd = _odd_rows(names.cells, lone)
    lone_rows = set(np.flatnonzero(lone).tolist())
    found = [list(_Figures(*column, lone_rows, odd).all()) for column in columns]
    shared = set.intersection(*({figure.row for figure in figures} for figures in found))
    figures = [figure for figures in found for figure in figures if figure.row in shared]
    if not figures:
        # A total that is out of date, or of only some rows, has no arithmetic to show it.
        if header_key(names.cells[-1]) in _TOTALS:
            names.text.note(f"the row {quoted(names.cells[-1])} is read as a node", names.lines[-1])
        return
    figure = max(figures, key=lambda figure: figure.is_sure)
    cause = f"the row {quoted(names.cells[figure.row])} is the {figure.kind} of the others"
    if figure.is_sure:
        raise names.text.error(f"{cause}, not a node; {_KEEP}", names.lines[figure.row])
    names.text.note(f"{cause}, but is read as a node", names.lines[figure.row])


def _odd_rows(labels: list[str], lone: Mask) -> set[int]:
    """The lone rows whose labels are not built as the others are: `Total` among `b1`, `b2`."""
    joined = "\0".join(labels)
    for pattern, sign in _SHAPES:
        joined = pattern.sub(sign, joined)
    shapes = joined.split("\0")
    usual = {shapes[row] for row in np.flatnonzero(~lone).tolist()}
    usual |= {shape for shape, count in Counter(shapes).most_common(1) if 2 * count > len(shapes)}
    return {row for row in np.flatnonzero(lone).tolist() if shapes[row] not in usual}


class _Figures:
    """A refusal needs more than arithmetic, since 10, -4 and 6 may well be three nodes."""

    def __init__(self, column: Column, amounts: Amounts, lone: set[int], odd: set[int]) -> None:
        self.cells, self.unit = column.cells, amounts.denominator
        self.values: list[Any] = amounts.scaled.tolist()
        self.lone, self.odd, self.count = lone, odd, len(self.values)
        # Running sums of unrelated fractions would grow without bound, and no program adds them.
        is_decimal = is_integral(amounts.scaled)
        self.sums = [0, *accumulate(self.values)] if is_decimal else []
        self.size = sum(map(abs, self.values)) if is_decimal else 0

    def all(self) -> Iterator[Figure]:
        for figure in chain(self._edges(), self._middle(), self._subtotals()) if self.sums else ():
            # A lone node that is worth nothing changes no answer.
            matters = self.values[figure.row] > 0 or self._is_telling(figure.row)
            yield figure._replace(is_sure=figure.is_sure and matters)

    def _is(self, row: int, figure: Exact, terms: int = 1) -> bool:
        """Whether the row holds `figure` / `terms`, but for floats and the rounding of cells."""
        cell, error = self.cells[row], abs(self.values[row] * terms - figure)
        is_float = len(cell) > 7 or "e" in cell.lower()
        if not error or (is_float and error * _DOUBLE_ERROR <= self.size):
            return True
        places = len(match[1]) if (match := _PLACES.search(cell)) else 0
        if is_float and places and error * _SINGLE_ERROR <= self.size:
            return True
        # A sheet adds the numbers that it holds, and shows each of them rounded.
        roundings = 1 + math.isqrt(self.count) * bool(places and self._is_telling(row))
        is_rounded = bool(places) or self.unit > 1
        return is_rounded and bool(error * 2 * 10**places <= self.unit * max(terms, roundings))

    def _is_telling(self, row: int) -> bool:
        """Whether the number is too long to equal a figure by chance."""
        return sum(map(str.isdigit, self.cells[row].strip("-0.,"))) > 2

    def _edges(self) -> Iterator[Figure]:
        rows = range(self.count)
        above, below = (
            next((k for k, row in enumerate(order) if row not in self.odd), len(order))
            for order in (rows[:_MOST_FIGURES], rows[: -_MOST_FIGURES - 1 : -1])
        )
        for start, cut in product(range(above + 1), range(below + 1)):
            end = self.count - cut
            if end - start >= 2 and (block := [*rows[:start], *rows[end:]]):
                yield from self._of_body(block, start, end)
        for row in {0, self.count - 1} & self.lone - self.odd:
            if self.count > 2 and self._is(row, self.sums[-1] - self.values[row]):
                yield Figure(row, "sum", False)

    def _of_body(self, block: list[int], start: int, end: int) -> Iterator[Figure]:
        """The rows of `block` that are figures about the rows from `start` to `end`."""
        whole, terms = self.sums[end] - self.sums[start], end - start
        figures: dict[str, tuple[Exact, int]] = {"sum": (whole, 1)}
        if any(self.values[row] != self.values[start] for row in range(start, end)[:_FEW]):
            figures |= {"mean": (whole, terms), "count": (terms * self.unit, 1)}
            # These cost a pass, so try one end at a time. Among ties they would prove nothing.
            sample = self.values[start : min(end, start + _FEW)]
            if not (start and end < self.count) and 2 * len(set(sample)) > len(sample):
                body = self.values[start:end]
                figures |= {"minimum": (min(body), 1), "maximum": (max(body), 1)}
                if terms <= _MOST_SORTED:
                    body.sort()
                    figures["median"] = body[(terms - 1) // 2] + body[terms // 2], 2
        kinds = {
            row: kind
            for kind in reversed(figures)
            for row in block
            if self._is(row, *figures[kind])
        }
        is_all, has_several = len(kinds) == len(block), len(set(kinds.values())) > 1
        for row, kind in kinds.items():
            if kind == "sum":
                is_at_an_end = row in (0, start - 1, end, self.count - 1)
                yield Figure(row, kind, is_at_an_end or is_all or self._is_telling(row))
            elif is_all or (has_several and 2 * len(kinds) > len(block)):
                yield Figure(row, kind, has_several or kind == "mean")

    def _middle(self) -> Iterator[Figure]:
        odd = sorted(self.odd) if self.count > 2 else []
        for row in odd:
            rest = self.sums[-1] - self.values[row]
            if len(odd) > _FEW:
                if self.values[row] == rest and rest:
                    yield Figure(row, "sum", False)
            elif self._is(row, rest):
                yield Figure(row, "sum", True)
            elif self._is(row, rest, self.count - 1) and len(set(self.values[:_FEW])) > 1:
                yield Figure(row, "mean", False)
            for other in odd if self.count > 3 and len(odd) <= _MOST_FIGURES else ():
                body = rest - self.values[other]
                if other != row and self._is(row, body) and self._is(other, body, self.count - 2):
                    yield Figure(row, "sum", True)

    def _subtotals(self) -> Iterator[Figure]:
        """Rows that each add up the group above them, or each the group below."""
        for order in (range(self.count), range(self.count - 1, -1, -1)) if self.odd else ():
            marks, running = [-1], 0
            for place, row in enumerate(order):
                if row in self.odd and running and self._is(row, running):
                    marks.append(place)
                    running = 0
                else:
                    running += self.values[row]
            if any(after - before > 2 for before, after in pairwise(marks)):
                covers_all = len(marks) > 2 and marks[-1] >= self.count - 2
                if covers_all or len(self.odd) <= _FEW:
                    yield from (Figure(order[at], "subtotal", covers_all) for at in marks[1:])


def check_margins(graph: Graph, lines: Sequence[int], options: ReadOptions) -> None:
    """Find a node whose arcs add up the others: a pivot table's margins, or a last row of totals.

    `lines` has the line of each arc, or else only of the first ones, and nothing is checked.
    """
    size, capacities = len(graph.labels), graph.capacities
    if options.no_totals or not 2 < len(graph.tails) == len(lines) or capacities.infinite.any():
        return
    ends = graph.tails, graph.heads
    into, out_of = _margins(graph, *ends), _margins(graph, *ends[::-1])
    terminals = {*options.sources, *options.sinks}
    for node in sorted(into | out_of):
        label = str(graph.labels[node])
        line = lines[int(((graph.tails == node) | (graph.heads == node)).argmax())]
        cause = f"the arcs of {quoted(label)} are the sums of the others"
        if label in terminals:
            continue
        has_corner = (ends[0] == node)[ends[1] == node].any()
        if node in into & out_of and (has_corner or len(set(capacities.scaled.tolist())) > 3):
            raise graph.text.error(f"{cause}, so it is no node; {_KEEP}", line)
        graph.text.note(f"{cause}, but it is read as a node", line)
        return
    degrees = np.bincount(np.append(*ends), minlength=size)
    apart = np.flatnonzero(degrees[ends[0]] + degrees[ends[1]] == 2 + 2 * (ends[0] == ends[1]))
    if len(apart) and is_integral(capacities.scaled) and (whole := total(capacities.scaled)):
        for arc in apart.tolist():
            if _is_half(capacities.scaled.item(arc), whole):
                cause = "this row's capacity is the sum of the others, but it is read as an arc"
                graph.text.note(cause, lines[arc])


def _is_half(part: Exact, whole: Exact) -> bool:
    return -whole <= (2 * part - whole) * _DOUBLE_ERROR <= whole


def _margins(graph: Graph, tails: IndexArray, heads: IndexArray) -> set[int]:
    """The nodes with an arc from every tail that holds as much as the tail's other arcs."""
    size, scaled = len(graph.labels), graph.capacities.scaled
    leaving = np.bincount(tails, minlength=size)
    count = np.count_nonzero(leaving)
    if count < 2 or leaving.max() < 3 or 1 in leaving:
        return set()
    others = count - (leaving > 0)  # The grand total, from the node to itself, may be missing.
    suspects = np.bincount(heads, minlength=size) >= np.maximum(others, 2)
    if not suspects.any() or not is_integral(scaled):
        return set()
    sums = sum_by(tails, scaled, size).tolist()
    arcs = np.flatnonzero(suspects[heads] & (tails != heads))
    rows = zip(tails[arcs].tolist(), heads[arcs].tolist(), scaled[arcs].tolist(), strict=True)
    halves = {(tail, head) for tail, head, amount in rows if _is_half(amount, sums[tail])}
    found = Counter(head for _, head in halves)
    return {head for head in found if found[head] == others[head]}
