# ruff: noqa: N803  (the parameter names are NetworkX's)
"""NetworkX's maximum-flow functions, in exact arithmetic.

Signatures, results, choice of cut and exceptions are NetworkX's. Numbers come back in the type of
the capacities, so the exact answer for floats is rounded once, at the end. `capacity` names an edge
attribute, or is a function of (tail, head, attributes) that may hide an edge by returning `None`.
Multigraphs are accepted. `backend` is accepted and has no effect.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Hashable
from itertools import count, repeat
from typing import Any, TypeAlias

try:
    import networkx as nx
except ModuleNotFoundError as error:
    raise ModuleNotFoundError("exactflow.networkx needs NetworkX: pip install networkx") from error

from exactflow.networkx.arcs import Arcs
from exactflow.networkx.graphs import adjacent_arcs, residual_network
from exactflow.networkx.residual import residual_arcs

__all__ = ["flow_func", "maximum_flow", "maximum_flow_value", "minimum_cut", "minimum_cut_value"]

_FlowFunc: TypeAlias = Callable[..., Any] | None


def maximum_flow(
    flowG: Any,
    _s: Hashable,
    _t: Hashable,
    capacity: Hashable = "capacity",
    flow_func: _FlowFunc = None,
    *,
    backend: str | None = None,
    **kwargs: Any,
) -> tuple[Any, dict[Any, dict[Any, Any]]]:
    """The value and `flow[tail][head]`, or for a multigraph `flow[tail][head][key]`.

    Raises `NetworkXUnbounded` for an infinite path, and `NetworkXError` for a bad terminal.

    >>> maximum_flow(nx.DiGraph([("s", "t", {"capacity": 3})]), "s", "t")
    (3, {'s': {'t': 3}, 't': {}})
    """
    arcs = _checked_arcs(flowG, _s, _t, capacity, flow_func, kwargs)
    found = arcs.solve(_s, _t, cutoff=kwargs.get("cutoff"))
    flow: dict[Any, dict[Any, Any]] = {tail: {} for tail in flowG}
    amounts = map(dict(arcs.carried(found)).get, count(), repeat(0))
    for tail, heads in flowG.adjacency():
        for head, edges in heads.items():
            flow[tail][head] = (
                {key: next(amounts) for key in edges} if flowG.is_multigraph() else next(amounts)
            )
    return arcs.value(found), flow


def maximum_flow_value(
    flowG: Any,
    _s: Hashable,
    _t: Hashable,
    capacity: Hashable = "capacity",
    flow_func: _FlowFunc = None,
    *,
    backend: str | None = None,
    **kwargs: Any,
) -> Any:
    """The value of a maximum flow.

    Raises `NetworkXUnbounded` for an infinite path, and `NetworkXError` for a bad terminal.

    >>> maximum_flow_value(nx.cycle_graph(4), 0, 2, capacity=lambda u, v, data: 0.25)
    0.5
    """
    arcs = _checked_arcs(flowG, _s, _t, capacity, flow_func, kwargs)
    return arcs.value(arcs.solve(_s, _t, cutoff=kwargs.get("cutoff")))


def minimum_cut(
    flowG: Any,
    _s: Hashable,
    _t: Hashable,
    capacity: Hashable = "capacity",
    flow_func: _FlowFunc = None,
    *,
    backend: str | None = None,
    **kwargs: Any,
) -> tuple[Any, tuple[set[Any], set[Any]]]:
    """The capacity and the two sides of the minimum cut with the largest source side.

    Raises `NetworkXUnbounded` for an infinite path, and `NetworkXError` for a bad terminal.

    >>> minimum_cut(nx.DiGraph([(0, 1, {"capacity": 3}), (1, 2, {"capacity": 3})]), 0, 2)
    (3, ({0, 1}, {2}))
    """
    if kwargs.get("cutoff") is not None and flow_func is nx.flow.preflow_push:
        raise nx.NetworkXError("cutoff should not be specified.")
    arcs = _checked_arcs(flowG, _s, _t, capacity, flow_func, kwargs)
    found = arcs.solve(_s, _t, cut="largest")
    source_side = {arcs.nodes[node] for node in found.source_side}
    return arcs.value(found), (source_side, set(flowG) - source_side)


def minimum_cut_value(
    flowG: Any,
    _s: Hashable,
    _t: Hashable,
    capacity: Hashable = "capacity",
    flow_func: _FlowFunc = None,
    *,
    backend: str | None = None,
    **kwargs: Any,
) -> Any:
    """The capacity of a minimum cut.

    Raises `NetworkXUnbounded` for an infinite path, and `NetworkXError` for a bad terminal.

    >>> minimum_cut_value(nx.DiGraph([("s", "t", {"capacity": 3})]), "s", "t")
    3
    """
    return minimum_cut(flowG, _s, _t, capacity, flow_func, **kwargs)[0]


def flow_func(
    G: Any,
    s: Hashable,
    t: Hashable,
    capacity: Hashable = "capacity",
    residual: Any = None,
    value_only: bool = False,
    cutoff: Any = None,
) -> Any:
    """A residual network with a maximum flow, for the `flow_func` of NetworkX's own functions.

    An edge's flow equals its capacity only if it does so exactly, so the cuts that NetworkX reads
    from it are right. With `cutoff`, the flow's value is at most that, rounded up to an integer if
    the capacities are integers. The whole flow is found even with `value_only`.

    Raises `NetworkXUnbounded` for an infinite path, and `NetworkXError` for a bad terminal.

    >>> nx.node_connectivity(nx.petersen_graph(), flow_func=flow_func)
    3
    """
    _check_terminals(G, s, t)
    if residual is None:
        residual = residual_network(G, capacity)
    edges = residual_arcs(residual, G, capacity)
    _check_terminals(residual, s, t)
    found = edges.arcs.solve(s, t, cutoff=cutoff)
    edges.show(found)
    residual.graph.update(flow_value=edges.arcs.value(found), algorithm="exactflow")
    # NetworkX keeps copies of a graph for its backends, and those are now stale.
    (getattr(residual, "__networkx_cache__", None) or {}).clear()
    return residual


def _checked_arcs(
    graph: Any,
    source: Hashable,
    sink: Hashable,
    capacity: Hashable,
    function: _FlowFunc,
    options: dict[str, Any],
) -> Arcs:
    _check_flow_func(function, options)
    _check_terminals(graph, source, sink)
    return Arcs(graph, adjacent_arcs(graph, capacity))


def _check_flow_func(function: _FlowFunc, options: dict[str, Any]) -> None:
    """Raise what NetworkX would. The function is not called: the exact solver takes its place."""
    if function is None:
        if options:
            raise nx.NetworkXError(
                "You have to explicitly set a flow_func if you need to pass parameters via kwargs."
            )
    elif not callable(function):
        raise nx.NetworkXError("flow_func has to be callable.")
    elif options:
        inspect.signature(inspect.unwrap(getattr(function, "orig_func", function))).bind_partial(
            **options
        )


def _check_terminals(graph: Any, source: Hashable, sink: Hashable) -> None:
    for node in source, sink:
        if node not in graph:
            raise nx.NetworkXError(f"node {node} not in graph")
    if source == sink:
        raise nx.NetworkXError("source and sink are the same node")
