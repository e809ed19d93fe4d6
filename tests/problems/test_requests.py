"""The commands for lower bounds, supplies, limits on a matching's edges and nested closures."""

import csv
import json
from fractions import Fraction
from pathlib import Path

import pytest

from tests.problems.test_commands import saved
from tests.support import CASES

with open(CASES / "requests" / "expected.tsv", newline="") as file:
    REQUESTS = list(csv.reader(file, delimiter="\t"))[1:]
BOUNDED, INFEASIBLE, SUPPLIES, PAIRS, NESTED = (command.split() for command, _ in REQUESTS)
LOWER = ["--lower-column", "least"]
ENDS = ["--source", "s", "--sink", "t"]


def column(rows, name):
    return [row[name] for row in rows]


@pytest.mark.parametrize(("command", "outcome"), REQUESTS)
def test_each_request_has_its_outcome(run, command, outcome):
    form, wanted = outcome.split()
    answer, _ = saved(run, *command.split())
    assert answer["iterations"] == 1
    assert wanted in run(*command.split())
    assert answer["value"] == wanted if form == "value" else wanted in json.dumps(answer)


@pytest.mark.parametrize("command", [command.split() for command, _ in REQUESTS], ids=" ".join)
def test_a_certificate_is_held_against_its_input_and_shown_to_z3(run, command):
    run(*command, "--certificate", "c.jsonl")
    name, *rest = command
    check = ["check", "c.jsonl", "--problem", name.replace("solve", "flow"), "--against", *rest]
    assert json.loads(run(*check, "--json", "--z3", "--level", "trace"))["verdict"] == "valid"
    text = Path(rest[0]).read_text()
    Path(rest[0]).write_text(text.rstrip("\n") + "1\n")
    assert "same-problem" in run(*check, status=1)


@pytest.mark.parametrize("command", [BOUNDED, INFEASIBLE, SUPPLIES, PAIRS, NESTED], ids=" ".join)
@pytest.mark.parametrize("option", ["--method=scaling", "--cover=tree", "--engine=ortools"])
def test_the_solver_options_change_no_value(run, command, option):
    assert saved(run, *command, option)[0]["value"] == saved(run, *command)[0]["value"]


@pytest.mark.parametrize("command", [BOUNDED, SUPPLIES, PAIRS, NESTED], ids=" ".join)
def test_the_json_and_the_report_say_what_was_not_read(run, command):
    header, *rows = Path(command[1]).read_text().splitlines()
    Path(command[1]).write_text("\n".join([f"{header},colour", *(f"{row},red" for row in rows)]))
    assert "not read: colour" in " ".join(saved(run, *command)[0]["input_notes"])
    kind = command[0].replace("solve", "flow")
    run("report", "c.jsonl", "--output", "page.html", "--problem", kind, "--against", *command[1:])
    assert "not read: colour" in Path("page.html").read_text(encoding="utf-8")


def test_lower_bounds(run):
    answer, rows = saved(run, *BOUNDED)
    assert (answer["can_leave"], answer["must_enter"]) == ("9", "3")
    assert answer["forced_arcs"] == [["b", "a"]]
    assert column(rows, "flow") == ["2", "5", "4", "1", "3"]
    assert column(rows, "lower") == ["0", "0", "0", "0", "3"]
    assert "Less what must flow back (1 arc):\n  b -> a: 3\n" in run(*BOUNDED)


def test_an_infeasible_problem_says_why(run):
    answer, rows = saved(run, *INFEASIBLE)
    assert (answer["status"], answer["value"]) == ("infeasible", None)
    assert (answer["infeasible_set"], answer["must_enter"], answer["can_leave"]) == (
        ["s", "t"],
        "3",
        "2",
    )
    assert [(row["from"], row["crossing"]) for row in rows] == [("a", "enters"), ("s", "leaves")]
    assert "3 must leave the rest (a), but only 2 can get there" in run(*INFEASIBLE)


