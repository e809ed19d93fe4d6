"""The kind `max-flow`: the network is the problem."""

# In the proved subset.

from typing import NamedTuple

from ...syntax.numbers import Bound
from ..network import Claim, Network, Optimum
from ..subset import Apply
from .graph import Graph, Terminals, check_arc_limits, problem_terminals
from .stated import Choice, check_flow, check_path, chosen_nodes


class MaxFlow(NamedTuple):
    graph: Graph
    source: int
    sink: int
    arcs_capacity: list[Bound]


def reduce_max_flow(problem: MaxFlow, apply: Apply) -> Network:
    graph, source, sink = problem.graph, problem.source, problem.sink
    apply(Terminals(graph, source, sink), problem_terminals)
    check_arc_limits(graph, problem.arcs_capacity, apply)
    return Network(
        graph.size, source, sink, graph.tail, graph.head, problem.arcs_capacity, graph.name
    )


def check_max_flow(problem: MaxFlow, optimum: Optimum, chosen: list[int], apply: Apply) -> Claim:
    claim = check_flow(reduce_max_flow(problem, apply), optimum, None, apply)
    apply(Choice(chosen, [], "the cut", claim.network.name), chosen_nodes)
    return claim


def check_unbounded_max_flow(problem: MaxFlow, path: list[int], apply: Apply) -> Network:
    return check_path(reduce_max_flow(problem, apply), path, apply)
