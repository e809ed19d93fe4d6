"""Another program's matching."""

import math
from collections import Counter

import pandas as pd
import pytest

from exactflow import InputError, audit_matching, solve_matching
from exactflow.cli import main
from tests.problems import generate

EDGES = [("Ada", "P1"), ("Ada", "P2"), ("Bo", "P1")]
BEST = [("Bo", "P1"), ("Ada", "P2")]


def is_allowed(problem, amounts):
    for side, capacities in enumerate([problem["left"], problem["right"]]):
        loads = Counter()
        for edge, amount in zip(problem["edges"], amounts, strict=True):
            loads[edge[side]] += amount
        if any(load > capacities[node] for node, load in loads.items()):
            return False
    return all(0 <= x <= most for x, most in zip(amounts, problem["edge_capacities"], strict=True))


def test_the_audit_agrees_with_the_definition():
    seen = set()
    for seed in range(45):
        draw = generate.Draw(seed)
        problem = generate.matching(draw)
        problem["edge_capacities"] = [draw.capacity(0.6) for _ in problem["edges"]]
        solution = solve_matching(**problem, method="scaling")
        assert audit_matching(**problem, matching=solution).status == "exact"
        if solution.value == math.inf or not problem["edges"]:
            continue
        amounts = list(solution.amounts)
        for _ in range(3):
            amounts[draw.randrange(len(amounts))] = draw.choice([0, 0, draw.amount(), -1])
            audit = audit_matching(**problem, matching=amounts, tolerance=0)
            best = "exact" if sum(amounts) == solution.value else "short"
            assert audit.status == (best if is_allowed(problem, amounts) else "infeasible")
            assert (audit.worth, audit.solution.value) == (sum(amounts), solution.value)
            seen.add(audit.status)
    assert seen == {"exact", "short", "infeasible"}


@pytest.mark.parametrize(
    "matching",
    [
        BEST,
        set(BEST),
        dict(BEST).items(),
        [0, 1, 1],
        dict.fromkeys(BEST, 1),
        pd.Series(dict.fromkeys(BEST, 1.0)),
        pd.DataFrame(BEST, columns=["worker", "job"]),
        pd.DataFrame(BEST, columns=["left", "right"]).assign(amount=1).iloc[:, ::-1],
        solve_matching(EDGES).to_dataframe(),
    ],
    ids=lambda matching: type(matching).__name__,
)
def test_the_forms_of_a_matching(matching):
    assert audit_matching(EDGES, matching).status == "exact"


@pytest.mark.parametrize(
    ("matching", "words"),
    [
        (dict(BEST), "pass .items"),
        (pd.DataFrame(BEST, columns=["left", "right"]).assign(used=0), "a column 'used'"),
        (5, "type int"),
    ],
)
def test_an_unknown_shape_is_refused(matching, words):
    with pytest.raises(InputError, match=words):
        audit_matching(EDGES, matching)


def test_the_two_sides_may_share_labels():
    assert audit_matching([(0, 1)], [(0, 1)]).status == "exact"
    assert audit_matching([(0, 1)], [(1, 0)]).status == "infeasible"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "edges").write_text("left,right\n" + "".join(f"{a},{b}\n" for a, b in EDGES))

    def audit(claim, *options):
        (tmp_path / "claim").write_text(claim)
        status = main(["audit", "edges", "claim", "--problem", "matching", *options])
        return status, "".join(capsys.readouterr())

    return audit


COVERED = "left,right,amount,left_in_cover,right_in_cover\n"


@pytest.mark.parametrize(
    ("claim", "status", "said"),
    [
        ("left,right\nBo,P1\nAda,P2", 0, "(judged: matching)"),
        ("left,right,cost\nBo,P1,7\nAda,P2,9", 0, "every listed pair is read as 1"),
        ("Bo,P1,1\nAda,P2,1", 0, "exact"),
        ("worker,job,matched\nAda,P1,no\nBo,P1,yes\nAda,P2,yes", 0, "exact"),
        ("left,right,amount\nBo,P1,1\nAda,P2,0.9999999999999999", 0, "rounding"),
        (COVERED + "Ada,P2,1,true,false\nBo,P1,1,true,false", 0, "(judged: matching, cover)"),
        (COVERED + "Ada,P2,1,true,false\nBo,P1,1,false,false", 1, "nothing limits Bo - P1"),
        (COVERED + "Ada,P2,1,true,true\nBo,P1,1,true,false", 1, "the cover has weight 3"),
        ("left,right\nAda,P1", 1, "the path Bo -> P1 <- Ada -> P2 can take 1 more"),
        ("left,right", 1, "2 below the optimum"),
        ("left,right\nAda,P1\nBo,P1", 1, "the right node P1 has 2, 1 over 1"),
        ("left,right\nBo,P2\nAda,P1", 1, "Bo - P2, which is not an edge"),
        ("left,right,amount\nAda,P1,inf", 1, "inf on Ada - P1"),
        ("left,right\nAda,P1\nAda,P1", 2, "where the network has 1 edge"),
        ("left,right,amount,selected\nAda,P1,1,no", 2, "disagree"),
        (COVERED + "Ada,P2,1,true,false\nAda,P1,0,false,false", 2, "both in the cover and not"),
    ],
)
def test_matching_files(run, claim, status, said):
    result = run(claim)
    assert (result[0], said in result[1]) == (status, True), result[1]


def test_a_matching_keeps_to_the_limits_on_edges(run):
    claim = "left,right,amount\nBo,P1,3\nAda,P2,3"
    assert run(claim, "--default-capacity=3")[0] == 0
    assert "Bo - P1 has 3, 2 over 1" in run(claim, "--default-capacity=3", "--edge-capacity=1")[1]


@pytest.mark.parametrize("nodes", ["1", "7/3", "inf"])
@pytest.mark.parametrize("edges", [[], ["--edge-capacity=0.5"]])
def test_our_own_solution_is_exact(run, tmp_path, nodes, edges):
    options = [f"--default-capacity={nodes}", *edges]
    assert main(["matching", "edges", "--solution=ours", *options]) == 0
    ours = (tmp_path / "ours").read_text()
    assert run(ours, *options, "--tolerance=0", "--solution=again")[0] == 0
    assert run((tmp_path / "again").read_text(), *options, "--tolerance=0")[0] == 0
