"""The proved rules on plain lists, and what their theorems need of those lists."""

import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from exactflow_check import check_answer
from exactflow_check.answer.in_memory import (
    RefutedError,
    confirm_answer,
    confirm_optimum,
    confirm_unbounded,
)
from exactflow_check.answer.network import Claim, Hints, Network
from exactflow_check.answer.rules import cut_capacity, flow_capacity, reached_along

# 0 -> 1 -> 2 -> 3, and an arc back from 2 to 1. Its minimum cuts are {0} and {0, 1, 2}.
CHAIN = Network(4, 0, 3, [0, 1, 2, 2], [1, 2, 3, 1], [2, None, 2, 1], str)
FLOW, CIRCLING = [2, 2, 2, 0], [2, 3, 2, 1]
INSIDE = [True, True, True, False]


def refutation(confirm, *arguments, **options):
    with pytest.raises(RefutedError) as caught:
        confirm(*arguments, **options)
    assert str(caught.value) == f"{caught.value.rule}: {caught.value.message}"
    assert caught.value.args == (caught.value.rule, caught.value.message)  # So it can be pickled.
    return str(caught.value)


def test_an_optimum_may_have_cycles_and_any_minimum_cut():
    confirm_optimum(CHAIN, CIRCLING, INSIDE, 2)
    assert refutation(confirm_answer, CHAIN, CIRCLING, [0], 2) == (
        "flow-acyclic: the arc 1 -> 2 carries 3 and lies on a cycle of flow"
    )
    assert refutation(confirm_answer, CHAIN, FLOW, [0, 1, 2], 2) == (
        "cut-extreme: node 1 is on the other side of the smallest minimum cut"
    )
    confirm_answer(CHAIN, FLOW, [0, 1, 2], 2, largest=True)


def test_a_negative_capacity_is_refuted_even_without_flow():
    negative = CHAIN._replace(capacity=[2, None, 2, -1])
    assert refutation(confirm_optimum, negative, FLOW, INSIDE, 2) == (
        "flow-capacity: the arc 2 -> 1 carries 0, which is not between 0 and its capacity -1"
    )


def test_a_message_writes_infinity_as_a_certificate_does():
    assert refutation(confirm_optimum, CHAIN, [2, -1, 2, 0], INSIDE, 2).endswith("capacity inf")


def test_hints_are_not_believed():
    rank = [0, 1, 2, 3]
    confirm_answer(CHAIN, FLOW, [0], 2, hints=Hints(rank, []))
    assert refutation(confirm_answer, CHAIN, FLOW, [0], 2, hints=Hints([0, 1, 1, 2], [])) == (
        "flow-acyclic: the flow has no cycle, but its hint does not show that"
    )
    for tree in product(range(4), repeat=3):
        hints = Hints(rank, list(tree))
        assert "cut-extreme" in refutation(confirm_answer, CHAIN, FLOW, [0, 1, 2], 2, hints=hints)
        assert "cut-extreme" in refutation(
            confirm_answer, CHAIN, FLOW, [0], 2, largest=True, hints=hints
        )


def test_reached_along_takes_only_residual_arcs():
    star = Network(6, 0, 1, [0, 0, 3, 4, 5], [1, 2, 0, 0, 1], [1, 2, 1, 1, 1], str)
    reached = reached_along(star, [1, 1, 1, 0, 1], [0, 1, 2, 3, 4])
    assert reached == [True, False, True, True, False, False]


@pytest.mark.parametrize("rule", [flow_capacity, cut_capacity])
def test_a_short_column_does_not_shorten_a_loop(rule):
    short = CHAIN._replace(capacity=CHAIN.capacity[:3])
    with pytest.raises(ValueError, match="shorter"):
        rule(Claim(short, FLOW, INSIDE, 2, False, None, [-2, 0, 0, 2]))


def test_the_search_follows_flow_backwards():
    # Node 2 is reached from node 1 only against the flow.
    network = Network(4, 0, 3, [0, 0, 2, 1], [1, 2, 1, 3], [5, 1, 1, 1], str)
    confirm_answer(network, [0, 1, 1, 1], [0, 1, 2], 1)


def test_an_unbounded_path():
    pipe = Network(2, 0, 1, [0, 1], [1, 0], [None, 0], str)
    confirm_unbounded(pipe, [0])
    degenerate = "infinite-path: the network has a negative capacity, or its source as its sink"
    assert refutation(confirm_unbounded, pipe._replace(capacity=[None, -1]), [0]) == degenerate
    assert refutation(confirm_unbounded, pipe._replace(sink=0), []) == degenerate


