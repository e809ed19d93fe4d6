import io
from fractions import Fraction
from unittest import mock

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from exactflow.formats.networks.any_format import detect_format
from exactflow.formats.networks.dimacs import opens_as_dimacs, write_dimacs
from exactflow.formats.reading import ReadOptions, read_flow_problem, read_network
from exactflow.formats.text import words
from exactflow.formats.text.decoding import Text
from exactflow.model.errors import InputError
from exactflow.model.network import FlowProblem, Network, problem_of
from tests.formats.support import arcs, assert_refused, capacities, plain, read, refusal, saved

HEAD = "p max 9 1\nn 1 s\nn 2 t\n"


def dimacs(folder, content, **options):
    return read_flow_problem(saved(folder, content), ReadOptions(**options))


@pytest.mark.parametrize(
    ("before", "is_plain", "detected"),
    [
        ("", True, "dimacs"),
        ("c\n\nc <graphml> ~ capacity\n" * 200, True, "dimacs"),
        ("A title\n", False, "dimacs"),
        ("c d {'capacity': 3}\n", False, "edgelist"),
        ("%%MatrixMarket matrix coordinate real general\n", False, "matrix-market"),
        ("<NUMBER OF NODES> 9\n", False, "tntp"),
        ("c,d,3\n" * 200, False, "table"),
    ],
)
def test_the_quick_look_takes_only_what_detection_would(before, is_plain, detected):
    text = Text("input", (before + HEAD).encode(), "")
    assert (opens_as_dimacs(text), detect_format(text, ReadOptions())) == (is_plain, detected)


def test_nodes_are_the_named_ids_in_order(tmp_path):
    problem = dimacs(tmp_path, f"p max {10**17} 2\nn 70 s\na 70 {10**17} 0.1\na 5 5 INF\nn 8 t\n")
    assert isinstance(problem, FlowProblem)
    assert problem.labels == [5, 8, 70, 10**17]
    assert (problem.source, problem.sink) == (2, 1)
    assert arcs(problem) == [(70, 10**17, Fraction(1, 10)), (5, 5, None)]


def test_options_override_the_terminals(tmp_path):
    content = "p max 9 1\nn 1 s\nn 1 t\nn 2 t\na 3 4 5\n"
    problem = read(tmp_path, content, "4", "3")
    assert [problem.labels[problem.source], problem.labels[problem.sink]] == [4, 3]
    assert_refused(
        refusal(read, tmp_path, content, "4", "7"), None, "sink '7'", "nearest label is '4'"
    )
    assert_refused(refusal(read, tmp_path, content, "4", "4"), None, "same node")


@pytest.mark.parametrize(
    ("content", "line", "phrase"),
    [
        (HEAD + "a 1 10 5", 4, "outside the declared range"),
        (HEAD + "a 0 2 5", 4, "--ignore-counts"),
        (HEAD + "a 1 x 5", 4, "node id 'x'"),
        (HEAD + "a 1 ２ 5", 4, "node id"),
        (HEAD + "a 1 2 5 6", 4, "expected 'a TAIL HEAD CAPACITY'"),
        (HEAD + "a 1 2", 4, "--empty-capacity"),
        (HEAD + "a 1 2 nan", 4, "not a number"),
        (HEAD + "a 1 2 1_0", 4, "not a number"),
        (HEAD + "a 1 2 ٣", 4, "not a number"),
        (HEAD + "a 1 2 1/0", 4, "divides by zero"),
        (HEAD + "a 1 2 -1", 4, "--negative-is-infinite"),
        (HEAD + "a 1 2 1,234", 4, "--decimal"),
        (HEAD + "a 1 2 5\nx 1 2 5", 5, "not 'x'"),
        (HEAD + "a 1 2 5\na 1 2 5", 1, "declares 1 arcs but the file has 2"),
        (HEAD, 1, "--ignore-counts"),
        (HEAD + "p max 9 1", 4, "already the problem line"),
        (HEAD + "n 3 s\na 1 2 5", 4, "repeat --source"),
        (HEAD + "n 3 x", 4, "expected 'n ID s'"),
        ("n 12 s\np max 9 0", 1, "outside"),
        ("p max 9 0\nn 1 s\nn 1 t", 3, "same node"),
        ("p max 9 0\nn 1 s", None, "--sink"),
        ("p min 9 0", 1, "expected 'p max"),
        ("p max -9 0", 1, "count"),
        ("a 1 2 5\n" + HEAD, 1, "before the problem line"),
        ("n 1 s\nn 2 t", None, "no problem line"),
    ],
)
def test_a_broken_file_is_refused_with_its_line(tmp_path, content, line, phrase):
    assert_refused(refusal(dimacs, tmp_path, content), line, phrase)


