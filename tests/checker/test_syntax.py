"""The parser: what it lets through, and what it says of the rest."""

# ruff: noqa: E501  (a table row holds a whole message)

import gzip
import io

import pytest

from exactflow_check import check
from exactflow_check.syntax import lines
from tests.checker.support import (
    REJECTED,
    SMALL,
    certificate,
    edited,
    encoded,
    example,
    judge,
    max_flow,
    optimal,
    outcome,
    read,
    record,
    row_by_row,
    tidied,
)

TEXT = encoded(SMALL)
VALID = "valid: the maximum flow is 2"
NOT_JSON = "the line is not JSON in UTF-8"
NO_RECORD = "the line is not an object that names its kind of record"
DAMAGED = "the compressed data is damaged or cut short"
PACKED = gzip.compress(TEXT, mtime=0)


@pytest.mark.parametrize(
    "data",
    [TEXT, TEXT.rstrip(), TEXT.replace(b"\n", b"\r\n"), PACKED, encoded(row_by_row(SMALL))],
    ids=["plain", "no last newline", "crlf", "gzip", "row by row"],
)
def test_layout_does_not_matter(data):
    assert outcome(judge(data)) == VALID


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\n \t\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_a_certificate_that_was_saved_again_is_the_same(encoding, newline, pack):
    text = TEXT.decode().replace('"a"', '"é🚰"')
    saved = ("\ufeff\n" + text).replace("\n", newline).encode(encoding)
    assert judge(pack(saved)) == judge(text.encode())


@pytest.mark.parametrize("name", ["flow-capacity", "index-range", "end-count", "safe-enough"])
def test_blank_lines_count_in_the_place_of_a_fault(name):
    records = read(REJECTED / f"{name}.jsonl")
    text = encoded(records if name == "end-count" else row_by_row(records))
    assert judge(text.replace(b"\n", b"\n\n")).line == 2 * judge(text).line - 1


@pytest.mark.parametrize("name", ["gap-arc-trace", "over-time-answer", "max-flow-unbounded"])
def test_a_misspelt_record_is_a_fault_of_format(name):
    records = example(name)
    for line, entry in enumerate(records):
        for kind in (entry["record"].upper(), "problem" if line != 1 else "flows"):
            verdict = judge([*records[:line], entry | {"record": kind}, *records[line + 1 :]])
            assert (verdict.rule, verdict.line) == ("record-order", line + 1)
            assert verdict.message.startswith(f'"{kind}" ')
        assert judge(records[:line]).rule == "record-order"


def test_the_words_for_a_record_that_ends_a_table_early():
    misspelt = outcome(judge(TEXT.replace(b'"flow"', b'"flows"')))
    assert misspelt == 'record-order, line 6: "flows" cannot come here'
    assert judge(SMALL[:5]).message == "the end of the file cannot come here"


BYTES = {
    "empty": (b"", "record-order, line 1: the file is empty"),
    "no end": (
        encoded(SMALL[:-1]),
        'record-order, line 8: the end of the file comes in place of "end"',
    ),
    "cut short": (TEXT[:-3], "json-line, line 8: the line is cut short"),
    "words": (b"hello", f"json-line, line 1: {NOT_JSON}"),
    "bzip2": (
        b"BZh91AY",
        "json-line, line 1: the line is compressed, and not with gzip; unpack the file",
    ),
    "dimacs": (
        b"p max 2 1",
        "json-line, line 1: the line is from a DIMACS file, not from a certificate",
    ),
    "xz": (
        b"\xfd7zXZ\0",
        "json-line, line 1: the line is compressed, and not with gzip; unpack the file",
    ),
    "only blank lines": (b"\n \n", "record-order, line 3: the file is empty"),
    "a lone letter": (TEXT + b"X\n", f"json-line, line 9: {NOT_JSON}"),
    "form feed": (TEXT + b"\f\n", f"json-line, line 9: {NOT_JSON}"),
    "half a character": (
        TEXT.decode().encode("utf-16") + b"\n",
        "json-line, line 9: the text is not in the encoding that its first bytes name",
    ),
    "half a pair": (
        TEXT.decode().replace('"a"', '"\ud800"').encode("utf-16", "surrogatepass"),
        f"json-line, line 3: {NOT_JSON}",
    ),
    "latin-1": (TEXT.replace(b'"a"', b'"\xe4"'), f"json-line, line 3: {NOT_JSON}"),
    "array": (b"[]", f"json-line, line 1: {NO_RECORD}"),
    "no kind": (b"{}", f"json-line, line 1: {NO_RECORD}"),
    "null kind": (TEXT + b'{"record":null}', f"json-line, line 9: {NO_RECORD}"),
    "nan": (b'{"record":NaN}', 'json-line, line 1: the JSON number "NaN" is not an integer'),
    "float": (b'{"record":1.0}', 'json-line, line 1: the JSON number "1.0" is not an integer'),
    "gzip cut short": (PACKED[:-9], f"json-line, line 9: {DAMAGED}"),
    "gzip checksum": (PACKED[:-8] + bytes(8), f"json-line, line 9: {DAMAGED}"),
    "gzip garbage": (PACKED[:10] + b"\xff" * 9, f"json-line, line 1: {DAMAGED}"),
    "twice": (TEXT * 2, 'record-order, line 9: "header" comes in place of the end of the file'),
}


