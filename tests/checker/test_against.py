"""`against`: the certificate is about this very problem."""

# ruff: noqa: E501  (a table row holds a whole message)

import bz2
import gzip
import lzma
import os

import pytest

from exactflow_check import dimacs
from exactflow_check.against import dimacs_input, stated_input
from exactflow_check.errors import LimitError, UnreadableProblemError
from tests.checker.support import (
    certificate,
    edited,
    encoded,
    example,
    judge,
    max_flow,
    optimal,
    outcome,
    record,
    row_by_row,
)

RECORDS = row_by_row(
    certificate(
        *max_flow([2, 5, 9], (2, 5, "3/2"), (5, 9, "inf")), *optimal("3/2", ["3/2"] * 2, [0])
    )
)
TEXT = "c é\np max 9 2\n\nn 9 t\n#\n%\nC\nn 2 s\na 2 5 1.50\n  a\t5 9 inf"
DATA = TEXT.encode()


@pytest.fixture
def against(tmp_path):
    def verdict(data):
        path = tmp_path / "input"
        path.write_bytes(data if isinstance(data, bytes) else data.encode())
        return judge(RECORDS, against=path)

    return verdict


ENCODINGS = {
    "plain": DATA,
    "byte order mark": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 big-endian": ("\ufeff" + TEXT).encode("utf-16-be"),
    "latin-1 comment": TEXT.encode("latin-1"),
    "crlf": DATA.replace(b"\n", b"\r\n"),
    "cr": DATA.replace(b"\n", b"\r"),
    "gzip": gzip.compress(DATA, mtime=0),
    "bz2": bz2.compress(DATA),
    "xz": lzma.compress(DATA),
}


@pytest.mark.parametrize("data", ENCODINGS.values(), ids=ENCODINGS)
def test_the_same_problem_in_any_encoding(against, data):
    assert against(data).applied["same-problem"] == 1


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (
            "1.50",
            "1.51",
            "line 6: the capacity of the arc 2 -> 5 is 1.5 in the certificate, but 1.51",
        ),
        ("inf", "7", "line 7: the capacity of the arc 5 -> 9 is inf in the certificate, but 7"),
        ("5 9 inf", "9 5 inf", "line 7: the tail of the arc 5 -> 9 is 5 in the certificate, but 9"),
        ("5 9 inf", "5 2 inf", "line 7: the head of the arc 5 -> 9 is 9 in the certificate, but 2"),
        ("n 9 t", "n 5 t", "line 2: the sink is 9 in the certificate, but 5"),
        ("9", "8", "line 5: the label of node 9 is 9 in the certificate, but 8"),
        ("9 2\n", "9 3\na 2 9 1\n", "line 6: the count of arcs is 2 in the certificate, but 3"),
    ],
)
def test_same_problem(against, old, new, expected):
    assert outcome(against(TEXT.replace(old, new))) == f"same-problem, {expected} in the input"


MISPLACED = "not a line that a DIMACS max-flow file can have here"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("", "there is no line `p max NODES ARCS`"),
        ("p max 8 0\nn 1 s", "no sink is named, and the certificate's is not one of its nodes"),
        ("a 1 2 3", f"line 1: {MISPLACED}"),
        ("n 1 s", f"line 1: {MISPLACED}"),
        ("X", f"line 1: {MISPLACED}"),
        (TEXT + "\np max 9 2", f"line 11: {MISPLACED}"),
        (TEXT + "\nn 5 s", f"line 11: {MISPLACED}"),
        (TEXT + " 4", f"line 10: {MISPLACED}"),
        (TEXT + "\na 2 9 1", "2 arcs are announced, but 3 follow"),
        (TEXT.replace("n 9", "n ٩"), 'line 4: "٩" is not an id or a count'),
        (TEXT.replace("n 9", "n -9"), 'line 4: "-9" is not an id or a count'),
        (TEXT.replace("n 9", f"n {10**18}"), f'line 4: "{10**18}" is not an id or a count'),
        (TEXT.replace("inf", "-1"), 'line 10: "-1" is not a capacity'),
        (
            gzip.compress(DATA, mtime=0)[:-9],
            "Compressed file ended before the end-of-stream marker was reached",
        ),
    ],
    ids=range(14),
)
def test_a_broken_input_is_no_verdict(against, tmp_path, data, cause):
    with pytest.raises(UnreadableProblemError) as caught:
        against(data)
    assert str(caught.value) == f"{tmp_path / 'input'}: {cause}"


def test_limits_of_the_input(against, monkeypatch):
    assert dimacs.read_id("9" * 18) == 10**18 - 1
    monkeypatch.setattr(dimacs, "MAX_DIGITS", 9)
    assert dimacs.plain_capacity("1e-9") == "1/1000000000"
    with pytest.raises(LimitError, match=r"^a number has more than 9 digits$"):
        dimacs.plain_capacity("1e10")


def test_exponents_cannot_make_a_small_input_large(against, monkeypatch):
    many = "p max 9 1000\n" + "a 2 5 1e9999\n" * 1000
    refusal = "undecided: the input's exponents stand for more than 1,048,576 digits"
    assert outcome(against(many)) == refusal
    monkeypatch.setattr(dimacs, "FREE_DIGITS", 10)
    with pytest.raises(LimitError):
        dimacs_input(b"p max 2 1\na 1 2 1e1210", "name", [1], [2])
    assert dimacs_input(b"p max 2 1\na 1 2 1e1209", "name", [1], [2])


