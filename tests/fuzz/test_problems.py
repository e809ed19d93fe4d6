"""Fuzzing lower bounds, supplies, limited matchings and nested closures."""

import json
import shlex
from pathlib import Path

import pytest

import exactflow
from exactflow import fuzz
from exactflow.cli import main
from exactflow.fuzz.problems import PROBLEMS
from exactflow.reductions import nested
from tests.fuzz.test_strategies import sample


def solutions(strategy, solve):
    return [solve(**arguments, method="scaling") for arguments in sample(strategy(), 60)]


def test_lower_bounds_are_met_and_missed():
    solved = solutions(fuzz.bounded_flow_problems, exactflow.solve_bounded_flow)
    assert any(solution.status == "infeasible" for solution in solved)
    assert any(solution.status == "optimal" and solution.forced_arcs for solution in solved)


def test_supplies_fall_short_at_arcs():
    solved = solutions(fuzz.supply_problems, exactflow.solve_supplies)
    assert any(solution.shortfalls and solution.cut_arcs for solution in solved)


def test_limits_on_edges_bind():
    solved = solutions(fuzz.limited_matching_problems, exactflow.solve_matching)
    assert any(solution.edge_cover and solution.left_cover for solution in solved)


def test_closures_have_several_shells():
    solved = solutions(fuzz.nested_problems, exactflow.solve_nested)
    assert any(len(solution.shells) > 3 for solution in solved)


@pytest.mark.parametrize("kind", PROBLEMS)
def test_a_campaign_passes_and_reaches_rare_branches(kind, capsys):
    assert main(["fuzz", "--problem", kind, "--examples", "25", "--seed", "1", "--json"]) == 0
    reached = json.loads(capsys.readouterr().out)["reached"]
    assert reached["arcs below the band"] > 0
    assert reached["shortcut"] > 0


def test_a_planted_fault_is_found_shrunk_and_replayed(monkeypatch, tmp_path, capsys):
    correct = nested.find_shells

    def ignoring_requirements(revenues, costs, arcs, *rest):
        return correct(revenues, costs, (arcs[0][:0], arcs[1][:0]), *rest)

    monkeypatch.setattr(nested, "find_shells", ignoring_requirements)
    monkeypatch.chdir(tmp_path)
    assert main(["fuzz", "--problem", "nested-closure", "--seed", "1", "--json"]) == 1
    [finding] = json.loads(capsys.readouterr().out)["findings"]
    assert (finding["rule"], finding["arcs"]) == ("shells-closed", 2)
    assert exactflow.check(Path(finding["certificate"])).rule == "shells-closed"
    assert main(shlex.split(finding["replay"])[1:]) == 1
    monkeypatch.setattr(nested, "find_shells", correct)
    assert main(shlex.split(finding["replay"])[1:]) == 0


def test_another_solver_is_refused(capsys):
    assert main(["fuzz", "--problem", "supply-flow", "--solver", "scipy"]) == 2
    assert "--problem is only for" in capsys.readouterr().err
