"""The kind `bounded-flow`: a supply-flow whose rows have lower bounds.

If it has a flow, the certificate shows one, the base. All others differ from it by a flow in its
residual network. If it has none, a cut shows that the lower bounds leave more at some nodes than
the spare capacity can take away (Hoffman's condition).
"""

# In the proved subset.

from typing import NamedTuple

from ...errors import RuleError
from ...syntax.numbers import Amount, Bound
from ..blame import arc_name, node_name
from ..network import Claim, Network, Optimum
from ..rules import excesses
from ..subset import Apply
from .graph import Graph, require_shape
from .groups import Group, feeding_arcs, infinite_arcs, joined, total_gain
from .stated import (
    Choice,
    RowCount,
    Total,
    answer_total,
    check_flow,
    check_flow_alone,
    check_path,
    chosen_nodes,
    row_count,
)
from .transport import Roles, SupplyFlow, check_split_nodes, transport_network
from .wording import feasibility_name


class BoundedFlow(NamedTuple):
    graph: Graph
    nodes_capacity: list[Bound]
    nodes_supply: list[Bound]
    nodes_demand: list[Bound]
    nodes_role: Roles
    arcs_lower: list[Amount]
    arcs_capacity: list[Bound]
    arcs_undirected: list[bool]


class Bounded(NamedTuple):
    """The bounded network: each arc has a lower bound."""

    network: Network
    lower: list[Amount]


class Base(NamedTuple):
    """That `amounts` are a flow of the bounded network. `excess` is as in a claim."""

    bounded: Bounded
    amounts: list[Amount]
    excess: list[Amount]


def problem_bounds(problem: BoundedFlow) -> None:
    """Format: a lower bound lies between 0 and the capacity, and is 0 on an undirected row."""
    for row, (lower, capacity, undirected) in enumerate(
        zip(problem.arcs_lower, problem.arcs_capacity, problem.arcs_undirected, strict=False)
    ):
        most: Bound = 0 if undirected else capacity
        if lower < 0 or (most is not None and lower > most):
            phrase = "has the lower bound {}, which is not between 0 and {}"
            raise RuleError(("arcs", row), arc_name(problem.graph, row), phrase, lower, most)


def base_bounds(base: Base) -> None:
    """Format: the base lies between the lower bound and the capacity of each arc."""
    network = base.bounded.network
    for arc, (amount, lower, capacity) in enumerate(
        zip(base.amounts, base.bounded.lower, network.capacity, strict=False)
    ):
        if amount < lower or (capacity is not None and amount > capacity):
            phrase = "has a base of {}, which is not between {} and {}"
            raise RuleError(("base", arc), arc_name(network, arc), phrase, amount, lower, capacity)


def base_conservation(base: Base) -> None:
    """Format: the base is conserved, except at the source and the sink."""
    network = base.bounded.network
    for node, excess in enumerate(base.excess):
        if excess and node not in (network.source, network.sink):
            phrase = "has an excess of {} in the base, not {}"
            raise RuleError("base", node_name(network, node), phrase, excess, 0)


def shortfall_positive(claim: Claim) -> None:
    """Format: an infeasible problem has a set that more must enter than can leave."""
    if claim.value <= 0:
        phrase = "is {}, so the lower bounds can be met"
        raise RuleError("answer", "the shortfall", phrase, claim.value)


def reduce_bounded_flow(problem: BoundedFlow, apply: Apply) -> Bounded:
    graph, roles, lower = problem.graph, problem.nodes_role, problem.arcs_lower
    require_shape(graph, [len(roles.source), len(roles.sink)], [len(lower)])
    unbound = SupplyFlow(
        graph,
        problem.nodes_capacity,
        problem.nodes_supply,
        problem.nodes_demand,
        problem.arcs_capacity,
        problem.arcs_undirected,
    )
    network = transport_network(unbound, roles.source, roles.sink, apply)
    apply(problem, problem_bounds)
    others: list[Amount] = [0] * max(0, len(network.tail) - len(lower))
    return Bounded(network, lower + others)


def spare_arcs(network: Network, used: list[Amount]) -> Group:
    spare: list[Bound] = [
        None if capacity is None else capacity - amount
        for capacity, amount in zip(network.capacity, used, strict=False)
    ]
    return Group(network.tail, network.head, spare)


def checked_base(problem: BoundedFlow, amounts: list[Amount], apply: Apply) -> Base:
    bounded = reduce_bounded_flow(problem, apply)
    apply(RowCount("base", len(amounts), len(bounded.network.tail)), row_count)
    base = Base(bounded, amounts, excesses(bounded.network, amounts))
    apply(base, base_bounds, base_conservation)
    return base


def residual_network(base: Base) -> Network:
    network = base.bounded.network
    slack: list[Bound] = [
        amount - lower for amount, lower in zip(base.amounts, base.bounded.lower, strict=False)
    ]
    groups = [spare_arcs(network, base.amounts), Group(network.head, network.tail, slack)]
    return joined(network.size, network.source, network.sink, groups, network.name)


def check_bounded_flow(
    problem: BoundedFlow, amounts: list[Amount], optimum: Optimum, chosen: list[int], apply: Apply
) -> Claim:
    base = checked_base(problem, amounts, apply)
    claim = check_flow_alone(residual_network(base), optimum, apply)
    apply(Total(optimum.value, base.excess[claim.network.sink] + claim.value), answer_total)
    check_split_nodes(problem.nodes_capacity, claim, chosen, apply)
    return claim


def check_unbounded_bounded_flow(
    problem: BoundedFlow, amounts: list[Amount], path: list[int], apply: Apply
) -> Network:
    return check_path(residual_network(checked_base(problem, amounts, apply)), path, apply)


def check_infeasible_flow(
    problem: BoundedFlow, optimum: Optimum, chosen: list[int], apply: Apply
) -> Claim:
    bounded = reduce_bounded_flow(problem, apply)
    inner, size = bounded.network, bounded.network.size
    surplus = excesses(inner, bounded.lower)
    groups = [
        spare_arcs(inner, bounded.lower),
        infinite_arcs([inner.source, inner.sink], [inner.sink, inner.source]),
        feeding_arcs(size, surplus),
    ]
    network = joined(size + 2, size, size + 1, groups, lambda node: feasibility_name(inner, node))
    claim = check_flow(network, optimum, total_gain(surplus), apply)
    apply(claim, shortfall_positive)
    apply(Choice(chosen, claim.inside[: problem.graph.size], "the cut", network.name), chosen_nodes)
    return claim
