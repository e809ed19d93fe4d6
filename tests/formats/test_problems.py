"""The files of closures, matchings and flows over time."""

import argparse
from dataclasses import fields
from fractions import Fraction
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactflow.cli.reading import add_reader_options, reader_options
from exactflow.formats.reading import ReadOptions, read_closure, read_matching, read_over_time
from exactflow.formats.text import words
from exactflow.model.numbers import format_decimal
from exactflow.model.problems import MAX_PERIOD
from tests.formats.support import arcs, assert_refused, between, plain, read, refusal, saved

UPIT = "NAME: x\nTYPE: UPIT\nNBLOCKS: 2\nOBJECTIVE_FUNCTION:\n0 5\n1 -2\n"
PREC = "0 1 1\n1 0\n"
VALUES = "node,value\na,5\nb,-2\n"


def closure(folder, values, precedences, **options):
    paths = saved(folder, values, "values"), saved(folder, precedences, "precedences")
    return read_closure(*paths, ReadOptions(**options))


@pytest.mark.parametrize(
    ("values", "precedences"),
    [
        (UPIT + "EOF", PREC + "EOF"),
        (
            "% pit\nnblocks : 2\nObjective Function:\n1 -2.0 % waste\n0 +5",
            "% block,requires\n" + PREC,
        ),
        (UPIT, "block,predecessor\n0,1"),
        ("Block,Profit\n0,5\n1,(2)", "predecessor,successor\n1,0\n,1"),
        ("0,5\n1,-2", "0,1"),
    ],
)
def test_closure_layouts(tmp_path, values, precedences):
    problem = closure(tmp_path, values, precedences)
    assert list(map(str, problem.labels)) == ["0", "1"]
    assert problem.values.tolist() == [5, -2]
    assert (problem.tails.tolist(), problem.heads.tolist()) == ([0], [1])


@pytest.mark.parametrize(
    ("values", "precedences", "line", "phrase"),
    [
        (UPIT.replace("UPIT", "CPIT"), PREC, 2, "only UPIT"),
        (UPIT + "2 1", PREC, 3, "--ignore-counts"),
        (UPIT + "1 1", PREC, 7, "already on line 6"),
        (UPIT + "2 1 1", PREC, 7, "expected 'BLOCK VALUE'"),
        (UPIT.replace("1 -2", "2 -2"), PREC, 6, "0 to 1"),
        (UPIT.replace("-2", "inf"), PREC, 6, "finite"),
        (UPIT, "0 2 1\n1 0", 1, "the count is 2"),
        (UPIT, "O 1 1\n1 0", 1, "'O'"),
        (UPIT, "0 1 1\n1 1 2", 2, "block 2 has no value"),
        (UPIT, "", None, "--ignore-counts"),
        (PREC, UPIT, None, "come before"),
        (VALUES + "a,1", "node,requires", 4, "already on line 2"),
        (VALUES + "Total,3", "node,requires", 4, "sum of the others"),
        (VALUES, "node,requires\na,bb", 2, "nearest label is 'b'"),
    ],
)
def test_a_doubtful_closure_is_refused(tmp_path, values, precedences, line, phrase):
    assert_refused(refusal(closure, tmp_path, values, precedences), line, phrase)


def test_a_block_without_a_line_is_noted(tmp_path, caplog):
    closure(tmp_path, UPIT, "0 1 1")
    assert "block 1 has no line" in caplog.text


@given(
    st.data(),
    st.lists(st.integers(-(10**25), 10**25), min_size=1, max_size=6),
    st.sampled_from([1, 7]),
)
def test_minelib_files_are_read_back_by_both_paths(tmp_path_factory, data, units, step):
    values = [Fraction(unit, 10**12) for unit in units]
    above = [data.draw(st.lists(st.integers(0, len(values) - 1), max_size=3)) for _ in values]
    upit = "OBJECTIVE_FUNCTION:\n" + "".join(
        f"{block * step} {format_decimal(value)}\n" for block, value in enumerate(values)
    )
    prec = "".join(
        f"{block * step} {len(row)} {' '.join(str(other * step) for other in row)}\n"
        for block, row in enumerate(above)
    )
    expected = {
        "labels": [block * step for block in range(len(values))],
        "values": values,
        "tails": [block for block, row in enumerate(above) for _ in row],
        "heads": [other for row in above for other in row],
    }
    folder = tmp_path_factory.getbasetemp()
    with mock.patch("exactflow.formats.problems.minelib._careful_rows", side_effect=AssertionError):
        assert plain(closure(folder, upit, prec)) == expected
    with mock.patch.object(words.Words, "split", return_value=None):
        assert plain(closure(folder, upit, prec)) == expected


def matching(folder, capacities, **options):
    edges = saved(folder, "left,right\n1,1\nann,1\n", "edges")
    return read_matching(edges, capacities and saved(folder, capacities), ReadOptions(**options))


