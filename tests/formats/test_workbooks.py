import io
import zipfile
from fractions import Fraction
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from exactflow.cli import main
from exactflow.formats.reading import ReadOptions, read_closure, read_network
from exactflow.formats.tables import workbook
from tests.formats.support import arcs, assert_refused, read, refusal, saved

HEADER = ["from", "to", "capacity"]
ARC = [HEADER, ["s", "t", 5]]


def book(**sheets):
    """Each sheet is a list of rows, or a dictionary of cells."""
    made = openpyxl.Workbook()
    made.remove(made.active)
    for name, content in sheets.items():
        sheet = made.create_sheet(name)
        if isinstance(content, dict):
            for cell, value in content.items():
                sheet[cell] = value
        else:
            for row in content:
                sheet.append(row)
    made.save(stream := io.BytesIO())
    return stream.getvalue()


def with_part(data, name, change):
    with zipfile.ZipFile(io.BytesIO(data)) as old:
        parts = {part: old.read(part) for part in old.namelist()}
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for part, content in (parts | {name: change(parts.get(name))}).items():
            new.writestr(part, content)
    return stream.getvalue()


@pytest.mark.parametrize("engine", ["openpyxl", "odf"])
def test_a_number_is_the_decimal_that_its_cell_holds(tmp_path, engine):
    rows = [["s", 7, 0.1], [7, 'a "b"', 1.234], ['a "b"', "t", "1.234"], ["s", "t", 1e22]]
    frame = pd.DataFrame(rows, columns=HEADER)
    frame.to_excel(stream := io.BytesIO(), engine=engine, startrow=3, startcol=2)
    assert arcs(read(tmp_path, stream.getvalue(), decimal="comma")) == [
        ("s", "7", Fraction(1, 10)),
        ("7", 'a "b"', Fraction(1234, 1000)),
        ('a "b"', "t", 1234),
        ("s", "t", 10**22),
    ]


@pytest.mark.parametrize("sheet", [None, "links", 2])
def test_the_sheet_is_named_or_is_the_only_one_that_fits(tmp_path, caplog, sheet):
    path = saved(tmp_path, book(About=[["From the survey"]], Links=ARC))
    assert read_network(path, source="s", sink="t", sheet=sheet).arcs == (("s", "t", 5),)
    assert "read sheet 'Links'; not read: sheet 'About'" in caplog.text


@pytest.mark.parametrize("sheets", [(), ("Blocks", "Slopes")])
def test_one_workbook_holds_both_tables_of_a_closure(tmp_path, sheets):
    slopes, blocks = [["node", "requires"], ["a", "b"]], [["node", "value"], ["a", 3], ["b", -1]]
    path = saved(tmp_path, book(Slopes=slopes, Blocks=blocks))
    problem = read_closure(path, path, ReadOptions(sheets=sheets))
    assert (problem.values.tolist(), problem.heads.tolist()) == ([3, -1], [1])


def test_every_command_takes_a_matrix_in_a_workbook(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("book").write_bytes(book(A=ARC, B=[[None, "s", "t"], ["s", None, 2.5], ["t", 1, 0]]))
    options = ["--source=s", "--sink=t", "--sheet=B"]
    assert main(["solve", "book", *options, "--certificate=proof", "--solution=flow"]) == 0
    assert main(["check", "proof", "--against", "book", *options]) == 0
    assert main(["check", "proof", "--against", "book", "--sheet=A"]) == 1
    assert main(["audit", "book", "flow", *options]) == 0
    assert main(["crosscheck", "book", *options, "--solver=networkx-dinitz"]) == 0


SHEET = "xl/worksheets/sheet1.xml"
FORMULA = book(A=[HEADER, ["s", "t", "=2+3"]])


def test_a_formula_has_the_value_that_was_saved_with_it(tmp_path):
    computed = with_part(FORMULA, SHEET, lambda xml: xml.replace(b"<v />", b"<v>5</v>"))
    assert arcs(read(tmp_path, computed)) == [("s", "t", 5)]


@pytest.mark.parametrize(
    ("content", "options", "line", "phrase"),
    [
        (book(A=ARC, B=ARC), {}, None, "'A', 'B' with --sheet"),
        (book(A=ARC), {"sheets": ("C",)}, None, "no sheet is called 'C'; found 'A'"),
        (book(A=ARC), {"sheets": ("A", "A")}, None, "no workbook is left"),
        (book(A=[]), {}, None, "empty"),
        (book(A=[[], *ARC, ["s", "t", "#N/A"]]), {"empty_capacity": "0"}, 4, "'#N/A'"),
        (FORMULA, {"empty_capacity": "0"}, 2, "UNCOMPUTED"),
        (
            with_part(FORMULA, SHEET, lambda xml: xml.replace(b"<v />", b"<v>0</v>")),
            {},
            2,
            "UNCOMP",
        ),
        (book(A=[HEADER, ["s", "t", 1], ["s", "t", True]]), {}, 3, "'True' is not a number"),
        (book(A={"A1": 1, "XFD1048576": 1}), {}, None, "past its limit"),
        (book(A={"A1": 1, "CV900000": 1}), {}, None, "past its limit"),
        (
            with_part(book(A=ARC), SHEET, lambda xml: xml[:-200] + b"</"),
            {},
            None,
            "could not be read",
        ),
        (b"\xd0\xcf\x11\xe0" + bytes(600), {}, None, "could not be read"),
    ],
    ids=range(12),
)
def test_a_doubtful_workbook_is_refused(tmp_path, content, options, line, phrase):
    assert_refused(refusal(read, tmp_path, content, **options), line, phrase)


def test_an_error_that_libreoffice_saved_is_no_empty_cell(tmp_path):
    pd.DataFrame([["s", "t", "lost"]], columns=HEADER).to_excel(
        stream := io.BytesIO(), engine="odf"
    )

    def as_error(xml):
        xml = xml.replace(b' office:value="lost"', b"").replace(b">lost<", b">#DIV/0!<")
        return xml.replace(b'string-value="lost"', b'string-value="" calcext:value-type="error"')

    content = with_part(stream.getvalue(), "content.xml", as_error)
    assert_refused(refusal(read, tmp_path, content, empty_capacity="0"), 2, "#DIV/0!")


def test_a_workbook_that_unpacks_past_the_limit_is_not_opened(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook.subprocess, "run", None)
    content = with_part(book(A=ARC), "xl/padding.xml", lambda _: bytes(2**26))
    assert_refused(refusal(read, tmp_path, content), None, "unpacks to more than its limit")


def test_the_cells_are_counted_over_all_sheets(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_CELLS", 11)
    assert_refused(refusal(read, tmp_path, book(A=ARC, B=ARC)), None, "limit of 11 cells")
