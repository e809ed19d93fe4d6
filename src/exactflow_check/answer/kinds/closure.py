"""The kind `closure`: the closed sets are the source sides of the finite cuts."""

# In the proved subset.

from typing import NamedTuple

from ...syntax.numbers import Amount
from ..network import Claim, Network, Optimum
from ..subset import Apply
from .graph import Graph, require_shape
from .groups import Group, feeding_arcs, infinite_arcs, joined, total_gain
from .stated import Choice, check_flow, chosen_nodes
from .wording import added_name


class Closure(NamedTuple):
    graph: Graph
    nodes_value: list[Amount]


def closure_network(graph: Graph, requirements: Group, values: list[Amount]) -> Network:
    k, groups = graph.size, [requirements, feeding_arcs(graph.size, values)]
    return joined(k + 2, k, k + 1, groups, lambda node: added_name(graph, [], node))


def reduce_closure(problem: Closure) -> Network:
    graph = problem.graph
    require_shape(graph, [len(problem.nodes_value)], [])
    return closure_network(graph, infinite_arcs(graph.tail, graph.head), problem.nodes_value)


def check_closure(problem: Closure, optimum: Optimum, chosen: list[int], apply: Apply) -> Claim:
    claim = check_flow(reduce_closure(problem), optimum, total_gain(problem.nodes_value), apply)
    apply(
        Choice(chosen, claim.inside[: problem.graph.size], "the cut", claim.network.name),
        chosen_nodes,
    )
    return claim
