import os
import subprocess
import sys
import zlib
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from exactflow.formats.options import ReadOptions
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import Text
from exactflow.formats.text.numerals import read_numbers
from exactflow.model.amounts import Amounts
from exactflow.model.errors import InputError
from exactflow.model.numbers import format_decimal, parse_number
from tests.formats.support import assert_refused, capacities, refusal, saved


def numbers(*cells, semicolons=False, **options):
    column = Column(Text("file", b"\n", ""), "value", list(cells), range(1, 10**6), semicolons)
    return read_numbers(column, ReadOptions(**options))


numerals = st.one_of(
    capacities.map(format_decimal),
    st.floats(allow_nan=False, allow_infinity=False).map(repr),
    st.from_regex(r"[+-]?[0-9]{0,3}\.?[0-9]{1,3}\.?([eE][+-]?[0-9]{1,3})?", fullmatch=True),
    st.text("019.eE+/_\n", min_size=1, max_size=5),
)


@settings(max_examples=250)
@given(st.lists(numerals, max_size=6))
@example(
    ["1" * 301, "0." + "3" * 301, "1e00005", "1.e2", ".5E-3", "-0.0", "-6/4", "1/03", "7" * 5000]
)
@example(["1\n2", "3"])
def test_a_column_is_read_as_each_of_its_cells_is(cells):
    try:
        expected = Amounts.of([parse_number(cell) for cell in cells])
    except InputError:
        with pytest.raises(InputError):
            numbers(*cells, decimal="point")
    else:
        amounts = numbers(*cells, decimal="point")
        assert amounts.tolist() == expected.tolist()
        assert amounts.scaled.dtype == expected.scaled.dtype or amounts.denominator == 1


@given(st.lists(st.tuples(capacities, st.booleans(), capacities), max_size=6))
@example([(2**58, False, 0), (0, True, Fraction(1, 1000))])
@example([(Fraction(1, 3**2000), False, 0), (0, True, Fraction(1, 5**1000)), (None, False, 0)])
def test_amounts_are_put_in_place_exactly(rows):
    chosen = np.flatnonzero([replaced for _, replaced, _ in rows])
    merged = Amounts.of([row[0] for row in rows]).put(
        chosen, Amounts.of([rows[i][2] for i in chosen])
    )
    assert merged.tolist() == [new if replaced else old for old, replaced, new in rows]


@pytest.mark.parametrize(
    ("cells", "options", "expected"),
    [
        ("1.234", {}, "1.234"),
        ("1,5|1,234|0,125", {}, "1.5 1.234 0.125"),
        ("1,234|1,234,567.5", {}, "1234 1234567.5"),
        ("1.234|1.234,5", {}, "1234 1234.5"),
        ("1 234,5|1\u202f000", {}, "1234.5 1000"),
        ("1'234.5", {}, "1234.5"),
        ("1,5E+03|1/2|inf", {}, "1500 0.5 inf"),
        ("(3.5)|2-|−4|1e-2", {}, "-3.5 -2 -4 0.01"),
        ("1,234", {"decimal": "point"}, "1234"),
        ("1,234|1.234", {"decimal": "comma"}, "1.234 1234"),
        ("1.234|2.5", {"semicolons": True}, "1.234 2.5"),
    ],
)
def test_marks_are_read_where_their_meaning_is_sure(cells, options, expected):
    amounts = numbers(*cells.split("|"), **options)
    assert " ".join(map(format_decimal, amounts.tolist())) == expected


@pytest.mark.parametrize(
    ("cells", "options", "line", "phrase"),
    [
        ("7|1,234", {}, 2, "could mean 1234 or 1.234; settle it with --decimal"),
        ("2.5|1,234", {}, 2, "--decimal"),
        ("2,5|1.234", {}, 2, "--decimal"),
        ("1.234", {"semicolons": True}, 1, "--decimal"),
        ("1,250", {"semicolons": True}, 1, "could mean 1250 or 1.250"),
        ("2.5|7|2,5", {}, 3, "different decimal marks"),
        ("2.5", {"decimal": "comma"}, 1, "with a decimal comma"),
        ("12,34,567", {}, 1, "'12,34,567' is not a number"),
        ("1 2", {}, 1, "'1 2' is not a number"),
        ("7||8", {}, 2, "empty"),
    ],
)
def test_doubtful_marks_are_refused(cells, options, line, phrase):
    assert_refused(refusal(numbers, *cells.split("|"), **options), line, phrase)


def dimacs(numerals):
    rows = "".join(f"a 1 2 {numeral}\n" for numeral in numerals)
    return f"p max 2 {len(numerals)}\nn 1 s\nn 2 t\n{rows}"


def bomb():
    """A gigabyte of zeros, in gzip members of 16 MB each."""
    return zlib.compress(b"0" * 2**24, wbits=31) * 64


LIMITS = {
    "exponent": (lambda: dimacs(["1e999999999"]), "line 4: the exponent"),
    "digits": (lambda: dimacs(["7" * 5_000_000]), "line 4: a number has 5,000,000 digits"),
    "one exponent, often": (lambda: dimacs(["1e50000"] * 100_000), "line 204: exponents"),
    "many exponents": (lambda: dimacs([f".1E-{n}" for n in range(1, 50_000)]), "add up past"),
    "declared arcs": (lambda: f"p max {10**17} {10**17}\nn 1 s\nn 2 t\n", "line 1: the problem"),
    "bomb": (bomb, "unpacks to more than"),
    "one tiny number among many": (lambda: dimacs(["1e-50000"] + ["7"] * 100_000), "read 100001"),
}
UNDER_A_CAP = """
import resource, sys
from exactflow.formats.reading import read_flow_problem
from exactflow.model.errors import InputError
resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
for path in sys.argv[1:]:
    try:
        print("read", len(read_flow_problem(path).tails))
    except InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
def test_limits_hold_under_a_memory_cap(tmp_path):
    paths = [saved(tmp_path, make(), name) for name, (make, _) in LIMITS.items()]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", UNDER_A_CAP, *paths]
    run = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    assert run.returncode == 0, run.stderr
    for message, (_, phrase) in zip(run.stdout.splitlines(), LIMITS.values(), strict=True):
        assert phrase in message


def test_denominators_have_a_limit_together(monkeypatch):
    monkeypatch.setattr("exactflow.formats.text.numerals.MAX_DENOMINATOR_TOTAL", 100)
    assert len(numbers(*[f"{n}/{10**20}1" for n in range(9)])) == 9
    assert_refused(refusal(numbers, *[f"1/{10**20}{n}" for n in range(9)]), None, "denominators")