UNEQUAL = "the tails, heads and capacities differ in number"
INDICES = "nodes and arcs must be numbered by ints from 0"
CAPACITIES = "each capacity must be an int, a Fraction or None"
AMOUNTS = "the flow needs an int or a Fraction for each arc, and one for its value"
MARKS = "the cut needs True or False for each node"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"tail": [0, 1, 2]}, UNEQUAL),
        ({"capacity": [2, None, 2]}, UNEQUAL),
        ({"sink": -1}, INDICES),
        ({"source": -4}, INDICES),
        ({"size": 4.0}, INDICES),
        ({"tail": [0, 1, -2, 2]}, INDICES),
        ({"head": [1, 2, 3.0, 1]}, INDICES),
        ({"capacity": [2, float("inf"), 2, 1]}, CAPACITIES),
        ({"capacity": [np.int8(2), None, 2, 1]}, CAPACITIES),
        ({"flow": [2, 2, 2]}, AMOUNTS),
        ({"flow": [2, 2.0, 2, 0]}, AMOUNTS),
        ({"flow": [2, np.int64(2), 2, 0]}, AMOUNTS),
        ({"value": 2.0}, AMOUNTS),
    ],
)
def test_what_the_theorems_do_not_cover_is_refused(change, message):
    flow, value = change.get("flow", FLOW), change.get("value", 2)
    network = CHAIN._replace(**{name: change[name] for name in change if name in Network._fields})
    for confirm, cut in ((confirm_optimum, INSIDE), (confirm_answer, [0])):
        with pytest.raises(ValueError, match=f"^{message}$"):
            confirm(network, flow, cut, value)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: confirm_optimum(CHAIN, FLOW, INSIDE[1:], 2), MARKS),
        (lambda: confirm_optimum(CHAIN, FLOW, [2, 2, 2, 0], 2), MARKS),
        (lambda: confirm_answer(CHAIN, FLOW, [-4], 2), INDICES),
        (lambda: confirm_answer(CHAIN, FLOW, [0], 2, hints=Hints([0, 1, 2, 3], [-1])), INDICES),
        (lambda: confirm_unbounded(CHAIN, [-3]), INDICES),
        (lambda: confirm_unbounded(CHAIN._replace(sink=-2), [1]), INDICES),
    ],
)
def test_cuts_hints_and_paths_are_validated(call, message):
    with pytest.raises(ValueError, match=f"^{message}$"):
        call()


def has_cycle(arcs):
    while arcs and (entered := [(u, v) for u, v in arcs if any(u == w for _, w in arcs)]) != arcs:
        arcs = entered
    return bool(arcs)


@pytest.mark.parametrize("seed", range(60))
def test_exactly_the_right_answers_pass(seed):
    """The theorems say that no wrong answer passes. This adds that no right one fails."""
    rng = random.Random(seed)
    arcs = [(rng.randrange(4), rng.randrange(4), rng.choice((1, 1, 2))) for _ in range(6)]
    arcs[:2] = (0, rng.choice((1, 2)), rng.choice((1, 2))), (rng.choice((1, 2)), 3, 1)
    network = Network(4, 0, 3, *map(list, zip(*arcs, strict=True)), str)
    sides = [[0], [0, 1], [0, 2], [0, 1, 2]]
    capacities = [sum(c for u, v, c in arcs if u in side and v not in side) for side in sides]
    value = min(capacities)
    minimum = [side for side, capacity in zip(sides, capacities, strict=True) if capacity == value]
    passed = 0
    for flow in product(*(range(capacity + 1) for _, _, capacity in arcs)):
        rows = list(zip(arcs, flow, strict=True))
        excess = [sum(x * ((v == w) - (u == w)) for (u, v, _), x in rows) for w in (1, 2, 3)]
        if excess == [0, 0, value]:
            acyclic = not has_cycle([(u, v) for (u, v, _), x in rows if x])
            for side, largest in product(sides, (False, True)):
                if acyclic and side == minimum[-largest]:
                    confirm_answer(network, list(flow), side, value, largest=largest)
                    passed += 1
                else:
                    refutation(confirm_answer, network, list(flow), side, value, largest=largest)
    assert passed >= 2


def two_arcs(**changes):
    records = [
        {"record": "problem", "kind": "max-flow", "source": 0, "sink": 1},
        {"record": "nodes", "label": ["s", "t"]},
        {"record": "arcs", "tail": [0, 0], "head": [1, 1], "capacity": [10**16, 1]},
        {"record": "answer", "status": "optimal", "value": 10**16 + 1, "cut": "smallest"},
        {"record": "flow", "amount": [10**16, Fraction(1)]},
        {"record": "cut", "node": [0]},
    ]
    return [{name: changes.get(name, field) for name, field in each.items()} for each in records]


@pytest.mark.parametrize(
    "changes",
    [
        {"capacity": [1e16, 1.0], "amount": [1e16, 1.0], "value": 1e16},
        {"amount": [10**16, np.int64(1)]},
        {"amount": [10**16, None]},
        {"amount": (1e16, 1.0)},
        {"value": 1e16},
        {"head": [1, Fraction(1)]},
        {"source": 0.0},
    ],
)
def test_records_in_memory_need_exact_numbers(changes):
    assert check_answer(two_arcs())
    verdict = check_answer(two_arcs(**changes))
    assert (verdict.verdict, verdict.rule) == ("rejected", "record-fields")
    assert verdict.message == f'"{next(iter(changes))}" is not of an exact type'
