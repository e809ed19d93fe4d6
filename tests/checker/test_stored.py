"""The stored certificates: each gets its verdict, word for word.

After a deliberate change of wording, `python -m tests.checker.test_stored` renews verdicts.json.
"""

import json
from dataclasses import asdict
from pathlib import Path

import pytest

from exactflow_check import check
from exactflow_check.rules import RULES, described_rules
from tests.checker.support import REJECTED, VALID, judge, outcome, read, row_by_row

HERE = Path(__file__).parent
VERDICTS = HERE / "verdicts.json"
# `forgeries` has one more certificate for each further way in which a rule can object.
FORGED = sorted([*REJECTED.glob("*.jsonl"), *(HERE / "forgeries").iterdir()])


def rule_of(path):
    return path.name.split(".")[0]


def options_for(path):
    special = {
        "level-demanded": {"level": "trace"},
        "same-problem": {"against": REJECTED / "same-problem.max"},
    }
    return special.get(rule_of(path), {"z3": path.name.startswith("z3-")})


def acceptance(path):
    fields = asdict(check(path))
    listed = {
        name: " ".join(f"{k}={v}" for k, v in sorted(fields[name].items()))
        for name in ("counts", "applied")
    }
    return {name: value for name, value in (fields | listed).items() if value}


def rejection(path):
    """The verdict on the file with one row a line, where its line number says the most."""
    unsplittable = rule_of(path) in ("json-line", "end-count")
    verdict = judge(
        path.read_bytes() if unsplittable else row_by_row(read(path)), **options_for(path)
    )
    assert (verdict.verdict, verdict.rule) == ("rejected", rule_of(path))
    assert verdict.statement == RULES[verdict.rule].statement
    return outcome(verdict)


@pytest.fixture(scope="module")
def verdicts():
    return json.loads(VERDICTS.read_bytes())


@pytest.mark.parametrize("path", VALID, ids=rule_of)
def test_accepted(path, verdicts):
    assert acceptance(path) == verdicts[path.name]
    assert verdicts[path.name]["verdict"] == "valid"


@pytest.mark.parametrize("path", FORGED, ids=lambda path: path.stem)
def test_rejected_by_the_rule_of_its_name(path, verdicts):
    assert rejection(path) == verdicts[path.name]


def test_every_rule_has_a_rejected_certificate():
    assert {rule_of(path) for path in REJECTED.glob("*.jsonl")} == set(RULES)


def test_every_rule_that_is_applied_is_described():
    applied = {rule for path in VALID for rule in check(path).applied}
    on_request = {rule for rule in RULES if rule.startswith("z3-")}
    assert applied == set(RULES) - on_request - {"same-problem", "level-demanded"}
    assert described_rules() == RULES
    assert RULES["flow-acyclic"] == ("Section 2", "the arcs that carry flow form no directed cycle")


if __name__ == "__main__":
    written = {p.name: acceptance(p) for p in VALID} | {p.name: rejection(p) for p in FORGED}
    VERDICTS.write_bytes(json.dumps(written, indent=1, ensure_ascii=False).encode() + b"\n")
