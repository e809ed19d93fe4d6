"""The kind `over-time`: the network has a copy of each node for each period."""

# In the proved subset.

from typing import NamedTuple

from ...errors import LimitError, RuleError
from ...syntax.numbers import Amount, Bound
from ..blame import arc_name
from ..network import Claim, Network, Optimum
from ..subset import Apply
from .graph import (
    Capacities,
    Graph,
    Terminals,
    check_arc_limits,
    check_node_limits,
    problem_capacities,
    problem_terminals,
    require_shape,
)
from .groups import Group, joined
from .stated import Choice, RowCount, check_flow, check_path, chosen_nodes, row_count
from .wording import period_name

# No row of an unbounded answer stands for an arc, so only this limits the size of its network.
MAX_EXPANDED = 10_000_000


class OverTime(NamedTuple):
    graph: Graph
    source: int
    sink: int
    horizon: int
    nodes_storage: list[Bound]
    nodes_through: list[bool]
    arcs_capacity: list[Bound]
    arcs_transit: list[int]
    changes_arc: list[int]
    changes_period: list[int]
    changes_capacity: list[Bound]


def problem_changes(problem: OverTime) -> None:
    """Format: the changes of capacity over time increase strictly by arc and period."""
    arcs, periods = problem.changes_arc, problem.changes_period
    for row, (arc, period, next_arc, next_period) in enumerate(
        zip(arcs, periods, arcs[1:], periods[1:], strict=False)
    ):
        if arc > next_arc or (arc == next_arc and period >= next_period):
            subject = f"a change to {arc_name(problem.graph, next_arc)}"
            raise RuleError(("changes", row + 1), subject, "is out of order")


def check_timetable(problem: OverTime, apply: Apply) -> None:
    graph, storage, capacity = problem.graph, problem.nodes_storage, problem.arcs_capacity
    through, transit = problem.nodes_through, problem.arcs_transit
    require_shape(graph, [len(storage), len(through)], [len(capacity), len(transit)])
    apply(Terminals(graph, problem.source, problem.sink), problem_terminals)
    check_node_limits(graph, storage, apply)
    check_arc_limits(graph, capacity, apply)
    changes = Capacities(
        "changes",
        problem.changes_capacity,
        lambda row: f"a change to {arc_name(graph, problem.changes_arc[row])}",
    )
    apply(changes, problem_capacities)
    apply(problem, problem_changes)


def departures(horizon: int, transit: int) -> int:
    """The count of periods in which one can depart, and arrive by the horizon."""
    return max(0, horizon + 1 - transit)


def expanded_arcs(problem: OverTime) -> int:
    trips = sum(departures(problem.horizon, transit) for transit in problem.arcs_transit)
    return trips + problem.graph.size * problem.horizon


def in_force(first: Bound, changes: list[tuple[int, Bound]], periods: int) -> list[Bound]:
    """One arc's capacity in each period."""
    if len(changes) == 0:
        return [first] * periods
    changed = [False] * periods
    new: list[Bound] = [None] * periods
    for period, capacity in changes:
        if period < periods:
            changed[period] = True
            new[period] = capacity
    current = first
    timeline: list[Bound] = []
    for is_changed, later in zip(changed, new, strict=False):
        current = later if is_changed else current
        timeline.append(current)
    return timeline


def changes_by_arc(problem: OverTime) -> list[list[tuple[int, Bound]]]:
    changes: list[list[tuple[int, Bound]]] = [[] for _ in problem.graph.tail]
    for arc, period, capacity in zip(
        problem.changes_arc, problem.changes_period, problem.changes_capacity, strict=False
    ):
        changes[arc].append((period, capacity))
    return changes


def trip_arcs(problem: OverTime) -> Group:
    graph, k, source = problem.graph, problem.graph.size, problem.source
    counts = [departures(problem.horizon, transit) for transit in problem.arcs_transit]
    # Waiting does as well as any trip into the source or out of the sink.
    useful = [
        (problem.nodes_through[tail] or tail == source) and head != source and tail != problem.sink
        for tail, head in zip(graph.tail, graph.head, strict=False)
    ]
    return Group(
        [
            p * k + tail
            for tail, count in zip(graph.tail, counts, strict=False)
            for p in range(count)
        ],
        [
            (p + transit) * k + head
            for head, transit, count in zip(graph.head, problem.arcs_transit, counts, strict=False)
            for p in range(count)
        ],
        [
            capacity if is_useful else 0
            for is_useful, first, changes, count in zip(
                useful, problem.arcs_capacity, changes_by_arc(problem), counts, strict=False
            )
            for capacity in in_force(first, changes, count)
        ],
    )


def stay_arcs(problem: OverTime) -> Group:
    k, horizon = problem.graph.size, problem.horizon
    return Group(
        [p * k + node for node in range(k) for p in range(horizon)],
        [(p + 1) * k + node for node in range(k) for p in range(horizon)],
        [
            None if node in (problem.source, problem.sink) else storage
            for node, storage in enumerate(problem.nodes_storage)
            for _ in range(horizon)
        ],
    )


def expanded_network(problem: OverTime) -> Network:
    graph, last = problem.graph, problem.horizon * problem.graph.size
    groups = [trip_arcs(problem), stay_arcs(problem)]
    size, sink = last + graph.size, last + problem.sink
    return joined(size, problem.source, sink, groups, lambda node: period_name(graph, node))


def check_over_time(problem: OverTime, optimum: Optimum, chosen: list[int], apply: Apply) -> Claim:
    check_timetable(problem, apply)
    # A few digits can ask for any size. The network is built only if a row stands for each arc.
    apply(RowCount("flow", len(optimum.flow), expanded_arcs(problem)), row_count)
    claim = check_flow(expanded_network(problem), optimum, None, apply)
    apply(Choice(chosen, [], "the cut", claim.network.name), chosen_nodes)
    return claim


def check_unbounded_over_time(problem: OverTime, path: list[int], apply: Apply) -> Network:
    check_timetable(problem, apply)
    size: Amount = problem.graph.size * (problem.horizon + 1) + expanded_arcs(problem)
    if size > MAX_EXPANDED:
        raise LimitError(f"the network over time has more than {MAX_EXPANDED:,} nodes and arcs")
    return check_path(expanded_network(problem), path, apply)