@pytest.mark.parametrize(("data", "expected"), BYTES.values(), ids=BYTES)
def test_json_line(data, expected):
    assert outcome(judge(data)) == expected


TYPE = "record-fields, line"
FIELDS = [
    ("header", {"note": 1}, f'{TYPE} 1: the field "note" does not belong here'),
    ("header", {"format": "x"}, f'{TYPE} 1: format "x" is not "exactflow-certificate"'),
    ("header", {"level": "all"}, f'{TYPE} 1: level "all" is not "answer" or "trace"'),
    ("header", {"version": True}, f"{TYPE} 1: version True is not an integer"),
    ("header", {"inputs": "ab"}, f'{TYPE} 1: inputs "ab" is not an array'),
    ("header", {"inputs": [7]}, "header-fields, line 1: the input 7 is not a SHA-256"),
    ("header", {"inputs": ["ab"]}, 'header-fields, line 1: the input "ab" is not a SHA-256'),
    (
        "problem",
        {"kind": []},
        f'{TYPE} 2: kind [] is not "max-flow" or "general-flow" or "closure" or "matching" or "over-time" or "limited-matching" or "supply-flow" or "bounded-flow" or "nested-closure"',
    ),
    ("problem", {"source": -1}, "index-range, line 2: source -1 is negative"),
    ("nodes", {"label": ["s", None]}, f"{TYPE} 3: label None is not a string or an integer"),
    ("nodes", {"label": "sabt"}, f'{TYPE} 3: the column "label" is not an array with rows'),
    ("arcs", {"head": [1, 2, 1]}, f'{TYPE} 4: the column "head" has 3 rows, not 4'),
    ("arcs", {"head": [1, 2, 4, 3]}, "index-range, line 4: head 4 is not below 4"),
    ("arcs", {"tail": [0, 1, 2, -2]}, "index-range, line 4: tail -2 is negative"),
    ("arcs", {"cost": [1]}, f'{TYPE} 4: the field "cost" does not belong here'),
    ("answer", {"value": 2}, f"{TYPE} 5: value 2 is not a number in a string"),
    ("answer", {"value": "inf"}, 'number-form, line 5: value "inf" must be finite'),
    ("answer", {"cut": "any"}, f'{TYPE} 5: cut "any" is not "smallest" or "largest"'),
    ("answer", {"status": "done"}, f'{TYPE} 5: status "done" is not "optimal" or "unbounded"'),
    ("cut", {"node": [0, 2, 1]}, "index-order, line 7: node 1 comes after 2"),
    ("cut", {"node": [0, 1, 4]}, "index-range, line 7: node 4 is not below 4"),
]


@pytest.mark.parametrize(("kind", "fields", "expected"), FIELDS, ids=range(len(FIELDS)))
def test_record_fields(kind, fields, expected):
    records = [entry | fields if entry["record"] == kind else entry for entry in SMALL]
    assert outcome(judge(records)) == expected


