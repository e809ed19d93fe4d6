"""NetworkX's residual networks, which its algorithms pass to `flow_func` again and again."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import chain
from operator import is_, itemgetter, methodcaller
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from exactflow.model.converters import networkx_edges
from exactflow.model.numbers import to_exact
from exactflow.networkx.arcs import Arcs, Flow
from exactflow.networkx.graphs import exact_sum, residual_network
from exactflow.networkx.number_types import negated, usable

_CAPACITY = itemgetter("capacity")


class ResidualArcs:
    """The arcs of a residual network, for as long as its nodes, edges and capacities stay."""

    def __init__(self, residual: Any) -> None:
        self._stand_in = residual.graph["inf"]
        self._attributes = list(_attributes(residual))
        self._capacities = list(map(_CAPACITY, self._attributes))
        edges = dict(residual.adjacency())
        infinite = to_exact(self._stand_in)
        arcs = [
            (tail, head, math.inf if to_exact(room) == infinite else room)
            for tail, heads in edges.items()
            for head, data in heads.items()
            if (room := usable(data["capacity"]))
        ]
        self._pairs = [(edges[tail][head], edges[head][tail]) for tail, head, _ in arcs]
        self.arcs = Arcs(residual, arcs)

    def describe(self, residual: Any) -> bool:
        """Compares by identity, which is quick, and tells 1 from 1.0."""
        attributes = list(_attributes(residual))
        return (
            residual.graph["inf"] is self._stand_in
            and _same(list(residual), self.arcs.nodes)
            and _same(attributes, self._attributes)
            and all(map(is_, map(_CAPACITY, attributes), self._capacities))
        )

    def show(self, flow: Flow) -> None:
        """Write the flow on the edges."""
        for data in self._attributes:
            data["flow"] = 0
        # The flow has no cycle, so it uses at most one of two opposite edges.
        for arc, amount in self.arcs.carried(flow):
            along, against = self._pairs[arc]
            along["flow"], against["flow"] = amount, negated(amount)


_KNOWN: WeakKeyDictionary[Any, ResidualArcs] = WeakKeyDictionary()


def residual_arcs(residual: Any, graph: Any, capacity: Any) -> ResidualArcs:
    known = _KNOWN.get(residual)
    if known is None or not known.describe(residual):
        if known is None and _has_wrapped(residual, graph, capacity):
            _mend(residual, residual_network(graph, capacity))
        known = _KNOWN[residual] = ResidualArcs(residual)
    return known


def _has_wrapped(residual: Any, graph: Any, capacity: Any) -> bool:
    """NetworkX adds up its stand-in for infinity in the capacities' type, and clips them to it."""
    amounts = [usable(each) for u, v, each in networkx_edges(graph, capacity) if u != v]
    if not any(isinstance(amount, np.integer) for amount in amounts):
        return False
    stand_in = to_exact(residual.graph["inf"])
    return stand_in is not None and stand_in <= exact_sum(amounts)


def _mend(residual: Any, right: Any) -> None:
    residual.graph["inf"] = right.graph["inf"]
    residual.add_edges_from(right.edges(data=True))


def _attributes(residual: Any) -> Iterable[dict[str, Any]]:
    return chain.from_iterable(
        map(methodcaller("values"), map(itemgetter(1), residual.adjacency()))
    )


def _same(ones: list[Any], others: list[Any]) -> bool:
    return len(ones) == len(others) and all(map(is_, ones, others))
