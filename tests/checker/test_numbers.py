from decimal import Decimal
from fractions import Fraction

import pytest

from exactflow_check.errors import LimitError
from exactflow_check.syntax import numbers
from tests.checker.support import certificate, judge, max_flow, optimal, outcome


@pytest.mark.parametrize("digits", [1, 599, 600, 601, 1201, 4301, 10_000])
@pytest.mark.parametrize("sign", ["", "-"])
def test_integers_of_any_length(sign, digits):
    for text in (sign + ("9073" * digits)[:digits], sign + "1".ljust(digits, "0")):
        value = int(Decimal(text))
        assert numbers.read_integer(text) == value
        assert numbers.write_integer(value) == text
        assert numbers.read_amounts([text, "inf"], 3) == [3 * value, None]


def test_digit_limit(monkeypatch):
    monkeypatch.setattr(numbers, "MAX_DIGITS", 3000)
    for digits, expected in (
        (3000, "valid"),
        (3001, "undecided: a number has more than 3,000 digits"),
    ):
        problem = max_flow("st", ("t", "s", "1" * digits))
        assert outcome(judge(certificate(*problem, *optimal(0, [0], [0])))).startswith(expected)
    with pytest.raises(LimitError):
        numbers.read_integer("-" + "1" * 3001)


def test_amounts_are_integers_where_the_unit_allows():
    amounts = numbers.read_amounts(["1/3", "-5/2", "0", "7", "inf", "1/4"], 6)
    assert amounts == [2, -15, 0, 42, None, Fraction(3, 2)]
    assert [type(amount) for amount in amounts[:4]] == [int] * 4


def test_whole_columns_take_the_quick_way():
    assert numbers.read_whole_numbers(["12", "inf", "-3", "0"]) == [12, None, -3, 0]


def test_common_denominator():
    assert numbers.common_denominator([["1/4", "3", "5/6"], ["7/10", "inf"]]) == 60
    assert numbers.common_denominator([[f"1/{2**2047}"]]) == 2**2047
    assert numbers.common_denominator([[f"1/{2**2048}"]]) == 1


def test_unrelated_denominators_are_checked_as_fractions():
    first, second = Fraction(1, 3**700), Fraction(1, 5**500)
    problem = max_flow("st", ("s", "t", first), ("s", "t", second))
    verdict = judge(certificate(*problem, *optimal(first + second, [first, second], [0])))
    assert verdict.value == str(first + second)
    assert verdict.message.endswith("e-334 (rounded)")
    assert (
        judge(certificate(*problem, *optimal(2 * second, [second] * 2, [0]))).rule == "cut-capacity"
    )


def test_the_longest_number_is_read(monkeypatch):
    monkeypatch.setattr(numbers, "MAX_DIGITS", 3000)
    assert numbers.read_integer("9" * 3000) == 10**3000 - 1


def test_no_piece_that_is_written_has_more_than_the_safe_digits(monkeypatch):
    monkeypatch.setattr(numbers, "SAFE_DIGITS", 4300)
    assert numbers.write_integer(10**4300) == "1" + "0" * 4300
