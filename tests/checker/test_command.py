"""`python -m exactflow_check`, within this process."""

import argparse
import io
import json
import runpy
import sys

import pytest

from exactflow_check import command
from exactflow_check.against import stated_input
from exactflow_check.answer_command import check_answer_file
from exactflow_check.certificate import end_count
from tests.checker.support import ACCEPTED, REJECTED, SMALL, edited, encoded

VALID = """\
valid: the maximum flow is 2
level:    answer
problem:  not compared with any input (--against)
rests on: a feasible flow, and a cut whose capacity is the flow's value
counts:   nodes 4, arcs 4
"""
APPLIED = """\
applied:  json-line 8, record-order 8, record-fields 8, index-range 7, header-fields 1,
          number-form 3, problem-labels 1, index-order 1, problem-terminals 1, problem-capacities 1,
          row-count 1, flow-capacity 1, flow-conservation 1, cut-separates 1, cut-capacity 1,
          answer-value 1, flow-acyclic 1, cut-extreme 1, chosen-nodes 1, end-count 1
"""
HELP = """\
usage: exactflow_check [-h] [--level {answer,trace}] [--z3] [--z3-nodes N] [--z3-seconds N] \
[--smtlib FOLDER] [--verbose] [--json] [--against FILE] CERTIFICATE
Check a certificate.
positional arguments:
CERTIFICATE plain or gzip; - is standard input
options:
-h, --help show this help message and exit
--level {answer,trace} reject a certificate below this level
--z3 ask z3 for a second opinion, over all cuts
--z3-nodes N its largest network (default: 20)
--z3-seconds N its time for a query (default: 60)
--smtlib FOLDER as --z3, and write the queries there as SMT-LIB
--verbose also print how often each rule was applied
--json print the verdict as one JSON object
--against FILE the DIMACS file that it must be about
"""


@pytest.fixture
def run(capsys):
    return lambda *words: (command.main(list(map(str, words))), *capsys.readouterr())


def test_valid_on_standard_input(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(encoded(SMALL))))
    assert run("-") == (0, VALID, "")


def test_the_counts_of_rules_are_for_those_who_ask(run, tmp_path):
    (tmp_path / "c").write_bytes(encoded(SMALL))
    assert run(tmp_path / "c", "--verbose") == (0, VALID + APPLIED, "")
    assert json.loads(run(tmp_path / "c", "--json")[1])["applied"]["flow-capacity"] == 1
    assert "\napplied:  json-line " in run(REJECTED / "end-count.jsonl", "--verbose")[1]


def test_an_unbounded_answer_rests_on_its_path(run):
    grounds = "rests on: a path of infinite arcs from the source to the sink"
    assert grounds in run(ACCEPTED / "max-flow-unbounded.jsonl")[1].splitlines()


def test_a_long_listing_breaks_between_items(run):
    status, output, _ = run(ACCEPTED / "gap-arc-trace.jsonl", "--verbose")
    lines = output.splitlines()[4:]
    assert (status, max(map(len, lines))) == (0, 100)
    assert all(line.rstrip(",")[-1].isdigit() for line in lines)


def test_rejected(run):
    status, output, errors = run(REJECTED / "iterate-optimal.jsonl")
    assert (status, errors) == (1, "")
    assert output.splitlines() == [
        "rejected: the flow is 1 short of the maximum, more than ε = 0",
        "rule:     iterate-optimal (Definition 4.6 (A))",
        "requires: the flow's value is within ε of the maximum",
        "where:    line 18, iteration 2",
    ]
    assert run(REJECTED / "end-count.jsonl")[1].endswith("\nwhere:    line 8\n")


def test_rules_without_docstrings_still_reject(run, monkeypatch):
    """As under `python -OO`."""
    monkeypatch.setattr(end_count, "__doc__", None)
    monkeypatch.setattr(command, "RULES", {})
    status, output, _ = run(REJECTED / "end-count.jsonl")
    assert (status, output.splitlines()[1:]) == (1, ["rule:     end-count ()", "where:    line 8"])


def test_json(run):
    status, output, _ = run(REJECTED / "answer-value.jsonl", "--json")
    fields = json.loads(output)
    assert (status, fields["verdict"], fields["level"], fields["rule"]) == (
        1,
        "rejected",
        "trace",
        "answer-value",
    )
    assert list(fields)[3:] == ["rule", "statement", "line", "numbers", "applied"]
    assert json.loads(run(REJECTED / "same-problem.max", "--json")[1])["level"] is None


