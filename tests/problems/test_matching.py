import itertools
import json
import math
from fractions import Fraction

import pytest

from exactflow import InputError, solve_matching
from tests.problems import generate


def loads(edges, amounts, side, node):
    return sum(amount for edge, amount in zip(edges, amounts, strict=True) if edge[side] == node)


def linear_optimum(edges, left, right):
    program = generate.LinearProgram()
    amounts = [program.variable(math.inf) for _ in edges]
    for side, capacities in enumerate((left, right)):
        for node, capacity in capacities.items():
            program.limit(loads(edges, amounts, side, node), capacity)
    return program.maximum(sum(amounts))


@pytest.mark.parametrize("seed", generate.SEEDS)
def test_agrees_with_z3(seed, tmp_path):
    draw = generate.Draw(seed)
    problem = generate.matching(draw)
    edges, left, right = problem.values()
    options = {"cover": draw.cover, "cut": draw.choice(["smallest", "largest"])}
    solution, _ = generate.solve_and_check(solve_matching, problem, tmp_path / "c", **options)

    assert solution.value == linear_optimum(**problem)
    if solution.status == "unbounded":
        a, b = edges[solution.unbounded_edge]
        assert left[a] == right[b] == math.inf
        return
    assert sum(solution.amounts) == solution.value
    assert all(amount >= 0 for amount in solution.amounts)
    for side, capacities in enumerate((left, right)):
        assert all(loads(edges, solution.amounts, side, v) <= capacities[v] for v in capacities)
    assert all(a in solution.left_cover or b in solution.right_cover for a, b in edges)
    weights = [*map(left.get, solution.left_cover), *map(right.get, solution.right_cover)]
    assert sum(weights) == solution.value


@pytest.mark.parametrize("seed", range(45))
def test_with_limits_on_edges_it_agrees_with_enumeration(seed, tmp_path):
    draw = generate.Draw(seed)
    problem = generate.matching(draw)
    edges, left, right = problem.values()
    limits = problem["edge_capacities"] = [draw.capacity() for _ in edges]
    solution, _ = generate.solve_and_check(
        solve_matching, problem, tmp_path / "c", cover=draw.cover
    )

    def uncovered(lefts, rights):
        return [at for at, (a, b) in enumerate(edges) if a not in lefts and b not in rights]

    def weight(lefts, rights):
        rest = map(limits.__getitem__, uncovered(lefts, rights))
        return sum([*map(left.get, lefts), *map(right.get, rights), *rest])

    covers = itertools.product(generate.subsets(left), generate.subsets(right))
    assert solution.value == min(itertools.starmap(weight, covers))
    if solution.status == "optimal":
        cover = solution.left_cover, solution.right_cover
        assert weight(*cover) == sum(solution.amounts) == solution.value
        assert list(solution.edge_cover) == uncovered(*cover)
        assert all(0 <= x <= limit for x, limit in zip(solution.amounts, limits, strict=True))


@pytest.mark.parametrize(("limit", "version"), [(None, 1), ("inf", 1), (1, 2)])
def test_version_1_is_written_whenever_it_can_state_the_result(limit, version, tmp_path):
    solve_matching([("a", "x")], edge_capacities=limit, certificate=tmp_path / "c")
    assert json.loads((tmp_path / "c").read_text().splitlines()[0])["version"] == version


def test_without_capacities_it_is_an_ordinary_matching():
    solution = solve_matching([(1, 1), (1, 2), (2, 1), (3, 1)])
    assert solution.value == 2
    assert sorted(solution.amounts) == [0, 0, 1, 1]
    assert (solution.left_cover, solution.right_cover) == ({1}, {1})
    assert repr(solution) == "<MatchingSolution: optimal, value 2>"


def test_capacities_for_one_side_only():
    solution = solve_matching([("a", "x"), ("b", "x")], right={"x": 1.1}, floats="decimal")
    assert solution.value == Fraction(11, 10)


def test_unbounded():
    infinite = {"a": 1, "b": math.inf}
    solution = solve_matching([("a", "b"), ("b", "b")], left=infinite, right=infinite)
    assert (solution.status, solution.value, solution.unbounded_edge) == ("unbounded", math.inf, 1)
    assert solution.amounts == ()


def test_no_edges():
    assert solve_matching([]).value == 0


@pytest.mark.parametrize(
    ("edges", "options", "message"),
    [
        ([("a", "x", 1)], {}, r"edge 0 is not \(left node, right node\)"),
        ([("a", [])], {}, "not hashable"),
        ([("a", "x")], {"left": {"b": 1}}, "names 'a', which has no capacity in left"),
        ([("a", "x")], {"right": {"x": -1}}, r"right\['x'\]: the capacity '-1' is negative"),
        ([("a", "x")], {"edge_capacities": [1, 2]}, "has 2 numbers for 1 edge"),
        ([("a", "x")], {"edge_capacities": [-1]}, r"edge_capacities\[0\]: .* is negative"),
        ([("a", "x")], {"edge_capacities": {0: 1}}, "must be a list or an array"),
    ],
)
def test_bad_input(edges, options, message):
    with pytest.raises(InputError, match=message):
        solve_matching(edges, **options)
