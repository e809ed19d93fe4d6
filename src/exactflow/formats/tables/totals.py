"""Rows that hold figures about the other rows, found by their arithmetic and not by their words."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise, product
from typing import NamedTuple

import numpy as np

from exactflow.formats.networks.graph import Graph
from exactflow.formats.options import ReadOptions
from exactflow.formats.text.column import Column
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import Mask, sum_by
from exactflow.model.numbers import Exact, quoted

_MOST_FIGURES = 12
"""The most rows of figures that are looked for above a table, and below it."""
_FEW = 100
"""Among more lone rows than this, one in the middle may equal a figure by chance."""
_DOUBLE_ERROR, _SINGLE_ERROR = 10**12, 10**6
"""A sum in floats is off by less than the sum of its terms' sizes over this."""
_PLACES = re.compile(r"[.,]([0-9]{1,30})\)?-?$")
_SHAPES = ((re.compile(r"[0-9]+"), "0"), (re.compile(r"(?<![^\0])[A-Za-z](?![^\W\d])"), "a"))
_KEEP = "remove it, or keep it with --no-totals"


class Figure(NamedTuple):
    row: int
    kind: str
    is_sure: bool


def check_totals(
    names: Column, columns: Sequence[tuple[Column, Amounts]], lone: Mask, options: ReadOptions
) -> None:
    """Refuse or note a row of figures among the `lone` ones, which nothing else refers to."""
    if options.no_totals or len(names.cells) < 3 or not lone.any():
        return
    odd = _odd_rows(names.cells, lone)
    lone_rows = set(np.flatnonzero(lone).tolist())
    found = [list(_Figures(*column, lone_rows, odd).all()) for column in columns]
    shared = set.intersection(*({figure.row for figure in figures} for figures in found))
    figures = [figure for figures in found for figure in figures if figure.row in shared]
    if not figures:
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
    def __init__(self, column: Column, amounts: Amounts, lone: set[int], odd: set[int]) -> None:
        self.cells, self.unit = column.cells, amounts.denominator
        self.values: list[Exact] = amounts.scaled.tolist()
        self.lone, self.odd, self.count = lone, odd, len(self.values)
        # Running sums of unrelated fractions would grow without bound, and no program adds them.
        is_decimal = set(map(type, self.values)) == {int} or self.count <= _FEW
        self.sums = [0, *accumulate(self.values)] if is_decimal else []
        self.size = sum(max(value, -value) for value in self.values) if is_decimal else 0

    def all(self) -> Iterator[Figure]:
        if self.sums:
            yield from self._at_the_edges()
            yield from self._anywhere()
            yield from self._subtotals()

    def _is(self, row: int, figure: Exact, terms: int = 1) -> bool:
        """Whether the row holds `figure` / `terms`, but for floats and the rounding of its cell."""
        error = max(self.values[row] * terms - figure, figure - self.values[row] * terms)
        if error * _DOUBLE_ERROR <= self.size * terms and (not error or self._is_long(row)):
            return True
        places = len(match[1]) if (match := _PLACES.search(self.cells[row])) else 0
        if self._is_long(row) and places and error * _SINGLE_ERROR <= self.size:
            return len(self.odd) <= _FEW
        return bool(places) and error * 2 * 10**places <= self.unit * terms

    def _is_long(self, row: int) -> bool:
        return len(self.cells[row]) > 7

    def _at_the_edges(self) -> Iterator[Figure]:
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
            if self._is(row, self.sums[-1] - self.values[row]):
                yield Figure(row, "sum", False)

    def _of_body(self, block: list[int], start: int, end: int) -> Iterator[Figure]:
        total, terms = self.sums[end] - self.sums[start], end - start
        others: dict[str, Exact] = {"count": terms * self.unit}
        if not (start and end < self.count):  # The rest costs a pass, so try it for one end only.
            body = sorted(self.values[start:end])
            if body[0] == body[-1]:
                terms = 0  # Every figure but the sum is then any row's value.
            others |= {"minimum": body[0], "maximum": body[-1]}
            others["median"] = Fraction(body[(len(body) - 1) // 2] + body[len(body) // 2], 2)
        kinds: dict[int, str] = {}
        for row in block:
            if self._is(row, total):
                kinds[row] = "sum"
            elif terms and self._is(row, total, terms):
                kinds[row] = "mean"
            elif terms and (fits := [kind for kind in others if self._is(row, others[kind])]):
                kinds[row] = fits[0]
        is_whole_block = len(kinds) == len(block)
        has_several = len(set(kinds.values())) > 1 and 2 * len(kinds) > len(block)
        for row, kind in kinds.items():
            is_sure = has_several or (is_whole_block and kind in ("sum", "mean") and bool(total))
            if is_sure or is_whole_block or kind == "sum":
                yield Figure(row, kind, is_sure or (kind == "sum" and self._is_telling(row)))

    def _is_telling(self, row: int) -> bool:
        """Whether the number is too long to equal a sum by chance."""
        return len(self.cells[row].strip("-0.,")) > 2

    def _anywhere(self) -> Iterator[Figure]:
        whole, odd = self.sums[-1], sorted(self.odd)
        for row in odd:
            value, rest = self.values[row], whole - self.values[row]
            if self._is(row, rest):
                yield Figure(row, "sum", bool(value) and len(odd) <= _FEW)
            elif len(odd) <= _FEW:
                if self._is(row, rest, self.count - 1) and len(set(self.values[:_FEW])) > 1:
                    yield Figure(row, "mean", False)
                for other in odd if self.count > 3 else ():
                    body = rest - self.values[other]
                    if other != row and body and self._is(row, body):
                        is_pair = self._is(other, body, self.count - 2)
                        yield Figure(row, "sum", is_pair or self._is_telling(row))

    def _subtotals(self) -> Iterator[Figure]:
        """Rows that each add up the group above them, or each the group below."""
        for order in (range(self.count), range(self.count - 1, -1, -1)):
            marks, running = [-1], 0
            for place, row in enumerate(order):
                if row in self.odd and running and place > marks[-1] + 1 and self._is(row, running):
                    marks, running = [*marks, place], 0
                else:
                    running += self.values[row]  # type: ignore[assignment]
            if any(after - before > 2 for before, after in pairwise(marks)):
                covers_all = len(marks) > 2 and marks[-1] >= self.count - 2
                yield Figure(order[marks[1]], "subtotal" if len(marks) > 2 else "sum", covers_all)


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
        if node in into & out_of and (ends[0] == node)[ends[1] == node].any():
            raise graph.text.error(f"{cause}, so it is no node; {_KEEP}", line)
        graph.text.note(f"{cause}, but it is read as a node", line)
        return
    degrees = np.bincount(np.append(*ends), minlength=size)
    apart = np.flatnonzero(degrees[ends[0]] + degrees[ends[1]] == 2 + 2 * (ends[0] == ends[1]))
    if (len(apart) and capacities.scaled.dtype != object) or len(graph.tails) <= 10**4:
        whole = sum(capacities.scaled.tolist())
        for arc in apart.tolist():
            if whole and _is_half(capacities.scaled.item(arc), whole):
                cause = "this row's capacity is the sum of the others, but it is read as an arc"
                graph.text.note(cause, lines[arc])


def _is_half(part: Exact, whole: Exact) -> bool:
    return -whole <= (2 * part - whole) * _DOUBLE_ERROR <= whole


def _margins(graph: Graph, tails: np.ndarray, heads: np.ndarray) -> set[int]:
    """The nodes with an arc from every tail that holds as much as the tail's other arcs."""
    size, scaled = len(graph.labels), graph.capacities.scaled
    leaving = np.bincount(tails, minlength=size)
    count = np.count_nonzero(leaving)
    if count < 2 or leaving.max() < 3 or 1 in leaving:
        return set()
    suspects = np.bincount(heads, minlength=size) >= count
    if not suspects.any():
        return set()
    sums, arcs = sum_by(tails, scaled, size).tolist(), np.flatnonzero(suspects[heads])
    rows = zip(tails[arcs].tolist(), heads[arcs].tolist(), scaled[arcs].tolist(), strict=True)
    halves = {(tail, head) for tail, head, amount in rows if _is_half(amount, sums[tail])}
    return {head for head, found in Counter(head for _, head in halves).items() if found == count}
