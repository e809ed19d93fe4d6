import random
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from exactflow import Network, solve
from exactflow.approx.approx_flow import approx_flow
from exactflow.approx.engines import ENGINES, compiled, get_engine, run_engine
from exactflow.approx.scaling import exact_max_flow
from exactflow.model.errors import InputError, InternalError
from tests.approx.instances import build, feasible_value, minimum_cut, random_instance, record

PATH = build(3, [(0, 2, 5), (2, 0, 0), (2, 1, 3), (1, 2, 0)])


@pytest.mark.parametrize("name", ENGINES)
@pytest.mark.parametrize("kind", ["small", "word", "wide"])
def test_agrees_with_enumeration_of_cuts(name, kind):
    for seed in range(150):
        instance = random_instance(seed, kind)
        assert feasible_value(instance, get_engine(name)(instance)) == minimum_cut(instance)


@pytest.mark.parametrize("bits", range(56, 66))
def test_capacities_around_the_word_size(bits):
    top = 2**bits - 1
    arcs = [arc for node in range(2, 8) for arc in ((0, node, None), (node, 1, top), (0, 1, top))]
    instance = build(8, arcs)
    assert feasible_value(instance, ENGINES["ortools"](instance)) == 12 * top


def test_wide_integers_take_few_rounds_on_what_is_left(monkeypatch):
    rounds = record(monkeypatch, compiled, "_solve")
    rng = random.Random(0)
    arcs = [(rng.randrange(60), rng.randrange(60), rng.getrandbits(256)) for _ in range(900)]
    instance = build(60, arcs)
    expected = feasible_value(instance, ENGINES["python"](instance))
    assert feasible_value(instance, ENGINES["ortools"](instance)) == expected
    sizes = [len(capacity) for *_, capacity in rounds]
    assert 5 <= len(sizes) <= 6
    assert max(sizes[1:]) < sizes[0] / 10


@pytest.mark.parametrize(
    ("lie", "fault"),
    [
        (np.array([4, 0, 4, 0]), "not feasible"),
        (np.array([4, 0, 3, 0]), "not feasible"),
        (np.array([3, 0, 0, -3]), "not feasible"),
        (np.array([2, 0, 2, 0]), "not maximum"),
        (np.array([3, 0, 3]), "one exact number"),
        (np.array([3.0, 0, 3, 0]), "one exact number"),
        (np.array([3.0, 0, 3, 0], dtype=object), "not integral"),
    ],
)
def test_a_lying_engine_is_caught(lie, fault):
    with pytest.raises(InternalError, match=fault):
        run_engine(lambda _: lie, PATH)


@pytest.mark.parametrize(
    ("lie", "rule"),
    [
        ([4, 0, 4, 0], "flow-capacity"),
        ([3, 0, 2, 0], "flow-conservation"),
        ([2, 0, 2, 0], "cut-separates"),
        ([3, 1, 3, 1], "flow-conservation"),
    ],
)
def test_scaling_leaves_a_lying_engine_to_the_checker(lie, rule, monkeypatch):
    monkeypatch.setitem(ENGINES, "ortools", lambda _: np.array(lie))
    network = Network([("s", "a", 3), ("s", "b", 1), ("a", "t", 5), ("a", "b", 1)], "s", "t")
    with pytest.raises(InternalError, match=rule):
        solve(network, method="scaling", engine="ortools")


def test_a_lie_cannot_hide_in_overflow():
    instance = build(3, [(0, 2, None)] * 4)
    with pytest.raises(InternalError, match="not feasible"):
        run_engine(lambda _: np.full(4, 2**62), instance)


@pytest.mark.parametrize("scale", [1, 2**300, Fraction(1, 7)])
def test_every_caller_checks_the_engine(scale):
    instance = replace(PATH, capacity=PATH.capacity.astype(object) * scale)

    def idle(given):
        return np.zeros(len(given.tails), dtype=np.int64)

    with pytest.raises(InternalError, match="not maximum"):
        approx_flow(instance, 10, idle)
    with pytest.raises(InternalError, match="not maximum"):
        exact_max_flow(instance, idle)


@pytest.mark.parametrize(
    "instance",
    [build(2, [(0, 1, -1)]), build(2, [(0, 1, Fraction(1, 2))]), build(2, [(0, 2, 1)])],
)
def test_ortools_is_not_given_what_it_would_misread(instance):
    with pytest.raises(InternalError):
        ENGINES["ortools"](instance)


def test_an_unknown_engine_is_bad_input():
    with pytest.raises(InputError, match="'simplex'; choose auto, python, ortools"):
        get_engine("simplex")


def test_a_tiny_instance_does_not_load_ortools():
    script = """
import sys, numpy as np
from exactflow.approx.engines import get_engine
from exactflow.model.instance import Instance
tiny = Instance(2, 0, 1, np.array([0]), np.array([1]), np.array([4]), np.array([False]))
print(get_engine("auto")(tiny), "ortools" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[4] False\n"
