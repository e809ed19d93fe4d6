"""The kinds `supply-flow` and `general-flow`. Sources and sinks are infinite supply and demand."""

# In the proved subset.

from itertools import compress
from typing import NamedTuple

from ...syntax.numbers import Bound
from ..network import Claim, Network, Optimum
from ..subset import Apply
from .graph import (
    Graph,
    Terminals,
    check_arc_limits,
    check_node_limits,
    problem_terminals,
    require_shape,
)
from .groups import Group, infinite_arcs, joined, only
from .stated import Choice, check_flow, check_path, chosen_nodes
from .wording import added_name


class SupplyFlow(NamedTuple):
    graph: Graph
    nodes_capacity: list[Bound]
    nodes_supply: list[Bound]
    nodes_demand: list[Bound]
    arcs_capacity: list[Bound]
    arcs_undirected: list[bool]


class Roles(NamedTuple):
    """For each node, whether it has that role."""

    source: list[bool]
    sink: list[bool]


class GeneralFlow(NamedTuple):
    graph: Graph
    nodes_capacity: list[Bound]
    nodes_role: Roles
    arcs_capacity: list[Bound]
    arcs_undirected: list[bool]


def exit_nodes(limits: list[Bound]) -> list[int]:
    """Where flow departs from each node: a new node if it has a limit, and else the node itself."""
    exits: list[int] = []
    unused = len(limits) + 2
    for node, limit in enumerate(limits):
        if limit is None:
            exits.append(node)
        else:
            exits.append(unused)
            unused += 1
    return exits


def above_zero(limits: list[Bound]) -> list[bool]:
    return [limit is None or limit != 0 for limit in limits]


def transport_network(
    problem: SupplyFlow, takes_back: list[bool], gives_back: list[bool], apply: Apply
) -> Network:
    """Only under lower bounds may a source take flow back, or a sink give it back."""
    graph, k, limits = problem.graph, problem.graph.size, problem.nodes_capacity
    supply, demand, capacity = problem.nodes_supply, problem.nodes_demand, problem.arcs_capacity
    undirected = problem.arcs_undirected
    require_shape(graph, [len(limits), len(supply), len(demand)], [len(capacity), len(undirected)])
    check_node_limits(graph, limits, apply)
    check_node_limits(graph, supply, apply)
    check_node_limits(graph, demand, apply)
    check_arc_limits(graph, capacity, apply)
    nodes, exits = list(range(k)), exit_nodes(limits)
    split = only([limit is not None for limit in limits], Group(nodes, exits, limits))
    groups = [
        Group([exits[tail] for tail in graph.tail], graph.head, capacity),
        only(undirected, Group([exits[head] for head in graph.head], graph.tail, capacity)),
        split,
        only(above_zero(supply), Group([k] * k, nodes, supply)),
        only(above_zero(demand), Group(exits, [k + 1] * k, demand)),
        only(takes_back, infinite_arcs(exits, [k] * k)),
        only(gives_back, infinite_arcs([k + 1] * k, nodes)),
    ]
    size = k + 2 + len(split.tail)
    return joined(size, k, k + 1, groups, lambda node: added_name(graph, split.tail, node))


def check_split_nodes(limits: list[Bound], claim: Claim, chosen: list[int], apply: Apply) -> None:
    inside, exits = claim.inside, exit_nodes(limits)
    split = [inside[node] and not inside[exit_node] for node, exit_node in enumerate(exits)]
    apply(Choice(chosen, split, "the cut", claim.network.name), chosen_nodes)


def reduce_supply_flow(problem: SupplyFlow, apply: Apply) -> Network:
    never = [False] * problem.graph.size
    return transport_network(problem, never, never, apply)


def check_supply_flow(
    problem: SupplyFlow, optimum: Optimum, chosen: list[int], apply: Apply
) -> Claim:
    claim = check_flow(reduce_supply_flow(problem, apply), optimum, None, apply)
    check_split_nodes(problem.nodes_capacity, claim, chosen, apply)
    return claim


def check_unbounded_supply_flow(problem: SupplyFlow, path: list[int], apply: Apply) -> Network:
    return check_path(reduce_supply_flow(problem, apply), path, apply)


def first_marked(marks: list[bool]) -> int:
    """Or, if no node is marked, a number past them all."""
    nodes = list(compress(range(len(marks)), marks))
    return nodes[0] if len(nodes) > 0 else len(marks)


def with_supplies(problem: GeneralFlow, apply: Apply) -> SupplyFlow:
    graph, roles = problem.graph, problem.nodes_role
    ends = Terminals(graph, first_marked(roles.source), first_marked(roles.sink))
    apply(ends, problem_terminals)
    supply: list[Bound] = [None if is_source else 0 for is_source in roles.source]
    demand: list[Bound] = [None if is_sink else 0 for is_sink in roles.sink]
    limits, capacity = problem.nodes_capacity, problem.arcs_capacity
    return SupplyFlow(graph, limits, supply, demand, capacity, problem.arcs_undirected)


def check_general_flow(
    problem: GeneralFlow, optimum: Optimum, chosen: list[int], apply: Apply
) -> Claim:
    return check_supply_flow(with_supplies(problem, apply), optimum, chosen, apply)


def check_unbounded_general_flow(problem: GeneralFlow, path: list[int], apply: Apply) -> Network:
    return check_unbounded_supply_flow(with_supplies(problem, apply), path, apply)