@pytest.mark.parametrize(
    ("arcs", "options", "status", "evidence"),
    [
        ("t,s,2,4\ns,t,0,0.5", ENDS, "optimal", "Maximum flow: -1.5"),
        ("s,a,1,inf\na,t,0,inf", ENDS, "unbounded", "Infinite path: s, a, t"),
        ("t,s,0,3", [*ENDS, "--undirected"], "optimal", "t -- s: 3"),
        ("s,t,0,3\na,t,0,2\nt,a,1,1", [*ENDS, "--source", "a"], "optimal", "Maximum flow: 4"),
        ("s,a,3,5\na,t,0,5", [*ENDS, "--node-capacities", "n.csv"], "infeasible", "node a: 2"),
        ("s,a,0,5\na,t,3,5", [*ENDS, "--node-capacities", "n.csv"], "infeasible", "on the border"),
        ("s,a,0,5\ns,t,3,5", ["--supplies", "d.csv"], "optimal", "a lacks 1 of 2"),
        ("s,a,2,5\ns,t,3,5", ["--supplies", "d.csv"], "infeasible", "supply of s: 4"),
        ("s,a,3,5\ns,t,0,5", ["--supplies", "d.csv"], "infeasible", "demand of a: 2"),
    ],
)
def test_lower_bounds_combine_with_the_other_options(run, arcs, options, status, evidence):
    Path("in.csv").write_text(f"from,to,least,capacity\n{arcs}\n")
    Path("n.csv").write_text("node,capacity\na,2\n")
    Path("d.csv").write_text("node,supply,demand\ns,4,0\na,0,2\nt,0,3\n")
    command = ["solve", "in.csv", *LOWER, *options]
    assert saved(run, *command)[0]["status"] == status
    assert evidence in run(*command)
    assert run("report", "c.jsonl", "--output", "page.html").startswith("valid")


@pytest.mark.parametrize(
    ("command", "named"),
    [
        ([*BOUNDED, "--undirected"], "undirected"),
        ([*SUPPLIES, "--source", "plant"], "--source"),
        ([*PAIRS, "--edge-capacity", "1"], "--edge-capacity"),
    ],
)
def test_what_does_not_combine_is_refused_by_name(run, command, named):
    assert named in run(*command, status=2)


def test_who_goes_short_and_what_is_to_blame(run):
    Path("demands.csv").write_text("from,to,capacity\nplant,a,10\na,b,3\n")
    answer, rows = saved(run, *SUPPLIES)
    assert answer["short"] == [{"node": "b", "demand": "5", "shortfall": "2"}]
    assert (answer["value"], answer["cut_arcs"]) == ("5", [["a", "b"]])
    assert column(rows, "kind") == ["arc", "arc", "supply", "demand", "demand"]
    assert column(rows, "flow") == ["5", "3", "5", "2", "3"]
    text = run(*SUPPLIES)
    assert "b lacks 2 of 5" in text
    assert "All that it can get (1 arc):\n  a -> b: 3\n" in text


def test_limits_on_edges(run):
    answer, rows = saved(run, *PAIRS)
    assert answer["cover"]["edges"] == [["Ada", "P1"], ["Ada", "P2"], ["Bo", "P2"]]
    assert set(column(rows, "in_cover")) == {"true"}
    assert saved(run, *PAIRS[:3], "--edge-capacity", "1.5")[0]["value"] == "9/2"


def test_nested(run):
    answer, rows = saved(run, *NESTED)
    shells = [(shell["factor"], shell["nodes"]) for shell in answer["shells"]]
    assert shells == [("5/12", ["w1", "w2", "o1"]), ("3/5", ["w3", "o2"])]
    assert column(rows, "shell") == ["1", "1", "2", "1", "2"]


def test_the_shells_of_the_public_pit(run, shared):
    pit = [shared / "data" / "pit" / f"sim2d76.{end}" for end in ("upit", "prec")]
    answer, rows = saved(run, "nested", *pit)
    below_one = [shell for shell in answer["shells"] if Fraction(shell["factor"]) < 1]
    assert (answer["value"], sum(len(shell["nodes"]) for shell in below_one)) == ("295932", 945)
    assert column(rows, "factor").count("inf") == len(answer["never"]) > 0
