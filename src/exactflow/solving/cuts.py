"""All minimum cuts, from one maximum flow (Picard and Queyranne).

A source side is minimum exactly if no residual arc leaves it. So it holds all that the source
reaches, nothing that reaches the sink, and a closed set of the strong components in between.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from exactflow.approx.flows import residual_arcs
from exactflow.certificate.in_memory import insist, listed_network
from exactflow.model.arrays import IndexArray, Mask, indices
from exactflow.model.graphs import reachable, strong_components, topological_order
from exactflow.model.network import FlowProblem
from exactflow.model.solution import Optimum
from exactflow_check.answer.in_memory import confirm_optimum

Membership: TypeAlias = Literal["every", "some", "none"]

_TARGETS_AT_ONCE = 4_096
"""The width of the bit sets with which reachability is found."""


def memberships(in_every: Mask, in_some: Mask) -> list[Membership]:
    words: list[Membership] = np.select([in_every, in_some], ["every", "some"], "none").tolist()
    return words


class MinimumCuts:
    """`needs` are further pairs of tails and heads: a side with such a tail must hold its head."""

    def __init__(
        self,
        network: FlowProblem,
        optimum: Optimum,
        needs: tuple[IndexArray, IndexArray] = (indices([]), indices([])),
    ) -> None:
        self._network, self._optimum = network, optimum
        size = len(network.labels)
        tails, heads, _ = residual_arcs(network.instance, optimum.flow.scaled)
        tails, heads = np.append(tails, needs[0]), np.append(heads, needs[1])
        self._always = reachable(size, tails, heads, network.source)
        self._never = reachable(size, heads, tails, network.sink)
        self._free = ~self._always & ~self._never
        between = self._free[tails] & self._free[heads]
        self._residual = tails[between], heads[between]

    @property
    def is_unique(self) -> bool:
        return not self._free.any()

    def in_every(self) -> Mask:
        """For each arc. These are also the arcs on which more capacity alone raises the flow."""
        return self._always[self._network.tails] & self._never[self._network.heads]

    def in_some(self) -> Mask:
        """An arc leaves some minimum cut unless its tail forces its head to be inside."""
        tails, heads = self._network.tails, self._network.heads
        component = self._components[0]
        possible = ~self._never[tails] & ~self._always[heads]
        between = possible & self._free[tails] & self._free[heads]
        # A residual arc leads from a later component to an earlier one, or stays within one.
        # So only an arc of capacity 0 can be open to doubt.
        forced = between & (component[tails] >= component[heads])
        capacities = self._network.capacities
        closed = (capacities.scaled == 0) & ~capacities.infinite
        doubtful = np.flatnonzero(forced & closed & (component[tails] != component[heads]))
        forced[doubtful] = self._reaches(component[tails[doubtful]], component[heads[doubtful]])
        some: Mask = possible & ~forced
        return some

    def sides(self) -> Iterator[Mask]:
        """Each source side, from the smallest to the largest, once the checker has accepted it."""
        network, flow = listed_network(self._network), self._optimum.flow
        amounts, value = flow.scaled.tolist(), self._optimum.value * flow.denominator
        component, tails, heads = self._components
        chosen = np.zeros(component.max() + 1, dtype=bool)
        while True:
            side = self._always.copy()
            side[self._free] = chosen[component[self._free]]
            insist(confirm_optimum, network, amounts, side.tolist(), value)
            yield side
            # Count in binary, skipping the sets that are not closed.
            ready = ~chosen
            ready[tails[~chosen[heads]]] = False
            if not ready.any():
                return
            last = np.flatnonzero(ready)[-1]
            chosen[last], chosen[last + 1 :] = True, False

    @cached_property
    def _components(self) -> tuple[IndexArray, IndexArray, IndexArray]:
        """Each free node's component (else -1), and the arcs between them, which lead downwards."""
        size, (tails, heads) = len(self._free), self._residual
        leader = strong_components(size, tails, heads)
        apart = leader[tails] != leader[heads]
        tails, heads = leader[tails[apart]], leader[heads[apart]]
        order = topological_order(size, heads, tails)
        order = order[self._free[order] & (leader[order] == order)]
        number = np.full(size, -1)
        number[order] = np.arange(len(order))
        return number[leader], number[tails], number[heads]

    def _reaches(self, starts: IndexArray, targets: IndexArray) -> list[bool]:
        """For pairs of components."""
        component, tails, heads = self._components
        upwards = np.argsort(tails)
        arcs = list(zip(tails[upwards].tolist(), heads[upwards].tolist(), strict=True))
        answers: list[bool] = []
        for first in range(0, len(targets), _TARGETS_AT_ONCE):
            part = slice(first, first + _TARGETS_AT_ONCE)
            reached = [0] * (int(component.max()) + 1)
            for bit, target in enumerate(targets[part].tolist()):
                reached[target] |= 1 << bit
            for tail, head in arcs:
                reached[tail] |= reached[head]
            answers += (bool(reached[v] >> bit & 1) for bit, v in enumerate(starts[part].tolist()))
        return answers
