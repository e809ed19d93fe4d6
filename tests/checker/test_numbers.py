import gzip
import io
import operator
from decimal import Decimal
from fractions import Fraction

import pytest

from exactflow_check.errors import LimitError
from exactflow_check.syntax import meter, numbers
from exactflow_check.syntax.lines import Source
from exactflow_check.syntax.meter import Meter
from exactflow_check.syntax.records import Records
from tests.checker.support import certificate, encoded, judge, max_flow, optimal, outcome


@pytest.mark.parametrize("digits", [1, 599, 600, 601, 1201, 4301, 10_000])
@pytest.mark.parametrize("sign", ["", "-"])
def test_integers_of_any_length(sign, digits):
    for text in (sign + ("9073" * digits)[:digits], sign + "1".ljust(digits, "0")):
        value = int(Decimal(text))
        assert numbers.read_integer(text) == value
        assert numbers.write_integer(value) == text
        assert numbers.read_amounts([text, "inf"], 3, Meter(int)) == [3 * value, None]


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
    amounts = numbers.read_amounts(["1/3", "-5/2", "0", "7", "inf", "1/4"], 6, Meter(int))
    assert amounts == [2, -15, 0, 42, None, Fraction(3, 2)]
    assert [type(amount) for amount in amounts[:4]] == [int] * 4


def test_whole_columns_take_the_quick_way():
    assert numbers.read_whole_numbers(["12", "inf", "-3", "0"]) == [12, None, -3, 0]
    assert numbers.read_whole_numbers(["1" * 600]) is None  # The host may have lifted its limit.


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


TOO_MUCH = "its fractions need too much arithmetic for a file of this size"


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul])
@pytest.mark.parametrize(
    ("other", "work"), [(-3, 1 * 4), (Fraction(-(2**20), 9), 3 * 21), (Fraction(1, 2**9), 3 * 10)]
)
def test_metered_arithmetic_is_exact_and_charged(operation, other, work):
    plain, gauge = Fraction(-12, 7), Meter(int)
    value = gauge.watched(plain)
    results = [operation(value, other), operation(other, value), -value, abs(value)]
    assert results == [operation(plain, other), operation(other, plain), -plain, -plain]
    assert [result.meter for result in results] == [gauge] * 4
    assert gauge.spent == 2 * work


def test_the_allowance_grows_with_the_file(monkeypatch):
    monkeypatch.setattr(meter, "FREE_WORK", 10)
    monkeypatch.setattr(meter, "WORK_PER_BYTE", 7)
    gauge = Meter(lambda: 2)
    gauge.charge(15, -63)
    with pytest.raises(LimitError, match=f"^{TOO_MUCH}$"):
        gauge.charge(1, 1)


def test_compression_buys_no_work(monkeypatch):
    amounts = [Fraction(1, 10**700 + k) for k in range(8)]
    problem = max_flow("st", *[("s", "t", amount) for amount in amounts[:4]])
    data = encoded(certificate(*problem, *optimal(0, amounts[4:], [0])))
    monkeypatch.setattr(meter, "FREE_WORK", 0)
    monkeypatch.setattr(meter, "WORK_PER_BYTE", 2**14)
    assert judge(data).verdict == "rejected"
    assert outcome(judge(gzip.compress(data))) == f"undecided: {TOO_MUCH}"


def test_only_bytes_that_were_read_buy_work():
    records = Records(Source(io.BytesIO(b'{"record":"end"}')))
    assert (records.peek(), records.meter.size()) == ({"record": "end"}, 16)
    assert Records(iter([])).meter.size() == 0


def test_reading_a_fraction_is_charged():
    gauge = Meter(int)
    assert numbers.read_amount("-255/7", 7, gauge) == -255
    assert gauge.spent == 8 * 3


def test_no_sum_has_a_longer_denominator_than_a_stated_number_may():
    longest = Fraction(1, 10**numbers.MAX_DIGITS - 1)
    watched = Meter(int).watched(longest)
    with pytest.raises(LimitError, match=r"^its fractions add up to too long a denominator$"):
        watched * Fraction(1, 2)


def test_unrelated_denominators_that_are_never_added_cost_nothing(monkeypatch):
    monkeypatch.setattr(meter, "MAX_DENOMINATOR_BITS", 3000)
    capacities = [Fraction(1, 10**700 + k) for k in range(50)]
    problem = max_flow(range(51), *[(k, k + 1, capacity) for k, capacity in enumerate(capacities)])
    least = capacities[-1]
    assert judge(certificate(*problem, *optimal(least, [least] * 50, range(50))))
