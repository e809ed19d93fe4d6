"""The top of the page, and the command that writes it."""

import hashlib
import os
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from exactflow import check
from exactflow.cli import main
from exactflow.report.shell import command_line
from exactflow_check.rules import RULES
from tests.report.pages import certify, corrupt, text_of
from tests.support import CASES, ROOT, require_program, run_exactflow

PIPES = ROOT / "examples" / "pipes.max"
PROBLEMS = ROOT / "examples" / "problems"


def sha256(path):
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()


def assert_establishes_nothing(page):
    assert not any(part in page for part in ("value", "problem", "bottleneck", "drawing", "run"))
    assert "Valid" not in page.html
    assert "<b>confirmed" not in page.html


@pytest.mark.parametrize("name", ["c.jsonl", "c.jsonl.gz"])
def test_a_valid_certificate(report, name):
    certify(PIPES, certificate=name)
    page = report(certificate=name)
    assert (page["verdict"], page["value"]) == ("Valid certificate", "0.85 = 17/20")
    assert page["certificate-hash"] == sha256(name)
    assert "not confirmed" in page["inputs"]
    assert sha256(PIPES) in page["inputs"]
    assert page["command"] == f"exactflow check {name}"
    assert report(certificate=name).html == page.html


def test_exactly_the_applied_rules_are_listed(report):
    certify(CASES / "deep" / "gap-arc.max")
    rows = [row for row in report().find("rules").findall(".//tbody/tr") if len(row) == 4]
    listed = {text_of(row[0]): (text_of(row[1]), text_of(row[3])) for row in rows}
    applied = check("c.jsonl").applied
    assert listed == {
        rule: (RULES[rule].words.replace("`", ""), f"{uses:,}") for rule, uses in applied.items()
    }


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        ('"value":"17/20"', '"value":"19/20"', "answer-value"),
        ('"number":1', '"number":2', "iteration-number"),
        ('"records":', '"records":1', "end-count"),
        ('{"record"', "<b>", "json-line"),
    ],
)
def test_a_rejected_certificate_shows_its_rule_and_no_result(report, capsys, old, new, rule):
    certify(PIPES)
    corrupt(old, new)
    page = report("--against", PIPES, status=1)
    assert (page["verdict"], page["broken-rule"]) == ("Rejected certificate", rule)
    assert f"rejected by {rule}" in capsys.readouterr().out
    assert_establishes_nothing(page)


def test_the_hash_covers_what_follows_a_fault(report):
    Path("c.jsonl").write_bytes(b"not JSON\n" * 500_000)
    assert report(status=1)["certificate-hash"] == sha256("c.jsonl")


def test_an_undecided_certificate(report):
    certify(PIPES)
    corrupt('"value":"17/20"', f'"value":"{"1" * 300_000}"')
    page = report(status=3)
    assert page["verdict"] == "Undecided certificate"
    assert_establishes_nothing(page)


def test_a_trace_can_be_demanded(report):
    certify(PIPES, "--method", "scaling")
    assert "no record of the run" in report()["run"]
    page = report("--level", "trace", status=1)
    assert page["broken-rule"] == "level-demanded"
    assert page["command"].endswith("--level trace")


def test_against_confirms_the_input(report):
    certify(PIPES)
    inputs = report("--against", PIPES)["inputs"]
    confirmed = "confirmed, the certificate states the problem in this file."
    assert inputs.endswith(
        f"{confirmed} SHA-256 {sha256(PIPES)} The checker read this file itself."
    )

    Path("copy.max").write_text("c the same problem\n" + PIPES.read_text())
    inputs = report("--against", "copy.max")["inputs"]
    assert f"records other bytes. SHA-256 {sha256('copy.max')}" in inputs
    assert f"not confirmed. SHA-256 {sha256(PIPES)}" in inputs

    Path("other.max").write_text(PIPES.read_text().replace("2.5", "2.6"))
    page = report("--against", "other.max", status=1)
    assert page["broken-rule"] == "same-problem"
    assert_establishes_nothing(page)


def test_the_page_says_how_the_input_was_read(report):
    Path("arcs.csv").write_text("from,to,capacity,<b>cost\ns,t,5,9\n")
    certify("arcs.csv", "--source=s", "--sink=t")
    notes = report("--against", "arcs.csv")["input-notes"]
    assert notes == "arcs.csv: read from, to, capacity; not read: '<b>cost'"


def test_the_command_repeats_the_check(report):
    name, mains = "-it's $(a) certificate", "water mains; 1.csv"
    shutil.copy(PROBLEMS / "mains.csv", mains)
    options = ["--undirected", "--node-capacities", str(PROBLEMS / "pumps.csv")]
    options += ["--source", "lake", "--source", "well", "--sink", "old town"]
    certify(mains, *options, certificate=name)
    page = report("--against", mains, *options, certificate=name)
    assert "not confirmed" not in page["inputs"]
    assert "relies on the solver's file readers" in page["inputs"]
    program, *words = shlex.split(page["command"])
    assert (program, words[:4]) == ("exactflow", ["check", f"./{name}", "--against", mains])
    assert main(words) == 0


def test_a_shell_reads_the_command_back():
    words = [
        "a b",
        "it's",
        "$(false)",
        "line\nbreak'\\",
        "\x1b[2J1",
        "\u202e",
        os.fsdecode(b"\xff"),
        "",
    ]
    line = command_line(["printf", r"%s\0", *words])
    assert line.isprintable()
    printed = subprocess.run([require_program("bash"), "-c", line], capture_output=True, check=True)
    assert printed.stdout.split(b"\0")[:-1] == list(map(os.fsencode, words))


def test_no_input_is_overwritten(report):
    shutil.copy(PIPES, "in.max")
    certify("in.max")
    os.symlink("c.jsonl", "link")
    before = sha256("c.jsonl"), sha256("in.max")
    for output in ("c.jsonl", "link", "./in.max"):
        assert main(["report", "c.jsonl", "--output", output, "--against", "in.max"]) == 2
    with open("c.jsonl") as stream:
        assert run_exactflow("report", "-", "--output", "c.jsonl", stdin=stream).returncode == 2
    assert (sha256("c.jsonl"), sha256("in.max")) == before


def test_standard_input(report):
    certify(PIPES)
    done = run_exactflow("report", "-", "--output", "piped.html", input=Path("c.jsonl").read_text())
    assert done.returncode == 0
    assert sha256("c.jsonl") in Path("piped.html").read_text(encoding="utf-8")


def test_an_unreadable_certificate_leaves_the_old_page(report):
    Path("page.html").write_text("<p>old</p>")
    assert report(certificate="missing.jsonl", status=2).html == "<p>old</p>"
    assert os.listdir() == ["page.html"]
