"""The checker's own answer rules, run on symbols: what they accept is right.

The conclusions compare with every other flow and every other cut, and assume no theorem.
"""

from functools import cached_property
from itertools import permutations, product

import pytest
import z3

from exactflow_check import check_answer, run
from exactflow_check.answer import rules as answer
from exactflow_check.errors import RuleError
from proofs.smt.faults import refuted_with
from proofs.smt.networks import S, T, cuts_of
from proofs.smt.scopes import each_size, proves, up_to
from proofs.smt.symbolic import on_every_path

OPTIMAL_NODES = 7
EXTREME_NODES = 3
INFINITE_NODES = 3


class Side:
    """A Boolean that forks when it is first read, so that rules before that share their paths."""

    def __init__(self, path):
        self._path = path

    @cached_property
    def _value(self):
        return self._path.choose()

    def __bool__(self):
        return self._value

    def __gt__(self, other):
        return bool(self) > bool(other)

    def __eq__(self, other):
        return bool(self) == bool(other)


class Unknowns:
    """A network and an answer whose numbers are unknown, and what it means that they are right."""

    def __init__(self, size, arcs=None, infinite=()):
        self.size, self.arcs = size, arcs or list(permutations(range(size), 2))
        rows = range(len(self.arcs))
        self.capacity = [None if row in infinite else z3.Real(f"u{row}") for row in rows]
        self.flow, self.other = ([z3.Real(f"{name}{row}") for row in rows] for name in "fg")
        self.value = z3.Real("value")
        self.premises = [capacity >= 0 for capacity in self.capacity if capacity is not None]

    def columns(self, path):
        capacity = [None if each is None else path.symbol(each) for each in self.capacity]
        return [i for i, _ in self.arcs], [j for _, j in self.arcs], capacity

    def accepted_cut(self, path, rules, *, largest=False):
        """The source side if the rules accept, or else None."""
        network = answer.Network(self.size, S, T, *self.columns(path))
        inside = [Side(path) for _ in range(self.size)]
        flow, value = [path.symbol(each) for each in self.flow], path.symbol(self.value)
        claim = answer.Claim(network, flow, inside, value, largest)
        try:
            for rule in rules:
                rule(claim)
        except RuleError:
            return None
        return {node for node in range(self.size) if inside[node]}

    def outflow(self, node, flow):
        signs = [(i == node) - (j == node) for i, j in self.arcs]
        return z3.Sum([sign * amount for sign, amount in zip(signs, flow, strict=True) if sign])

    def is_feasible(self, flow):
        bounds = zip(flow, self.capacity, strict=True)
        return z3.And(
            *(amount >= 0 for amount in flow),
            *(amount <= capacity for amount, capacity in bounds if capacity is not None),
            *(self.outflow(node, flow) == 0 for node in range(2, self.size)),
        )

    def excess_capacity(self, cut):
        """By how much the cut's capacity exceeds the stated value; 1 stands for infinity."""
        rows = zip(self.arcs, self.capacity, strict=True)
        leaving = [capacity for (i, j), capacity in rows if i in cut and j not in cut]
        if any(capacity is None for capacity in leaving):
            return z3.RealVal(1)
        return z3.Sum(leaving) - self.value

    @cached_property
    def _flow_is_maximum(self):
        rival = z3.And(self.is_feasible(self.other), self.outflow(S, self.other) > self.value)
        return {
            "feasible": self.is_feasible(self.flow),
            "value": self.outflow(S, self.flow) == self.value,
            "no flow is larger": z3.Not(rival),
            "no cut is smaller": z3.And([self.excess_capacity(c) >= 0 for c in cuts_of(self.size)]),
        }

    def is_optimal(self, cut):
        return self._flow_is_maximum | {
            "separates": z3.BoolVal(S in cut and T not in cut),
            "cut": self.excess_capacity(cut) == 0,
        }

    def is_extreme(self, cut, *, largest):
        """Every minimum cut lies within it, or around it; and no cycle carries flow."""
        beyond = [c for c in cuts_of(self.size) if not (c <= cut if largest else c >= cut)]
        carries = {arc: amount > 0 for arc, amount in zip(self.arcs, self.flow, strict=True)}
        cycles = [
            z3.And([carries[arc] for arc in zip(nodes, (*nodes[1:], nodes[0]), strict=True)])
            for length in range(2, self.size + 1)
            for nodes in permutations(range(self.size), length)
            if nodes[0] == min(nodes)
        ]
        return {
            "extreme": z3.And([self.excess_capacity(other) > 0 for other in beyond]),
            "acyclic": z3.Not(z3.Or(cycles)),
        }


def accepted_is_optimal(unknowns):
    def program(path):
        cut = unknowns.accepted_cut(path, answer.OPTIMALITY_RULES)
        return None if cut is None else unknowns.is_optimal(cut)

    return on_every_path(program, *unknowns.premises)


