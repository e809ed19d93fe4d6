"""A graph's edges as NetworkX's flow functions take them, without their inexact sums."""

from __future__ import annotations

import math
from collections.abc import Hashable
from typing import Any

import networkx as nx

from exactflow.model.converters import networkx_edges
from exactflow.model.numbers import Exact, to_exact
from exactflow.networkx.number_types import NumberType, usable


def adjacent_arcs(graph: Any, capacity: Any) -> list[tuple[Hashable, Hashable, Any]]:
    """In the order of the adjacency, which lists an undirected edge from both its ends."""
    several = graph.is_multigraph()
    edges = [
        (tail, head, key, data)
        for tail, heads in graph.adjacency()
        for head, edges in heads.items()
        for key, data in (edges.items() if several else [(None, edges)])
    ]
    if not callable(capacity):
        return [(u, v, usable(u != v and data.get(capacity, math.inf))) for u, v, _, data in edges]
    # As in NetworkX, the function is asked about an undirected edge from its first end only.
    asked: dict[tuple[Hashable, Hashable, Hashable], Any] = {}
    for tail, head, key, data in edges:
        if (tail, head, key) not in asked:
            asked[tail, head, key] = usable((tail != head and capacity(tail, head, data)) or 0)
            if not graph.is_directed():
                asked[head, tail, key] = asked[tail, head, key]
    return [(tail, head, asked[tail, head, key]) for tail, head, key, _ in edges]


def residual_network(graph: Any, capacity: Any) -> Any:
    """What `build_residual_network` makes, but with a stand-in for infinity that cannot wrap."""
    parallel: dict[tuple[Hashable, Hashable], list[Any]] = {}
    for tail, head, amount in networkx_edges(graph, capacity):
        if tail != head and (amount := usable(amount)):
            parallel.setdefault((tail, head), []).append(amount)
    sums = {ends: _sum(amounts) for ends, amounts in parallel.items()}
    finite = [amount for amount in sums.values() if amount != math.inf]
    stand_in = NumberType(finite)(3 * exact_sum(finite)) or 1
    residual = nx.DiGraph(inf=stand_in)
    residual.__networkx_cache__ = None
    residual.add_nodes_from(graph)
    for (tail, head), amount in sums.items():
        room = stand_in if amount == math.inf else amount
        residual.add_edge(tail, head, capacity=room)
        if not graph.is_directed():
            residual.add_edge(head, tail, capacity=room)
        elif not residual.has_edge(head, tail):
            residual.add_edge(head, tail, capacity=0)
    return residual


def exact_sum(amounts: list[Any]) -> Exact:
    """Of the finite amounts."""
    return sum(to_exact(amount) or 0 for amount in amounts)


def _sum(amounts: list[Any]) -> Any:
    if len(amounts) == 1 or math.inf in amounts:
        return max(amounts, key=lambda amount: amount == math.inf)
    exact = exact_sum(amounts)
    usual = NumberType(amounts)(exact)
    # A sum that its type cannot hold stays exact, or a wrong cut could look minimum.
    return usual if to_exact(usual) == exact else exact
