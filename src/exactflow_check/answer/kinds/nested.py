"""The kind `nested-closure`: one flow in each shell, at the shell's own factor.

Where that flow fills the arcs from the source, no closed part of the shell gains before the factor.
Where it fills the arcs to the sink, no remainder loses after it.
"""

# In the proved subset.

from itertools import compress
from typing import NamedTuple

from ...errors import RuleError
from ...syntax.numbers import Amount, Bound
from ..blame import arc_name, node_name
from ..network import Claim, Optimum
from ..rules import marked
from ..subset import Apply
from .closure import closure_network
from .graph import Graph, require_shape
from .groups import infinite_arcs, only
from .stated import Choice, RowCount, Total, answer_total, check_flow_alone, chosen_nodes, row_count


class NestedClosure(NamedTuple):
    graph: Graph
    nodes_revenue: list[Amount]
    nodes_cost: list[Amount]


class Shells(NamedTuple):
    """The factor of each shell, and the shell of each node. A factor is not in the unit."""

    problem: NestedClosure
    factors: list[Bound]
    shell: list[int]


class Terms(NamedTuple):
    """A factor p/q. The shell that is never chosen is weighed as if at 0."""

    p: Amount
    q: Amount
    finite: bool


class Filling(NamedTuple):
    """For each arc of the network, whether the flow must fill it."""

    claim: Claim
    required: list[bool]


def problem_revenues(problem: NestedClosure) -> None:
    """Format: no revenue is negative."""
    for node, revenue in enumerate(problem.nodes_revenue):
        if revenue < 0:
            phrase = "has revenue {}, which is below {}"
            raise RuleError(("nodes", node), node_name(problem.graph, node), phrase, revenue, 0)


def shells_ordered(shells: Shells) -> None:
    """Format: the factors of the shells are not negative, and increase strictly."""
    for row, factor in enumerate(shells.factors):
        if factor is not None and factor < 0:
            raise RuleError(("shells", row), f"shell {row}", "has a negative factor")
    for row, (factor, later) in enumerate(zip(shells.factors, shells.factors[1:], strict=False)):
        if factor is None or (later is not None and later <= factor):
            phrase = "has no greater factor than the shell before it"
            raise RuleError(("shells", row + 1), f"shell {row + 1}", phrase)


def shells_closed(shells: Shells) -> None:
    """Format: no node requires a node of a later shell."""
    graph, shell = shells.problem.graph, shells.shell
    for row, (tail, head) in enumerate(zip(graph.tail, graph.head, strict=False)):
        if shell[tail] < shell[head]:
            raise RuleError(("members", tail), arc_name(graph, row), "leads to a later shell")


def shells_revenue(shells: Shells) -> None:
    """Format: each shell has nodes, and revenue if its factor is between 0 and ∞, but not at ∞."""
    count = len(shells.factors)
    used = marked(count, shells.shell)
    earning = marked(count, list(compress(shells.shell, shells.problem.nodes_revenue)))
    for row, factor in enumerate(shells.factors):
        if not used[row]:
            raise RuleError(("shells", row), f"shell {row}", "has no node")
        if factor is None:
            if earning[row]:
                raise RuleError(("shells", row), f"shell {row}", "is never chosen, but has revenue")
        elif factor > 0 and not earning[row]:
            phrase = "has no revenue, so nothing changes at its factor"
            raise RuleError(("shells", row), f"shell {row}", phrase)


def shells_filled(filling: Filling) -> None:
    """Format: the flow fills arcs from the source, unless at 0, and to the sink, unless at ∞."""
    claim = filling.claim
    for arc, (required, amount, capacity) in enumerate(
        zip(filling.required, claim.flow, claim.network.capacity, strict=False)
    ):
        if required and (capacity is None or amount < capacity):
            phrase = "carries {}, but must be filled to {}"
            raise RuleError(("flow", arc), arc_name(claim.network, arc), phrase, amount, capacity)


def inside_shells(graph: Graph, shell: list[int]) -> list[bool]:
    return [shell[tail] == shell[head] for tail, head in zip(graph.tail, graph.head, strict=False)]


def lowest_terms(factor: Bound) -> Terms:
    if factor is None:
        return Terms(0, 1, False)
    return Terms(factor.numerator, factor.denominator, True)


def check_nested_closure(
    problem: NestedClosure,
    factors: list[Bound],
    shell: list[int],
    optimum: Optimum,
    chosen: list[int],
    apply: Apply,
) -> Claim:
    graph, revenues, costs = problem.graph, problem.nodes_revenue, problem.nodes_cost
    require_shape(graph, [len(revenues), len(costs)], [])
    apply(problem, problem_revenues)
    apply(RowCount("members", len(shell), graph.size), row_count)
    apply(Shells(problem, factors, shell), shells_ordered, shells_closed, shells_revenue)

    # Each shell is scaled by its own q, so that whole numbers stay whole.
    of_shell = [lowest_terms(factor) for factor in factors]
    terms = [of_shell[row] for row in shell]
    weights = [
        at.p * revenue - at.q * cost
        for at, revenue, cost in zip(terms, revenues, costs, strict=False)
    ]
    inner = only(inside_shells(graph, shell), infinite_arcs(graph.tail, graph.head))
    claim = check_flow_alone(closure_network(graph, inner, weights), optimum, apply)
    full = [
        at.p != 0 or not at.finite if weight > 0 else at.finite
        for at, weight in zip(terms, weights, strict=False)
        if weight
    ]
    apply(Filling(claim, [False] * len(inner.tail) + full), shells_filled)

    below_one = [at.finite and at.p < at.q for at in terms]
    values = [revenue - cost for revenue, cost in zip(revenues, costs, strict=False)]
    apply(Total(optimum.value, sum(compress(values, below_one))), answer_total)
    apply(Choice(chosen, below_one, "the shells", graph.name), chosen_nodes)
    return claim
