"""The answer to a maximum-flow problem: in columns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

import numpy as np

from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact

CutChoice: TypeAlias = Literal["smallest", "largest"]


@dataclass(frozen=True, eq=False)
class Optimum:
    """A maximum flow without cycles, and a minimum cut."""

    value: Exact
    """In the user's units."""
    flow: Amounts
    """Over the same denominator as the capacities."""
    source_side: Mask
    cut: CutChoice = "smallest"
    iterations: int = 0
    counts: Mapping[str, int] = field(default_factory=dict)
    """How often the run took each of its branches."""
    search_tree: IndexArray | None = None
    """The arcs by which a search of the residual network found the cut."""
    node_order: IndexArray | None = None
    """An order that the flow follows, if one was found on the way."""


@dataclass(frozen=True, eq=False)
class Unbounded:
    path: IndexArray
    """Infinite arcs, from the source to the sink."""


Answer: TypeAlias = Optimum | Unbounded


def cut_arcs(problem: FlowProblem, source_side: Mask) -> IndexArray:
    """The arcs that leave the source side."""
    return np.flatnonzero(source_side[problem.tails] & ~source_side[problem.heads])


def fractions(amounts: Amounts) -> tuple[Fraction, ...]:
    """Finite amounts, as the API hands them out."""
    zero, denominator = Fraction(0), amounts.denominator
    return tuple(
        Fraction(scaled, denominator) if scaled else zero for scaled in amounts.scaled.tolist()
    )
