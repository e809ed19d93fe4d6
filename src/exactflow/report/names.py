"""The nodes of a problem and of its network, as a reader knows them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from exactflow.model.shortening import label_text
from exactflow_check.answer.problem import Problem

_LONGEST_LABEL = 120


class Name(NamedTuple):
    """The user's `label`, and a `note` of ours. The page keeps the two apart."""

    label: str
    note: str = ""


class Listed(NamedTuple):
    """The first few of `size` nodes."""

    names: list[Name]
    size: int

    @classmethod
    def first(cls, most: int, nodes: Sequence[int], name: Callable[[int], Name]) -> Listed:
        return cls(list(map(name, nodes[:most])), len(nodes))


class Names:
    def __init__(self, problem: Problem) -> None:
        self._fields, self._nodes = problem.fields, problem.nodes
        self._labels: list[int | str] = problem.nodes["label"]

    def of(self, node: int) -> Name:
        """A row of the problem's nodes."""
        label = self._labels[node]
        ambiguous = isinstance(label, str) and label in self._numerals
        return Name(label_text(str(label), _LONGEST_LABEL, "“”", ambiguous=ambiguous))

    def in_network(self, node: int) -> Name:
        """A node of the network that the checker derived."""
        count = len(self._labels)
        return self.own(node) if node < count else self.added(node - count)

    def own(self, node: int) -> Name:
        """A row of the problem's nodes, with whatever tells it from the others."""
        return self.of(node)

    def added(self, position: int) -> Name:
        """One of the nodes that the reduction put after the problem's."""
        return Name("", ("source", "sink")[position])

    @cached_property
    def _numerals(self) -> set[str]:
        return {str(label) for label in self._labels if isinstance(label, int)}
