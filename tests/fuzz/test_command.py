import importlib.metadata
import json
import os
import shlex
import subprocess
import sys
from fractions import Fraction

import pytest

from exactflow import check, read_network
from exactflow.cli import main
from exactflow.fuzz import invariants
from exactflow.fuzz.sketch import Sketch
from exactflow.peers.ranges import Given
from exactflow.peers.runner import PeerResult
from tests.fuzz.faults import planted
from tests.support import CASES, ROOT

SOLVERS = "tests.fuzz.solvers"


@pytest.fixture
def fuzz(tmp_path, monkeypatch, capsys):
    """Runs the command in an empty folder, and gives its status and its JSON."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        status = main(["fuzz", *map(str, words), "--json"])
        return status, json.loads(capsys.readouterr().out)

    return run


def replay(fuzz, finding):
    program, command, *words = shlex.split(finding["replay"])
    assert (program, command) == ("exactflow", "fuzz")
    return fuzz(*words)


def output_of(script):
    done = subprocess.run(
        [sys.executable, os.path.abspath(script)], cwd=ROOT, capture_output=True, text=True
    )
    return done.stdout + done.stderr


def test_a_clean_run_prints_the_branches_and_leaves_nothing(tmp_path):
    command = [sys.executable, "-m", "exactflow", "fuzz", "--examples", "20", "--output", "found"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert all(branch in done.stdout for branch in invariants.Invariants().branches)
    assert "passed: nothing found in 20 examples (seed " in done.stdout
    assert not list(tmp_path.iterdir())


def test_a_violation_is_shrunk_saved_and_replayed(fuzz):
    with planted("no-cascade"):
        status, result = fuzz("--seed", 1, "--output=-odd folder's")
        (finding,) = result["findings"]
        again, replayed = replay(fuzz, finding)
    assert (status, result["status"], finding["rule"]) == (1, "violated", "free-components")
    assert len(read_network(os.path.abspath(finding["input"])).arcs) == finding["arcs"] <= 5
    assert check(finding["certificate"], against=finding["input"]).rule == "free-components"
    assert (again, replayed["findings"][0]["message"]) == (1, finding["message"])
    assert len(os.listdir("-odd folder's")) == 2
    assert replay(fuzz, finding)[0] == 0


def test_a_finding_that_needs_the_adversary_replays_exactly(fuzz, monkeypatch):
    real = invariants.run_traced

    def faulty_with_the_adversary(problem, options):
        if type(options.strategy).__name__ != "Adversary":
            return real(problem, options)
        with planted("no-saturation"):
            return real(problem, options)

    monkeypatch.setattr(invariants, "run_traced", faulty_with_the_adversary)
    (finding,) = fuzz("--seed", 1)[1]["findings"]
    assert "--adversary" in finding["replay"]
    assert replay(fuzz, finding)[1]["findings"][0]["message"] == finding["message"]


def test_the_report_names_the_rule_and_the_files(fuzz, capsys):
    path = CASES / "branches" / "late-abundance.max"
    with planted("no-second-update"):
        assert main(["fuzz", "--replay", str(path)]) == 1
        assert not os.listdir()
        assert main(["fuzz", "--replay", str(path), "--output", "."]) == 1
    report = capsys.readouterr().out
    assert "free-components (Definition 4.6 (E), iteration 1)" in report
    assert [name in report for name in os.listdir()] == [True, True]


def test_an_interrupted_campaign_reports_its_finished_batches(fuzz, monkeypatch):
    left = iter(range(25, -1, -1))

    def interrupted(case):
        if not next(left):
            raise KeyboardInterrupt
        return invariants.Trial(("gap pair",))

    monkeypatch.setattr(invariants, "judge", interrupted)
    monkeypatch.setattr(invariants.Invariants, "batch_size", 10)
    status, result = fuzz()
    assert (status, result["status"], result["reached"]["gap pair"]) == (130, "interrupted", 20)


def test_a_cluster_gives_the_same_result(fuzz):
    import distributed

    words = "--examples", 15, "--seed", 3
    local = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    local["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **local) as cluster:
        assert fuzz(*words, "--scheduler", cluster.scheduler_address) == fuzz(*words)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--examples 0", "at least 1"),
        ("--max-nodes 3", "from 6 to 100"),
        ("--jobs -1", "number of jobs"),
        ("--adversary", "only for a --replay"),
        ("--tolerance 0.1", "needs --solver"),
        ("--solver nobody", "no solver 'nobody'"),
        ("--solver scipy --timeout 0", "time limit"),
        ("--replay absent.max", "absent.max"),
        ("--replay absent.max --jobs 2", "one network"),
        ("--output taken/inside", "no writable folder"),
    ],
)
def test_bad_usage_is_refused_before_any_work(fuzz, tmp_path, capsys, words, cause):
    (tmp_path / "taken").touch()
    assert main(["fuzz", *words.split()]) == 2
    captured = capsys.readouterr()
    assert cause in captured.err
    assert not captured.out


@pytest.mark.parametrize(
    ("solver", "outcome"), [("wrapping", "wrong value"), ("first_cut", "wrong cut")]
)
def test_a_faulty_solver_is_caught_with_a_script(fuzz, solver, outcome):
    status, result = fuzz("--solver", f"{SOLVERS}:{solver}", "--numbers", "int64", "--seed", 1)
    (finding,) = result["findings"]
    assert (status, finding["rule"], finding["arcs"]) == (1, outcome, 1)
    verdict = check(finding["certificate"], against=finding["input"])
    assert verdict
    assert f"certified optimum: {verdict.value}" in output_of(finding["script"])
    assert replay(fuzz, finding)[1]["findings"][0]["message"] == finding["message"]


def test_a_solver_that_dies_is_a_finding(fuzz, tmp_path):
    (tmp_path / "loop.max").write_text("p max 2 1\nn 1 s\nn 2 t\na 1 1 1\n")
    status, result = fuzz("--solver", f"{SOLVERS}:dying", "--replay", "loop.max")
    assert (status, result["findings"][0]["rule"]) == (1, "crashed")


@pytest.mark.parametrize(
    ("solver", "status", "outcome", "count"),
    [("sound", 0, "exact", 30), ("refusing", 3, "refused", 30), ("hanging", 3, "timed out", 1)],
)
def test_only_answers_that_were_judged_pass(fuzz, solver, status, outcome, count):
    limit = ["--timeout", 0.2] if solver == "hanging" else []
    words = "--solver", f"{SOLVERS}:{solver}", "--numbers", "int32", "--examples", 30, "--seed", 1
    found, result = fuzz(*words, *limit)
    assert (found, result["reached"][outcome] >= count * 2 / 3) == (status, True)


@pytest.mark.parametrize(("library", "known"), [("networkx", "3.6.1"), ("scipy", "1.17.1")])
def test_a_fault_of_a_real_library_is_found_and_shrunk(fuzz, library, known):
    if importlib.metadata.version(library) != known:
        pytest.skip(f"the fault is known in {library} {known}")
    status, result = fuzz("--solver", library, "--seed", 3)
    (finding,) = result["findings"]
    assert status == 1
    assert finding["arcs"] <= 12
    assert check(finding["certificate"], against=finding["input"])
    assert "certified optimum" in output_of(finding["script"])


@pytest.mark.parametrize(
    ("outcome", "wide", "value", "is_excused"),
    [
        ("infeasible flow", 10**9, 1.0, True),
        ("infeasible flow", 10, 1.0, False),
        ("wrong value", 10**9, 1.00001, True),
        ("wrong value", 10**9, 1.5, False),
        ("wrong value", 10**9, float("nan"), False),
        ("wrong cut", 10**9, 1.0, False),
    ],
)
def test_only_errors_that_wide_doubles_explain_are_excused(outcome, wide, value, is_excused):
    given = Given(Sketch(1, 2, ((1, 3, wide + Fraction(1, 2)), (3, 2, 1))).problem(), "double")
    assert PeerResult(outcome, "", given, 1, value).is_cancellation == is_excused
