"""The rules of the problem and its answer, and the reductions, on hand-made certificates."""

# ruff: noqa: E501  (a table row holds a whole message)

from fractions import Fraction
from itertools import product

import pytest

from exactflow_check import check_answer
from exactflow_check.answer.blame import arc_name
from exactflow_check.answer.in_memory import apply
from exactflow_check.answer.kinds import closure, matching, over_time, transport
from exactflow_check.answer.problem import read_amounts_of, read_problem
from exactflow_check.answer.reading import proved_record
from exactflow_check.certificate import require_exact
from exactflow_check.errors import FormatError
from exactflow_check.syntax.records import Records
from tests.checker.support import (
    PROBLEM,
    SMALL,
    certificate,
    edited,
    example,
    judge,
    max_flow,
    optimal,
    outcome,
    record,
    row_by_row,
    unbounded,
)

# Its minimum cuts have the source sides {s}, {s, a, b} and {s, a, b, c}.
CHAIN = max_flow("sabct", ("s", "a", 2), ("a", "b", "inf"), ("b", "c", 2), ("c", "t", 2))
INFINITE = max_flow("sabt", *((*ends, "inf") for ends in ("sa", "ab", "ba", "bt", "as", "at")))
BACK = max_flow("sabt", ("s", "b", 5), ("s", "a", 1), ("a", "b", 1), ("b", "t", 1), ("t", "s", 1))
LOOP = max_flow("st", ("s", "t", 1), ("s", "s", 1))
ON_OTHER_SIDE = "is on the other side of the"
NOT_ONWARDS = "does not lead the path onwards"

ANSWERS = [
    (CHAIN, optimal(2, [2] * 4, [0]), "valid: the maximum flow is 2"),
    (CHAIN, optimal(2, [2] * 4, range(4), side="largest"), "valid: the maximum flow is 2"),
    (BACK, optimal(1, [0, 1, 1, 1, 0], [0, 1, 2]), "valid: the maximum flow is 1"),
    (max_flow("st"), optimal(0, [], [0]), "valid: the maximum flow is 0"),
    (INFINITE, unbounded(0, 1, 3), "valid: the problem is unbounded"),
    (PROBLEM, optimal(2, [2, 2, 0, "5/2"], [0, 1, 2]), 'flow-capacity, line 15: the arc "b" -> "t" carries 2.5, which is not between 0 and its capacity 2'),
    (CHAIN, optimal(2, [2, -1, 2, 2], [0]), 'flow-capacity, line 14: the arc "a" -> "b" carries -1, which is not between 0 and its capacity inf'),
    (PROBLEM, optimal(2, [2, 1, 0, 2], [0, 1, 2]), 'flow-conservation, line 12: node "a" has an excess of 1, not 0'),
    (PROBLEM, optimal(2, [2, 2, 0, 2], [1, 2]), 'cut-separates, line 16: node "s" is not on the source side'),
    (PROBLEM, optimal(2, [2, 2, 0, 2], range(4)), 'cut-separates, line 19: node "t" is on the source side'),
    (PROBLEM, optimal(1, [1, 1, 0, 1], [0, 1, 2]), "cut-capacity, line 16: the cut has capacity 2, but the flow has value 1"),
    (CHAIN, optimal(2, [2] * 4, [0, 1]), 'cut-capacity, line 17: the arc "a" -> "b" is infinite and leaves the cut'),
    (BACK, optimal(1, [1, 0, 0, 1, 1], [0, 1, 2]), "cut-capacity, line 18: the cut has capacity 1, but the flow has value 0"),
    (LOOP, optimal(1, [1, 1], [0]), 'flow-acyclic, line 9: the arc "s" -> "s" carries 1 and lies on a cycle of flow'),
    (CHAIN, optimal(2, [2] * 4, [0, 1, 2]), f'cut-extreme, line 18: node "a" {ON_OTHER_SIDE} smallest minimum cut'),
    (CHAIN, optimal(2, [2] * 4, [0, 1, 2], side="largest"), f'cut-extreme, line 19: node "c" {ON_OTHER_SIDE} largest minimum cut'),
    (PROBLEM, optimal(2, [2, 2, 0, 2], [0, 1, 2], [1]), 'chosen-nodes, line 19: node "a" is not chosen by the cut'),
    (INFINITE, unbounded(), 'infinite-path, line 14: node "s" ends the path but is not the sink'),
    (INFINITE, unbounded(0, 1), 'infinite-path, line 14: node "b" ends the path but is not the sink'),
    (INFINITE, unbounded(0, 3), f'infinite-path, line 15: the arc "b" -> "t" {NOT_ONWARDS}'),
    (INFINITE, unbounded(0, 1, 2, 5), f'infinite-path, line 16: the arc "b" -> "a" {NOT_ONWARDS}'),
    (INFINITE, unbounded(0, 4, 0, 5), f'infinite-path, line 15: the arc "a" -> "s" {NOT_ONWARDS}'),
    (INFINITE, unbounded(0, 6), "index-range, line 15: arc 6 is not below 6"),
    (max_flow("sat", ("s", "a", "inf"), ("a", "t", 0)), unbounded(0, 1), 'infinite-path, line 10: the arc "a" -> "t" has capacity 0, not inf'),
]  # fmt: skip


