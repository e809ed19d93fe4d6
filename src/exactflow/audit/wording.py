"""Labels and numbers in messages: short, and with no control character."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact, format_decimal, format_exact, quoted
from exactflow.model.wording import number

MOST_NAMED = 5
"""A message names this many arcs or nodes, and counts the rest."""


def name(label: Hashable) -> str:
    text = format_decimal(label) if type(label) is int else str(label)
    return text if text.isprintable() and 0 < len(text) <= 40 else quoted(text)


def arc_name(problem: FlowProblem, arc: int) -> str:
    tail, head = problem.labels[problem.tails.item(arc)], problem.labels[problem.heads.item(arc)]
    return f"{name(tail)} -> {name(head)}"


def gap(value: Exact | float | None) -> str:
    """A difference, whose size matters more than its digits."""
    return number(value, digits=3)


def first_few(items: Sequence[str], total: int | None = None) -> str:
    rest = (len(items) if total is None else total) - MOST_NAMED
    return "; ".join(items[:MOST_NAMED]) + (f"; and {rest:,} more" if rest > 0 else "")


def json_number(value: Exact | float | None) -> str | None:
    """`12`, `3/10`, `inf` or `nan`. Here `None` means that there is no such number."""
    if value is None:
        return None
    return str(value) if isinstance(value, float) else format_exact(value)
