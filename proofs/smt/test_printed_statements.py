"""Counterexamples to statements and proof steps as the paper prints them, in exact arithmetic.

docs/paper-differences.md says what we do in their place.
"""

from fractions import Fraction
from math import inf

import numpy as np
import z3

from exactflow.approx.engines import get_engine
from exactflow.framework import constants
from exactflow.framework.abundant_graph import CoverPlan
from exactflow.framework.loop import Run
from exactflow.framework.normal_form import SINK, SOURCE, normalize
from exactflow.framework.strategy import Strategy
from exactflow.model.arrays import indices
from exactflow.model.instance import Instance
from proofs.smt.examples import Merging, is_flow, maximum, outflow, reached, residual
from proofs.smt.inequalities import worst_next
from proofs.smt.prover import exact, find
from proofs.smt.scopes import refutes


@refutes("Lemma 2.2")
def test_basic_flow_of_negative_value():
    capacity = {"ta": inf, "ab": 1, "bs": inf}
    flow = {"ta": 1, "ab": 1, "bs": 1}
    assert is_flow(flow, capacity)
    # Its support is one path, so it is acyclic; every flow is a multiple, and none a larger one.
    assert reached("s", flow) == {"s"}
    assert flow["ab"] == capacity["ab"]
    assert max(flow.values()) > outflow(flow, "s") == -1  # against (i); "bs" is against (ii)


@refutes("Lemma 2.6")
def test_safe_without_a_flow_in_reach():
    capacity = flow = {"sa": 1, "at": 1}
    room = residual(capacity, flow)
    safe = dict.fromkeys(room, 0)
    assert maximum(safe) == maximum(room)
    # The lemma wants a maximum flow with at most this on (a, s), where no flow is negative.
    assert flow.get("as", 0) - flow["sa"] + safe["as"] < 0


@refutes("Proposition 4.2")
def test_everything_is_abundant_at_zero():
    capacity = flow = {"sa": 1, "ab": 1, "bt": 1}
    assert outflow(flow, "s") == maximum(capacity)
    accuracy, room = 0, residual(capacity, flow)
    abundant = [arc for arc in room if room[arc] >= constants.abundance(4) * accuracy]
    assert "t" in reached("s", abundant)
    # Lemma 4.4 would admit an infinite copy of each of them.
    assert maximum(capacity | {arc + "+": inf for arc in abundant}) > maximum(capacity)


@refutes("Definition 4.9")
def test_unchanged_flow_is_no_successor():
    def is_violated(flow, reverse, safe, eps):
        """The printed (B), for f' = f."""
        return flow - flow + reverse > safe + eps / constants.abundance(4) ** 2

    flow, reverse, safe, eps = unknowns = z3.Reals("flow reverse safe eps")
    model = find(flow == 0, reverse >= 0, safe == eps, eps > 0, is_violated(*unknowns))
    assert is_violated(*(exact(model, unknown) for unknown in unknowns))


@refutes("Lemma 6.3")
def test_many_parallel_small_arcs():
    size, small = 4, 1
    room = {f"{arc}{copy}": small for arc in ("sa", "at") for copy in range(size**2 + 1)}
    # All are below the band, so the auxiliary instance is empty.
    assert maximum(room) - constants.small_loss(size, small) > 0


@refutes("Lemma 6.3")
def test_cover_node_without_a_shortcut():
    # a is the root of {a, b}. The roots s, a and t are essential, and reach only what is listed.
    room = {"sa": 1, "ab": inf, "ba": inf, "bt": 1, "as": inf, "ta": inf}
    essential, cover, cover_nodes = {"sa": 1, "bt": 1}, {"as": inf, "ta": inf}, set("sabt")
    shortcuts = {"ab": inf, "ba": inf}
    printed = essential | cover | ({} if "b" in cover_nodes else shortcuts)
    assert maximum(printed) < maximum(room) == maximum(essential | cover | shortcuts)
    # A cover may hold (a, b) too. Then that must carry flow and is kept, but merges nothing,
    # against the proof of Lemma 6.7.
    assert maximum(printed | {"ab": inf}) == maximum(room)


