"""What the solving commands share in printing and saving an answer."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from exactflow.cli.output import brief, counted
from exactflow.formats.text.output import replacing_text
from exactflow.model.numbers import Exact, format_exact
from exactflow.model.solution import Answer, Optimum
from exactflow.solving.options import Method
from exactflow.solving.table import Table, table_rows

Item = TypeVar("Item")

_MOST_LINES = 8


class Presentation(ABC):
    """How a command shows the answer to one kind of problem."""

    iterations: int

    @abstractmethod
    def save(self, path: str) -> None:
        """Write the file of --solution."""

    @abstractmethod
    def facts(self) -> dict[str, Any]:
        """The JSON object, without the fields that all kinds have."""

    @abstractmethod
    def print_summary(self) -> None: ...

    def ending(self, method: Method) -> str:
        steps = f" in {counted(self.iterations, 'iteration')}" if self.iterations else ""
        how = " by scaling" if method == "scaling" else steps
        return f"Solved{how}; the checker accepted the answer."


def iterations_of(answer: Answer) -> int:
    return answer.iterations if isinstance(answer, Optimum) else 0


def value_of(answer: Answer) -> Exact | None:
    return answer.value if isinstance(answer, Optimum) else None


def value_facts(value: Exact | None) -> dict[str, Any]:
    return {"status": "unbounded" if value is None else "optimal", "value": format_exact(value)}


def print_value(title: str, value: Exact | None) -> None:
    print(f"{title}: {'unbounded' if value is None else brief(value)}")


def save_table(path: str, table: Table) -> None:
    from exactflow.formats.tables.table import write_table

    with replacing_text(path) as stream:
        write_table(stream, list(table), table_rows(table))


def print_first(title: str, items: Sequence[Item], line: Callable[[Item], str]) -> None:
    """A title, and below it a line for each of the first few items."""
    print(f"{title}:" if items else title)
    for item in items[:_MOST_LINES]:
        print(f"  {line(item)}")
    if len(items) > _MOST_LINES:
        print(f"  and {len(items) - _MOST_LINES:,} more")
