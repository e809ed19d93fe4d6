"""Every reader gives the clean file's problem for a file as people save it."""

import bz2
import codecs
import gzip
import hashlib
import io
import random
import re
import sys

import pytest

from exactflow.formats.reading import read_closure, read_flow_problem, read_matching, read_over_time
from exactflow.formats.text.decoding import read_text
from exactflow.model.errors import InputError
from tests.formats.support import EXAMPLES, assert_refused, between, plain, read, refusal, saved

TABLES = {
    "values.csv": "node,value\nBrücke,1250.5\nTunnel,-300.25\n",
    "requires.csv": "node,requires\nBrücke,Tunnel\n",
    "edges.csv": "left,right\nZoë,Kasse\nAnna,Kasse\n",
    "limits.csv": "node,capacity\nZoë,1.5\nAnna,1200\nKasse,0.25\n",
    "matrix.csv": ",s,Zürich,t\ns,0,12.5,1\nZürich,2,0,3.25\nt,0,0,0\n",
    "market.mtx": "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 12.5\n2 3 3.25\n",
    "timed.csv": "from,to,capacity,transit\ns,Zürich,12.5,2\nZürich,t,3.25,1\n",
}
READERS = {
    "pipes.max": lambda file, _: read_flow_problem(file),
    "rail.csv": lambda file, _: read_flow_problem(file, between("Basel", "Zürich")),
    "town.tntp": lambda file, _: read_over_time(file, between("1", "2", horizon=5, period="0.5")),
    "backbone.graphml": lambda file, _: read_flow_problem(
        file, between("Oslo", "Malmö", capacity_column="gbps")
    ),
    "quarry.upit": lambda file, _: read_closure(file, EXAMPLES / "quarry.prec"),
    "quarry.prec": lambda file, _: read_closure(EXAMPLES / "quarry.upit", file),
    "values.csv": lambda file, other: read_closure(file, other("requires.csv")),
    "requires.csv": lambda file, other: read_closure(other("values.csv"), file),
    "edges.csv": lambda file, other: read_matching(file, other("limits.csv")),
    "limits.csv": lambda file, other: read_matching(other("edges.csv"), file),
    "matrix.csv": lambda file, _: read_flow_problem(file, between()),
    "market.mtx": lambda file, _: read_flow_problem(file, between("1", "3")),
    "timed.csv": lambda file, _: read_over_time(file, between(horizon=5)),
}


def with_decimal_commas(text):
    if text.startswith("<?xml"):
        return re.sub(r">(\d+)\.(\d+)<", r">\1,\2<", text)
    return re.sub(r"(\d)\.(\d)", r"\1,\2", text.replace(",", ";"))


def in_other_case(text):
    if text.startswith("<?xml"):
        return text.replace("gbps", "GBPS").replace("undirected", "Undirected")
    header, rest = text.split("\n", 1)
    return header.upper() + "\n" + rest if re.fullmatch(r"[\w,]+", header) else text.swapcase()


