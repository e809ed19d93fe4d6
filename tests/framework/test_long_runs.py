"""Networks that are large enough for the shortcuts of a long run, with their traces checked."""

import math
import random

import pytest

from benchmarks import families
from exactflow import Network, check, solve
from exactflow.approx import small
from exactflow.framework import strategy
from tests.approx.instances import record


@pytest.mark.parametrize("name", ["levels", "grid", "rmf"])
@pytest.mark.parametrize("infinite_share", [0, 0.15])
def test_the_trace_is_valid(name, infinite_share, tmp_path, monkeypatch):
    rounded = record(monkeypatch, strategy, "approx_flow")
    solved = record(monkeypatch, small, "_is_forest")
    family, rng = families.spread(families.FAMILIES[name](1_200), 1_500), random.Random(1)
    arcs = [
        (
            tail,
            head,
            math.inf if min(tail, head) > 1 and rng.random() < infinite_share else capacity,
        )
        for tail, head, capacity in zip(family.tails, family.heads, family.capacities, strict=True)
    ]
    network = Network([*arcs, *((0, node, 1) for node in range(2, 40))], 0, 1)
    solution = solve(network, certificate=tmp_path / "trace.jsonl")
    assert check(tmp_path / "trace.jsonl", level="trace").verdict == "valid"
    assert solution.value == solve(network, method="scaling").value
    assert solution.iterations > 10
    assert (bool(solved), bool(rounded)) == (True, False)


def test_a_loose_cycle_in_a_small_instance_is_removed(tmp_path, monkeypatch):
    mended = record(monkeypatch, small, "make_maximum_basic")
    family = families.grid(900)
    network = Network.from_arrays(family.tails, family.heads, family.capacities, 0, 1)
    solve(network, certificate=tmp_path / "trace.jsonl")
    assert check(tmp_path / "trace.jsonl", level="trace").verdict == "valid"
    assert mended
