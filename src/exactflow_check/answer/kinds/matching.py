"""The kinds `matching` and `limited-matching`: a flow from the left side to the right."""

# In the proved subset.

from typing import NamedTuple

from ...errors import RuleError
from ...syntax.numbers import Bound
from ..blame import arc_name
from ..network import Claim, Network, Optimum
from ..subset import Apply
from .graph import Graph, check_arc_limits, check_node_limits, require_shape
from .groups import Group, joined
from .stated import Choice, check_flow, check_path, chosen_nodes
from .wording import added_name


class Matching(NamedTuple):
    graph: Graph
    left: int
    nodes_capacity: list[Bound]


class LimitedMatching(NamedTuple):
    graph: Graph
    left: int
    nodes_capacity: list[Bound]
    arcs_capacity: list[Bound]


def problem_sides(problem: LimitedMatching) -> None:
    """Corollary 1.2: each arc of a matching problem goes from the left side to the right."""
    graph, left = problem.graph, problem.left
    if left > graph.size:
        phrase = "has {} of the {} nodes"
        raise RuleError("problem", "the left side", phrase, str(left), str(graph.size))
    for row, (tail, head) in enumerate(zip(graph.tail, graph.head, strict=False)):
        if tail >= left or head < left:
            raise RuleError(("arcs", row), arc_name(graph, row), "does not go from left to right")


def reduce_matching(problem: LimitedMatching, apply: Apply) -> Network:
    graph, k, left = problem.graph, problem.graph.size, problem.left
    require_shape(graph, [len(problem.nodes_capacity)], [len(problem.arcs_capacity)])
    check_node_limits(graph, problem.nodes_capacity, apply)
    check_arc_limits(graph, problem.arcs_capacity, apply)
    apply(problem, problem_sides)
    groups = [
        Group(graph.tail, graph.head, problem.arcs_capacity),
        Group(
            [k if node < left else node for node in range(k)],
            [node if node < left else k + 1 for node in range(k)],
            problem.nodes_capacity,
        ),
    ]
    return joined(k + 2, k, k + 1, groups, lambda node: added_name(graph, [], node))


def check_limited_matching(
    problem: LimitedMatching, optimum: Optimum, chosen: list[int], apply: Apply
) -> Claim:
    claim = check_flow(reduce_matching(problem, apply), optimum, None, apply)
    sides = claim.inside[: problem.graph.size]
    cover = [not inside if node < problem.left else inside for node, inside in enumerate(sides)]
    apply(Choice(chosen, cover, "the cut", claim.network.name), chosen_nodes)
    return claim


def check_unbounded_limited_matching(
    problem: LimitedMatching, path: list[int], apply: Apply
) -> Network:
    return check_path(reduce_matching(problem, apply), path, apply)


def with_open_edges(problem: Matching) -> LimitedMatching:
    limits: list[Bound] = [None] * len(problem.graph.tail)
    return LimitedMatching(problem.graph, problem.left, problem.nodes_capacity, limits)


def check_matching(problem: Matching, optimum: Optimum, chosen: list[int], apply: Apply) -> Claim:
    return check_limited_matching(with_open_edges(problem), optimum, chosen, apply)


def check_unbounded_matching(problem: Matching, path: list[int], apply: Apply) -> Network:
    return check_unbounded_limited_matching(with_open_edges(problem), path, apply)