def test_matching_sides_have_their_own_labels(tmp_path, caplog):
    table = "node,side,capacity\n1,Right,1/3\n1,left,2\nanne,left,4\n"
    assert plain(matching(tmp_path, table, default_capacity="inf")) == {
        "labels": ["1", "ann", "anne", "1"],
        "left": 3,
        "capacities": [2, None, 4, Fraction(1, 3)],
        "tails": [0, 1],
        "heads": [3, 3],
        "edge_capacities": None,
    }
    assert "'anne' is on no edge; the nearest label is 'ann'" in caplog.text
    assert matching(tmp_path, None).capacities.tolist() == [1, 1, 1]


@pytest.mark.parametrize(
    ("capacities", "line", "phrase"),
    [
        ("node,capacity\n1,2", 2, "on both sides"),
        ("node,capacity\nann,2\nann,3", 3, "listed twice"),
        ("node,capacity,side\n1,2,left\n1,2,right", 3, "--default-capacity"),
    ],
)
def test_a_doubtful_matching_is_refused(tmp_path, capacities, line, phrase):
    assert_refused(refusal(matching, tmp_path, capacities), line, phrase)


def over_time(folder, rows, changes=None, **options):
    path = saved(folder, "from,to,capacity,transit\n" + rows)
    changes = changes and saved(folder, "from,to,period,capacity,arc\n" + changes, "changes")
    return read_over_time(path, between(horizon=9, changes=changes, **options))


@pytest.mark.parametrize(
    ("rule", "expected"), [("up", [1, 2, 2, 0]), ("down", [0, 1, 2, 0]), ("nearest", [0, 2, 2, 0])]
)
def test_transit_times_are_rounded_as_told(tmp_path, rule, expected):
    rows = "s,t,1,0.04\ns,t,1,0.15\ns,t,1,0.2\ns,t,1,\ns,t,1,inf"
    problem = over_time(tmp_path, rows, period="0.1", round_transit=rule, empty_transit="0")
    assert problem.transits.tolist() == [*expected, MAX_PERIOD]


def test_changes_storage_and_rates(tmp_path):
    storage = saved(tmp_path, "node,storage\nm,2.5", "storage")
    problem = over_time(
        tmp_path,
        "s,m,120,5\nm,t,inf,10\nm,t,6,5",
        "t,m,4,12,3\ns,m,2.0,0",
        undirected=True,
        period="5",
        capacity_per="60",
        storage=storage,
        default_storage="0",
    )
    half = Fraction(1, 2)
    assert arcs(problem)[2:] == [
        ("m", "t", half),
        ("m", "s", 10),
        ("t", "m", None),
        ("t", "m", half),
    ]
    assert problem.transits.tolist() == [1, 2, 1] * 2
    assert plain(problem.changes) == {
        "arcs": [0, 2, 3, 5],
        "periods": [2, 4, 2, 4],
        "capacities": [0, 1, 0, 1],
    }
    assert problem.storage.tolist() == [0, Fraction(5, 2), 0]
    assert len(problem.inputs) == 3


@pytest.mark.parametrize(
    ("rows", "options", "line", "phrase"),
    [
        ("s,t,1,1\ns,t,1,2.5", {}, 3, "--round-transit"),
        ("s,t,1,", {}, 2, "--empty-transit"),
        ("s,t,1,-1", {}, 2, "negative"),
        ("s,t,1,1e16", {}, 2, "limit"),
        ("s,t,1,1", {"period": "0"}, None, "positive"),
        ("s,t,1,1", {"changes": "t,s,1,0"}, 2, "no such arc"),
        ("s,t,1,1\ns,t,1,2", {"changes": "s,t,1,0"}, 2, "column 'arc'"),
        ("s,t,1,1", {"changes": "s,t,1,0\ns,t,1,5"}, 3, "already changes"),
        ("s,t,1,1", {"changes": "s,t,1.5,0"}, 2, "whole number"),
    ],
)
def test_a_doubtful_flow_over_time_is_refused(tmp_path, rows, options, line, phrase):
    assert_refused(refusal(over_time, tmp_path, rows, **options), line, phrase)


def test_a_file_for_another_command_is_refused(tmp_path):
    assert_refused(refusal(read, tmp_path, UPIT), None, "exactflow closure")
    path = saved(tmp_path, "p max 2 0")
    assert_refused(refusal(read_over_time, path, between(horizon=1)), None, "no transit times")


def test_each_read_option_has_a_flag():
    add_reader_options(parser := argparse.ArgumentParser(), "any")
    assert set(vars(parser.parse_args([]))) | {"lend"} == {
        field.name for field in fields(ReadOptions)
    }
    arguments = parser.parse_args(["--source", "a", "--source", "b", "--capacity-attribute", "c"])
    assert reader_options(arguments) == ReadOptions(sources=("a", "b"), capacity_column="c")
