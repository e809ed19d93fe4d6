import math
from collections import Counter
from fractions import Fraction

import pytest
import z3

from exactflow import InputError, solve_bounded_flow
from tests.problems import generate


def crossing(arcs, inside):
    """What must enter the set, and what can leave it."""
    must_enter = sum(low for a, b, low, _ in arcs if a not in inside and b in inside)
    return must_enter, sum(high for a, b, _, high in arcs if a in inside and b not in inside)


def enumerated(arcs, source, sink, nodes):
    """Hoffman's condition on every set, and then the least of all cuts."""
    sets = {frozenset(inside): crossing(arcs, inside) for inside in generate.subsets(nodes)}
    if any(low > high for part, (low, high) in sets.items() if (source in part) == (sink in part)):
        return -math.inf
    cuts = [pair for part, pair in sets.items() if source in part and sink not in part]
    return min(high - low for low, high in cuts)


def excess(arcs, flow, node):
    return sum(x * ((b == node) - (a == node)) for (a, b, *_), x in zip(arcs, flow, strict=True))


def test_agrees_with_enumeration(tmp_path):
    seen = Counter()
    for seed in range(100):
        draw = generate.Draw(seed)
        problem = generate.bounded_flow(draw)
        arcs, source, sink, nodes = problem.values()
        options = {"cover": draw.cover, "cut": draw.choice(["smallest", "largest"])}
        solution, verdict = generate.solve_and_check(
            solve_bounded_flow, problem, tmp_path / "c", **options
        )
        assert solution.value == enumerated(**problem), seed
        seen.update([solution.status])
        seen["negative"] += -math.inf < solution.value < 0
        seen["long"] += verdict.counts.get("iterations", 0) > 1
        if solution.status == "unbounded":
            assert all(arcs[arc][3] == math.inf for arc in solution.path)
            continue
        inside = solution.infeasible_set | solution.source_side
        assert (solution.must_enter, solution.can_leave) == crossing(arcs, inside)
        assert sum(arcs[arc][2] for arc in solution.forced_arcs) == solution.must_enter
        assert sum(arcs[arc][3] for arc in solution.cut_arcs) == solution.can_leave
        if solution.status == "infeasible":
            assert solution.must_enter > solution.can_leave
            assert (source in inside) == (sink in inside)
            continue
        assert solution.can_leave - solution.must_enter == solution.value
        assert all(arc[2] <= x <= arc[3] for arc, x in zip(arcs, solution.flow, strict=True))
        wanted = dict.fromkeys(nodes, 0) | {source: -solution.value, sink: solution.value}
        assert {node: excess(arcs, solution.flow, node) for node in nodes} == wanted
    assert all(
        seen[case] >= 3 for case in ("optimal", "infeasible", "unbounded", "negative", "long")
    )


@pytest.mark.parametrize("seed", range(30))
def test_with_node_capacities_and_edges_it_agrees_with_z3(seed, tmp_path):
    draw = generate.Draw(seed)
    problem = generate.bounded_flow(draw)
    arcs, source, sink, nodes = problem.values()
    limits = {
        v: draw.amount() * 9 for v in nodes if v not in (source, sink) and draw.random() < 0.3
    }
    edges = [at for at, arc in enumerate(arcs) if not arc[2] and draw.random() < 0.5]
    problem |= {"node_capacities": limits, "undirected": edges}
    solution, _ = generate.solve_and_check(solve_bounded_flow, problem, tmp_path / "c")

    program = generate.LinearProgram()
    both_ways = arcs + [(b, a, 0, c) for a, b, _, c in map(arcs.__getitem__, edges)]
    flow = [program.variable(capacity) for *_, capacity in both_ways]
    for (_, _, lower, _), amount in zip(both_ways, flow, strict=True):
        program.limit(-amount, -lower)
    for node in set(nodes) - {source, sink}:
        program.optimiser.add(z3.RealVal(0) + excess(both_ways, flow, node) == 0)
        inflow = (x for arc, x in zip(both_ways, flow, strict=True) if arc[1] == node)
        program.limit(z3.RealVal(0) + sum(inflow), limits.get(node, math.inf))
    if program.optimiser.check() == z3.unsat:
        assert solution.status == "infeasible"
        assert solution.must_enter > solution.can_leave
    else:
        assert solution.value == program.maximum(excess(both_ways, flow, sink))


def test_a_flow_may_need_a_cycle():
    arcs = [("s", "t", 0, 1), ("a", "b", 2, 3), ("b", "a", 0, 2), ("a", "a", "1/3", 1)]
    assert solve_bounded_flow(arcs, "s", "t").flow == (1, 2, 2, Fraction(1, 3))


def test_an_infeasible_problem_is_not_unbounded():
    solution = solve_bounded_flow([("s", "t", 0, "inf"), ("s", "a", 1, 1)], "s", "t")
    assert (solution.value, solution.infeasible_set, solution.flow) == (-math.inf, {"a"}, ())
    assert repr(solution) == "<BoundedFlowSolution: infeasible>"


@pytest.mark.parametrize("lower", [1, 3])
def test_a_given_tree_serves_either_network(lower):
    arcs = [
        ("s", "a", lower, 5),
        ("a", "b", 0, 2),
        ("b", "t", 1, 4),
        ("s", "c", 0, 1),
        ("c", "t", 0, 1),
    ]
    tree = {"s": None, "t": "s", "a": "t", "b": "a", "c": "t"}
    solution = solve_bounded_flow(arcs, "s", "t", tree=tree, node_capacities={"b": 9})
    assert solution.value == (3 if lower == 1 else -math.inf)


@pytest.mark.parametrize(
    ("arc", "options", "message"),
    [
        (("s", "t", 3), {}, r"arc 0 is not \(tail, head, lower bound, capacity\)"),
        (("s", "t", 3, "2.9"), {}, "lower bound of arc 0 is above its capacity"),
        (("s", "t", "inf", "inf"), {}, "lower bound of arc 0 is infinite"),
        (("s", "t", -1, 2), {}, "lower bound of arc 0: .* is negative"),
        (("s", "t", 1, 2), {"undirected": True}, "on an undirected edge"),
    ],
)
def test_bad_input(arc, options, message):
    with pytest.raises(InputError, match=message):
        solve_bounded_flow([arc], "s", "t", **options)