@pytest.mark.skipif(not os.path.isdir("/dev/fd"), reason="a pipe has no name here")
@pytest.mark.parametrize(("text", "valid"), [(TEXT, True), (TEXT.replace("1.50", "1"), False)])
def test_a_pipe_is_read_once(text, valid):
    reader, writer = os.pipe()
    with open(reader, "rb"):
        with open(writer, "wb") as pipe:
            pipe.write(text.encode())
        assert bool(judge(RECORDS, against=f"/dev/fd/{reader}")) == valid


@pytest.mark.parametrize(
    ("dropped", "borrowed"),
    [
        ([], {}),
        (["n 2 s"], {"source": [2]}),
        (["n 9 t"], {"sink": [9]}),
        (["n 2 s", "n 9 t"], {"source": [2], "sink": [9]}),
    ],
)
def test_only_a_terminal_that_the_file_does_not_name_is_borrowed(against, dropped, borrowed):
    verdict = against("\n".join(line for line in TEXT.splitlines() if line not in dropped))
    assert (verdict.verdict, verdict.reader, verdict.borrowed) == ("valid", "checker", borrowed)
    assert verdict.message.split("; ")[1:] == [
        f"the input names no {end}, so it is the certificate's: {node}"
        for end, (node,) in borrowed.items()
    ]


def test_a_named_source_is_not_replaced_along_with_a_missing_sink(against):
    verdict = against(TEXT.replace("n 9 t", "").replace("n 2 s", "n 5 s"))
    assert (verdict.rule, verdict.numbers) == ("same-problem", ("2", "5"))


@pytest.mark.parametrize("sources", [[], [0], [3], ["1"], [1, 2]])
def test_a_borrowed_terminal_is_one_node_of_the_file(sources):
    assert dimacs_input(b"p max 2 0", "name", [1], [2]).problem.nodes == {"label": [1, 2]}
    with pytest.raises(UnreadableProblemError, match=r"^name: no source is named, and the"):
        dimacs_input(b"p max 2 0", "name", sources, [2])


@pytest.mark.parametrize(("count", "rest"), [(6, ""), (8, " and 2 more")])
def test_a_reader_is_offered_the_certificates_terminals(count, rest):
    labels = list(range(count + 2))
    roles = ["inner", *["source"] * count, "sink"]
    records = certificate(
        record("problem", kind="general-flow"),
        record("nodes", label=labels, capacity=["inf"] * len(labels), role=roles),
        *optimal(0, [0] * (count + 1), [*labels[1:-1], len(labels)]),
    )

    def read(sources, sinks):
        assert (sources, sinks) == (labels[1:-1], labels[-1:])
        return statement(records)._replace(borrowed=("source",))

    verdict = judge(records, against=read)
    assert (verdict.verdict, verdict.borrowed) == ("valid", {"source": labels[1:-1]})
    assert verdict.message.endswith(f"certificate's: 1, 2, 3, 4, 5, 6{rest}")


def test_capacities_are_read_exactly():
    spelt = "007 0 100 +Inf INFINITY 6/04 .5 5. +2.5e-1 1E3 0.0"
    assert (
        " ".join(map(dimacs.plain_capacity, spelt.split()))
        == "7 0 100 inf inf 3/2 1/2 5 1/4 1000 0"
    )
    for text in ("1/0", ".", "e5", "1_0", "٣", "nan", "1,5"):
        with pytest.raises(ValueError, match="is not a capacity"):
            dimacs.plain_capacity(text)


def statement(records):
    kinds = ("problem", "nodes", "arcs", "changes")
    text = encoded(entry for entry in records if entry["record"] in kinds).decode()
    return stated_input(text.splitlines())


@pytest.mark.parametrize(
    ("kind", "fields", "expected"),
    [
        ("problem", {"horizon": 4}, "line 2: the horizon is 3 in the certificate, but 4"),
        ("nodes", {"label": ["a", 1, "c"]}, 'line 3: the label of node "b" is "b" in the certificate, but 1'),
        ("problem", {"source": 3}, 'line 2: the source is "a" in the certificate, but no node'),
        ("nodes", {"through": [True, False, True]}, 'line 3: the through of node "b" is True in the certificate, but False'),
        ("changes", {"period": [1, 3]}, 'line 5: the period of a change to the arc "b" -> "c" is 2 in the certificate, but 3'),
    ],
)  # fmt: skip
def test_expected_lines(kind, fields, expected):
    records = example("over-time-answer")
    assert judge(records, against=statement(row_by_row(records)))
    verdict = judge(records, against=statement(edited(records, kind, **fields)))
    assert outcome(verdict) == f"same-problem, {expected} in the input"


def test_a_change_is_named_after_its_arc():
    records = edited(example("over-time-answer"), "changes", arc=[0, 3])
    verdict = judge(records, against=statement(edited(records, "changes", period=[1, 3])))
    assert verdict.message.startswith('the period of a change to the arc "c" -> "b" is 2')


def test_another_kind_of_problem():
    verdict = judge(example("closure-answer"), against=statement(RECORDS))
    expected = "the kind of problem is closure in the certificate, but max-flow in the input"
    assert outcome(verdict) == f"same-problem, line 2: {expected}"