@pytest.mark.parametrize(("problem", "answer", "expected"), ANSWERS, ids=range(len(ANSWERS)))
def test_answer_rules(problem, answer, expected):
    assert outcome(judge(row_by_row(certificate(*problem, *answer)))) == expected


def test_a_rejection_has_its_numbers_in_full():
    verdict = judge(edited(SMALL, "answer", value="1" * 99 + "/2"))
    assert (verdict.numbers, verdict.level, verdict.value) == (
        ("1" * 99 + "/2", "2"),
        "answer",
        None,
    )
    assert verdict.applied["cut-capacity"] == 1
    assert "answer-value" not in verdict.applied


PROBLEMS = [
    ("max-flow", "nodes", {"label": [1, "1", 10**18 - 1, 1 - 10**18]}, "valid: the maximum flow is 2.6"),
    ("max-flow", "nodes", {"label": [1, 2, -(10**18), 3]}, f"problem-labels, line 5: node {-(10**18)} has too long a label"),
    ("matching", "nodes", {"label": [1, 2, 3, 4, 4]}, "problem-labels, line 7: node 4 is listed twice"),
    ("matching", "nodes", {"label": [1, 2, 1, 4, 5]}, "problem-labels, line 5: node 1 is listed twice"),
    ("max-flow", "problem", {"sink": 4}, "problem-terminals, line 2: the sink is not among the nodes"),
    ("over-time", "problem", {"source": 3}, "problem-terminals, line 2: the source is not among the nodes"),
    ("general-flow", "nodes", {"role": ["source"] * 6}, "problem-terminals, line 2: the sink is not among the nodes"),
    ("matching", "nodes", {"capacity": ["1", "0", "-1/2", "inf", "1"]}, "problem-capacities, line 5: node 3 has capacity -0.5, which is below 0"),
    ("over-time", "nodes", {"storage": ["-1", "1", "1"]}, 'problem-capacities, line 3: node "a" has capacity -1, which is below 0'),
    ("over-time", "changes", {"capacity": ["1", "-1"]}, 'problem-capacities, line 12: a change to the arc "b" -> "c" has capacity -1, which is below 0'),
    ("over-time", "changes", {"arc": [1, 1], "period": [2, 2]}, 'problem-changes, line 12: a change to the arc "b" -> "c" is out of order'),
    ("over-time", "changes", {"arc": [1, 5]}, "index-range, line 12: arc 5 is not below 5"),
    ("matching", "arcs", {"head": [3, 2, 4, 4]}, "problem-sides, line 9: the arc 1 -> 3 does not go from left to right"),
    ("closure", "nodes", {"value": ["1", "inf", *"1111"]}, 'number-form, line 4: value "inf" must be finite'),
    ("closure", "answer", {"value": "6"}, "answer-value, line 15: the value is stated as 6, but the flow and the cut prove 3.5"),
    ("over-time", "problem", {"horizon": 10**12}, "row-count, line 14: `flow` has 24 rows, not 8000000000000"),
]  # fmt: skip


@pytest.mark.parametrize(("name", "kind", "fields", "expected"), PROBLEMS, ids=range(len(PROBLEMS)))
def test_problem_rules(name, kind, fields, expected):
    assert outcome(judge(row_by_row(edited(example(f"{name}-answer"), kind, **fields)))) == expected


REDUCTIONS = {
    "general-flow": lambda p: transport.reduce_supply_flow(
        transport.with_supplies(p, apply), apply
    ),
    "closure": closure.reduce_closure,
    "matching": lambda p: matching.reduce_matching(matching.with_open_edges(p), apply),
    "over-time": over_time.expanded_network,
}


def network_of(*problem):
    """The arcs that the checker derives, in order, as text."""

    records = Records(iter(problem))
    stated = read_amounts_of(read_problem(records), records)
    network = REDUCTIONS[stated.fields["kind"]](proved_record(stated))
    arcs = [
        f"{arc_name(network, a)[8:]}: {capacity}" for a, capacity in enumerate(network.capacity)
    ]
    ends = f"{network.size}: {network.name(network.source)} to {network.name(network.sink)}"
    return [ends, *arcs]


def test_general_flow_reduction():
    assert network_of(
        record("problem", kind="general-flow"),
        record(
            "nodes", label=[1, 2, 3], capacity=["7", "inf", "0"], role=["source", "source", "sink"]
        ),
        record("arcs", tail=[0, 1], head=[1, 2], capacity=["4", "5"], undirected=[False, True]),
    ) == [
        "7: (source) to (sink)",
        "1 (exit) -> 2: 4",
        "2 -> 3: 5",
        "3 (exit) -> 2: 5",
        "1 -> 1 (exit): 7",
        "3 -> 3 (exit): 0",
        "(source) -> 1: None",
        "(source) -> 2: None",
        "3 (exit) -> (sink): None",
    ]


