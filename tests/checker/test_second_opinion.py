"""`z3=True`: its verdicts, its limits and its exported queries."""

import sys
from fractions import Fraction

import pytest
import z3

from exactflow_check.trace.auxiliary_rules import accuracy_falls
from exactflow_check.z3.second_opinion import real, z3_auxiliary
from tests.checker.support import SMALL, edited, example, judge, outcome, stopped

NO_OPINION = "undecided: the quick rules pass, but z3 gave no opinion: "


@pytest.mark.parametrize(
    "name",
    [
        "max-flow-trace",
        "closure-answer",
        "max-flow-unbounded",
        "gap-arc-trace",
        "inexact-step-trace",
    ],
)
def test_z3_agrees(name):
    verdict = judge(example(name), z3=True)
    assert (verdict.verdict, verdict.message[-11:]) == ("valid", "; z3 agrees")


def test_z3_judges_each_iteration():
    applied = judge(example("gap-arc-trace"), z3=True).applied
    asked = {rule[3:]: count for rule, count in applied.items() if rule.startswith("z3-")}
    assert asked == {"value": 1, "optimal": 4, "auxiliary": 3, "admissible": 3, "safe": 2}


def test_z3_adds_to_what_is_established():
    assert outcome(judge(SMALL, z3=True)) == "valid: the maximum flow is 2; z3 agrees"


def test_numerals():
    numerals = [real(amount) for amount in (0, Fraction(1, 2), -3)]
    assert numerals == ["(/ 0.0 1.0)", "(/ 1.0 2.0)", "(- (/ 3.0 1.0))"]


def test_the_auxiliary_instance_may_lose_exactly_delta_1():
    step, asked = stopped(accuracy_falls), []
    step.instance.maximum, step.old_value, step.before.largest_small = 1000, 100, 2
    z3_auxiliary((lambda cuts, condition, needed: asked.append(condition), step))
    assert asked == [f"(< capacity {real(900 - 2 * 9**2)})"]


def test_a_negative_value_is_put_to_z3_as_one():
    assert outcome(judge(edited(SMALL, "answer", value="-2"), z3=True)).endswith(
        "no cut has capacity -2"
    )


def test_a_large_network_is_undecided_unless_it_is_rejected():
    assert judge(SMALL, z3=True, z3_nodes=4)
    assert (
        outcome(judge(SMALL, z3=True, z3_nodes=3))
        == NO_OPINION + "the network has more than 3 nodes"
    )
    assert judge(edited(SMALL, "answer", value="3"), z3=True, z3_nodes=3).rule == "answer-value"
    for size, verdict in (20, "valid"), (21, "undecided"):
        padded = edited(edited(SMALL, "nodes", label=list(range(size))), "problem", sink=3)
        assert judge(padded, z3=True).verdict == verdict


def test_unknown_is_undecided(monkeypatch):
    settings, configure = [], z3.Solver.set

    def starve(solver, **options):
        settings.append(options)
        configure(solver, rlimit=1)

    monkeypatch.setattr(z3.Solver, "set", starve)
    trace = example("gap-arc-trace")
    assert outcome(judge(trace, z3=True)).startswith(NO_OPINION + 'it answered "unknown" (')
    assert not judge(trace, z3=True, z3_seconds=10**9)
    assert settings == [{"timeout": 60_000}, {"timeout": 2**32 - 1}]


def test_without_z3_nothing_is_valid(monkeypatch):
    monkeypatch.setitem(sys.modules, "z3", None)
    assert outcome(judge(SMALL, z3=True)) == NO_OPINION + "the package z3-solver is not installed"


def test_exported_queries_stand_alone(tmp_path):
    folder = tmp_path / "new" / "queries"
    assert judge(example("gap-arc-trace"), smtlib=folder)
    paths = sorted(folder.iterdir())
    assert [path.name for path in paths[1:3]] == ["0002-z3-value.smt2", "0003-z3-optimal.smt2"]
    context = z3.Context()
    for path in paths:
        script = path.read_text()
        answer = z3.Z3_eval_smtlib2_string(context.ref(), "(reset)" + script)
        assert script.startswith(f"(set-info :status {answer.strip()})\n")


def test_the_query_of_an_unbounded_problem(tmp_path):
    assert judge(example("max-flow-unbounded"), smtlib=tmp_path)
    assert (tmp_path / "0001-z3-unbounded.smt2").read_text().startswith("(set-info :status unsat)")


def test_the_text_of_a_query(tmp_path):
    assert judge(edited(SMALL, "arcs", capacity=["5/2", "inf", "0", "2"]), smtlib=tmp_path)
    assert (tmp_path / "0001-z3-value.smt2").read_text().splitlines() == [
        "(set-info :status unsat)",
        "(set-logic QF_LRA)",
        *(f"(declare-const n{node} Bool)" for node in range(4)),
        "(assert (and n0 (not n3)))",
        "(assert (not (and n1 (not n2))))",
        "(define-fun capacity () Real (+ 0.0 0.0",
        "  (ite (and n0 (not n1)) (/ 5.0 1.0) 0.0)",
        "  (ite (and n2 (not n3)) (/ 4.0 1.0) 0.0)))",
        "(assert (< capacity (/ 4.0 1.0)))",
        "(check-sat)",
    ]
