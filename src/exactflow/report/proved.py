"""An answer that has passed the checker's rules, read in the terms of its problem."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, count
from operator import gt
from typing import Any, ClassVar, NamedTuple

from exactflow.model.numbers import Exact
from exactflow.report.figures import figure
from exactflow.report.names import Names
from exactflow.report.rankings import Ranking, Subject, rank
from exactflow.report.sketch import CAPTION_WIDTH, Sketch
from exactflow_check.answer.network import Claim
from exactflow_check.answer.problem import Problem


class Headline(NamedTuple):
    """What stands in place of the value, where that is not the answer."""

    words: str
    confirmed: str


@dataclass
class Proved(ABC):
    """Amounts are the user's numbers times `unit`. Arcs are the network's; rows the problem's.

    Each kind of problem has a subclass in `kinds/`.
    """

    problem: Problem
    names: Names
    unit: int
    claim: Claim
    chosen: list[int]
    hints: dict[str, list[Any]]

    title: ClassVar[str]
    template: ClassVar[str]
    """In `templates/kinds/`."""
    row_noun: ClassVar[str] = "arc"
    naming: ClassVar[type[Names]] = Names
    derives_network: ClassVar[bool] = True
    network_note: ClassVar[str] = ""
    """What a reader of the run needs to know about the network."""
    adds_terminals: ClassVar[bool] = True
    """Whether the network's source and sink are not the user's."""

    @abstractmethod
    def facts(self) -> dict[str, Any]:
        """What the template shows, by the names that it uses."""

    @abstractmethod
    def sketch(self) -> Sketch: ...

    def headline(self) -> Headline | None:
        return None

    @property
    def node_count(self) -> int:
        return len(self.problem.nodes["label"])

    @property
    def row_count(self) -> int:
        return len(self.problem.arcs["tail"])

    def ends(self, row: int) -> tuple[int, int]:
        return self.problem.arcs["tail"][row], self.problem.arcs["head"][row]

    def row_subject(self, row: int, link: str = "→") -> Subject:
        tail, head = map(self.names.of, self.ends(row))
        return Subject(tail, link, head)

    @cached_property
    def cut(self) -> list[int]:
        """The arcs that leave the source side. Each is full, so its flow is its capacity."""
        network, inside = self.claim.network, self.claim.inside.__getitem__
        return list(
            compress(count(), map(gt, map(inside, network.tail), map(inside, network.head)))
        )

    def carrying(self, stop: int) -> Iterator[int]:
        """The arcs below `stop` that carry flow."""
        return compress(range(stop), self.claim.flow)

    def rank_cut(self, subject: Callable[[int], Subject]) -> Ranking:
        return rank({arc: self.claim.flow[arc] for arc in self.cut}, self.unit, subject)

    def caption(self, *amounts: Exact | None, link: str = " of ") -> str:
        """One amount, or one of another."""
        return link.join(str(figure(amount, self.unit, CAPTION_WIDTH)) for amount in amounts)
