"""The kinds of version 2: their rules, their limits, and the ways in which checkers go wrong."""

# ruff: noqa: E501  (a table row holds a whole message)

import json
from unittest.mock import Mock

import pytest

from exactflow_check.against import stated_input
from exactflow_check.answer import reading
from exactflow_check.answer.kinds import over_time
from exactflow_check.answer.kinds.graph import Graph, require_shape
from tests.checker.support import (
    VALID,
    certificate,
    columns,
    edited,
    example,
    find,
    judge,
    optimal,
    outcome,
    read,
    record,
    row_by_row,
    tidied,
    unbounded,
)
from tests.checker.test_tampering import changed_fields
from tests.checker.version_2 import (
    BOUNDED,
    INFEASIBLE,
    LIMITED,
    LIMITLESS,
    NEGATIVE,
    NESTED,
    SUPPLY,
    base,
    bounded_problem,
    infeasible,
    texts,
    version_2,
    with_hints,
)

STORED = {path.stem: read(path) for path in VALID if path.parent.name == "v2"}
ANSWERS = {name: records for name, records in STORED.items() if "trace" not in name}
PROBLEM_RECORDS = ("problem", "nodes", "arcs")
SHELLS = "valid: the shells give a best closed set for every factor, and its value at factor 1 is"
FEASIBLE = bounded_problem(("sa", 0, 3), ("at", 3, 5))


def one_node(revenue, cost, factor, answer):
    return version_2(
        record("problem", kind="nested-closure"),
        record("nodes", label=["a"], revenue=texts(revenue), cost=texts(cost)),
        *with_hints(answer, record("shells", factor=texts(factor)), record("members", shell=[0])),
    )


