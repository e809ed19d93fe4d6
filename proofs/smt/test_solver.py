"""The solver's own subroutines, run on symbols over every path, keep their contracts."""

import numpy as np
import pytest
import z3

from exactflow.framework import constants, saturation
from exactflow.framework.components import retire_boundary_arcs
from exactflow.framework.initialize import initialize
from exactflow.framework.iterate import Iterate
from exactflow.framework.normal_form import SINK, SOURCE, arc_from_source, arc_to_sink
from exactflow.framework.strategy import Strategy
from exactflow.model import arrays
from exactflow.model.arrays import indices
from proofs.smt.faults import refuted_with
from proofs.smt.iterates import (
    EveryChoice,
    Layout,
    complete_normal_form,
    root_maps,
    with_unknown_capacities,
)
from proofs.smt.prover import greatest
from proofs.smt.scopes import each_size, proves, up_to
from proofs.smt.symbolic import on_every_path, term

SATURATE_NODES = 5
POST_PROCESS_NODES = 5
INITIALIZE_NODES = 4

# The root of each node.
ALONE = [SOURCE, SINK, 2, 3]
JOINED = [SOURCE, SINK, 2, 2, 4]

delta, eps = z3.Reals("delta eps")


def send_flow_contract(layout):
    amounts = z3.Reals("first second")

    def one_by_one(iterate, arcs, symbols):
        for arc, amount in zip(arcs, symbols, strict=True):
            iterate.send_flow(arc, amount)

    def at_once(iterate, arcs, symbols):
        iterate.send_flows(indices(arcs), np.array(symbols, dtype=object))

    def check(send, arcs):
        def subroutine(iterate, path):
            send(iterate, arcs, [path.symbol(amount) for amount in amounts])
            assert set(iterate.take_touched().tolist()) == {arc >> 1 for arc in arcs}

        gains = [0 for _ in layout.arcs]
        for arc, amount in zip(arcs, amounts, strict=True):
            gains[arc] += amount
            gains[arc ^ 1] -= amount
        layout.prove(subroutine, {f"arc {a}": layout.gain[a] == gains[a] for a in layout.arcs})

    for arc in layout.arcs:
        check(one_by_one, [arc, arc // 3])
        for other in (arc, arc ^ 1, arc // 3):
            check(at_once, [arc, other])


@proves("Algorithm 2", up_to(SATURATE_NODES))
@each_size(SATURATE_NODES)
def test_send_flow(size):
    """SendFlow raises one pair's net flow by its amount, also where arcs repeat in one call."""
    send_flow_contract(Layout([SOURCE, SINK, *[2] * (size - 2)], [(2, 3)]))


def saturate_contract(layout):
    def check(arc):
        amount = layout.before[arc]
        contract = layout.stays_a_flow([arc >> 1], amount) | {
            "full": layout.after[arc] == 0,
            "value": layout.value_gain >= -amount,
        }
        return layout.prove(lambda iterate, _: saturation.saturate(iterate, arc), contract)

    return sum(check(arc) for arc in layout.finite if arc >> 1 in layout.inner_pairs)


@proves("Algorithm 2", up_to(SATURATE_NODES))
@each_size(SATURATE_NODES)
def test_saturate(size):
    """Saturate fills an arc between any components, keeps a flow and (D), and moves no more."""
    assert sum(saturate_contract(Layout(roots)) for roots in root_maps(size))


def post_process_contract(layout, pairs):
    arcs = [arc for pair in pairs for arc in (2 * pair, 2 * pair + 1)]
    accuracy, limit = constants.next_accuracy(layout.size, delta), 2 * delta * len(pairs)
    needed = {arc: greatest(delta, delta - layout.gain[arc]) for arc in arcs}
    contract = layout.stays_a_flow(pairs, limit) | {
        "(C)": z3.And([layout.is_at_bound_or_gap(pair, accuracy) for pair in pairs]),
        "safety rule": z3.And([layout.has_safe_capacity(arc, needed[arc]) for arc in arcs]),
        "each pair moves little": z3.And([layout.gain[arc] < 2 * delta for arc in arcs]),
        "value": layout.value_gain >= -limit,
    }

    def subroutine(iterate, path):
        saturation.post_process(iterate, indices(pairs), path.symbol(delta), EveryChoice(path))

    return layout.prove(subroutine, contract, delta > 0, restricted=arcs)


@proves("Algorithm 2", up_to(POST_PROCESS_NODES))
@each_size(POST_PROCESS_NODES)
def test_post_process(size):
    """PostProcess restores (C) on a pair, whichever roots its ends have, and gives it a safe r.

    It keeps a flow and (D), and gives up at most 2δ.
    """
    paths = 0
    for layout in map(Layout, root_maps(size)):
        followers = {node for node, root in enumerate(layout.roots) if root != node}
        for pair in layout.inner_pairs:
            if followers <= set(layout.tails[2 * pair : 2 * pair + 2]):
                paths += post_process_contract(layout, [pair])
    assert paths


@proves("Algorithm 2", up_to(len(ALONE)))
def test_post_process_on_two_pairs():
    """PostProcess keeps its contract on a pair and a parallel extension pair, in either order."""
    layout = Layout(ALONE, [(2, 3)])
    assert len(layout.inner_pairs) == 2
    post_process_contract(layout, layout.inner_pairs)


def retire_contract(layout, node):
    arcs = [arc_from_source(node), arc_to_sink(node, layout.size)]
    contract = layout.stays_a_flow([arc >> 1 for arc in arcs], 2 * eps) | {
        "(C)": z3.And([layout.is_at_bound_or_gap(arc >> 1, eps) for arc in arcs]),
        "safety rule": z3.And([layout.has_safe_capacity(arc, eps) for arc in arcs]),
        "value": layout.value_gain >= 0,
    }

    def subroutine(iterate, path):
        iterate.accuracy = path.symbol(eps)
        retire_boundary_arcs(iterate, node)

    was_one_way = z3.Or([layout.before[arc] == 0 for arc in arcs])
    return layout.prove(subroutine, contract, was_one_way, eps > 0, restricted=arcs)


@proves("Algorithm 3", up_to(SATURATE_NODES))
@each_size(SATURATE_NODES)
def test_remove_root(size):
    """RemoveRoot gives a former root's arcs (C) and a safe r, loses no value, and moves ≤ 2ε."""
    assert sum(
        retire_contract(layout, node)
        for layout in map(Layout, root_maps(size))
        for node, root in enumerate(layout.roots)
        if root != node
    )


def initialize_contract(infinite_arcs):
    size, shape = INITIALIZE_NODES, complete_normal_form(INITIALIZE_NODES)
    tails = shape.tails.tolist()
    arcs = range(len(tails))
    finite = [arc for arc in arcs if not shape.infinite[arc] and arc not in infinite_arcs]

    def program(path):
        normal = with_unknown_capacities(path, size, infinite_arcs)
        iterate = initialize(normal, Strategy())
        room = [term(each) for each in iterate.residual]
        flow = {(tails[a], tails[a ^ 1]): term(normal.capacity[a]) - room[a] for a in arcs}
        outflows = [z3.Sum([flow[i, j] for j in range(size) if j != i]) for i in range(2, size)]
        inner = [arc for arc in finite if min(tails[arc], tails[arc ^ 1]) > SINK]
        from_source = [room[arc_from_source(node)] for node in range(2, size)]
        to_sink = [room[arc_to_sink(node, size)] for node in range(2, size)]
        return {
            "feasible": z3.And([room[arc] >= 0 for arc in finite]),
            "conserved": z3.And([outflow == 0 for outflow in outflows]),
            "(A), by the cut around s": z3.Sum(from_source) <= term(iterate.accuracy),
            "(C)": z3.And(
                [z3.Or([room[a] == 0 for a in inner if a >> 1 == arc >> 1]) for arc in inner]
            ),
            "(D)": z3.And(
                [z3.Or(a == 0, b == 0) for a, b in zip(from_source, to_sink, strict=True)]
            ),
            "no finite arc exceeds ε": z3.And([room[a] <= term(iterate.accuracy) for a in finite]),
        }

    return on_every_path(program, *(z3.Real(f"u{arc}") >= 0 for arc in finite))


@pytest.fixture
def _sums_stay_symbols(monkeypatch):
    """`simplest` only turns a whole Fraction into an int."""
    monkeypatch.setattr(arrays, "simplest", lambda value: value)


@proves("Definition 4.6", up_to(INITIALIZE_NODES))
@pytest.mark.usefixtures("_sums_stay_symbols")
def test_initialize():
    """Initialize returns a valid iterate, with or without an infinite inner arc."""
    last = 2 * complete_normal_form(INITIALIZE_NODES).pair_count - 1
    for infinite_arcs in ([], [last - 1], [last]):
        initialize_contract(infinite_arcs)
    with refuted_with(initialize, " & ~infinite[1::2]", ""):
        initialize_contract([last])


@pytest.mark.parametrize(
    ("function", "old", "new"),
    [
        (Iterate.send_flow, "residual[arc ^ 1] += amount", "residual[arc ^ 1] -= amount"),
        (Iterate.send_flows, "np.add.at(self.residual, arcs ^ 1, amounts)", "pass"),
        (
            Iterate.send_flows,
            "np.subtract.at(self.residual, arcs, amounts)",
            "self.residual[arcs] -= amounts",
        ),
    ],
)
def test_a_fault_in_send_flow_is_refuted(function, old, new):
    with refuted_with(function, old, new):
        send_flow_contract(Layout(ALONE))


@pytest.mark.parametrize(
    ("function", "old", "new"),
    [
        (saturation.rebalance, "shortcut.item(tail) ^ 1", "shortcut.item(tail)"),
        (saturation.rebalance, "if head_root != head", "if False"),
        (
            saturation._send_with_overflow,
            "min(amount, iterate.residual.item(finite_arc))",
            "amount",
        ),
        (saturation._send_with_overflow, "min(amount, iterate.residual.item(finite_arc))", "0"),
    ],
)
def test_a_fault_in_saturate_is_refuted(function, old, new):
    with refuted_with(function, old, new):
        saturate_contract(Layout(JOINED))


@pytest.mark.parametrize(
    ("function", "old", "new"),
    [
        (
            saturation.post_process,
            "iterate.restrict(arcs, loss)",
            "iterate.restrict(arcs, 2 * loss)",
        ),
        (saturation.post_process, "[forward | backward]", "[forward]"),
        (saturation.post_process, "iterate.restrict(saturated ^ 1", "iterate.restrict(saturated"),
        (constants.saturation_limit, "2 * loss", "loss"),
        (constants.safe_after_saturation, "3 * loss", "2 * loss"),
        (Iterate.restrict, " | (residual > limit)", " | True"),
    ],
)
def test_a_fault_in_post_process_is_refuted(function, old, new):
    layout = Layout(ALONE)
    with refuted_with(function, old, new):
        post_process_contract(layout, layout.inner_pairs)


@pytest.mark.parametrize(
    ("function", "old", "new"),
    [
        (
            retire_boundary_arcs,
            "arc, iterate.accuracy",
            "arc, 2 * iterate.accuracy",
        ),
        (constants.root_saturation_limit, "2 * accuracy", "accuracy"),
    ],
)
def test_a_fault_in_remove_root_is_refuted(function, old, new):
    with refuted_with(function, old, new):
        retire_contract(Layout(JOINED), 3)
