"""A short input cannot ask for unbounded work, and the solver says what the checker will refuse."""

from fractions import Fraction

import pytest

from exactflow import InputError, Network, check, solve, solve_nested, solve_over_time
from exactflow.model import arrays
from exactflow.model.numbers import format_decimal
from exactflow.reductions import over_time, shells
from exactflow_check.answer import reading
from exactflow_check.answer.kinds.over_time import MAX_EXPANDED
from exactflow_check.syntax import lines, meter


def parallel_fractions(count, digits):
    return Network([("s", "t", Fraction(1, 10**digits + row)) for row in range(count)], "s", "t")


def test_the_solver_has_the_limits_of_the_checker():
    assert shells.MAX_FACTOR_BITS == reading.MAX_FACTOR_BITS
    assert over_time.MAX_EXPANSION == MAX_EXPANDED


@pytest.mark.parametrize("place", ["capacity", "change", "storage"])
def test_long_numbers_over_a_long_horizon(place):
    long = {place: 10**40_000}
    arcs = [("s", "v", long.get("capacity", 1), 1), ("v", "t", 1, 1)]
    options = {"changes": [(0, 2, long.get("change", 1))], "storage": {"v": long.get("storage", 1)}}
    assert solve_over_time(arcs, "s", "t", horizon=3, **options).value == 2
    with pytest.raises(InputError, match="too long for numbers of this length"):
        solve_over_time(arcs, "s", "t", horizon=10**6, **options)


def test_one_long_number_among_many_nested_nodes():
    with pytest.raises(InputError, match="factors would pass the limit"):
        solve_nested(dict.fromkeys(range(10_000), 1), {0: 10**40_000 + 1}, [])


@pytest.mark.parametrize("method", ["framework", "scaling"])
def test_a_sum_of_unrelated_fractions(method, monkeypatch):
    monkeypatch.setattr(arrays, "MAX_SUM_DIGITS", 20_000)
    assert solve(parallel_fractions(50, 200), method=method).status == "optimal"
    with pytest.raises(InputError, match="passes the limit of 20,000 digits"):
        solve(parallel_fractions(200, 200), method=method)


def test_decimals_are_told_from_other_fractions_by_their_denominator():
    for fives in range(400):
        for twos in (0, 3, 500):
            value = Fraction(-7, 2**twos * 5**fives)
            assert "/" not in format_decimal(value)
            assert Fraction(format_decimal(value)) == value
            assert "/" in format_decimal(value / 3)


@pytest.mark.parametrize("name", ["c.jsonl", "c.jsonl.gz"])
def test_fractions_that_cost_the_checker_too_much_are_noted(name, tmp_path, monkeypatch, caplog):
    network = parallel_fractions(20, 100)
    solve(network, certificate=tmp_path / name)
    assert not caplog.text
    monkeypatch.setattr(meter, "FREE_WORK", 0)
    monkeypatch.setattr(meter, "WORK_PER_BYTE", 1)
    solve(network, certificate=tmp_path / name)
    assert check(tmp_path / name).verdict == "undecided"
    assert "will leave it undecided: its fractions" in caplog.text


@pytest.mark.parametrize(
    ("name", "limits", "advice"),
    [
        ("c.jsonl", {"MAX_TEXT": 500}, "more than 500 characters"),
        ("c.jsonl.gz", {"FREE_TEXT": 0, "MAX_EXPANSION": 1}, "unpack it first"),
    ],
)
def test_a_certificate_that_is_too_large_is_noted(
    name, limits, advice, tmp_path, monkeypatch, caplog
):
    for limit, value in limits.items():
        monkeypatch.setattr(lines, limit, value)
    solve(Network([("s", "t", 1)], "s", "t"), certificate=tmp_path / name)
    assert check(tmp_path / name).verdict == "undecided"
    assert advice in caplog.text
