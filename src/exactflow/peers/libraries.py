"""One function for each library, as its documentation would have it called.

Each takes nodes 0 to `size` - 1, and `arcs` as three lists: the tails, the heads and the
capacities. It returns a value, with a flow on each arc and the source side of a cut where the
library gives them. Each stands alone, as its source is copied into the scripts that reproduce a
fault.
"""

from typing import Any


def with_networkx(size: int, source: int, sink: int, arcs: Any, algorithm: str) -> dict[str, Any]:
    import networkx as nx

    tails, heads, capacities = arcs
    graph = nx.DiGraph()
    graph.add_nodes_from(range(size))
    graph.add_weighted_edges_from(zip(tails, heads, capacities, strict=True), weight="capacity")
    flow_func = getattr(nx.flow, algorithm)
    try:
        value, flow = nx.maximum_flow(graph, source, sink, flow_func=flow_func)
        _, (cut, _) = nx.minimum_cut(graph, source, sink, flow_func=flow_func)
    except nx.NetworkXUnbounded:
        return {"value": float("inf")}
    return {
        "value": value,
        "flow": [flow[tail][head] for tail, head in zip(tails, heads, strict=True)],
        "cut": sorted(cut),
    }


def with_scipy(size: int, source: int, sink: int, arcs: Any) -> dict[str, Any]:
    import numpy as np
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    tails, heads, capacities = np.array(arcs, dtype=np.int32)
    result = maximum_flow(csr_array((capacities, (tails, heads)), (size, size)), source, sink)
    # The matrix is antisymmetric: a negative entry is the flow on the opposite arc.
    net = csr_array(result.flow)[tails, heads] if len(tails) else capacities
    return {"value": int(result.flow_value), "flow": np.maximum(net, 0)}


def with_igraph(size: int, source: int, sink: int, arcs: Any) -> dict[str, Any]:
    import igraph

    tails, heads, capacities = arcs
    graph = igraph.Graph(size, list(zip(tails, heads, strict=True)), directed=True)
    result = graph.maxflow(source, sink, capacities)
    cut = result.partition[result.membership[source]]
    return {"value": result.value, "flow": result.flow, "cut": cut}


def with_ortools(size: int, source: int, sink: int, arcs: Any) -> dict[str, Any]:
    import numpy as np
    from ortools.graph.python.max_flow import SimpleMaxFlow

    tails, heads, capacities = np.array(arcs, dtype=np.int64)
    solver = SimpleMaxFlow()
    added = solver.add_arcs_with_capacity(tails, heads, capacities)
    # It knows only the nodes up to the last that an arc touches.
    solver.add_arc_with_capacity(size - 1, size - 1, 0)
    status = solver.solve(source, sink)
    if status == solver.POSSIBLE_OVERFLOW:
        raise OverflowError(status.name)
    if status != solver.OPTIMAL:
        raise RuntimeError(status.name)
    cut = solver.get_source_side_min_cut()
    return {"value": solver.optimal_flow(), "flow": solver.flows(added), "cut": cut}


def with_pymaxflow(size: int, source: int, sink: int, arcs: Any) -> dict[str, Any]:
    import maxflow

    graph = maxflow.Graph[float if float in map(type, arcs[2]) else int]()
    graph.add_nodes(size)
    # Its terminals are not nodes, so arcs into the source or out of the sink have no place.
    for tail, head, capacity in zip(*arcs, strict=True):
        if (tail, head) == (source, sink):
            graph.add_tedge(source, capacity, capacity)
        elif tail == source:
            graph.add_tedge(head, capacity, 0)
        elif head == sink:
            graph.add_tedge(tail, 0, capacity)
        elif head != source and tail != sink:
            graph.add_edge(tail, head, capacity, 0)
    value = graph.maxflow()
    inner = (node for node in range(size) if node not in (source, sink))
    return {"value": value, "cut": [source, *(v for v in inner if graph.get_segment(v) == 0)]}
