"""`solve` against the enumeration of all cuts, with every trace checked."""

import random
from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactflow import Network, check, solve
from exactflow.framework.branches import Branch
from exactflow.fuzz import networks
from exactflow.model.network import problem_of
from exactflow.model.solution import Optimum
from exactflow.solving.options import SolveOptions
from exactflow.solving.pipeline import minimum_cut_only, solve_problem
from exactflow.solving.solution import Solution
from tests.oracle import assert_is_the_answer, minimum_cuts, spread_network

COVERS = ["closure", "tree", "ordered"]


def solve_and_check(network, folder, **options):
    """Returns the answer's columns, once enumeration and the checker have both agreed."""
    problem, path = problem_of(network), folder / "certificate.jsonl"
    answer = solve_problem(problem, SolveOptions(certificate=path, **options))
    assert_is_the_answer(network, Solution(problem, answer), options.get("cut", "smallest"))
    verdict = check(path)
    assert verdict.verdict == "valid", verdict.message
    has_trace = isinstance(answer, Optimum) and options.get("method") != "scaling"
    assert verdict.level == ("trace" if has_trace else "answer")
    return answer


@pytest.mark.parametrize("engine", ["python", "ortools"])
def test_spread_bit_lengths_reach_the_rare_branches(engine, tmp_path):
    reached = Counter()

    @settings(max_examples=400)
    @given(st.integers(0, 2**32).map(spread_network))
    def agrees_with_enumeration(network):
        answer = solve_and_check(network, tmp_path, engine=engine, cover="closure")
        if isinstance(answer, Optimum):
            reached.update(answer.counts.keys())
            reached["several iterations"] += answer.iterations >= 4

    agrees_with_enumeration()
    expected = [
        "several iterations",
        Branch.GAP_PAIR,
        Branch.EXTENSION_ARC,
        Branch.SHORTCUT_FLOW,
        Branch.POST_PROCESS_SATURATION,
        Branch.ROOT_SATURATION,
        Branch.INEXACT_SOLVE,
        Branch.SKIPPED_SOLVE,
        "closure",
        "whole graph",
    ]
    assert [branch for branch in expected if not reached[branch]] == []


@pytest.mark.parametrize("cover", [*COVERS, "auto"])
def test_every_cover_gives_the_answer_and_an_accepted_trace(cover, tmp_path):
    answers = [solve_and_check(spread_network(seed), tmp_path, cover=cover) for seed in range(120)]
    assert sum(isinstance(a, Optimum) and a.iterations > 2 for a in answers) > 30


@settings(max_examples=150)
@given(
    networks().filter(lambda network: len(network.nodes) <= 10),
    st.sampled_from(["framework", "scaling"]),
    st.sampled_from(["auto", "python", "ortools"]),
    st.sampled_from(["smallest", "largest"]),
)
def test_every_kind_of_network(tmp_path, network, method, engine, cut):
    solve_and_check(network, tmp_path, method=method, engine=engine, cut=cut)


@settings(max_examples=250)
@given(
    st.lists(
        st.tuples(
            st.integers(0, 5), st.integers(0, 5), st.sampled_from([0, 1, 2, "1/3", "inf", 2**200])
        ),
        max_size=14,
    )
)
def test_loops_parallel_arcs_and_infinite_cycles(tmp_path, arcs):
    solve_and_check(Network(arcs, 0, 1, nodes=[0, 1]), tmp_path)


@pytest.mark.parametrize("method", ["framework", "scaling"])
@pytest.mark.parametrize("seed", range(8))
def test_fractions_without_a_common_denominator(method, seed, tmp_path):
    rng = random.Random(seed)
    arcs = [
        (rng.randrange(7), rng.randrange(7), Fraction(numerator, rng.getrandbits(200) + 1))
        for numerator in (rng.getrandbits(rng.randint(150, 300)) for _ in range(30))
    ]
    network = Network(arcs, 0, 1, nodes=range(7))
    assert problem_of(network).capacities.denominator == 1
    solve_and_check(network, tmp_path, method=method)


@pytest.mark.parametrize("cover", COVERS)
@pytest.mark.parametrize(("cut", "extreme"), [("smallest", min), ("largest", max)])
def test_a_cut_only_run_finds_the_same_cut(cover, cut, extreme):
    for network in map(spread_network, range(25)):
        _, sides = minimum_cuts(network)
        if sides:
            side, _ = minimum_cut_only(problem_of(network), SolveOptions(cover=cover, cut=cut))
            assert set(side.nonzero()[0].tolist()) == extreme(sides, key=len)


def test_the_answer_scales_with_the_instance():
    for network in map(spread_network, range(20)):
        factor = Fraction(2**100, 3)
        arcs = [(t, h, c * factor if isinstance(c, Fraction) else c) for t, h, c in network.arcs]
        plain, scaled = solve(network), solve(Network(arcs, 0, 1, nodes=network.nodes))
        assert scaled.source_side == plain.source_side
        assert plain.status == "unbounded" or scaled.value == plain.value * factor
