from itertools import pairwise

import pytest

from exactflow.approx import acyclic, loose_cycles
from exactflow.approx.acyclic import cancel_cycles
from exactflow.approx.basic import make_basic
from exactflow.approx.engines import ENGINES
from exactflow.model.arrays import exact_array
from tests.approx.instances import (
    assert_acyclic_basic,
    build,
    feasible_value,
    is_acyclic,
    random_flow,
    record,
)

KINDS = ["small", "word", "wide", "fractions", "ties"]
SHAPES = [(size, walks) for size in (2, 4, 7, 12) for walks in (0, 2, 5, 12)] * 6
SHAPES += [(60, 100), (300, 100), (300, 250), (2_000, 400)]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("steps", [1, 1_000])
def test_cancel_cycles(kind, steps, monkeypatch):
    monkeypatch.setattr(acyclic, "_STEPS_PER_ARC", steps)
    by_engine = record(monkeypatch, acyclic, "rebalance_with_engine")
    by_trees = record(monkeypatch, acyclic, "_cancel_by_trees")
    for seed, shape in enumerate(SHAPES):
        instance, flow = random_flow(seed, kind, *shape)
        original = flow.tolist()
        result = cancel_cycles(instance, flow, ENGINES[["python", "ortools"][seed % 2]])
        assert flow.tolist() == original
        assert feasible_value(instance, result) == feasible_value(instance, flow)
        assert is_acyclic(instance, result)
        assert (result <= flow).all()
    assert bool(by_trees) == (steps == 1)
    assert bool(by_engine) == (kind in ("small", "word", "wide"))


@pytest.mark.parametrize("kind", KINDS)
def test_lemma_2_2(kind, monkeypatch):
    by_engine = record(monkeypatch, loose_cycles, "rebalance_with_engine")
    by_trees = record(monkeypatch, loose_cycles, "_break_with_trees")
    slivers = record(monkeypatch, loose_cycles, "_close_slivers")
    gains = 0
    for seed, shape in enumerate(SHAPES):
        instance, flow = random_flow(seed, kind, *shape)
        result = make_basic(instance, flow, ENGINES[["python", "ortools"][seed % 2]])
        assert_acyclic_basic(instance, result)
        assert not result[flow == 0].any()
        gain = feasible_value(instance, result) - feasible_value(instance, flow)
        assert gain >= 0
        gains += gain > 0
    assert gains
    assert by_trees
    assert bool(by_engine) == (kind in ("small", "word", "wide"))
    assert bool(slivers) == (kind != "small")


def test_the_trees_finish_when_the_rounds_make_no_progress(monkeypatch):
    monkeypatch.setattr(loose_cycles, "rebalance_with_engine", lambda _, change, __: change * 0)
    monkeypatch.setattr(acyclic, "rebalance_with_engine", lambda _, change, __: change * 0)
    instance, flow = random_flow(0, "small", 300, 300)
    assert_acyclic_basic(instance, make_basic(instance, flow))


def test_a_flow_from_t_to_s_is_dropped():
    """It is acyclic and basic, yet enters s: Lemma 2.2 overlooks flows of negative value."""
    assert make_basic(build(2, [(1, 0, 4)]), exact_array([4])).tolist() == [0]


def test_two_long_loose_paths():
    length = 50_000
    routes = [[2, *range(start, start + length), 3] for start in (4, 4 + length)]
    arcs = [(0, 2, 6), (3, 1, 6)] + [(*arc, 5) for route in routes for arc in pairwise(route)]
    result = make_basic(build(4 + 2 * length, arcs), exact_array([6, 6] + [3] * (len(arcs) - 2)))
    assert sorted(result[[2, -1]].tolist()) == [1, 5]
    assert set(result[2:].tolist()) == {1, 5}
