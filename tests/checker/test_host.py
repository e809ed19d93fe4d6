"""A check leaves its process as it found it, and shows an observer only what has passed."""

import gc
import io
import sys
import threading
from fractions import Fraction

import pytest

import exactflow_check
from exactflow_check import check
from exactflow_check.certificate import check_answer_only
from tests.checker.support import SMALL, edited, encoded, example, find, judge, outcome


class Spy:
    def __init__(self, note):
        self.note, self.seen = note, []

    def __getattr__(self, name):
        return lambda *parts: self.seen.append(self.note(name, *parts))


def settings(*ignored):
    limits = sys.getrecursionlimit(), sys.get_int_max_str_digits()
    return gc.isenabled(), gc.get_threshold(), limits, threading.active_count()


def test_no_setting_changes_even_for_a_moment():
    stream, spy = io.BytesIO(encoded(example("gap-arc-trace"))), Spy(settings)
    before = settings()
    assert check(stream, observer=spy)
    assert (stream.closed, {*spy.seen, settings()}) == (False, {before})


def test_an_observer_sees_the_parts_that_have_passed():
    records, spy = example("max-flow-trace"), Spy(lambda *call: call)
    assert judge(records, observer=spy)
    (_, header), (_, proved, unit), (_, form), (_, iteration) = spy.seen
    assert [call[0] for call in spy.seen] == ["header", "answer", "normal_form", "iteration"]
    assert (header["level"], form.size, iteration.number) == ("trace", 4, 1)
    assert (form.group, iteration.solved) == (find(records, "groups")["group"], True)
    assert Fraction(proved.claim.value, unit) == Fraction(judge(records).value)
    spy.seen.clear()
    assert not judge(edited(records, "answer", value="0"), observer=spy)
    assert [call[0] for call in spy.seen] == ["header"]


def test_an_observer_is_shown_all_that_was_proved():
    spy = Spy(lambda name, *parts: parts[0])
    assert judge(example("closure-answer"), observer=spy)
    assert judge(example("max-flow-unbounded"), observer=spy)
    best, endless = spy.seen[1::2]
    assert (best.status, best.problem.fields, best.value) == ("optimal", {"kind": "closure"}, 7)
    assert (best.network, best.chosen, best.path) == (best.claim.network, [0, 2, 3, 5], [])
    assert endless.path == find(example("max-flow-unbounded"), "path")["arc"]


def test_a_verdict_without_an_input_says_nothing_of_one():
    for verdict in (judge(SMALL), judge(b"")):
        assert (verdict.reader, verdict.borrowed, verdict.input_notes) == (None, {}, ())


def test_the_answer_alone_says_that_it_passed_over_the_trace():
    verdict = check_answer_only(io.BytesIO(encoded(example("max-flow-trace"))))
    assert verdict.message == "the maximum flow is 2.6; the trace was not checked"


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        (SMALL, "valid: the maximum flow is 2"),
        (edited(example("gap-arc-trace"), "start", accuracy="1"), "; the trace was not checked"),
        (edited(example("gap-arc-trace"), "answer", value="1"), "the flow and the cut prove"),
        (example("gap-arc-trace")[:-1], 'the end of the file comes in place of "end"'),
        (edited(example("gap-arc-trace"), "header", level="answer"), 'comes in place of "end"'),
    ],
    ids=range(5),
)
def test_the_answer_alone(records, expected):
    assert expected in outcome(check_answer_only(io.BytesIO(encoded(records))))


def test_the_package_shows_its_names_and_no_others():
    assert dir(exactflow_check) == ["Verdict", "check", "check_answer"]
    assert all(getattr(exactflow_check, name).__name__ == name for name in dir(exactflow_check))
    with pytest.raises(
        AttributeError, match=r"^module 'exactflow_check' has no attribute 'solve'$"
    ):
        exactflow_check.solve  # noqa: B018