def test_closure_reduction():
    problem = [
        record("problem", kind="closure"),
        record("nodes", label=[1, 2, 3], value=["-4", "0", "1"]),
        record("arcs", tail=[2], head=[0]),
    ]
    arcs = ["3 -> 1: None", "1 -> (sink): 4", "(source) -> 3: 1"]
    assert network_of(*problem) == ["5: (source) to (sink)", *arcs]
    assert judge(certificate(*problem, *optimal(0, [1, 1, 1], [3]))).value == "0"


def test_matching_reduction():
    assert network_of(
        record("problem", kind="matching", left=1),
        record("nodes", label=[1, 2, 3], capacity=["4", "inf", "0"]),
        record("arcs", tail=[0], head=[2]),
    ) == [
        "5: (source) to (sink)",
        "1 -> 3: None",
        "(source) -> 1: 4",
        "2 -> (sink): None",
        "3 -> (sink): 0",
    ]
    one_sided = [
        record("problem", kind="matching", left=1),
        record("nodes", label=[1], capacity=["4"]),
    ]
    records = certificate(*one_sided, *optimal(0, [0], [0, 1]))
    assert judge(records)
    verdict = judge(edited(records, "problem", left=2))
    assert outcome(verdict) == "problem-sides, line 2: the left side has 2 of the 1 nodes"


def test_over_time_reduction():
    arcs = [(1, 0, 3, 1), (0, 2, 4, 0), (3, 2, 5, 2), (0, 1, 6, 2), (2, 0, 7, 2), (1, 2, 8, 4)]
    changes = {(0, 0): 9, (1, 1): 10, (1, 2): 11, (1, 7): 12, (2, 0): 13}
    expected = ["12: 1 in period 0 to 2 in period 2"]
    for (row, (tail, head, capacity, transit)), period in product(enumerate(arcs), range(3)):
        in_force = [new for (arc, start), new in changes.items() if arc == row and start <= period]
        capacity = [capacity, *in_force][-1] if row < 2 else 0
        if period + transit <= 2:
            expected.append(
                f"{tail} in period {period} -> {head} in period {period + transit}: {capacity}"
            )
    for (node, storage), period in product(enumerate([1, None, None, 4]), range(2)):
        expected.append(f"{node} in period {period} -> {node} in period {period + 1}: {storage}")
    tails, heads, capacities, transits = map(list, zip(*arcs, strict=True))
    assert expected == network_of(
        record("problem", kind="over-time", source=1, sink=2, horizon=2),
        record(
            "nodes", label=[0, 1, 2, 3], storage=list("1234"), through=[True, False, True, False]
        ),
        record(
            "arcs", tail=tails, head=heads, capacity=list(map(str, capacities)), transit=transits
        ),
        record(
            "changes",
            arc=[a for a, _ in changes],
            period=[p for _, p in changes],
            capacity=list(map(str, changes.values())),
        ),
    )


@pytest.mark.parametrize(
    ("horizon", "expected"),
    [
        (10**4, "valid: the problem is unbounded"),
        (2_500_000, "undecided: the network over time has more than 10,000,000 nodes and arcs"),
        (10**30, "undecided: the network over time has more than 10,000,000 nodes and arcs"),
    ],
)
def test_a_path_over_time_is_checked_up_to_the_limit(horizon, expected):
    problem = [
        record("problem", kind="over-time", source=0, sink=1, horizon=horizon),
        record("nodes", label=["s", "t"], storage=["0", "0"], through=[True, True]),
        record("arcs", tail=[0], head=[1], capacity=["inf"], transit=[horizon]),
    ]
    assert outcome(judge(certificate(*problem, *unbounded(0)))) == expected
    assert not judge(certificate(*problem, *unbounded(1)))


def in_memory(value=Fraction(1, 2), capacity=None, cut=(0, 1)):
    return [
        record("problem", kind="max-flow", source=0, sink=2),
        record("nodes", label=(object(), ("a", 1), 2.5)),
        record("arcs", tail=[0, 1], head=[1, 2], capacity=[capacity, Fraction(1, 2)]),
        record("answer", status="optimal", value=value, cut="smallest"),
        record("flow", amount=[Fraction(1, 2)] * 2),
        record("cut", node=list(cut)),
    ]


def test_an_answer_in_memory_meets_the_same_rules():
    verdict = check_answer(in_memory())
    assert (outcome(verdict), verdict.level) == ("valid: the answer is proved", "answer")
    assert check_answer(in_memory(value=1)).numbers == ("1", "1/2")
    assert check_answer(in_memory(capacity=-1)).rule == "problem-capacities"
    assert check_answer(in_memory(capacity=0)).rule == "flow-capacity"
    assert check_answer(in_memory(cut=(-2, 0))).rule == "index-range"
    assert check_answer([*in_memory(), record("end")]).rule == "record-order"


def test_a_factor_in_memory_is_a_fraction_or_infinite():
    require_exact(record("shells", factor=[Fraction(1, 2), None]))
    with pytest.raises(FormatError):
        require_exact(record("shells", factor=[0.5]))
