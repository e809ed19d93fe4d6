import math
import tracemalloc
from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest

from exactflow import Departure, InputError, Wait, solve_over_time
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import indices
from exactflow.model.problems import OverTimeProblem
from exactflow.reductions.reduction import reduce
from exactflow.solving.options import SolveOptions
from exactflow.solving.pipeline import solve_problem
from tests.problems import generate


def capacity_at(problem, arc, period):
    earlier = sorted(c[1:] for c in problem["changes"] if c[0] == arc and c[1] <= period)
    return earlier[-1][1] if earlier else problem["arcs"][arc][2]


def balances(problem, departures, waits):
    """What is left over at each (node, period), and all that the sink gains."""
    left_over = defaultdict(int)
    for period, arc, amount in departures:
        tail, head, _, transit = problem["arcs"][arc]
        left_over[tail, period] -= amount
        left_over[head, period + transit] += amount
    for period, node, amount in waits:
        left_over[node, period] -= amount
        left_over[node, period + 1] += amount
    inner = [amount for (node, _), amount in left_over.items() if node not in "st"]
    return inner, sum(amount for (node, _), amount in left_over.items() if node == "t")


def linear_optimum(problem):
    program, horizon = generate.LinearProgram(), problem["horizon"]
    departures = [
        (period, arc, program.variable(capacity_at(problem, arc, period)))
        for arc, (_, _, _, transit) in enumerate(problem["arcs"])
        for period in range(horizon + 1 - transit)
    ]
    waits = [
        (period, node, program.variable(problem["storage"].get(node, math.inf)))
        for node in "abc"
        for period in range(horizon)
    ]
    inner, delivered = balances(problem, departures, waits)
    program.optimiser.add([amount == 0 for amount in inner])
    return program.maximum(delivered)


@pytest.mark.parametrize("seed", generate.SEEDS)
def test_agrees_with_z3(seed, tmp_path):
    draw = generate.Draw(seed)
    problem = generate.over_time(draw)
    arcs, horizon = problem["arcs"], problem["horizon"]
    solution, _ = generate.solve_and_check(
        solve_over_time, problem, tmp_path / "c", cover=draw.cover
    )

    assert solution.value == linear_optimum(problem)
    if solution.status == "unbounded":
        route = [arcs[position] for position in solution.path]
        assert ["s", *(arc[1] for arc in route)] == [*(arc[0] for arc in route), "t"]
        assert sum(arc[3] for arc in route) <= horizon
        return
    for period, arc, amount in solution.departures:
        assert 0 < amount <= capacity_at(problem, arc, period)
        assert 0 <= period <= horizon - arcs[arc][3]
    for period, node, amount in solution.waits:
        assert 0 < amount <= problem["storage"].get(node, math.inf)
        assert 0 <= period < horizon
    inner, delivered = balances(problem, solution.departures, solution.waits)
    assert not any(inner)
    assert delivered == solution.value
    assert list(solution.departures) == sorted(solution.departures)


def test_flow_waits_for_an_arc_to_open():
    arcs = [("s", "a", 5, 1), ("a", "t", 0, 1)]
    changes = [(0, 1, 0), (1, 3, 9)]
    solution = solve_over_time(arcs, "s", "t", horizon=4, changes=changes, storage={"a": 3})
    assert solution.departures == (Departure(0, 0, 3), Departure(3, 1, 3))
    assert solution.waits == (Wait(1, "a", 3), Wait(2, "a", 3))


def columns(size, arcs, horizon):
    """Arcs (tail, head, transit) of capacity 1, from node 0 to node 1."""
    tails, heads, transits = (indices([arc[field] for arc in arcs]) for field in range(3))
    storage, capacities = Amounts.of([None] * size), Amounts.of([1] * len(arcs))
    through = np.ones(size, dtype=bool)
    return OverTimeProblem(
        range(size), 0, 1, horizon, storage, through, tails, heads, capacities, transits
    )


def test_nothing_passes_a_node_without_through_traffic():
    problem = columns(4, [(0, 2, 1), (2, 1, 1), (0, 3, 1), (3, 1, 1)], horizon=4)
    closed = replace(problem, through=np.array([False, False, False, True]))
    assert [solve_problem(p, SolveOptions()).value for p in (problem, closed)] == [6, 3]


def ancestors(parents):
    found = []
    for node in range(len(parents)):
        line = set()
        while node >= 0:
            assert node not in line
            line.add(node)
            node = parents[node]
        found.append(line)
    return found


@pytest.mark.parametrize("seed", range(150))
def test_every_arc_respects_the_layered_tree(seed):
    draw = generate.Draw(seed)
    size, horizon, longest = draw.randint(2, 4), draw.randint(0, 35), draw.choice([0, 1, 3, 9, 40])
    arcs = [(*pair, draw.randint(0, longest)) for pair in draw.pairs(range(size), range(size), 9)]
    reduction = reduce(columns(size, arcs, horizon))
    parents = reduction.tree().tolist()
    above = ancestors(parents)
    assert parents.count(-1) == 1
    for tail, head in zip(reduction.network.tails, reduction.network.heads, strict=True):
        assert tail in above[head] or head in above[tail]


def test_the_depth_grows_with_the_logarithm_of_the_horizon():
    arcs = [(0, 2, 3), (2, 1, 0), (2, 0, 1), (0, 1, 10**9)]
    for horizon in (10, 100, 1_000, 10_000):
        depth = max(map(len, ancestors(reduce(columns(3, arcs, horizon)).tree().tolist())))
        assert depth <= (1 + 1 + 3) * (horizon + 1).bit_length()


@pytest.mark.parametrize("horizon", [2_000_000, 10**15])
def test_a_long_horizon_is_refused_before_anything_is_allocated(horizon):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="the longest that fits is 1,999,999"):
            solve_over_time([("s", "t", 1, 1)], "s", "t", horizon=horizon)
        assert tracemalloc.get_traced_memory()[1] < 1_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"arcs": [("s", "t", 1)]}, r"arc 0 is not \(tail, head, capacity, transit\)"),
        ({"arcs": [("s", "t", 1, 1.5)]}, "the transit time of arc 0 must be an integer"),
        ({"arcs": [("s", "t", 1, -1)]}, "the transit time of arc 0 must be between 0 and"),
        ({"horizon": -1}, "the horizon must be between 0 and"),
        ({"storage": {"x": 1}}, "storage names 'x', which is on no arc"),
        ({"changes": [(1, 0, 1)]}, "change 0: the arc must be between 0 and 0"),
        ({"changes": [(0, 2, 1), (0, 2, 3)]}, "change 1: arc 0 already changes in period 2"),
        ({"changes": [(0, 2, "-1")]}, "change 0: the capacity '-1' is negative"),
    ],
)
def test_bad_input(changed, message):
    problem = {"arcs": [("s", "t", 1, 1)], "source": "s", "sink": "t", "horizon": 3}
    with pytest.raises(InputError, match=message):
        solve_over_time(**problem | changed)
