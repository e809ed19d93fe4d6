"""Supplies and demands: the public function and its solution."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Any, Unpack

from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray
from exactflow.model.columns import DEMAND, SUPPLY
from exactflow.model.converters import from_rows
from exactflow.model.network import public_number
from exactflow.model.numbers import Exact, FloatReading
from exactflow.model.problems import SplitProblem, SupplyProblem
from exactflow.model.solution import Answer, Unbounded, fractions
from exactflow.reductions.general_flow import cut_limits, limits, net_flow, node_loads, rows_of
from exactflow.reductions.reduction import reduce
from exactflow.solving.general_flow import undirected_mask
from exactflow.solving.limit_tables import general_flow_table
from exactflow.solving.options import SolveKeywords, SolveOptions
from exactflow.solving.pipeline import solve_problem
from exactflow.solving.plain_data import Numbering
from exactflow.solving.result import Result
from exactflow.solving.table import labelled, marked


@dataclass(frozen=True, repr=False)
class SupplySolution(Result):
    """What `solve_supplies` returns. Arcs are named by their positions.

    The nodes of `short_side` can get no more than their own supplies and what `cut_arcs` and
    `cut_nodes` let in. An unbounded solution has only a `path`.
    """

    flow: tuple[Fraction, ...] = ()
    """One for each arc. On an undirected edge it is negative if it runs from head to tail."""
    given: Mapping[Hashable, Fraction] = field(default_factory=dict, hash=False)
    """For each node with a supply."""
    taken: Mapping[Hashable, Fraction] = field(default_factory=dict, hash=False)
    """For each node with a demand."""
    shortfalls: Mapping[Hashable, Fraction | float] = field(default_factory=dict, hash=False)
    """For each node that goes short. Another best flow may share the shortage out otherwise."""
    short_side: frozenset[Hashable] = frozenset()
    """The sink side of the cut. It is empty if every demand is met, unless `cut="smallest"`."""
    cut_nodes: frozenset[Hashable] = frozenset()
    cut_arcs: tuple[int, ...] = ()
    path: tuple[int, ...] = ()


def solve_supplies(
    arcs: Iterable[tuple[Hashable, Hashable, Any]],
    supplies: Mapping[Any, Any],
    demands: Mapping[Any, Any],
    *,
    node_capacities: Mapping[Any, Any] | None = None,
    undirected: bool | Iterable[int] = False,
    nodes: Iterable[Hashable] = (),
    floats: FloatReading = "binary",
    **options: Unpack[SolveKeywords],
) -> SupplySolution:
    """Deliver as much as possible from the nodes with a supply to those with a demand.

    `supplies` and `demands` limit what a node gives and takes, not what passes through it; a node
    may have both. The other arguments are those of `solve_general_flow`, but the default `cut` is
    the largest, which lies nearest to the nodes that go short.

    Raises `InputError` for a bad number, or for a node that is on no arc and not in `nodes`.

    >>> lines = [("plant", "town", 10), ("town", "farm", 3)]
    >>> plan = solve_supplies(lines, {"plant": 9}, {"town": 2, "farm": 5})
    >>> print(plan.value, plan.shortfalls["farm"], plan.cut_arcs)
    5 2 (1,)
    """
    problem = supply_problem(arcs, supplies, demands, node_capacities, undirected, nodes, floats)
    options.setdefault("cut", "largest")
    answer = solve_problem(problem, SolveOptions(**options))
    table = partial(general_flow_table, problem, answer)
    return supply_solution(problem, answer)._showing(reduce(problem), answer, table)


def supply_problem(
    arcs: Iterable[tuple[Hashable, Hashable, Any]],
    supplies: Mapping[Any, Any],
    demands: Mapping[Any, Any],
    node_capacities: Mapping[Any, Any] | None,
    undirected: bool | Iterable[int],
    nodes: Iterable[Hashable],
    floats: FloatReading,
) -> SupplyProblem:
    labels, tails, heads, capacities = from_rows(arcs).with_nodes(nodes).numbered(floats)
    numbering = Numbering(labels)
    return SupplyProblem(
        labels,
        numbering.limits(node_capacities, "node_capacities", floats),
        numbering.limits(supplies, "supplies", floats, 0, SUPPLY),
        numbering.limits(demands, "demands", floats, 0, DEMAND),
        tails,
        heads,
        capacities,
        undirected_mask(undirected, len(tails)),
    )


def supply_solution(problem: SupplyProblem, answer: Answer) -> SupplySolution:
    if isinstance(answer, Unbounded):
        return SupplySolution(math.inf, path=tuple(rows_of(problem, answer.path).tolist()))
    labels, cut = problem.labels, cut_limits(problem, answer.source_side)
    _, _, giving, taking = limits(problem)
    _, given, taken = node_loads(problem, answer.flow)

    def by_node(nodes: IndexArray, amounts: Amounts) -> dict[Hashable, Fraction]:
        return dict(zip(labelled(labels, nodes), fractions(amounts), strict=True))

    return SupplySolution(
        Fraction(answer.value),
        fractions(net_flow(problem, answer.flow)),
        by_node(giving, given),
        by_node(taking, taken),
        {node: public_number(short) for node, _, short in shortfalls(problem, answer.flow)},
        frozenset(marked(labels, ~answer.source_side)),
        frozenset(labelled(labels, cut.nodes)),
        tuple(cut.arcs.tolist()),
    )


def shortfalls(
    problem: SplitProblem, flow: Amounts
) -> list[tuple[Hashable, Exact | None, Exact | None]]:
    """Each node that goes short, with its demand and what it lacks."""
    taking, taken = limits(problem).demands, node_loads(problem, flow)[2]
    columns = labelled(problem.labels, taking), problem.demands.take(taking).tolist()
    return [
        (node, demand, None if demand is None else demand - amount)
        for node, demand, amount in zip(*columns, fractions(taken), strict=True)
        if demand != amount
    ]