def test_fields_are_not_optional_and_tables_are_not_empty():
    missing = judge(TEXT.replace(b',"cut":"smallest"', b""))
    assert outcome(missing) == f'{TYPE} 5: the field "cut" is missing'
    empty = judge([*SMALL[:-1], record("chosen", node=[]), record("end", records=8)])
    assert outcome(empty) == f'{TYPE} 8: the column "node" is not an array with rows'


def test_a_digest_is_in_lower_case():
    assert judge(edited(SMALL, "header", inputs=["a0" * 32, "9f" * 32]))
    assert judge(edited(SMALL, "header", inputs=["a0" * 32, "9F" * 32])).rule == "header-fields"


@pytest.mark.parametrize(
    ("name", "kind", "fields", "expected"),
    [
        ("max-flow", "flow", {"amount": ["1", "1", 1, "1"]}, "record-fields, line 19"),
        ("max-flow", "flow", {"amount": ["1", "1", "inf", "1"]}, "number-form, line 19"),
        ("max-flow", "flow", {"amount": ["1", "1", "x", "1"]}, "number-form, line 19"),
        ("max-flow", "cut", {"node": [0, -1, 2]}, "index-range, line 27"),
        ("max-flow", "cut", {"node": [0, 9, 10]}, "index-range, line 28"),
        ("max-flow", "cut", {"node": [0, 1, 1]}, "index-order, line 28"),
        ("general-flow", "nodes", {"role": ["sink", "x", *["sink"] * 4]}, "record-fields, line 4"),
        ("closure", "chosen", {"node": [0, 3, 2, 5]}, "index-order, line 34"),
        ("closure", "chosen", {"node": [0, 2, 3, 6]}, "index-range, line 35"),
    ],
)
def test_the_line_of_a_row(name, kind, fields, expected):
    records = row_by_row(edited(example(f"{name}-answer"), kind, **fields))
    assert outcome(judge(records)).split(":")[0] == expected


INCREASING = ["essential", "cover", "essential-flow", "cover-flow", "flows", "safe"]


@pytest.mark.parametrize("kind", INCREASING)
def test_index_order_holds_across_lines(kind):
    records = example("many-merges-trace")
    line = next(line for line, entry in enumerate(records) if entry["record"] == kind)
    assert judge(tidied([*records[: line + 1], *records[line:]])).rule == "index-order"


INDICES = [(kind, "pair") for kind in ("essential", "essential-flow", "flows")]
INDICES += [(kind, "entry") for kind in ("cover", "cover-flow", "extensions")]
INDICES += [
    ("base-witnesses", "arc"),
    ("safe", "arc"),
    *(("merges", n) for n in ("root", "into", "arc")),
]


@pytest.mark.parametrize(("kind", "column"), INDICES)
def test_index_range_ends_with_what_exists(kind, column):
    records = example("many-merges-trace")
    until = [entry["record"] for entry in records].index(kind)

    def rows(*kinds):
        return sum(len(list(r.values())[1]) for r in records[:until] if r["record"] in kinds)

    form = next(entry for entry in records if entry["record"] == "normal-form")
    merged = judge(records).counts["shortcuts"] if kind == "safe" else 0
    pairs = form["pairs"] + rows("extensions")
    limits = {"pair": pairs, "arc": 2 * pairs, "entry": rows("base-witnesses", "derived-witnesses")}
    limit = limits.get(column, form["nodes"])
    verdict = judge(edited(records, kind, **{column: [*records[until][column][:-1], 9999]}))
    assert verdict.rule == "index-range"
    assert limit <= int(verdict.message.split()[-1]) <= limit + 2 * merged


FORMS = ["", " 2", "2 ", "2\n", "+2", "02", "-0", "2.0", "2e0", "2/1", "4/2", "2/0", "0/3", "1/-2"]
FORMS += [
    "1/02",
    "1_0",
    "٢",
    "0x2",
    "2,2",
    "null",
    "\ud800",
    "nan",
    "-inf",
    "Inf",
    "infinf",
    "--2",
    "1" * 700 + "x",
]


