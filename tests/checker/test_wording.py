"""A shortened number keeps its size, and distinct labels never look alike."""

import decimal
import re
from fractions import Fraction

import pytest

from exactflow_check.syntax.wording import difference, readable, show
from tests.checker.support import certificate, judge, max_flow, optimal


@pytest.mark.parametrize(
    ("number", "shown"),
    [
        ("-3/10", "-0.3"),
        ("201/2", "100.5"),
        ("1/3", "1/3"),
        ("100", "100"),
        ("inf", "inf"),
        ("1/2097152", "0.000000476837158203125"),
        ("3" * 30 + "/1" + "0" * 30, "0." + "3" * 30),
        ("1" * 59 + "/2", "5" * 58 + ".5"),
        ("1" * 60, "1" * 60),
        ("1" * 58 + "/3", "1" * 58 + "/3"),
        ("1" * 61, "1.1111111111111111111e+60 (rounded)"),
        ("1" + "0" * 60, "1e+60"),
        ("-2" + "0" * 69 + "1/3" + "0" * 70, "-0.66666666666666666667 (rounded)"),
        ("1/3" + "0" * 249_999, "3.3333333333333333333e-250000 (rounded)"),
        (str(Fraction(10**70 + 1, 10**76)), "0.000001 (rounded)"),
        (str(Fraction(10**70 + 1, 10**77)), "1e-7 (rounded)"),
        (str(Fraction(10**70 + 1, 10**51)), "10000000000000000000 (rounded)"),
        (str(Fraction(10**70 + 1, 10**50)), "1e+20 (rounded)"),
    ],
    ids=range(18),
)
def test_numbers(number, shown):
    assert readable(number) == shown


def test_the_hosts_decimal_settings_play_no_part(monkeypatch):
    for name, value in {"Emax": 9, "Emin": -9, "rounding": decimal.ROUND_UP}.items():
        monkeypatch.setattr(decimal.DefaultContext, name, value)
    for table in (decimal.DefaultContext.traps, decimal.DefaultContext.flags):
        monkeypatch.setitem(table, decimal.Inexact, True)
    assert readable("1" * 61) == "1.1111111111111111111e+60 (rounded)"
    assert readable("1/1" + "0" * 70) == "1e-70"


def test_numbers_that_are_rounded_alike_are_told_apart():
    problem = max_flow("st", ("s", "t", 10**70 + 1))
    verdict = judge(certificate(*problem, *optimal(0, [10**70 + Fraction(4, 3)], [0])))
    assert verdict.message.endswith(
        " carries 1e+70 (rounded), which is not between 0 and its capacity 1e+70 (rounded);"
        " they differ by 0.33333333333333333333 (rounded)"
    )
    assert difference("1/4", "2/5") == "0.15"


def test_text_is_quoted():
    assert [show(1), show("1"), show("é" * 60)] == ["1", '"1"', f'"{"é" * 60}"']
    assert [show(True), show([1, "\u3164"]), show(10**5000)] == [
        "True",
        r"[1, '\u3164']",
        "1e+5000",
    ]
    assert [show('a"\\'), show("e\u0301")] == [r'"a\"\\"', r'"e\u0301"']


def test_a_long_label_keeps_its_ends_and_gets_a_digest():
    shown = show("a" * 23 + "b" + "-" * 13 + "c" + "d" * 23)
    assert re.fullmatch(r'"a{23}b\.\.\.cd{23}" \(61 characters, #[0-9a-f]{12}\)', shown)


def test_distinct_labels_never_look_alike():
    long = [f"{'P' * 90}{middle}{'Q' * 40}" for middle in ("north", "south", "\ud800orth")]
    short = ["x\ny", "x\\ny", "é", "e\u0301", "e\\u0301", "a", "a\ufe0f", "a\u200b", "a ", 1, "1"]
    labels = [*long, *short, show(long[0]), show(long[0])[1:52]]
    shown = set(map(show, labels))
    assert len(shown) == len(labels)
    assert all(text.isascii() for text in shown - {'"é"'})
