"""Labels and numbers in messages: short, and with no control character."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact, format_decimal, format_exact
from exactflow.model.shortening import label_text
from exactflow.model.wording import number

MOST_NAMED = 5
"""A message names this many arcs or nodes, and counts the rest."""
_LONGEST_LABEL = 40


def _text(label: Hashable) -> str:
    return format_decimal(label) if type(label) is int else str(label)


def name(label: Hashable) -> str:
    return label_text(_text(label), _LONGEST_LABEL)


def node_name(labels: Sequence[Hashable], node: int) -> str:
    """A string is quoted if a label of another type prints the same, as 1 and "1" do."""
    label = labels[node]
    if isinstance(label, str) and any(
        _text(other) == label for other in labels if not isinstance(other, str)
    ):
        return label_text(label, _LONGEST_LABEL, ambiguous=True)
    return name(label)


def arc_name(problem: FlowProblem, arc: int) -> str:
    ends = problem.tails.item(arc), problem.heads.item(arc)
    return " -> ".join(node_name(problem.labels, end) for end in ends)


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