def test_options_reach_the_check(run, monkeypatch):
    def check(source, **options):
        calls.append((source, options))
        return command.Verdict("undecided", "why")

    calls = []
    monkeypatch.setattr(command, "check", check)
    assert run("c") == (3, "undecided: why\n", "")
    run("c", "--against=a", "--level=trace", "--z3", "--z3-nodes=1", "--z3-seconds=7", "--smtlib=q")
    names = "against", "level", "z3", "z3_nodes", "z3_seconds", "smtlib"
    values = (None, None, False, 20, 60, None), ("a", "trace", True, 1, 7, "q")
    assert calls == [("c", dict(zip(names, row, strict=True))) for row in values]


def test_the_solvers_readers_are_named(capsys, tmp_path):
    (tmp_path / "c").write_bytes(encoded(SMALL))
    parser = argparse.ArgumentParser()
    command.add_options(parser)
    given = stated_input(encoded(SMALL[1:4]).decode().splitlines(), ["sink"], ["a remark"])
    assert command.check_and_report(parser.parse_args([str(tmp_path / "c")]), given) == 0
    assert capsys.readouterr().out.splitlines()[:3:2] == [
        'valid: the maximum flow is 2; the input names no sink, so it is the certificate\'s: "t"',
        "problem:  the same as the input's, as the solver's readers read it: they are trusted too",
    ]
    command.check_and_report(parser.parse_args([str(tmp_path / "c"), "--json"]), given)
    assert list(json.loads(capsys.readouterr().out).items())[-3:] == [
        ("reader", "solver"),
        ("borrowed", {"sink": ["t"]}),
        ("input_notes", ["a remark"]),
    ]


def test_against_is_named(run, tmp_path):
    problem = REJECTED / "same-problem.max"
    path = tmp_path / "c"
    path.write_bytes(encoded(SMALL).replace(b'"s","a","b","t"', b"1,2,3,4"))
    assert (
        "\nproblem:  the same as the input's, as the checker itself read it\n"
        in run(path, "--against", problem)[1]
    )


def test_unreadable_files(run, tmp_path):
    status, output, errors = run(tmp_path / "absent")
    assert (status, output, errors[:35]) == (2, "", "exactflow_check: [Errno 2] No such ")
    assert run(REJECTED / "end-count.jsonl", "--against", REJECTED / "end-count.jsonl")[:2] == (
        2,
        "",
    )


def test_an_internal_fault_is_not_a_rejection(run, monkeypatch):
    monkeypatch.setattr(command, "check", lambda source, **options: {}["key"])
    assert run("c") == (4, "", "exactflow_check: internal fault: KeyError('key')\n")


def test_the_single_files_command_suits_any_terminal(monkeypatch, tmp_path):
    path = tmp_path / "c"
    path.write_bytes(encoded(edited(SMALL, "nodes", label=["é", "é", "b", "t"])))
    for output, label in (io.TextIOWrapper(io.BytesIO(), "ascii"), r"\xe9"), (io.StringIO(), "é"):
        monkeypatch.setattr(sys, "stdout", output)
        assert check_answer_file([str(path)]) == 1
        output.seek(0)
        assert f'node "{label}" is listed twice' in output.read()


def test_the_single_files_command_has_help(capsys):
    said = {(check_answer_file([word]), *capsys.readouterr()) for word in ("-h", "--help")}
    assert len(said) == 1


def test_a_narrow_terminal_gets_escapes(monkeypatch):
    output = io.TextIOWrapper(io.BytesIO(), "ascii")
    monkeypatch.setattr(sys, "stdout", output)
    assert command.main([str(REJECTED / "iterate-optimal.jsonl")]) == 1
    output.seek(0)
    assert "more than \\u03b5 = 0" in output.read()


def test_output_without_an_encoding(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.StringIO())
    assert command.main([str(REJECTED / "iterate-optimal.jsonl")]) == 1
    assert "more than ε = 0" in sys.stdout.getvalue()


@pytest.mark.parametrize(
    "words", [[], ["c", "--z3-nodes=0"], ["c", "--z3-seconds=x"], ["c", "--level=x"]]
)
def test_bad_usage(run, words):
    with pytest.raises(SystemExit, match=r"^2$"):
        run(*words)


def test_help_of_the_module(capsys, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["", "--help"])
    monkeypatch.setattr("gc.disable", int)
    with pytest.raises(SystemExit, match=r"^0$"):
        runpy.run_module("exactflow_check", run_name="__main__")
    assert capsys.readouterr().out.split() == HELP.split()
