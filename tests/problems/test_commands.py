import csv
import json
from fractions import Fraction
from pathlib import Path

import pytest

from exactflow import check

CLOSURE = ["closure", "projects.csv", "requirements.csv"]
MATCHING = ["matching", "skills.csv", "hours.csv"]
OVER_TIME = ["over-time", "streets.csv", "--source", "stadium", "--sink", "station"]
OVER_TIME += ["--horizon", "4", "--changes", "roadworks.csv"]
GENERAL = ["solve", "mains.csv", "--undirected", "--node-capacities", "pumps.csv"]
GENERAL += ["--source", "lake", "--source", "well", "--sink", "old town", "--sink", "harbour"]


def saved(run, *words):
    """The JSON and the CSV of an answer whose certificate is valid."""
    answer = json.loads(run(*words, "--json", "--solution", "out.csv", "--certificate", "c.jsonl"))
    assert check("c.jsonl").verdict == "valid"
    with open("out.csv", newline="", encoding="utf-8") as file:
        return answer, list(csv.DictReader(file))


def test_closure(run):
    answer, rows = saved(run, *CLOSURE)
    assert (answer["value"], answer["certified"]) == ("241/4", True)
    assert answer["selected"] == ["online shop", "mobile app", "warehouse", "payments"]
    assert [row["node"] for row in rows if row["selected"] == "true"] == answer["selected"]
    assert len(rows) == 6


def test_cut_only_is_marked_and_writes_no_certificate(run):
    text = run(*CLOSURE, "--cut-only")
    assert "UNCERTIFIED" in text
    assert "accepted" not in text
    answer = json.loads(run(*CLOSURE, "--cut-only", "--json"))
    assert (answer["value"], answer["certified"]) == ("241/4", False)
    assert "--certificate" in run(*CLOSURE, "--cut-only", "--certificate", "c.jsonl", status=2)
    assert not Path("c.jsonl").exists()


def test_the_public_pit(run, shared):
    pit = ["closure", *(shared / "data" / "pit" / f"sim2d76.{end}" for end in ("upit", "prec"))]
    answer, _ = saved(run, *pit)
    assert (answer["value"], len(answer["selected"])) == ("295932", 945)
    assert json.loads(run(*pit, "--json", "--cut-only"))["selected"] == answer["selected"]


def test_matching(run):
    answer, rows = saved(run, *MATCHING)
    assert (answer["status"], answer["value"]) == ("optimal", "47/2")
    assert answer["cover"] == {"left": ["Ana", "Dev"], "right": ["front desk"]}
    for listed in (answer["amounts"], rows):
        assert sum(Fraction(edge["amount"]) for edge in listed) == Fraction(47, 2)
    assert all("true" in (row["left_in_cover"], row["right_in_cover"]) for row in rows)
    assert "Maximum matching: 3\n" in run(*MATCHING[:2])


def test_over_time(run):
    answer, rows = saved(run, *OVER_TIME)
    assert (answer["status"], answer["value"]) == ("optimal", "70")
    assert [{key: str(cell) for key, cell in row.items()} for row in answer["schedule"]] == rows
    assert sum(int(row["amount"]) for row in rows if row["to"] == "station") == 70
    waits = [(row["period"], row["from"], row["amount"]) for row in rows if row["action"] == "wait"]
    assert waits == [("1", "square", "10"), ("2", "square", "20")]


def test_a_horizon_too_long(run):
    assert "limit of 10,000,000" in run(*OVER_TIME, "--horizon", 10**12, status=2)


def test_general_flow(run):
    answer, rows = saved(run, *GENERAL)
    assert (answer["status"], answer["value"]) == ("optimal", "55/4")
    assert answer["source_side"] == ["lake", "north pump", "well"]
    assert answer["cut_nodes"] == ["north pump"]
    assert answer["cut_arcs"] == [["lake", "south pump"], ["well", "south pump"]]
    cut = [row for row in rows if row["in_cut"] == "true"]
    assert [row["flow"] for row in cut] == [row["capacity"] for row in cut] == ["3.5", "4", "6.25"]


@pytest.mark.parametrize(
    ("words", "table", "evidence"),
    [
        (["matching", "--default-capacity", "inf"], "left,right\na,b\n", "a - b: inf"),
        (
            ["over-time", "--source", "a", "--sink", "c", "--horizon", 5],
            "from,to,capacity,transit\nb,c,inf,2\na,b,inf,1\n",
            "Infinite path: a, b, c",
        ),
        (
            ["solve", "--source", "a", "--sink", "c", "--undirected"],
            "from,to,capacity\nc,b,inf\na,b,inf\n",
            "Infinite path: a, b, c",
        ),
    ],
)
def test_unbounded(run, words, table, evidence):
    Path("in.csv").write_text(table)
    answer, _ = saved(run, *words, "in.csv")
    assert (answer["status"], answer["value"]) == ("unbounded", "inf")
    text = run(*words, "in.csv")
    assert text.splitlines()[0].endswith(": unbounded")
    assert evidence in text


def test_labels_stay_text(run):
    Path("values.csv").write_text("node,value\n=1+1,2\na\x1b[2Jb,3\n")
    Path("needs.csv").write_text("node,requires\n=1+1,a\x1b[2Jb\n")
    assert "=1+1, a\\x1b[2Jb" in run("closure", "values.csv", "needs.csv", "--solution", "out.csv")
    assert Path("out.csv").read_text().splitlines()[1] == "'=1+1,2,true"


@pytest.mark.parametrize(
    "words", [CLOSURE, MATCHING, OVER_TIME, GENERAL], ids=lambda words: words[0]
)
def test_no_input_is_overwritten(run, words):
    for name in (word for word in words if word.endswith(".csv")):
        before = Path(name).read_bytes()
        run(*words, "--solution", name, status=2)
        assert Path(name).read_bytes() == before