@pytest.mark.parametrize(
    ("rows", "options", "expected"),
    [
        ("a 1 2 -1", {"negative_is_infinite": True}, [(1, 2, None)]),
        ("a 1 2", {"empty_capacity": "0"}, [(1, 2, 0)]),
        ("a 1 2 1,234", {"decimal": "point"}, [(1, 2, 1234)]),
        ("a 0 12 5\na 1 2 3", {"ignore_counts": True}, [(0, 12, 5), (1, 2, 3)]),
    ],
)
def test_the_option_that_a_message_names_settles_it(tmp_path, rows, options, expected):
    assert arcs(dimacs(tmp_path, HEAD + rows, **options)) == expected


def test_an_error_deep_in_a_long_file_names_its_line(tmp_path):
    rows = ["a 1 2 1000000"] * 30_000
    assert len(rows) * len(rows[0]) > 2 * words.CHUNK_BYTES
    for bad in "a 1 2 1x", "a 1 77 1":
        content = "p max 9 30001\nn 1 s\nn 2 t\n" + "\n".join([*rows, "", "c", bad])
        assert refusal(dimacs, tmp_path, content)[0] == 30_006


@given(
    st.lists(
        st.text("0123456789/:.-ax\x7f", min_size=1, max_size=21) | st.integers(0, 10**20).map(str)
    )
)
@example(["9" * 18, "9" * 19, "1" + "0" * 16, "x" + "1" * 8, "x" + "1" * 16, "0" * 18])
def test_words_are_read_as_int_reads_them(texts):
    split = words.Words.split("\n".join([*texts, ""]).encode())
    values, is_plain = split.naturals(split.firsts)
    expected = [text.isdigit() and len(text) <= 18 for text in texts]
    assert is_plain.tolist() == expected
    assert values.tolist() == [
        int(t) if good else 0 for t, good in zip(texts, expected, strict=True)
    ]


gaps = st.sampled_from([" ", " ", "\t", "   "])
numerals = st.integers(0, 10**20).map(str) | st.sampled_from(
    ["inf", "Inf", "007", "+5", "1e3", "0.5", "2/6"]
)
good_lines = st.builds(
    lambda gap, *fields: gap.join(fields),
    gaps,
    st.sampled_from(["a", "A", " a"]),
    st.integers(1, 9).map(str),
    st.integers(1, 9).map(str),
    numerals,
) | st.sampled_from(["", "c a 1 2", "c", "# 1 2 3", "c ü", "n 1 s", "a;1;2;3", "a 1 2\v3"])
odd_lines = st.text("aAcn 0129\t.-;\x01!", max_size=10) | st.sampled_from(
    ["a 1 10 3", "a 0 1 3", "ab 1 2 3", "a 1 2 -3", "a 1 2 xinf", "a 1 2 3 4", "a 1 2 3;4"]
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("dimacs")


@settings(max_examples=250)
@given(
    st.lists(good_lines, max_size=12), st.none() | odd_lines, st.integers(0, 12), st.integers(1, 90)
)
def test_the_quick_path_agrees_with_reading_line_by_line(folder, lines, odd, place, chunk_bytes):
    if odd is not None:
        lines.insert(place, odd)
    count = sum(line.strip()[:1] in ("a", "A") for line in lines)
    content = f"p max 9 {count}\nn 1 s\nn 2 t\n" + "\n".join(lines)

    def outcome():
        try:
            return plain(dimacs(folder, content))
        except InputError as error:
            return str(error)

    with mock.patch.object(words, "CHUNK_BYTES", chunk_bytes):
        quick = outcome()
    with mock.patch.object(words.Words, "split", return_value=None):
        assert quick == outcome()


def test_plain_lines_are_not_read_one_by_one(tmp_path):
    with mock.patch(
        "exactflow.formats.networks.dimacs.numbered_fields", side_effect=AssertionError
    ):
        problem = dimacs(tmp_path, "p max 9 3\nn 1 s\nn 2 t\na 1 2 7\nc\n\na  1\t2 inf\na 2 1 .5\n")
    assert problem.capacities.tolist() == [7, None, Fraction(1, 2)]


ids = st.integers(1, 6) | st.integers(1, 10**18 - 1)


@given(st.lists(st.tuples(ids, ids, capacities), max_size=8))
def test_what_is_written_is_read_back(folder, rows):
    spelt = [(tail, head, "inf" if capacity is None else capacity) for tail, head, capacity in rows]
    network = Network(spelt, 2, 1, nodes=[1, 2])
    write_dimacs(problem_of(network), stream := io.StringIO())
    back = read_network(saved(folder, stream.getvalue()))
    assert (back.arcs, back.source, back.sink) == (network.arcs, 2, 1)


def test_other_labels_are_written_as_their_places():
    write_dimacs(problem_of(Network([("x", 7, "1/3")], 7, "x")), stream := io.StringIO())
    assert stream.getvalue() == "p max 2 1\nn 2 s\nn 1 t\na 1 2 1/3\n"