VARIANTS = {
    "mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-le": lambda text: text.encode("utf-16-le"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "dos end mark": lambda text: text + "\x1a",
    "blank rows": lambda text: "\n" + text.replace("\n", "\n \n\n"),
    "title": lambda text: "A network from north to south, with capacity in 2024\n\n" + text,
    "case": in_other_case,
    "padding": lambda text: text.replace(",", " , ").replace("\n", "  \n  "),
    "decimal commas": with_decimal_commas,
    "tabs": lambda text: text.replace(",", "\t"),
    "gzip": lambda text: gzip.compress(text.encode(), mtime=0),
    "bzip2 of utf-16": lambda text: bz2.compress(text.encode("utf-16")),
}


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("sample", READERS)
def test_a_variant_states_the_same_problem(tmp_path, sample, variant):
    def other(name):
        return saved(tmp_path, TABLES[name], name)

    clean = TABLES.get(sample) or (EXAMPLES / sample).read_text("utf-8")
    expected = plain(READERS[sample](saved(tmp_path, clean), other))
    changed = saved(tmp_path, VARIANTS[variant](clean), "changed.dat")
    assert plain(READERS[sample](changed, other)) == expected


@pytest.mark.parametrize("sample", READERS)
def test_a_damaged_file_is_read_or_refused_by_name(tmp_path, sample):
    def other(name):
        return saved(tmp_path, TABLES[name], name)

    clean = (TABLES.get(sample) or (EXAMPLES / sample).read_text("utf-8")).encode()
    pieces = [
        b"",
        b"\xff",
        b"\xc2\xa0",
        b"inf",
        b"9" * 20,
        *(bytes([b]) for b in b'\n\t ,;"<>~%#-.e/0'),
    ]
    chance = random.Random(sample)
    files = []
    for _ in range(100):
        damaged = bytearray(clean)
        for _ in range(chance.randint(1, 3)):
            start = chance.randrange(len(damaged) + 1)
            damaged[start : start + chance.choice([0, 1, 4, 30])] = chance.choice(pieces)
        try:
            READERS[sample](saved(tmp_path, bytes(damaged)), other)
        except InputError as error:
            files.append(error.file)
    assert files
    assert all(files)


def test_standard_input_is_read_and_hashed_as_stored(monkeypatch):
    stored = gzip.compress((EXAMPLES / "pipes.max").read_bytes())
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stored)))
    problem = read_flow_problem("-")
    assert plain(problem) == plain(read_flow_problem(EXAMPLES / "pipes.max"))
    assert problem.inputs == (hashlib.sha256(stored).hexdigest(),)


@pytest.mark.parametrize(
    ("content", "line", "phrase"),
    [
        (gzip.compress(b"p max 2 0\n" * 99, mtime=0)[:-9], None, "cut short"),
        (bz2.compress(b"p max 2 0\n")[:-9], None, "cut short"),
        (b"PK\x03\x04....", None, "save it as CSV"),
        (b"p max 2 0\n" * 9 + b"\0", 10, "zero byte"),
        ("a\nb\nc".encode("utf-16")[:-1], 3, "not valid utf-16"),
    ],
)
def test_what_is_not_text_is_refused(tmp_path, content, line, phrase):
    assert_refused(refusal(read_text, saved(tmp_path, content)), line, phrase)


@pytest.mark.parametrize("name", ["klingon", "hex"])
def test_an_unknown_encoding_is_refused(tmp_path, name):
    assert_refused(refusal(read_text, saved(tmp_path, "x"), encoding=name), None, "text encoding")


@pytest.mark.parametrize(
    ("label", "code"), [("Łódź", "cp1250"), ("Москва", "cp1251"), ("東京", "cp932")]
)
def test_a_code_page_that_garbles_a_label_must_be_named(tmp_path, label, code):
    content = f"from,to,capacity\ns,t,1\ns,{label},2\n".encode(code)
    assert_refused(refusal(read, tmp_path, content), 3, "--encoding")
    assert read(tmp_path, content, encoding=code).labels == ["s", "t", label]


def test_two_encodings_in_one_file_do_not_split_a_node(tmp_path):
    content = "from,to,capacity\ns,Übach,2\n".encode("cp1252") + "Übach,t,2\n".encode()
    assert_refused(refusal(read, tmp_path, content), 3, "--encoding")


def test_an_assumed_code_page_is_noted_only_where_it_matters(tmp_path, caplog):
    read(tmp_path, "from,to,capacity,note\ns,t,1,Москва\n".encode("cp1251"))
    assert "--encoding" not in caplog.text
    read(tmp_path, "from,to,capacity\ns,t,1\ns,Zürich,1\n".encode("cp1252"))
    assert "line 3" in caplog.text
    assert "'Zürich'" in caplog.text
    assert "--encoding" in caplog.text
