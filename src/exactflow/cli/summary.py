"""What the solving commands share in printing and saving an answer."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import TypeVar

from exactflow.cli.output import brief, counted, printable
from exactflow.formats.tables.table import write_table
from exactflow.formats.text.output import replacing_text
from exactflow.model.numbers import Exact
from exactflow.model.solution import Answer, Optimum
from exactflow.solving.result import Result

Item = TypeVar("Item")

_MOST_LINES = 8


def finite(value: Fraction | float) -> Exact | None:
    """A solution's value, with None for infinity."""
    return value if isinstance(value, Fraction) else None


def iterations_of(answer: Answer) -> int:
    return answer.iterations if isinstance(answer, Optimum) else 0


def save_table(path: str, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    with replacing_text(path) as stream:
        write_table(stream, header, rows)


def print_first(title: str, items: Sequence[Item], line: Callable[[Item], str]) -> None:
    """A title, and below it a line for each of the first few items."""
    print(f"{title}:" if items else title)
    for item in items[:_MOST_LINES]:
        print(f"  {line(item)}")
    if len(items) > _MOST_LINES:
        print(f"  and {len(items) - _MOST_LINES:,} more")


def print_ending(arguments: argparse.Namespace, iterations: int) -> None:
    """The last lines below an answer that has passed the checker."""
    scaling = arguments.method == "scaling"
    how = " by scaling" if scaling else f" in {counted(iterations, 'iteration')}"
    print(f"Solved{how if scaling or iterations else ''}; the checker accepted the answer.")
    if arguments.certificate:
        print(f"Certificate: {printable(arguments.certificate)}")


def print_value(title: str, result: Result) -> None:
    print(f"{title}: {brief(finite(result.value)) if result.status == 'optimal' else 'unbounded'}")
