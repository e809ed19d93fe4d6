"""The other kinds of problem, each read off a sketch.

Every sketch has a reading as every kind. So the corpus, the shrinker and `--replay` serve them all.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from exactflow.fuzz import capacities, shapes
from exactflow.fuzz.capacities import Draw, nearly_all, pick
from exactflow.fuzz.shapes import Generator
from exactflow.fuzz.sketch import SINK, SOURCE, Capacity, PlainArc, Sketch
from exactflow.model.numbers import Exact
from exactflow.model.problems import Problem
from exactflow.solving.bounded_flow import bounded_flow_problem
from exactflow.solving.matching import matching_problem
from exactflow.solving.nested import nested_problem
from exactflow.solving.supplies import supply_problem

Arguments: TypeAlias = dict[str, Any]
"""For the kind's public function."""


class ProblemKind(NamedTuple):
    generator: Generator
    arguments: Callable[[Sketch], Arguments]
    build: Callable[..., Problem]

    def problem(self, sketch: Sketch) -> Problem:
        return self.build(**self.arguments(sketch), floats="binary")


def _number(capacity: Capacity) -> Exact | float:
    return math.inf if capacity is None else capacity


def _sum(*amounts: Capacity) -> Capacity:
    return None if None in amounts else sum(filter(None, amounts))


def _split(sketch: Sketch) -> tuple[dict[int, Any], dict[int, Any], list[PlainArc]]:
    """What each inner node can get from the source and give to the sink, and the inner arcs."""
    terminals = sketch.source, sketch.sink
    given: dict[int, Capacity] = {node: 0 for node in sketch.nodes if node not in terminals}
    taken, inner = given.copy(), []
    for tail, head, capacity in sketch.arcs:
        if tail == sketch.source and head in given:
            given[head] = _sum(given[head], capacity)
        elif head == sketch.sink and tail in given:
            taken[tail] = _sum(taken[tail], capacity)
        elif tail in given and head in given:
            inner.append((tail, head, capacity))
    supplies, demands = ({v: _number(c) for v, c in ends.items()} for ends in (given, taken))
    return supplies, demands, inner


def _supplies(sketch: Sketch) -> Arguments:
    """A loop is its node's capacity. An arc is undirected if 3 divides the sum of its ends."""
    supplies, demands, inner = _split(sketch)
    arcs = [(tail, head, _number(capacity)) for tail, head, capacity in inner if tail != head]
    return {
        "arcs": arcs,
        "supplies": supplies,
        "demands": demands,
        "node_capacities": {tail: _number(limit) for tail, head, limit in inner if tail == head},
        "undirected": [at for at, (tail, head, _) in enumerate(arcs) if (tail + head) % 3 == 0],
        "nodes": list(supplies),
    }


def _limited_matching(sketch: Sketch) -> Arguments:
    """Each inner node is on both sides."""
    left, right, inner = _split(sketch)
    edges, limits = [arc[:2] for arc in inner], [_number(arc[2]) for arc in inner]
    return {"edges": edges, "left": left, "right": right, "edge_capacities": limits}


def _nested(sketch: Sketch) -> Arguments:
    """An arc from the source is revenue, one to the sink a cost, and one from the sink a rebate."""
    finite = sketch.with_arcs((tail, head, amount or 0) for tail, head, amount in sketch.arcs)
    revenues, costs, inner = _split(finite)
    for tail, head, amount in finite.arcs:
        if tail == sketch.sink and head in costs:
            costs[head] -= amount
    return {"revenues": revenues, "costs": costs, "precedences": [arc[:2] for arc in inner]}


def _bounded_flow(sketch: Sketch) -> Arguments:
    """Two arcs in a row with the same ends are a lower bound, and the room above it."""
    arcs, rest = [], list(reversed(sketch.arcs))
    while rest:
        tail, head, first = rest.pop()
        if first is not None and rest and rest[-1][:2] == (tail, head):
            arcs.append((tail, head, first, _number(_sum(first, rest.pop()[2]))))
        else:
            arcs.append((tail, head, 0, _number(first)))
    return {"arcs": arcs, "source": sketch.source, "sink": sketch.sink, "nodes": sketch.nodes}


def _draw_bounded_flow(draw: Draw, max_nodes: int) -> Sketch:
    """Lower bounds along a cycle or between the terminals can be met; a stray one seldom can."""
    free = shapes.infinite(draw, max_nodes)
    nodes, amount = free.nodes, capacities.spread(draw, len(free.nodes))
    bounds: list[tuple[int, int, Exact]] = []
    for _ in range(draw(1, 3)):
        inner, lower = [pick(draw, nodes) for _ in range(draw(1, 3))], amount()
        first, last = pick(draw, [(SOURCE, SINK), (SINK, SOURCE), (inner[0], inner[0])])
        bounds += [(tail, head, lower) for tail, head in pairwise([first, *inner, last])]
    if draw(0, 2) == 2:
        bounds.append((pick(draw, nodes), pick(draw, nodes), amount()))
    doubles = nearly_all(draw, [[bound, (*bound[:2], amount())] for bound in bounds])
    # One arc for each pair of ends, so that no other lower bound comes about.
    singles = {arc[:2]: arc for arc in free.arcs}.values()
    return free.with_arcs([*(arc for double in doubles for arc in double), *singles]).compact()


def _draw_nested(draw: Draw, max_nodes: int) -> Sketch:
    pit = shapes.closure(draw, max_nodes)
    inner, amount = pit.nodes[SINK:], capacities.spread(draw, len(pit.nodes))
    ends = [pick(draw, [(v, SINK)] * 4 + [(SOURCE, v)] * 3 + [(SINK, v)]) for v in inner]
    # Few requirements leave many shells.
    kept = [arc for arc in pit.arcs if arc[2] is not None or draw(0, 1)]
    return pit.with_arcs([*kept, *nearly_all(draw, [(*pair, amount()) for pair in ends])]).compact()


PROBLEMS: Mapping[str, ProblemKind] = {
    "bounded-flow": ProblemKind(_draw_bounded_flow, _bounded_flow, bounded_flow_problem),
    "supply-flow": ProblemKind(shapes.infinite, _supplies, supply_problem),
    "limited-matching": ProblemKind(shapes.near_tie, _limited_matching, matching_problem),
    "nested-closure": ProblemKind(_draw_nested, _nested, nested_problem),
}
