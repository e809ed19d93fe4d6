"""The nodes of a problem and of its network, as a reader knows them."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from exactflow.model.wording import printable
from exactflow_check.answer.problem import Problem

_LONGEST_LABEL = 120


class Name(NamedTuple):
    """The user's `label`, and a `note` of ours. The page keeps the two apart."""

    label: str
    note: str = ""


def clipped(text: str, width: int) -> str:
    """Both ends are kept, as labels often differ only in their last characters."""
    if len(text) <= width:
        return text
    end = width // 3
    return f"{text[: width - end - 1]}…{text[-end:]}"


class Names:
    def __init__(self, problem: Problem) -> None:
        self._fields, self._nodes = problem.fields, problem.nodes
        self._labels: list[int | str] = problem.nodes["label"]

    def of(self, node: int) -> Name:
        """A row of the problem's nodes."""
        label = self._labels[node]
        text = printable(clipped(str(label), _LONGEST_LABEL))
        needs_quotes = isinstance(label, str) and (
            not label or label != label.strip() or label in self._numerals
        )
        return Name(f"“{text}”" if needs_quotes else text)

    def in_network(self, node: int) -> Name:
        """A node of the network that the checker derived."""
        count, kind = len(self._labels), self._fields["kind"]
        if kind == "over-time":
            return Name(self.of(node % count).label, f"period {node // count}")
        if node >= count + 2:
            return Name(self.of(self.split_nodes[node - count - 2]).label, "exit")
        if node >= count:
            return Name("", ("source", "sink")[node - count])
        return self.with_side(node)

    def with_side(self, node: int) -> Name:
        """A row of the problem's nodes. The two sides of a matching may share labels."""
        if self._fields["kind"] != "matching":
            return self.of(node)
        return Name(self.of(node).label, "left" if node < self._fields["left"] else "right")

    @cached_property
    def split_nodes(self) -> list[int]:
        """The nodes of a general flow that have an exit, in the order of their exits."""
        return [node for node, limit in enumerate(self._nodes["capacity"]) if limit is not None]

    @cached_property
    def _numerals(self) -> set[str]:
        return {str(label) for label in self._labels if isinstance(label, int)}
