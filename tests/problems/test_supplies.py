import math
from collections import Counter

import pytest

from exactflow import InputError, solve_supplies
from tests.problems import generate


def reachable_demand(arcs, supplies, demands, undirected, short):
    """The most that can be delivered, as this set of nodes shows: it gets only what comes in."""
    both_ways = arcs + [(b, a, c) for a, b, c in map(arcs.__getitem__, undirected)]
    entering = sum(c for a, b, c in both_ways if a not in short and b in short)
    own = sum(supply for node, supply in supplies.items() if node in short)
    return entering + own + sum(demand for node, demand in demands.items() if node not in short)


def test_agrees_with_enumeration(tmp_path):
    seen = Counter()
    for seed in range(90):
        draw = generate.Draw(seed)
        problem = generate.supplies(draw)
        arcs, supplies, demands, undirected, nodes = problem.values()
        solution, verdict = generate.solve_and_check(
            solve_supplies, problem, tmp_path / "c", cover=draw.cover
        )
        bounds = {
            frozenset(short): reachable_demand(arcs, supplies, demands, undirected, short)
            for short in generate.subsets(nodes)
        }
        assert solution.value == min(bounds.values()), seed
        seen["long"] += verdict.counts.get("iterations", 0) > 1
        if solution.status == "unbounded":
            seen["unbounded"] += 1
            continue
        seen["short" if solution.shortfalls else "met"] += 1
        tight = [short for short, bound in bounds.items() if bound == solution.value]
        assert solution.short_side == min(tight, key=len)
        assert solution.shortfalls.keys() <= solution.short_side
        assert all(abs(solution.flow[arc]) == arcs[arc][2] for arc in solution.cut_arcs)
        assert sum(solution.taken.values()) == solution.value
        for node in nodes:
            given, taken = solution.given.get(node, 0), solution.taken.get(node, 0)
            pairs = zip(arcs, solution.flow, strict=True)
            assert sum(x * ((b == node) - (a == node)) for (a, b, _), x in pairs) == taken - given
            assert 0 <= given <= supplies.get(node, 0)
            assert demands.get(node, 0) - taken == solution.shortfalls.get(node, 0) >= 0
    assert all(seen[case] >= 3 for case in ("short", "met", "unbounded", "long")), seen


def test_a_demand_does_not_limit_what_passes_through():
    solution = solve_supplies([("plant", "a", 10), ("a", "b", 10)], {"plant": 7}, {"a": 2, "b": 5})
    assert (solution.value, solution.flow, solution.shortfalls) == (7, (7, 5), {})
    assert (solution.short_side, solution.cut_arcs) == (frozenset(), ())


def test_a_node_capacity_is_to_blame():
    arcs = [("plant", "pump", 10), ("pump", "town", 10)]
    solution = solve_supplies(arcs, {"plant": 9}, {"town": "inf"}, node_capacities={"pump": 4})
    assert (solution.value, solution.cut_nodes) == (4, {"pump"})
    assert solution.shortfalls == {"town": math.inf}


def test_a_node_supplies_itself():
    assert solve_supplies([], {"a": 3}, {"a": 2}, nodes=["a"]).taken == {"a": 2}


@pytest.mark.parametrize(
    ("supplies", "message"),
    [({"c": 1}, "supplies names 'c', which is on no arc"), ({"a": -1}, r"supplies\['a'\]")],
)
def test_bad_input(supplies, message):
    with pytest.raises(InputError, match=message):
        solve_supplies([("a", "b", 1)], supplies, {"b": 1})