CASES = [
    (LIMITED, "valid: the size of the largest b-matching is 3"),
    (SUPPLY, "valid: the most that can be delivered is 6"),
    (BOUNDED, "valid: the maximum flow within the lower bounds is 2"),
    (NEGATIVE, "valid: the maximum flow within the lower bounds is -2"),
    (LIMITLESS, "valid: the problem is unbounded"),
    (INFEASIBLE, "valid: the problem is infeasible: 1 more must enter a set than can leave"),
    (NESTED, f"{SHELLS} 2"),
    (edited(NESTED, "header", version=1), 'header-fields, line 1: the certificate has version 1, but "nested-closure" is a kind of version 2'),
    (edited(NESTED, "header", version=3), "header-fields, line 1: the certificate has version 3, but this checker reads 1 and 2"),
    (edited(LIMITED, "arcs", capacity=texts(1, -1, 1)), 'problem-capacities, line 8: the arc "Ada" -> "Q" has capacity -1, which is below 0'),
    (edited(LIMITED, "flow", amount=texts(2, 0, 1, 2, 1, 2, 1)), 'flow-capacity, line 11: the arc "Ada" -> "P" carries 2, which is not between 0 and its capacity 1'),
    (edited(LIMITED, "chosen", node=[]), 'chosen-nodes, line 20: node "Bo" is chosen by the cut but not listed'),
    (edited(SUPPLY, "nodes", supply=texts(9, -1, 0)), 'problem-capacities, line 4: node "a" has capacity -1, which is below 0'),
    (edited(SUPPLY, "nodes", demand=texts(0, 2, -5)), 'problem-capacities, line 5: node "b" has capacity -5, which is below 0'),
    (edited(SUPPLY, "nodes", demand=texts(0, 1, 5)), 'flow-capacity, line 14: the arc "a" (exit) -> (sink) carries 2, which is not between 0 and its capacity 1'),
    (edited(BOUNDED, "arcs", lower=texts(-1, 2, 1)), 'problem-bounds, line 6: the arc "s" -> "a" has the lower bound -1, which is not between 0 and 5'),
    (edited(BOUNDED, "arcs", lower=texts(0, 2, "3/2")), 'problem-bounds, line 8: the arc "t" -> "s" has the lower bound 1.5, which is not between 0 and 1'),
    (edited(BOUNDED, "arcs", undirected=[False, True, False]), 'problem-bounds, line 7: the arc "a" -> "t" has the lower bound 2, which is not between 0 and 0'),
    (edited(BOUNDED, "arcs", lower=texts(0, "inf", 1)), 'number-form, line 7: lower "inf" must be finite'),
    (edited(BOUNDED, "base", amount=texts(4, 4, 1, 3, 3, 0, 0)), 'base-bounds, line 11: the arc "a" -> "t" has a base of 4, which is not between 2 and 3'),
    (edited(BOUNDED, "base", amount=texts(2, 2, 1, 0, 1, -1, 0)), 'base-bounds, line 15: the arc "s" -> (source) has a base of -1, which is not between 0 and inf'),
    (edited(BOUNDED, "base", amount=texts(2, 2, 1)), "row-count, line 10: `base` has 3 rows, not 7"),
    (edited(BOUNDED, "answer", value="1"), "answer-total, line 9: the value is stated as 1, but the answer's tables give 2"),
    (edited(BOUNDED, "cut", node=[0, 1, 5]), "index-range, line 33: node 5 is not below 5"),
    (edited(LIMITLESS, "base", amount=texts(0, 0, 0, 0, 0, 0)), 'base-bounds, line 10: the arc "a" -> "t" has a base of 0, which is not between 2 and inf'),
    (edited(LIMITLESS, "path", arc=[2, 0, 12, 3]), "index-range, line 17: arc 12 is not below 12"),
    (edited(INFEASIBLE, "answer", value="2"), "answer-value, line 8: the value is stated as 2, but the flow and the cut prove 1"),
    (edited(INFEASIBLE, "chosen", node=[0, 1, 2]), 'chosen-nodes, line 25: node "a" is not chosen by the cut'),
    (edited(INFEASIBLE, "cut", node=[0, 2, 3, 4]), "cut-separates, line 22: node (surplus) is not on the source side"),
    (edited(INFEASIBLE, "cut", node=[0, 2, 4, 5]), 'cut-capacity, line 19: the arc "s" -> (source) is infinite and leaves the cut'),
    (version_2(*FEASIBLE, *infeasible(0, [3, 0, 3, 3, 0, 0, 0, 3, 3, 3], [5])), "shortfall-positive, line 8: the shortfall is 0, so the lower bounds can be met"),
    (edited(SUPPLY, "answer", status="infeasible"), 'record-fields, line 8: status "infeasible" is not "optimal" or "unbounded"'),
    (edited(NESTED, "answer", status="unbounded"), 'record-fields, line 10: status "unbounded" is not "optimal"'),
    (edited(NESTED, "shells", factor=texts(-1, "3/4", 3, "inf")), "shells-ordered, line 11: shell 0 has a negative factor"),
    (edited(NESTED, "shells", factor=texts(0, 3, 3, "inf")), "shells-ordered, line 13: shell 2 has no greater factor than the shell before it"),
    (edited(NESTED, "shells", factor=texts(0, "3/4", "inf", "inf")), "shells-ordered, line 14: shell 3 has no greater factor than the shell before it"),
    (edited(NESTED, "members", shell=[1, 1, 1, 2, 3]), "shells-revenue, line 11: shell 0 has no node"),
    (edited(NESTED, "members", shell=[0, 1, 1, 2, 4]), "index-range, line 19: shell 4 is not below 4"),
    (edited(NESTED, "members", shell=[0, 1, 1, 2]), "row-count, line 15: `members` has 4 rows, not 5"),
    (edited(NESTED, "answer", value="0"), "answer-total, line 10: the value is stated as 0, but the answer's tables give 2"),
    # One node, whose only right factor is its cost over its revenue.
    (one_node("1/2", "1/3", "2/3", optimal("1/6", [], [1], [0])), f"{SHELLS} 1/6"),
    (one_node(2, 2, 1, optimal(0, [], [1])), f"{SHELLS} 0"),
    (one_node(2, 2, 1, optimal(0, [], [1], [0])), 'chosen-nodes, line 8: node "a" is not chosen by the shells'),
    (one_node(2, 2, 2, optimal(0, [0], [0, 1])), 'shells-filled, line 7: the arc (source) -> "a" carries 0, but must be filled to 2'),
    (one_node(2, 2, "1/2", optimal(0, [0], [1], [0])), 'shells-filled, line 7: the arc "a" -> (sink) carries 0, but must be filled to 2'),
    (one_node(2, 2, 0, optimal(0, [0], [1], [0])), 'shells-filled, line 7: the arc "a" -> (sink) carries 0, but must be filled to 2'),
    (one_node(2, 2, "inf", optimal(0, [0], [1])), "shells-revenue, line 5: shell 0 is never chosen, but has revenue"),
    (one_node(0, -2, "inf", optimal(0, [0], [0, 1])), 'shells-filled, line 7: the arc (source) -> "a" carries 0, but must be filled to 2'),
    (one_node(0, 0, "1/2", optimal(0, [], [1], [0])), "shells-revenue, line 5: shell 0 has no revenue, so nothing changes at its factor"),
]  # fmt: skip


