"""One function for each library, as its documentation would have it called.

Each takes nodes 0 to `size` - 1 and `arcs` as (tail, head, capacity). It returns a value, with a
flow on each arc and the source side of a cut where the library gives them. Each stands alone, as
its source is copied into the scripts that reproduce a fault.
"""

from typing import Any


def with_networkx(size: int, source: int, sink: int, arcs: Any, algorithm: str) -> dict[str, Any]:
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_nodes_from(range(size))
    graph.add_weighted_edges_from(arcs, weight="capacity")
    flow_func = getattr(nx.flow, algorithm)
    try:
        value, flow = nx.maximum_flow(graph, source, sink, flow_func=flow_func)
        _, (cut, _) = nx.minimum_cut(graph, source, sink, flow_func=flow_func)
    except nx.NetworkXUnbounded:
        return {"value": float("inf")}
    return {
        "value": value,
        "flow": [flow[tail][head] for tail, head, _ in arcs],
        "cut": sorted(cut),
    }


def with_scipy(size: int, source: int, sink: int, arcs: Any) -> dict[str, Any]:
    import numpy as np
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    tails, heads, capacities = np.array(arcs, dtype=np.int32).reshape(-1, 3).T
    result = maximum_flow(csr_array((capacities, (tails, heads)), (size, size)), source, sink)
    # The matrix is antisymmetric: a negative entry is the flow on the opposite arc.
    net = dict(result.flow.todok().items())
    flow = [max(int(net.get((tail, head), 0)), 0) for tail, head, _ in arcs]
    return {"value": int(result.flow_value), "flow": flow}


def with_igraph(size: int, source: int, sink: int, arcs: Any) -> dict[str, Any]:
    import igraph

    graph = igraph.Graph(size, [arc[:2] for arc in arcs], directed=True)
    result = graph.maxflow(source, sink, [arc[2] for arc in arcs])
    cut = result.partition[result.membership[source]]
    return {"value": result.value, "flow": result.flow, "cut": cut}


def with_ortools(size: int, source: int, sink: int, arcs: Any) -> dict[str, Any]:
    from ortools.graph.python.max_flow import SimpleMaxFlow

    solver = SimpleMaxFlow()
    for tail, head, capacity in arcs:
        solver.add_arc_with_capacity(tail, head, capacity)
    # It knows only the nodes up to the last that an arc touches.
    solver.add_arc_with_capacity(size - 1, size - 1, 0)
    status = solver.solve(source, sink)
    if status == solver.POSSIBLE_OVERFLOW:
        raise OverflowError(status.name)
    if status != solver.OPTIMAL:
        raise RuntimeError(status.name)
    flow = [solver.flow(arc) for arc in range(len(arcs))]
    return {"value": solver.optimal_flow(), "flow": flow, "cut": solver.get_source_side_min_cut()}


def with_pymaxflow(size: int, source: int, sink: int, arcs: Any) -> dict[str, Any]:
    import maxflow

    graph = maxflow.Graph[float if any(isinstance(arc[2], float) for arc in arcs) else int]()
    graph.add_nodes(size)
    # Its terminals are not nodes, so arcs into the source or out of the sink have no place.
    for tail, head, capacity in arcs:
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
