"""Another program's pit: is it closed, what is it worth, and which blocks differ?"""

import itertools
import json

import pandas as pd
import pytest

from exactflow import InputError, audit_closure, check, solve_closure
from exactflow.cli import main
from tests.problems import generate

VALUES = "node,value\n1,5\n2,-2\n3,-1\n4,3\n5,-3\n"
NEEDS = "node,requires\n1,2\n4,5\n"


def closed_sets(values, precedences):
    for size in range(len(values) + 1):
        for chosen in map(set, itertools.combinations(values, size)):
            if all(b in chosen for a, b in precedences if a in chosen):
                yield chosen


def test_the_audit_agrees_with_enumeration():
    seen = set()
    for seed in range(45):
        draw = generate.Draw(seed)
        problem = generate.closure(draw)
        values, closed = problem["values"], list(closed_sets(**problem))
        optimum = max(sum(map(values.get, each)) for each in closed)
        best = [each for each in closed if sum(map(values.get, each)) == optimum]
        anything = {node for node in values if draw.random() < 0.5}
        for chosen in anything, draw.choice(closed), draw.choice(best):
            audit = audit_closure(**problem, selected=chosen, tolerance=0)
            status = "exact" if chosen in best else "short" if chosen in closed else "infeasible"
            worth = sum(map(values.get, chosen))
            assert (audit.status, audit.worth, audit.optimum) == (status, worth, optimum)
            assert audit.shortfall == (optimum - worth if chosen in closed else None)
            assert set(audit.extra) == chosen - set().union(*best)
            kept = chosen - set(audit.extra)
            nearest = min((each for each in best if kept <= each), key=len)
            assert audit.solution.selected == kept | set(audit.missing) == nearest
            seen.add((status, chosen == min(best, key=len)))
    assert {("exact", False), ("exact", True), ("short", False), ("infeasible", False)} == seen


def test_the_forms_of_a_selection():
    problem = {"ore": 5, "cover": -2, "waste": -1}, [("ore", "cover")]
    marks = pd.Series({"waste": False, "cover": True, "ore": True})
    for selected in marks, iter(["cover", "ore"]), solve_closure(*problem):
        assert audit_closure(*problem, selected).status == "exact"
    assert audit_closure(*problem, marks, value=4).status == "wrong value"
    assert audit_closure(*problem, ["ore"]).unmet == (("ore", "cover"),)
    assert audit_closure(*problem, marks).solution.to_dataframe()["selected"].sum() == 2
    with pytest.raises(InputError, match="already states a value"):
        audit_closure(*problem, solve_closure(*problem), value=3)
    for selected in [1, 1, 0], marks.to_dict(), marks.to_frame():
        with pytest.raises(InputError, match="lists the chosen nodes"):
            audit_closure(*problem, selected)


@pytest.fixture
def audit(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "values").write_text(VALUES)
    (tmp_path / "needs").write_text(NEEDS)

    def run(pit, *options):
        (tmp_path / "pit").write_text(pit)
        status = main(["audit", "values", "needs", "pit", "--problem", "closure", *options])
        return status, "".join(capsys.readouterr())

    return run


@pytest.mark.parametrize(
    ("pit", "status", "said"),
    [
        ("1\n2", 0, "exactly right (judged: selection)"),
        ("5\n4\n2\n1", 0, "4 nodes is closed, and is worth 3, exactly"),
        ("% a pit\n1\n2\nEOF", 0, "exact"),
        ('Pit of run A\n"1",\n2.0,', 0, "1 line of the solution was not understood"),
        ("block\n1\n2", 0, "exact"),
        ("id;in_pit\n1;1\n2;1\n3;0", 0, "exact"),
        ("% objective value: 3\n1\n2", 0, "(judged: value, selection)"),
        ("% objective value: 4\n1\n2", 1, "the value is 4"),
        ("block,grade\n1,0.4\n2,0", 0, "every listed node is read as chosen"),
        ("1\n2\n3", 1, "drop 1 node: 3"),
        ("node", 1, "add 2 nodes: 1; 2"),
        ("1", 1, "1 needs 2. It is worth 5"),
        ("1\n2\n9", 1, "9, which is not a node"),
        ("", 2, "lists no node"),
        ("1\n2\n1", 2, "line 3: the node '1' is already on line 1"),
        ("1\n1\n0\n0\n0", 2, "a 0 or a 1 for each node"),
        ("1 0\n2 0", 2, "line 1: expected one id a line"),
        ("node,selected\n1,maybe", 2, "line 2: selected is one of"),
    ],
)
def test_pit_files(audit, pit, status, said):
    result = audit(pit)
    assert (result[0], said in result[1]) == (status, True), result[1]


def test_json_certificate_and_the_nearest_best_pit(audit, tmp_path):
    status, output = audit("3\n4\n5", "--json", "--certificate=proof", "--solution=best")
    facts = json.loads(output)
    assert (status, facts["worth"], facts["optimum"], facts["shortfall"]) == (1, "-1", "3", "4")
    assert (facts["extra"], facts["missing"], facts["unmet"]) == (["3"], ["1", "2"], [])
    assert check("proof").value == "3"
    assert "of 4 nodes is closed" in audit((tmp_path / "best").read_text())[1]
    assert audit("0\n1", "--zero-based")[0] == 0


def test_a_published_pit(shared, tmp_path, capsys):
    model = [str(shared / "data" / "pit" / f"sim2d76.{end}") for end in ("upit", "prec")]
    ours, listed = str(tmp_path / "ours"), tmp_path / "listed"
    assert main(["closure", *model, "--method=scaling", "--json", "--solution", ours]) == 0
    listed.write_text("".join(f"{n}\n" for n in json.loads(capsys.readouterr().out)["selected"]))
    for pit in ours, str(listed):
        assert main(["audit", *model, pit]) == 0
        assert "945 nodes is closed, and is worth 295932" in capsys.readouterr().out