@pytest.mark.parametrize(("records", "expected"), CASES, ids=range(len(CASES)))
def test_rules(records, expected):
    assert outcome(judge(row_by_row(records))) == expected


def test_an_infeasible_problem_has_no_number_as_its_value():
    assert judge(INFEASIBLE).value == "infeasible"


def test_factors_that_would_fill_the_memory_are_refused(monkeypatch):
    bits = 2 * (3 + 4).bit_length() + (3 + 1).bit_length()
    monkeypatch.setattr(reading, "MAX_FACTOR_BITS", bits)
    assert judge(NESTED)
    monkeypatch.setattr(reading, "MAX_FACTOR_BITS", bits - 1)
    assert outcome(judge(NESTED)) == "undecided: the factors of all nodes have more than 8 bits"


@pytest.mark.parametrize(
    ("name", "kind", "fields", "expected"),
    [
        ("over-time", "changes", {"arc": [0, 0], "period": [1, 4]}, "valid"),
        ("over-time", "changes", {"arc": [0, 1], "period": [1, 0]}, "valid"),
        ("over-time", "changes", {"arc": [0, 0], "period": [1, 3]}, "valid"),
        ("over-time", "changes", {"arc": [1, 0, 2], "period": [1] * 3, "capacity": ["1"] * 3}, "problem-changes, line 12"),
        ("over-time", "arcs", {"capacity": ["-3", *"2115"]}, 'the arc "a" -> "b" has capacity -3'),
        ("general-flow", "arcs", {"capacity": ["-4", *"39211"]}, 'the arc "a" -> "m" has capacity -4'),
        ("general-flow", "nodes", {"capacity": ["-1", *"35999"]}, 'node "a" has capacity -1'),
        ("general-flow", "chosen", {"node": [1, 2]}, 'node "b" is not chosen by the cut'),
    ],
    ids=range(8),
)  # fmt: skip
def test_the_older_kinds_name_their_faults(name, kind, fields, expected):
    assert expected in outcome(judge(row_by_row(edited(example(f"{name}-answer"), kind, **fields))))


def test_an_observer_gets_the_shells_by_name():
    observer = Mock()
    assert judge(NESTED, observer=observer)
    assert list(observer.answer.call_args.args[0].hints) == ["factor", "shell"]


def test_nothing_is_chosen_over_time():
    records = tidied([*example("over-time-answer"), record("chosen", node=[1])])
    assert judge(records).message == 'node "b" in period 0 is not chosen by the cut'


def test_the_sink_of_the_feasibility_network_has_a_name():
    verdict = judge(edited(INFEASIBLE, "cut", node=[0, 2, 3, 4, 5, 6]))
    assert verdict.message == "node (lack) is on the source side"


def test_the_limit_of_an_unbounded_flow_over_time(monkeypatch):
    problem = edited(example("over-time-answer"), "arcs", capacity=["inf"] * 5)[1:4]
    records = certificate(*problem, *unbounded(6, 23))
    size = sum(judge(records).counts.values())
    monkeypatch.setattr(over_time, "MAX_EXPANDED", size)
    assert judge(records)
    monkeypatch.setattr(over_time, "MAX_EXPANDED", size - 1)
    assert judge(records).verdict == "undecided"


@pytest.mark.parametrize(
    ("tail", "head", "per_node", "per_arc"),
    [(0, 1, 1, 1), (0, 1, 2, 2), (2, 1, 2, 1), (0, 2, 2, 1)],
)
def test_the_proved_code_does_not_trust_its_reader(tail, head, per_node, per_arc):
    require_shape(Graph(2, [0], [1], str), [2], [1])
    causes = r"^(a column has not one row for each (node|arc)|an arc ends at no node)$"
    with pytest.raises(ValueError, match="shorter"):
        require_shape(Graph(2, [0], [], str), [2], [1])
    with pytest.raises(ValueError, match=causes):
        require_shape(Graph(2, [tail], [head], str), [per_node], [per_arc])


