"""Twelve ways in which other proof checkers have accepted false proofs."""

import ast
import hashlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import exactflow_check
from exactflow_check import command
from exactflow_check.rules import RULES
from tests.checker.support import (
    ACCEPTED,
    PROBLEM,
    REJECTED,
    SMALL,
    certificate,
    edited,
    encoded,
    example,
    find,
    judge,
    max_flow,
    optimal,
    record,
    tidied,
    unbounded,
)

PACKAGE = Path(exactflow_check.__file__).parent
TREES = [ast.parse(path.read_bytes()) for path in PACKAGE.rglob("*.py")]
NODES = [node for tree in TREES for node in ast.walk(tree)]
TRACE = example("tree-cover-trace")


def without(records, *kinds):
    return tidied([entry for entry in records if entry["record"] not in kinds])


def test_1_every_arc_node_and_iteration_is_checked():
    size = 12
    arcs = [(node, node + 1, 5) for node in range(size)]
    path = certificate(*max_flow(range(size + 1), *arcs), *optimal(5, [5] * size, [0]))
    assert judge(path)
    for arc in range(size):
        lowered = ["4" if other == arc else "5" for other in range(size)]
        assert judge(edited(path, "arcs", capacity=lowered)).rule == "flow-capacity"
        leaking = ["4" if other > arc else "5" for other in range(size)]
        assert (
            arc == size - 1
            or judge(edited(path, "flow", amount=leaking)).rule == "flow-conservation"
        )
    for iteration in range(judge(TRACE).counts["iterations"]):
        small = int(find(TRACE, "accuracy", iteration)["small"])
        verdict = judge(edited(TRACE, "accuracy", iteration, small=str(small + 1)))
        assert (verdict.rule, verdict.iteration) == ("small-accuracy", iteration + 1)


def test_2_an_empty_proof_proves_nothing():
    assert judge(certificate()).rule == "record-order"
    assert judge(certificate(*PROBLEM, *optimal(0, [], [0]))).rule == "row-count"
    assert judge(certificate(*PROBLEM, *optimal(0, [0] * 4, []))).rule == "cut-separates"
    assert judge(certificate(*PROBLEM, *optimal(0, [0] * 4, range(4)))).rule == "cut-separates"
    assert judge(certificate(*max_flow("st"), *optimal(1, [], [0]))).rule == "answer-value"
    assert judge(certificate(*PROBLEM, *unbounded())).rule == "infinite-path"
    kinds = [entry["record"] for entry in TRACE]
    no_iterations = TRACE[: kinds.index("iteration")] + TRACE[kinds.index("reroute-shortcuts") :]
    assert judge(tidied(no_iterations)).rule == "record-order"
    assert judge(edited(tidied(no_iterations), "start", accuracy="0")).rule == "start-accuracy"
    assert judge(without(TRACE, "base-witnesses", "derived-witnesses")).rule == "index-range"
    assert (
        judge(without(TRACE, "base-witnesses", "derived-witnesses", "cover")).rule
        == "cover-complete"
    )


def test_3_only_a_completed_check_exits_0(tmp_path, monkeypatch):
    path = tmp_path / "certificate"
    path.write_bytes(encoded(TRACE[:-1]))
    assert command.main([str(path)]) == 1
    path.write_bytes(encoded(TRACE))
    assert command.main([str(path)]) == 0
    assert command.main([str(path), "--z3", "--z3-nodes", "2"]) == 3

    def exhaust(*arguments):
        raise MemoryError

    monkeypatch.setattr("exactflow_check.trace.reading.read_rerouting", exhaust)
    assert command.main([str(path)]) == 3


def bare_python(folder, *words):
    """Python without its site packages or this project, optimised as far as it goes."""
    return subprocess.run(
        [sys.executable, "-S", "-E", "-OO", *map(str, words)],
        cwd=folder,
        env=os.environ | {"PATH": ""},
        capture_output=True,
        check=False,
    )


def test_4_no_check_lives_in_an_assertion(tmp_path):
    assert not [node for node in NODES if isinstance(node, ast.Assert)]
    shutil.copytree(PACKAGE, tmp_path / "copied")
    program = "import copied, sys; print(*(copied.check(path).rule for path in sys.argv[1:]))"
    plain = [rule for rule in RULES if not rule.startswith(("z3-", "same-", "level-"))]
    finished = bare_python(tmp_path, "-c", program, *(REJECTED / f"{rule}.jsonl" for rule in plain))
    assert finished.stdout.decode().split() == plain
    valid, forged = ACCEPTED / "gap-arc-trace.jsonl", REJECTED / "safe-enough.jsonl"
    calls = [valid], [forged], [valid, "--z3"]
    assert [bare_python(tmp_path, "-m", "copied", *call).returncode for call in calls] == [0, 1, 3]


def test_5_signs_denominators_ranges_and_references_are_checked():
    backwards = certificate(*max_flow("st", ("t", "s", 0)), *optimal(0, [-1], [0]))
    assert judge(backwards).rule == "flow-capacity"
    assert judge(edited(SMALL, "answer", value="2/0")).rule == "number-form"
    assert judge(edited(SMALL, "cut", node=[-2, 0, 1])).rule == "index-range"
    assert judge(edited(SMALL, "arcs", head=[1, 2, 1, 4])).rule == "index-range"
    own = len(find(TRACE, "base-witnesses")["arc"])
    assert (
        judge(edited(TRACE, "derived-witnesses", first=[own], second=[0])).rule == "witness-earlier"
    )


