"""`z3=True`: its verdicts, its limits and its exported queries."""

import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from importlib import metadata
from pathlib import Path
from types import SimpleNamespace

import pytest
import z3

from exactflow_check.errors import LimitError
from exactflow_check.trace.auxiliary_rules import accuracy_falls
from exactflow_check.z3 import process
from exactflow_check.z3.questions import real, z3_auxiliary
from tests.checker.support import (
    SMALL,
    certificate,
    edited,
    example,
    judge,
    max_flow,
    optimal,
    outcome,
    stopped,
)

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
    stated, asked = stopped(accuracy_falls), []
    before = stated.y.before._replace(missing=900, largest_small=2)
    stated = stated._replace(y=stated.y._replace(before=before))
    z3_auxiliary((lambda cuts, condition, needed: asked.append(condition), stated))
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


def impostor(monkeypatch, tmp_path, body):
    """Put a Python script in the place of z3."""
    path = tmp_path / "z3"
    path.write_text(f"#!{sys.executable}\nimport os, sys, time\n{body}\n")
    path.chmod(0o700)
    monkeypatch.setattr(process, "program", lambda: str(path))


needs_scripts = pytest.mark.skipif(os.name != "posix", reason="a script stands in for z3")


@needs_scripts
@pytest.mark.parametrize(
    ("body", "answer"),
    [
        ("print('unknown')", '"unknown"'),
        ("", '""'),
        (r"os.write(2, b'\xff')", '"\ufffd"'),
        ("print(*sys.argv[1:])", '"-in -t:4000001000"'),
    ],
)
def test_any_other_answer_is_undecided(monkeypatch, tmp_path, body, answer):
    impostor(monkeypatch, tmp_path, f"input()\n{body}")
    verdict = judge(example("gap-arc-trace"), z3=True, z3_seconds=10**9)
    assert outcome(verdict) == f"{NO_OPINION}it answered {answer}"


@needs_scripts
def test_a_pipe_that_breaks_is_no_answer(monkeypatch, tmp_path):
    impostor(monkeypatch, tmp_path, "")
    z3 = process.Z3Process(60)
    z3.process = z3.start()
    z3.process.wait()
    with pytest.raises(LimitError, match=r'^it answered ""$'):
        z3.is_satisfiable("")
    z3.close()


@needs_scripts
def test_z3_has_a_minute_unless_told_otherwise(monkeypatch, tmp_path):
    impostor(monkeypatch, tmp_path, "input()\nprint(sys.argv[-1])")
    assert judge(SMALL, z3=True).message.endswith('"-t:61000"')


def test_the_time_limit_covers_the_reading_of_long_numerals():
    long = "7" * 49_000
    problem = max_flow("st", ("s", "t", 1), *[("t", "s", long)] * 5)
    verdict = judge(certificate(*problem, *optimal(1, [1, *[0] * 5], [0])), z3=True, z3_seconds=0.1)
    assert outcome(verdict) == NO_OPINION + "a query took more than 0.1 s"


@needs_scripts
def test_an_interrupt_reaches_the_host_and_ends_z3(monkeypatch, tmp_path):
    note = f"open({str(tmp_path / 'pid')!r}, 'w').write(str(os.getpid()))"
    body = f"{note}\ninput()\ntime.sleep(0.1)\nos.kill(os.getppid(), {int(signal.SIGINT)})"
    impostor(monkeypatch, tmp_path, f"{body}\ntime.sleep(600)")
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    threads = threading.active_count()
    try:
        with pytest.raises(KeyboardInterrupt):
            judge(SMALL, z3=True)
    finally:
        signal.signal(signal.SIGINT, handler)
    assert threading.active_count() == threads
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


def test_threads_may_ask_at_once():
    cases = [SMALL, edited(SMALL, "answer", value="3")] * 4
    with ThreadPoolExecutor(4) as pool:
        rules = [verdict.rule for verdict in pool.map(partial(judge, z3=True), cases)]
    assert rules == [None, "z3-value"] * 4


def test_the_packages_own_program_comes_first(monkeypatch):
    def absent(name):
        raise metadata.PackageNotFoundError

    monkeypatch.setattr(process.shutil, "which", {"z3": "on the path"}.get)
    assert Path(process.program.__wrapped__()).stem == "z3"
    windows = SimpleNamespace(name="z3.exe", locate=lambda: "with the package")
    monkeypatch.setattr(metadata, "files", {"z3-solver": [Path("z3.py"), windows]}.get)
    assert process.program.__wrapped__() == "with the package"
    for files in (absent, lambda name: None):
        monkeypatch.setattr(metadata, "files", files)
        assert process.program.__wrapped__() == "on the path"


def test_without_z3_nothing_is_valid(monkeypatch):
    monkeypatch.setattr(process, "program", lambda: None)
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