@pytest.mark.parametrize("text", FORMS, ids=range(len(FORMS)))
def test_number_form(text):
    verdict = judge(edited(SMALL, "arcs", capacity=["3", "5", text, "2"]))
    assert (verdict.verdict, verdict.rule, verdict.line) == ("rejected", "number-form", 4)
    assert judge(edited(SMALL, "answer", value=text)).rule == "number-form"


def test_labels_are_safe_on_a_terminal():
    labels = ["\x1b[2J{0}\u202e\ud800é", "t"]
    verdict = judge(certificate(*max_flow(labels, (*labels, 1)), *optimal(2, [2], [0])))
    assert verdict.message.startswith(r'the arc "\x1b[2J{0}\u202e\ud800é" -> "t" carries 2,')


def test_line_limit(monkeypatch):
    longest = max(map(len, TEXT.splitlines(keepends=True)))
    monkeypatch.setattr(lines, "MAX_LINE", longest)
    assert judge(TEXT)
    monkeypatch.setattr(lines, "MAX_LINE", longest - 1)
    assert outcome(judge(TEXT)) == f"undecided: a line is longer than {longest - 1} characters"


def test_an_endless_line_is_not_read_to_its_end(monkeypatch):
    monkeypatch.setattr(lines, "MAX_LINE", 100)
    stream = io.BytesIO(b" " * 2**20)
    assert check(stream).verdict == "undecided"
    assert stream.tell() == 2**16


def test_size_limit(monkeypatch):
    size = 128 * len(SMALL)  # Each line is shorter than that.
    monkeypatch.setattr(lines, "MAX_TEXT", size)
    assert judge(TEXT)
    monkeypatch.setattr(lines, "MAX_TEXT", size - 1)
    verdict = judge(TEXT)
    assert outcome(verdict) == f"undecided: the file expands to more than {size - 1:,} characters"
    assert (verdict.level, verdict.value, bool(verdict)) == ("answer", None, False)


def test_expansion_limit(monkeypatch):
    padded = TEXT.replace(b"\n", b" " * 20_000 + b"\n")
    packed = gzip.compress(padded)
    monkeypatch.setattr(lines, "FREE_TEXT", len(padded) - lines.MAX_EXPANSION * len(packed))
    assert judge(packed)
    monkeypatch.setattr(lines, "FREE_TEXT", lines.FREE_TEXT - 1)
    assert judge(packed).verdict == "undecided"
    monkeypatch.setattr(lines, "FREE_TEXT", 0)
    monkeypatch.setattr(lines, "MAX_EXPANSION", 1)
    assert judge(padded)


def test_nesting_limit():
    assert outcome(judge(b"[" * 100_000)) == "undecided: a line is nested too deeply to read"


def test_exhausted_memory_is_undecided():
    class Exhausted(io.BytesIO):
        def read(self, size):
            raise MemoryError

    assert outcome(check(Exhausted())) == "undecided: the check ran out of memory"


def test_an_undecided_or_rejected_header_claims_nothing():
    for data in (b"", b"[" * 100_000):
        assert (judge(data).level, judge(data).value) == (None, None)


def test_groups_has_a_row_for_each_node():
    verdict = judge(edited(example("max-flow-trace"), "groups", group=[0, 2, 1]))
    assert outcome(verdict) == "row-count, line 9: `groups` has 3 rows, not 4"


@pytest.mark.parametrize("source", [None, TEXT, io.StringIO()], ids=type)
def test_only_a_path_or_a_binary_stream_will_do(source):
    with pytest.raises(
        TypeError, match=f"^expected a path or a binary stream, not {type(source).__name__}$"
    ):
        check(source)


def test_level():
    trace = example("max-flow-trace")
    assert all(
        [judge(trace, level="trace"), judge(trace, level="answer"), judge(SMALL, level="answer")]
    )
    assert judge(trace, level="trace").applied["level-demanded"] == 1
    assert judge(edited(trace, "header", level="answer")).rule == "record-order"
    assert judge(edited(SMALL, "header", level="trace")).rule == "record-order"
    assert (
        judge(edited(example("max-flow-unbounded"), "header", level="trace")).rule
        == "record-fields"
    )
    with pytest.raises(ValueError, match=r'^the level must be "answer" or "trace", not "Trace"$'):
        judge(trace, level="Trace")
