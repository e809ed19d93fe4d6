"""The tables that explain an optimum: its bottleneck, and what it achieves."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar

from exactflow.model.numbers import Exact
from exactflow.report.figures import Figure, figure, magnitude, share
from exactflow.report.names import Name

MOST_ROWS, MOST_FOLDED_ROWS = 15, 485

Key = TypeVar("Key")


class Subject(NamedTuple):
    """A node, or two nodes with a `link` between them."""

    first: Name
    link: str = ""
    second: Name | None = None
    remark: str = ""


class Row(NamedTuple):
    subject: Subject
    amount: Figure
    bar: float
    """Its size as a part of the largest."""


class Ranking(NamedTuple):
    """The largest few of `size` amounts. With `rest` they add up to `total`."""

    rows: list[Row]
    folded: list[Row]
    """The largest of the rest, which the reader can unfold."""
    size: int
    rest: Figure
    total: Figure


def rank(
    amounts: Mapping[Key, Exact], unit: int, subject: Callable[[Key], Subject], longest: Exact = 0
) -> Ranking:
    """A full bar stands for `longest`, or else for the largest amount."""
    first = heapq.nlargest(
        MOST_ROWS + MOST_FOLDED_ROWS, amounts, key=lambda key: magnitude(amounts[key])
    )
    rows = [
        Row(
            subject(key),
            figure(amounts[key], unit),
            share(amounts[key], longest or amounts[first[0]]),
        )
        for key in first
    ]
    total = sum(amounts.values())
    rest = total - sum(amounts[key] for key in first[:MOST_ROWS])
    sums = figure(rest, unit), figure(total, unit)
    return Ranking(rows[:MOST_ROWS], rows[MOST_ROWS:], len(amounts), *sums)
