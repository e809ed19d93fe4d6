"""The problems that reduce to maximum flow, as columns in their users' own labels and units.

Nodes are indices into `labels`. Whoever builds a problem has validated it. `inputs` holds the
SHA-256 of each file that it was read from.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask, indices
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact

MAX_PERIOD = 10**15
"""The largest transit time, and the last period in which a capacity can change."""


@dataclass(frozen=True, eq=False)
class GeneralFlowProblem:
    """A flow with several sources or sinks, node capacities or undirected edges.

    There is at least one source and one sink, and no node is both.
    """

    labels: Sequence[Hashable]
    node_capacities: Amounts
    is_source: Mask
    is_sink: Mask
    tails: IndexArray
    heads: IndexArray
    capacities: Amounts
    undirected: Mask
    inputs: tuple[str, ...] = ()

    @property
    def supplies(self) -> Amounts:
        return _infinite_at(self.is_source)

    @property
    def demands(self) -> Amounts:
        return _infinite_at(self.is_sink)

    @classmethod
    def of(cls, plain: FlowProblem) -> GeneralFlowProblem:
        nodes = np.arange(len(plain.labels))
        return cls(
            plain.labels,
            _infinite_at(np.ones(len(nodes), dtype=bool)),
            nodes == plain.source,
            nodes == plain.sink,
            plain.tails,
            plain.heads,
            plain.capacities,
            np.zeros(len(plain.tails), dtype=bool),
            plain.inputs,
        )


def _infinite_at(mask: Mask) -> Amounts:
    """And 0 elsewhere."""
    return Amounts(np.zeros(len(mask), dtype=np.int64), mask)


@dataclass(frozen=True, eq=False)
class SupplyProblem:
    """Each node gives at most its supply and takes at most its demand. Either may be infinite."""

    labels: Sequence[Hashable]
    node_capacities: Amounts
    supplies: Amounts
    demands: Amounts
    tails: IndexArray
    heads: IndexArray
    capacities: Amounts
    undirected: Mask
    inputs: tuple[str, ...] = ()

    @property
    def is_source(self) -> Mask:
        """No node is a source or a sink."""
        return np.zeros(len(self.labels), dtype=bool)

    is_sink = is_source


@dataclass(frozen=True, eq=False)
class BoundedFlowProblem:
    """A flow with a finite lower bound on each arc: at most its capacity, and 0 if undirected.

    A source may give less than 0, and a sink may take less than 0.
    """

    labels: Sequence[Hashable]
    node_capacities: Amounts
    supplies: Amounts
    demands: Amounts
    is_source: Mask
    is_sink: Mask
    tails: IndexArray
    heads: IndexArray
    lowers: Amounts
    capacities: Amounts
    undirected: Mask
    inputs: tuple[str, ...] = ()

    @classmethod
    def of(
        cls, free: FlowProblem | GeneralFlowProblem | SupplyProblem, lowers: Amounts
    ) -> BoundedFlowProblem:
        if isinstance(free, FlowProblem):
            free = GeneralFlowProblem.of(free)
        return cls(
            free.labels,
            free.node_capacities,
            free.supplies,
            free.demands,
            free.is_source,
            free.is_sink,
            free.tails,
            free.heads,
            lowers,
            free.capacities,
            free.undirected,
            free.inputs,
        )


@dataclass(frozen=True, eq=False)
class ClosureProblem:
    """A set that holds the tail of an arc must hold its head. Values are finite and signed."""

    labels: Sequence[Hashable]
    values: Amounts
    tails: IndexArray
    heads: IndexArray
    inputs: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class NestedProblem:
    """A closure problem for each factor λ > 0, in which a node is worth λ·revenue − cost.

    Both are finite, and no revenue is negative.
    """

    labels: Sequence[Hashable]
    revenues: Amounts
    costs: Amounts
    tails: IndexArray
    heads: IndexArray
    inputs: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class MatchingProblem:
    """A bipartite b-matching. Tails are below `left` and heads are not.

    Labels are distinct within a side. `capacities` belongs to the nodes.
    """

    labels: Sequence[Hashable]
    left: int
    capacities: Amounts
    tails: IndexArray
    heads: IndexArray
    inputs: tuple[str, ...] = ()
    edge_capacities: Amounts | None = None
    """None, or infinite throughout, where only the nodes limit the matching."""


@dataclass(frozen=True, eq=False)
class CapacityChanges:
    """Each row sets an arc's capacity from a period on. Rows increase by (arc, period)."""

    arcs: IndexArray
    periods: IndexArray
    capacities: Amounts

    @classmethod
    def of(cls, changes: Mapping[tuple[int, int], Exact | None]) -> CapacityChanges:
        """From capacities by (arc, period), in any order."""
        keys = sorted(changes)
        return cls(
            indices([arc for arc, _ in keys]),
            indices([period for _, period in keys]),
            Amounts.of([changes[key] for key in keys]),
        )


@dataclass(frozen=True, eq=False)
class OverTimeProblem:
    """A flow over the periods 0 to `horizon`.

    `storage` limits what waits at a node from one period to the next. Nothing departs from a
    node whose `through` is false, unless it is the source.
    """

    labels: Sequence[Hashable]
    source: int
    sink: int
    horizon: int
    storage: Amounts
    through: Mask
    tails: IndexArray
    heads: IndexArray
    capacities: Amounts
    transits: IndexArray
    changes: CapacityChanges = field(default_factory=lambda: CapacityChanges.of({}))
    inputs: tuple[str, ...] = ()


SplitProblem: TypeAlias = GeneralFlowProblem | SupplyProblem | BoundedFlowProblem
"""The flows that may have node capacities and undirected edges."""
Problem: TypeAlias = (
    FlowProblem | SplitProblem | ClosureProblem | NestedProblem | MatchingProblem | OverTimeProblem
)
