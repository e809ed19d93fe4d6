"""The three covers at work in the framework."""

import pytest

import exactflow
from tests.covers.networks import SHAPES, banded_network


@pytest.mark.parametrize("infinite", [False, True])
@pytest.mark.parametrize("shape", SHAPES)
def test_every_cover_gives_the_same_answer_and_an_accepted_trace(shape, infinite, tmp_path):
    network, path = banded_network(shape, 40, 8, infinite=infinite), tmp_path / "trace.jsonl"
    expected = exactflow.solve(network, method="scaling")
    for cover in ("closure", "tree", "ordered", "auto"):
        solution = exactflow.solve(network, cover=cover, certificate=path)
        assert (solution.value, solution.source_side) == (expected.value, expected.source_side)
        assert solution.iterations > 1
        verdict = exactflow.check(path)
        assert (verdict.verdict, verdict.level) == ("valid", "trace")
