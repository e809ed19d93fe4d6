"""What each kind of problem declares, once, for the solver and for its certificate."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import Any, Generic, Literal, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, indices
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact
from exactflow.model.problems import Problem
from exactflow.model.solution import CutChoice, Optimum

Columns: TypeAlias = Mapping[str, NDArray[Any] | Amounts]
Status: TypeAlias = Literal["optimal", "infeasible"]
Kind = TypeVar("Kind", bound=Problem, covariant=True)

_NONE: Mapping[str, Any] = MappingProxyType({})


class Statement(NamedTuple):
    """What a certificate says about a problem, besides its labels and the ends of its arcs."""

    kind: str
    fields: Mapping[str, int] = _NONE
    nodes: Columns = _NONE
    arcs: Columns = _NONE
    changes: Columns = _NONE
    version: int = 1
    """The version of the format that brought the kind."""


class Ratios(Amounts):
    """Numbers without a unit, which are never scaled. Each keeps its own denominator."""

    @classmethod
    def of(cls, values: Sequence[Exact | None]) -> Ratios:
        finite = np.array([value or 0 for value in values], dtype=object)
        return cls(finite, np.array([value is None for value in values], dtype=bool))


class Reduction(ABC, Generic[Kind]):
    """A problem with its maximum-flow network. Making one computes nothing yet.

    Some kinds derive their network from hints, which they find with `engine` and for this `cut`.
    """

    def __init__(self, problem: Kind, engine: str = "auto", cut: CutChoice = "smallest") -> None:
        self.problem, self.engine, self.cut = problem, engine, cut

    @abstractmethod
    def statement(self) -> Statement: ...

    @abstractmethod
    def build(self) -> FlowProblem: ...

    @cached_property
    def network(self) -> FlowProblem:
        return self.build()

    def hints(self) -> dict[str, Columns]:
        """The tables that follow a certificate's `answer`, by name."""
        return {}

    def status(self) -> Status:
        """What a maximum flow in the network proves about the problem."""
        return "optimal"

    def claim(self, optimum: Optimum) -> tuple[Exact, IndexArray]:
        """A certificate's `value`, in the user's units, and its `chosen` nodes."""
        return optimum.value, indices([])

    def origins(self) -> IndexArray:
        """For each node of the network, the problem's node that it is a copy of, or -1."""
        nodes = np.arange(len(self.network.labels))
        return np.where(nodes < len(self.problem.labels), nodes, -1)

    def tree(self) -> IndexArray | None:
        """Parents (-1 at a root) of a tree that the network respects, if the problem has one."""
        return None
