import os
import random
from contextlib import nullcontext
from functools import partial

import pytest

from exactflow.formats.reading import read_flow_problem
from exactflow.framework.branches import Branch
from exactflow.fuzz import campaign, shapes
from exactflow.fuzz.campaign import Plan, Tally, run_campaign
from exactflow.fuzz.cases import Case, Settings, Trial, Violation
from exactflow.fuzz.invariants import Invariants, judge
from exactflow.fuzz.shrinking import shrink, shrink_violation
from exactflow.fuzz.sketch import Sketch
from tests.support import CASES


def total(plan, **keywords):
    tally = Tally()
    for batch in run_campaign(plan, **keywords):
        tally.add(batch)
    return tally


class Scripted(Invariants):
    """Draws like the real target, and judges by a function."""

    batch_size = 10

    def __init__(self, judge):
        self._judge = judge

    def judging(self):
        return nullcontext(self._judge)


def by_arc_count(case):
    arcs = len(case.sketch.arcs)
    rule = "many arcs" if arcs > 35 else "few arcs"
    return Trial((f"{arcs // 10}0 arcs",), None if 8 < arcs <= 35 else Violation(case, rule, ""))


def dying_on(fatal, case):
    return os._exit(9) if case == fatal else Trial(())


def test_a_short_campaign_is_clean_and_reaches_all_but_the_rarest_branches():
    tally = total(Plan([Invariants()], 250, seed=1))
    assert (tally.status, tally.examples) == ("passed", 250)
    rarest = {Branch.LATE_ABUNDANCE, Branch.REVERSED_EXTENSION}
    assert set(Invariants().branches) - set(tally.reached) <= rarest


@pytest.mark.parametrize("path", sorted((CASES / "branches").glob("*.max")), ids=lambda p: p.stem)
def test_each_saved_network_reaches_its_branch(path):
    reached, violation = judge(Case(Sketch.of(read_flow_problem(path))))
    assert violation is None
    assert Branch[path.stem.upper().replace("-", "_")] in reached


def test_steering_multiplies_a_rare_branch(monkeypatch):
    def rarely(case):
        return Trial(("common", "rare") if len(case.sketch.arcs) > 43 else ("common",))

    target = Scripted(rarely)
    target.batch_size = 250
    steered = total(Plan([target], 1_000, seed=1)).reached["rare"]
    monkeypatch.setattr(campaign, "_STEERED_SHARE", 0)
    assert steered > 5 * total(Plan([target], 1_000, seed=1)).reached["rare"] > 0


@pytest.mark.parametrize("keep_going", [False, True])
def test_the_result_does_not_depend_on_the_jobs(keep_going):
    def summary(seed, jobs):
        tally = total(Plan([Scripted(by_arc_count)], 205, seed, keep_going=keep_going), jobs=jobs)
        return tally.examples, tally.reached, [finding[1:] for finding in tally.findings]

    examples, _, findings = alone = summary(1, jobs=1)
    assert summary(1, jobs=2) == alone != summary(2, jobs=1)
    assert (examples, len(findings)) == ((205, 2) if keep_going else (findings[0][0], 1))


def test_a_dead_worker_loses_only_its_batch():
    seen = []
    total(Plan([Scripted(lambda case: Trial((), seen.append(case)))], 30, seed=1))
    target = Scripted(partial(dying_on, seen[14]))
    tally = total(Plan([target], 30, seed=1), jobs=2)
    assert (tally.status, tally.examples) == ("undecided", 20)
    assert [batch.examples for batch in tally.lost] == [range(11, 21)]


def test_shrinking_leaves_only_what_matters():
    def has_wide_inner_arc(case):
        return any(min(a, b) > 2 and a != b and (c or 0) >= 1_000 for a, b, c in case.sketch.arcs)

    case = Case(shapes.spread(random.Random(0).randint, 12), Settings("tree", "ortools", True))
    sketch, settings = shrink(case, has_wide_inner_arc)
    ((_, _, capacity),) = sketch.arcs
    assert 1_000 <= capacity <= 9_000
    assert capacity % 1_000 == 0
    assert (sketch.nodes, settings) == ([1, 2, 3, 4], Settings())


def test_shrinking_keeps_to_the_rule_that_was_broken():
    case = Case(Sketch(1, 2, ((1, 2, 5),) * 50))
    smaller = shrink_violation(by_arc_count, by_arc_count(case).violation)
    assert (smaller.rule, smaller.case.sketch.arcs) == ("many arcs", ((1, 2, 1),) * 36)