@refutes("Lemma 6.2")
def test_dropped_cover_arc_needs_a_detour():
    """r ≥ min(residual, x̂ - x' + δ) on the arcs that remain is not enough for safety."""
    capacity, delta = {"sa": 2, "ab": 10**6, "bt": 2}, 1
    summed = {"sa": 1, "ab+": 1, "bt": 1}
    assert is_flow(summed, capacity | {"ab+": inf})
    assert outflow(summed, "s") >= maximum(capacity) - delta
    # PostProcess takes the cover arc's flow back, which leaves x' = 0, and the arc is dropped.
    assert summed["ab+"] < constants.saturation_limit(delta)
    safe = {arc: min(room, summed.get(arc, 0) + delta) for arc, room in capacity.items()}
    assert maximum(safe) < maximum(capacity)
    assert maximum(safe | {"ab": constants.next_accuracy(4, delta)}) == maximum(capacity)


@refutes("Lemma 6.2")
def test_remove_root_needs_less_than_it_moved():
    """Nor is r ≥ min(residual, x̂ - x' + δ) necessary: a former root's r = ε' can be below it."""
    delta = 1
    eps = constants.next_accuracy(6, delta)
    merging = Merging(6, eps)
    merging.set_room(SOURCE, 4, eps)
    merging.set_room(SOURCE, 5, 3 * eps // 2)
    for pair in [(2, 3), (4, 5), (2, 4)]:
        merging.join(*pair)
    room = merging.room(SOURCE, 4)
    (safe,), _ = merging.iterate.safe_capacity(indices([merging.arc[SOURCE, 4]]))
    assert merging.iterate.root.tolist() == [SOURCE, SINK, 2, 2, 2, 2]
    assert eps == safe < min(room, (room - eps) + delta)


@refutes("Lemma 6.2")
def test_remove_root_moves_more_than_the_slack():
    """The proof of (B') leaves out RemoveRoot, which can put more than Γ⁻³ε on a boundary arc."""
    size, eps = 8, Fraction(1)
    next_eps = worst_next(size, eps) * Fraction(99, 100)
    merging = Merging(size, next_eps)
    for node in range(3, size):
        merging.set_room(SOURCE, node, 2 * next_eps * Fraction(99, 100))
        merging.join(2, node)
    # What (s, 2) has gained in room is what (2, s) has gained in flow.
    assert merging.room(SOURCE, 2) > eps / constants.abundance(size) ** 3


@refutes("Lemma 6.7")
def test_one_node_gets_more_than_log_n_shortcuts():
    size = 6
    merging = Merging(size, 1)
    for pair in [(2, 3), (4, 5), (2, 4), (SOURCE, 2)]:
        merging.join(*pair)
    starts = merging.iterate.tails[2 * indices(merging.components.shortcuts)].tolist()
    assert 2 ** starts.count(5) > size
    assert 2 ** len(starts) <= size**size


@refutes("Lemma 6.8")
def test_reverse_entry_has_the_other_sign():
    load = {"ab": 3, "ba": 1}
    printed, algorithm = {"ab": load["ab"] + load["ba"]}, {"ab": load["ab"] - load["ba"]}
    assert outflow(printed, "a") != outflow(load, "a") == outflow(algorithm, "a")


@refutes("Lemma 6.9")
def test_extension_flow_exceeds_the_next_accuracy():
    tails, heads, capacity = indices([SOURCE, 2, 3]), indices([2, 3, SINK]), indices([1, 0, 1])
    normal = normalize(Instance(4, SOURCE, SINK, tails, heads, capacity, capacity == 0))
    run = Run(normal, CoverPlan("closure"), Strategy(), get_engine("python"))
    first = run.iterate.accuracy
    run.maximize()
    (flow,) = run.iterate.net_flow(np.arange(normal.pair_count, run.iterate.pair_count))
    assert run.iterations == 1
    assert 3 * run.iterate.accuracy < flow <= 3 * first


@refutes("Theorem 2.9")
def test_last_inequality_of_the_rounding_analysis():
    """It bounds m·val(f), where m·ν(G, u^f) is meant."""
    capacity = flow = {"sa": 1, "at": 1}
    room, precision = residual(capacity, flow), 1
    assert len(room) * outflow(flow, "s") > Fraction(maximum(capacity), precision)
    assert len(room) * maximum(room) <= Fraction(maximum(capacity), precision)