@pytest.mark.parametrize("name", STORED)
def test_z3_agrees(name):
    verdict = judge(STORED[name], z3=True)
    assert (verdict.verdict, verdict.message[-11:]) == ("valid", "; z3 agrees")


def test_z3_objects_to_a_flow_that_is_not_maximum():
    short = edited(edited(BOUNDED, "flow", amount=["0"] * 14), "answer", value="1")
    assert (judge(short).rule, judge(short, z3=True).rule) == ("cut-capacity", "z3-value")


# The ways in which other checkers have accepted false proofs, as in test_known_faults.py. Its
# tests 4, 6, 10 and 11 take in every file and every rule, and so these kinds too.


@pytest.mark.parametrize("name", ANSWERS)
def test_1_and_5_every_cell_of_an_answer_counts(name):
    # A cut that is the only one is both the smallest and the largest.
    rules, free = set(), (("header", "inputs"), ("answer", "cut"))
    for (kind, field), forged in changed_fields(ANSWERS[name]):
        if kind not in PROBLEM_RECORDS and (kind, field) not in free:
            verdict = judge(forged)
            assert verdict.verdict == "rejected", (kind, field, verdict)
            rules.add(verdict.rule)
    assert len(rules) >= 4


@pytest.mark.parametrize("name", ANSWERS)
def test_2_no_table_may_be_left_out(name):
    records = ANSWERS[name]
    for entry in filter(columns, records):
        assert not judge(tidied([other for other in records if other is not entry])), entry


@pytest.mark.parametrize("name", STORED)
def test_3_every_prefix_is_rejected(name):
    records = STORED[name]
    for length in range(len(records) - 1):
        assert judge(records[:length]).verdict == "rejected"
        assert judge(tidied(records[:length])).verdict == "rejected"


@pytest.mark.parametrize("name", ANSWERS)
def test_7_no_record_stands_in_for_another(name):
    records = ANSWERS[name]
    for line in range(len(records) - 2):
        swapped = [*records[:line], records[line + 1], records[line], *records[line + 2 :]]
        assert judge(swapped).verdict == "rejected"
    for status in {"optimal", "unbounded", "infeasible"} - {find(records, "answer")["status"]}:
        assert judge(edited(records, "answer", status=status)).verdict == "rejected"


def test_8_shells_that_are_right_one_by_one_must_also_nest():
    # Alone, the ore would pay at 1/4 and the rock never. But the ore requires the rock.
    apart = edited(NESTED, "shells", factor=texts(0, "1/4", 3, "inf"))
    apart = edited(edited(apart, "members", shell=[0, 3, 1, 2, 3]), "flow", amount=texts(0, 0, 0))
    apart = edited(edited(apart, "chosen", node=[0, 2]), "answer", value="4")
    assert judge(edited(apart, "arcs", tail=[3], head=[2])).value == "4"
    assert judge(apart).rule == "shells-closed"


@pytest.mark.parametrize("name", ANSWERS)
def test_9_a_hint_that_is_not_needed_is_not_ignored(name):
    records = ANSWERS[name]
    after = records.index(find(records, "answer")) + 1
    for hint in base(0), record("shells", factor=["7"]), record("members", shell=[0]):
        assert judge(tidied([*records[:after], hint, *records[after:]])).verdict == "rejected"
    for line, entry in enumerate(records):
        padded = [*records[:line], entry | {"hint": 0}, *records[line + 1 :]]
        assert judge(padded).rule == "record-fields"


@pytest.mark.parametrize("name", ANSWERS)
def test_12_a_proof_for_a_changed_problem_fails_against_the_input(name):
    records = ANSWERS[name]
    given = stated_input(json.dumps(r) for r in records if r["record"] in PROBLEM_RECORDS)
    assert judge(records, against=given)
    compared = 0
    for (kind, _), forged in changed_fields(records):
        if kind in PROBLEM_RECORDS:
            verdict = judge(forged, against=given)
            assert verdict.verdict == "rejected"
            compared += verdict.rule == "same-problem"
    assert compared >= 10
