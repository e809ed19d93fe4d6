"""The checker on what the solver writes, and `exactflow check`."""

import json
import random
import subprocess
import sys
from collections import Counter

import pytest

from exactflow.cli import main
from tests.checker.agreement import compare
from tests.checker.forging import spread_trace
from tests.checker.support import ACCEPTED, REJECTED, judge
from tests.support import listed_cases

TRUSTED = "as the solver's readers read it: they are trusted too\n"


@pytest.fixture
def run(capsys):
    return lambda *words: (main(list(map(str, words))), *capsys.readouterr())


def test_generated_traces_are_accepted(tmp_path):
    rng, totals = random.Random(3), Counter()
    for _ in range(60):
        verdict = judge(spread_trace(rng, tmp_path / "trace", nodes=(6, 14)), level="trace")
        assert verdict, verdict
        totals.update(verdict.counts)
    assert totals["iterations"] > 120
    assert min(totals["gap arcs"], totals["extension arcs"], totals["shortcuts"]) > 0


def test_the_quick_rules_and_z3_agree(tmp_path):
    tally = compare(20, tmp_path / "trace")
    assert (tally["true traces"], tally["iterations"] > 30) == (20, True)


@pytest.mark.parametrize("path", sorted(REJECTED.glob("z3-*")), ids=lambda path: path.stem)
def test_what_z3_rejects_the_quick_rules_reject(path):
    assert judge(path.read_bytes()).verdict == "rejected"


def test_listed_cases_match_by_the_checkers_own_reader(run, tmp_path):
    certificate = tmp_path / "certificate.gz"
    for path, value, _ in listed_cases():
        if value != "error":
            run("solve", path, "--certificate", certificate)
            status, output, errors = run("check", certificate, "--against", path, "--json")
            assert (status, json.loads(output)["value"], errors) == (0, value, "")


def test_the_certificate_may_come_last(run):
    problem, certificate = REJECTED / "same-problem.max", REJECTED / "same-problem.jsonl"
    status, output, _ = run("check", "--json", "--against", problem, certificate)
    assert (status, json.loads(output)["rule"]) == (1, "same-problem")
    assert run("check", "--against", problem) == (
        2,
        "",
        "exactflow: name the certificate to check\n",
    )


def test_checking_against_dimacs_loads_no_numpy():
    words = [
        "check",
        str(REJECTED / "same-problem.jsonl"),
        "--against",
        str(REJECTED / "same-problem.max"),
    ]
    program = (
        f"import sys, exactflow.cli as c; sys.exit(10 * c.main({words}) + ('numpy' in sys.modules))"
    )
    assert (
        subprocess.run([sys.executable, "-c", program], capture_output=True, check=False).returncode
        == 10
    )


FILES = {
    "arcs.csv": "from,to,capacity,transit\na,b,2.5,1\nb,c,1,1\nc,a,4,2\n",
    "values.csv": "node,value\na,5\nb,-2\n",
    "other-values.csv": "node,value\na,5\nb,-1\n",
    "needs.csv": "node,requires\na,b\n",
    "edges.csv": "left,right\na,x\nb,x\n",
    "limits.csv": "node,capacity\na,1\nb,1\nx,2\n",
    "miscounted.max": "p max 2 5\nn 1 s\nn 2 t\na 1 2 3\n",
}
ENDS = "--source a --sink c"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("folder")
@pytest.mark.parametrize(
    ("solve", "same", "other"),
    [
        (f"solve arcs.csv {ENDS}", "", "arcs.csv --source b --sink c"),
        (f"solve arcs.csv {ENDS} --undirected", "", f"arcs.csv {ENDS}"),
        (
            "solve miscounted.max --ignore-counts",
            "",
            "miscounted.max --ignore-counts --source 2 --sink 1",
        ),
        ("closure values.csv needs.csv", "", "other-values.csv needs.csv"),
        ("matching edges.csv", "--problem matching", "edges.csv limits.csv --problem matching"),
        (f"over-time arcs.csv {ENDS} --horizon 4", "", f"arcs.csv {ENDS} --horizon 5"),
    ],
)
def test_against_any_input_with_the_users_options(run, solve, same, other):
    assert run(*solve.split(), "--certificate", "c")[0] == 0
    status, output, _ = run("check", "c", "--against", *solve.split()[1:], *same.split())
    assert status == 0
    assert TRUSTED in output
    status, output, _ = run("check", "c", "--json", "--against", *other.split())
    assert (status, json.loads(output)["rule"]) == (1, "same-problem")


@pytest.mark.usefixtures("folder")
@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--source a", "needs --against"),
        ("--against values.csv --problem closure", "closure is 2, not 1"),
        ("--against miscounted.max", "--ignore-counts"),
        ("--against edges.csv", "as --problem flow, and needs the options"),
        ("--against arcs.csv --problem over-time", "horizon"),
        ("--against absent", "absent"),
        ("--against - -", "only one of the files"),
    ],
)
def test_bad_usage_is_no_verdict(run, words, cause):
    status, output, errors = run("check", ACCEPTED / "closure-answer.jsonl", *words.split())
    assert (status, output) == (2, "")
    assert cause in errors