def test_6_no_state_outlives_a_file_or_an_iteration():
    first = judge(TRACE)
    for path in sorted(REJECTED.glob("*.jsonl")):
        assert exactflow_check.check(path).verdict == "rejected"
    assert judge(TRACE) == first
    # A root that one iteration has removed cannot be removed again in the next.
    assert (
        judge(
            edited(TRACE, "merges", 1, root=find(TRACE, "merges")["root"][:1], into=[0], arc=[0])
        ).rule
        == "merge-roots"
    )


def test_7_no_step_is_taken_in_the_wrong_phase():
    for line, entry in enumerate(TRACE):
        assert judge([*TRACE, entry]).rule == "record-order"
        if 0 < line < len(TRACE) - 1:
            assert judge(tidied([entry, *TRACE[:line], *TRACE[line + 1 :]])).rule == "record-order"
    kinds = [entry["record"] for entry in TRACE]
    start, stop = [line for line, kind in enumerate(kinds) if kind == "iteration"][:2]
    assert judge(tidied([*TRACE[:stop], *TRACE[start:]])).rule == "iteration-number"


def test_8_a_local_optimum_is_not_taken_for_the_global_one():
    # No path of unfilled arcs is left, yet the flow is not maximum.
    arcs = [(*ends, 1) for ends in ("sa", "sb", "ab", "at", "bt")]
    for side in ([0], [0, 1], [0, 2], [0, 1, 2]):
        blocked = certificate(*max_flow("sabt", *arcs), *optimal(1, [1, 0, 1, 0, 1], side))
        assert judge(blocked).rule == "cut-capacity"
    # Without the cover's last arc, y = 0 is optimal in the auxiliary instance, but only there.
    local = without(
        edited(example("max-flow-trace"), "cover", entry=[0, 1, 2, 3]),
        "essential-flow",
        "cover-flow",
    )
    assert judge(local).rule == "cover-complete"
    assert judge(local, z3=True).rule == "z3-auxiliary"


def test_9_nonsense_is_neither_ignored_nor_repaired():
    for line in range(len(TRACE)):
        assert (
            judge([*TRACE[:line], TRACE[line] | {"hint": 0}, *TRACE[line + 1 :]]).rule
            == "record-fields"
        )
        assert judge(tidied([*TRACE[:line], record("hint"), *TRACE[line:]])).verdict == "rejected"
    assert judge(edited(SMALL, "answer", value="4/2")).rule == "number-form"
    assert judge(edited(SMALL, "cut", node=[0, 1, 1, 2])).rule == "index-order"


def test_10_nothing_is_shared_with_the_solver():
    imported = {
        alias.name for node in NODES if isinstance(node, ast.Import) for alias in node.names
    }
    imported |= {
        node.module for node in NODES if isinstance(node, ast.ImportFrom) and not node.level
    }
    assert {name.split(".")[0] for name in imported} <= sys.stdlib_module_names
    assert not [node for node in NODES if isinstance(node, ast.Div)]
    assert not [
        node for node in NODES if isinstance(node, ast.Constant) and type(node.value) is float
    ]
    # Sums that 64-bit integers and doubles get wrong.
    for first, second, wrong in (2**63, 2**63, 0), (2**53, 1, 2**53):
        problem = max_flow("st", ("s", "t", first), ("s", "t", second))
        assert judge(certificate(*problem, *optimal(first + second, [first, second], [0])))
        assert (
            judge(certificate(*problem, *optimal(wrong, [first, second], [0]))).rule
            == "answer-value"
        )


@pytest.mark.parametrize(
    "rule", [rule for rule in RULES if not rule.startswith(("same-", "level-"))]
)
def test_11_verdict_rule_and_exit_status_go_together(rule, capsys):
    status = command.main(
        [str(REJECTED / f"{rule}.jsonl"), "--json", *["--z3"] * rule.startswith("z3-")]
    )
    printed = json.loads(capsys.readouterr().out)
    assert (status, printed["verdict"], printed["rule"]) == (1, "rejected", rule)
    assert "value" not in printed


def test_12_a_proof_cannot_choose_its_problem_or_its_constants():
    assert judge(edited(TRACE, "normal-form", gamma=1)).rule == "record-fields"
    assert judge(edited(TRACE, "normal-form", nodes=1000)).rule == "normal-form-sizes"
    # It is valid for another network, and names the right file's digest.
    problem = REJECTED / "same-problem.max"
    other = max_flow([1, 2, 3, 4], (1, 2, 3), (2, 3, 5), (3, 2, 2), (3, 4, 1))
    records = certificate(*other, *optimal(1, [1, 1, 0, 1], [0, 1, 2]))
    records = edited(records, "header", inputs=[hashlib.sha256(problem.read_bytes()).hexdigest()])
    assert judge(records)
    assert judge(records, against=problem).rule == "same-problem"