def accepted_is_extreme(size, *, largest):
    unknowns = Unknowns(size)

    def program(path):
        cut = unknowns.accepted_cut(path, answer.ANSWER_RULES, largest=largest)
        return None if cut is None else unknowns.is_extreme(cut, largest=largest)

    return on_every_path(program, *unknowns.premises)


@proves("Theorem 2.1", up_to(OPTIMAL_NODES))
@each_size(OPTIMAL_NODES, least=2)
def test_accepted_is_optimal(size):
    """An answer that the checker's rules accept is a maximum flow and a minimum cut."""
    arcs = [*permutations(range(size), 2), (T, T), (S, T)]  # a loop and a parallel arc too
    assert accepted_is_optimal(Unknowns(size, arcs)) >= len(cuts_of(size))


@proves("Theorem 2.1", up_to(INFINITE_NODES))
def test_accepted_with_infinite_arcs():
    """An accepted answer is optimal whichever arcs are infinite; none is if they join s and t."""
    arcs = list(permutations(range(INFINITE_NODES), 2))
    for marks in product((False, True), repeat=len(arcs)):
        infinite = {row for row, mark in enumerate(marks) if mark}
        unknowns = Unknowns(INFINITE_NODES, infinite=infinite)
        ends = [arcs[row] for row in infinite]
        if any(all(i not in c or j in c for i, j in ends) for c in cuts_of(INFINITE_NODES)):
            accepted_is_optimal(unknowns)
        else:
            nothing_is_accepted(unknowns)


def nothing_is_accepted(unknowns):
    def program(path):
        cut = unknowns.accepted_cut(path, answer.OPTIMALITY_RULES)
        return {"rejected": z3.BoolVal(cut is None)}

    on_every_path(program, *unknowns.premises)


@proves("Lemma 2.4", up_to(EXTREME_NODES))
@pytest.mark.parametrize("largest", [False, True])
def test_accepted_is_extreme(largest):
    """An accepted cut is the smallest or the largest, as stated, and the flow has no cycle."""
    accepted_is_extreme(EXTREME_NODES, largest=largest)


@pytest.mark.parametrize(
    ("rule", "old", "new"),
    [
        (answer.flow_capacity, "amount < 0", "amount < -1"),
        (answer.flow_capacity, "amount > capacity", "amount > capacity + 1"),
        (answer.flow_conservation, "network.sink)", "network.sink, 2)"),
        (answer.cut_separates, "if not claim.inside[source]", "if False"),
        (answer.cut_separates, "if claim.inside[sink]", "if False"),
        (answer.cut_capacity, "if total !=", "if total <"),
        (answer.answer_value, "claim.value != proved", "claim.value < proved"),
    ],
)
def test_a_loosened_rule_accepts_a_false_answer(rule, old, new):
    with refuted_with(rule, old, new):
        accepted_is_optimal(Unknowns(3))


def test_an_infinite_arc_must_not_count_as_nothing():
    with refuted_with(answer.cut_capacity, "network.capacity[arc]", "network.capacity[arc] or 0"):
        accepted_is_optimal(Unknowns(3, infinite={1}))


@pytest.mark.parametrize(
    ("rule", "old", "new"),
    [
        (answer.cut_extreme, "amount < capacity", "amount <= capacity"),
        (answer.flow_acyclic, "position is not None", "False"),
    ],
)
def test_a_loosened_rule_accepts_a_lesser_answer(rule, old, new):
    with refuted_with(rule, old, new):
        accepted_is_extreme(3, largest=False)


def test_the_entry_point_applies_the_rules(monkeypatch):
    """`check_answer` as a whole, on a triangle, with no premise on the capacities."""
    monkeypatch.setattr(run, "write_number", lambda *_: "a number")
    unknowns = Unknowns(3, [(S, 2), (2, T), (S, T)])

    def program(path):
        tail, head, capacity = unknowns.columns(path)
        cut = [node for node in range(3) if path.choose()]
        value = path.symbol(unknowns.value)
        verdict = check_answer(
            [
                {"record": "problem", "kind": "max-flow", "source": S, "sink": T},
                {"record": "nodes", "label": ["s", "t", "a"]},
                {"record": "arcs", "tail": tail, "head": head, "capacity": capacity},
                {"record": "answer", "status": "optimal", "value": value, "cut": "smallest"},
                {"record": "flow", "amount": [path.symbol(each) for each in unknowns.flow]},
                {"record": "cut", "node": cut},
            ]
        )
        if not verdict:
            return None
        assert {run.rule_name(rule) for rule in answer.ANSWER_RULES} <= verdict.applied.keys()
        return unknowns.is_optimal(set(cut))

    on_every_path(program)
