"""Each planted fault is found by a seeded campaign, and blamed on the right rule."""

import io

import pytest

from exactflow.fuzz.campaign import Plan, run_campaign
from exactflow.fuzz.cases import Case, Settings
from exactflow.fuzz.comparisons import COMPARISONS
from exactflow.fuzz.invariants import Invariants, judge
from exactflow.fuzz.sketch import Sketch
from exactflow_check import check
from exactflow_check.rules import RULES
from tests.fuzz.faults import FAULTS, Edit, edited, planted

SEED, MOST_EXAMPLES = 1, 5_000

# Some faults break several rules, and the example decides which comes first.
BLAMED = {
    "send-flow-from-reverse": {"iterate-conservation", "iterate-capacity", "rerouted-maximum"},
    "one-way-essential": {"safe-enough"},
    "no-shortcut-flow": {"iterate-conservation"},
    "cover-node-without-shortcut": {"auxiliary-arcs", "auxiliary-bottleneck"},
    "extension-reverse-unset": {"safe-enough"},
    "stale-boundary-capacity": {"safe-bounds", "safe-enough"},
    "former-boundary-not-gap": {"essential-capacity", "bound-or-gap"},
    "no-cascade": {"free-components"},
    "no-second-update": {"free-components"},
    "update-at-zero": {"last-iterate", "merge-roots"},
    "surplus-straight-to-terminal": {"rerouted-maximum"},
    "demand-with-wrong-sign": {"rerouted-maximum"},
    "only-last-extensions": {"witness-routing"},
    "reversed-extension-sign": {"rerouted-maximum"},
    "two-way-infinite-pair": {"one-way-infinite"},
    "search-tree-stops": {"cover-complete"},
    "abundant-only-above": {"free-components", "cover-complete"},
    "essential-only-above": {"essential-arcs"},
    "small-loss-too-small": {"small-accuracy"},
    "no-saturation": {"bound-or-gap"},
    "tight-after-saturation": {"safe-enough"},
    "overflow-first": {"one-way-roots"},
    "smaller-keeps-root": {"merge-sizes"},
    "coarse-rounding": {"solver-accurate", "accuracy-falls"},
    "cycles-stay": {"flow-conservation", "flow-acyclic"},
}

DIAMOND = Sketch(1, 2, ((1, 3, 7), (1, 4, 5), (3, 4, 9), (3, 2, 2), (4, 2, 6)))


@pytest.mark.parametrize("name", FAULTS)
def test_a_planted_fault_is_found_and_attributed(name):
    target = Invariants()
    with planted(name):
        *_, last = run_campaign(Plan([target], MOST_EXAMPLES, SEED))
        ((_, example, violation),) = last.findings
        certificate = target.evidence(violation).files[".cert.jsonl"]
    print(f"\n| {FAULTS[name].words} | `{violation.rule}` | {example:,} |")
    assert violation.rule in BLAMED[name] <= set(RULES)
    assert check(io.BytesIO(certificate)).rule == violation.rule
    assert judge(violation.case).violation is None, "the fault must have gone with its block"


def test_an_edit_that_no_longer_applies_fails():
    stale = Edit("framework.constants:abundance", "5 * size", "size")
    with pytest.raises(LookupError, match="0 times"), edited(stale):
        pass


def test_a_crash_with_a_clean_trace_is_a_crash():
    with edited(Edit("framework.loop:Run.reroute", "reroute_shortcuts(", "(1 / 0)(")):
        violation = judge(Case(DIAMOND)).violation
        evidence = Invariants().evidence(violation)
    assert violation.rule == "crash"
    assert "ZeroDivisionError" in violation.message
    assert b'"iteration"' in evidence.files[".cert.jsonl"]


@pytest.mark.parametrize("name", COMPARISONS)
@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("value=answer.value + 1", "the second value is"),
        ("source_side=~answer.source_side", "on the other side"),
    ],
)
def test_each_comparison_notices_a_wrong_answer_that_passed_the_gate(name, change, words):
    case = Case(DIAMOND, Settings(compare=name))
    assert judge(case).violation is None
    wrong = f"return replace(answer, {change})"
    with edited(Edit("solving.pipeline:solve_reduction", "return answer", wrong)):
        violation = judge(case).violation
    assert violation.rule == f"compare-{name}"
    assert words in violation.message


def test_a_fault_that_only_the_copy_meets_is_traced_on_the_copy():
    on_wide_numbers = Edit(
        "framework.lifting:lift", "flow = exact_array(flow)", "flow = exact_array(flow % 10)"
    )
    with edited(on_wide_numbers):
        assert judge(Case(DIAMOND)).violation is None
        violation = judge(Case(DIAMOND, Settings(compare="scaled", seed=1))).violation
    assert violation.rule in RULES
    assert violation.case.sketch != DIAMOND
