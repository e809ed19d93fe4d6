"""Counterexamples to the pseudo-code as the paper prints it, in exact arithmetic.

Each test types in one printed step, shows what it breaks, and shows that the correction does not.
docs/paper-differences.md describes the corrections.
"""

from collections import Counter
from fractions import Fraction
from math import inf

import pytest
import z3

from exactflow.framework import constants
from exactflow.framework.normal_form import SINK, SOURCE
from proofs.smt.examples import Merging, is_flow, maximum, outflow, reached, residual
from proofs.smt.prover import exact, find, least
from proofs.smt.scopes import refutes


@refutes("Section 2")
def test_contraction_makes_a_new_two_way_pair():
    def two_way(arcs):
        return {arc for arc in arcs if arc[::-1] in arcs and arc[0] != arc[1]}

    infinite = {"ab", "ba", "bc", "ca"}
    assert two_way(infinite) == {"ab", "ba"}
    assert two_way({arc.replace("b", "a") for arc in infinite}) == {"ac", "ca"}


@refutes("Algorithm 8")
def test_rounding_divides_by_zero():
    capacity = {"sa": 1, "at": 0}
    unit = Fraction(min(capacity.values()), len(capacity) ** 2 * constants.precision(4))
    with pytest.raises(ZeroDivisionError):
        capacity["sa"] // unit


@refutes("Algorithm 2")
def test_send_flow_forgets_the_arcs_own_flow():
    def net_gain(flow, reverse, amount, smaller):
        cancelled = smaller(reverse, amount)
        new_reverse = reverse - cancelled
        new_flow = new_reverse + amount - cancelled
        return (new_flow - new_reverse) - (flow - reverse)

    flow, reverse, amount = unknowns = z3.Reals("flow reverse amount")
    model = find(flow >= 0, reverse == 0, amount > 0, net_gain(*unknowns, least) != amount)
    assert net_gain(*(exact(model, unknown) for unknown in unknowns), min) != exact(model, amount)


@refutes("Algorithm 1")
@pytest.mark.parametrize("middle", [20, inf], ids=["essential arc", "cover arc"])
def test_reverse_arc_is_not_processed(middle):
    capacity, delta = {"sa": 10, "ab": middle, "bt": 10, "sb": 1, "at": 1}, 1
    room = residual(capacity, {"sa": 10, "ab": 10, "bt": 10})
    assert maximum(room) == delta
    # Before y, the arc (b, a) had no room, and so r = 0.
    printed = room | {"ab": delta, "ba": 0}
    assert maximum(printed) < maximum(room) == maximum(printed | {"ba": delta})


@refutes("Algorithm 1")
def test_flow_on_shortcuts_is_not_added():
    capacity, essential = {"sa": 1, "ab": inf, "bt": 1}, ["sa", "bt"]
    y = {"sa": 1, "ab": 1, "bt": 1}
    assert is_flow(y, capacity)
    assert not is_flow({arc: y[arc] for arc in essential}, capacity)


@refutes("Algorithm 1")
def test_boundary_arc_keeps_its_old_safe_capacity():
    capacity = {"sa": 3, "ab": 2, "bt": 3}
    safe, room = residual(capacity, {}), residual(capacity, dict.fromkeys(capacity, 2))
    safe |= {arc: room[arc] for arc in ("ab", "ba")}  # PostProcess reaches only these, at most.
    assert safe["sa"] > room["sa"]


@refutes("Algorithm 3")
def test_former_boundary_arc_has_no_gap():
    eps = 1
    room = constants.root_saturation_limit(eps)  # of (s, k), which is just not saturated

    def has_gap(safe):
        return room >= safe + Fraction(2 * eps, constants.abundance(4) ** 2)

    # Neither (s, k) nor the infinite (k, s) is full, so (C) needs the gap.
    assert room > 0
    assert not has_gap(room)
    assert has_gap(min(room, eps))


@refutes("Section 6.7")
def test_merging_only_over_new_arcs():
    old, new = ["ab"], ["sa"]
    assert reached("s", old) == {"s"}
    assert reached("s", new) == {"s", "a"} != reached("s", old + new)


@refutes("Algorithm 1")
def test_remove_root_makes_an_arc_abundant():
    merging = Merging(4, 1)
    merging.set_room(SOURCE, 2, merging.iterate.abundant_floor - 1)
    merging.set_room(SOURCE, 3, 1)
    # The printed order ends with the component {2, 3}, before (s, 3) is saturated over (2, s).
    merging.join(2, 3)
    assert merging.room(SOURCE, 2) == merging.iterate.abundant_floor
    assert merging.iterate.root.tolist() == [SOURCE, SINK, SOURCE, SOURCE]


def reroute(leaves_first, surplus, *, surplus_to_source=False, sign=1):
    """RerouteShortcut on a tree, given as arcs from each node to its parent."""
    flow, surplus = Counter(), Counter(surplus)
    for node, parent in leaves_first:
        if surplus[node] > 0 and surplus_to_source:
            flow[node + "s"] += surplus[node]
        elif surplus[node] > 0:
            flow[node + parent] += surplus[node]
            surplus[parent] += surplus[node]
        elif surplus[node] < 0:
            flow[parent + node] -= surplus[node]
            surplus[parent] += sign * surplus[node]
    return flow


@refutes("Algorithm 3")
def test_old_shortcut_flow_returns_over_a_new_arc():
    # {a, b} merged while ε was 10⁶, and its shortcut carries that much. It joined s at ε = 1.
    gamma, old = constants.abundance(4), 10**6
    room = {"ab": gamma * old, "ba": gamma * old, "sb": gamma, "as": inf}
    tree, surplus = ["ab", "bs"], {"a": old, "b": -old}
    assert reroute(tree, surplus, surplus_to_source=True)["sb"] > room["sb"]
    assert reroute(tree, surplus) == {"ab": old}


@refutes("Algorithm 3")
def test_demand_gets_the_wrong_sign():
    tree, surplus = ["cb", "ba"], {"a": 1, "b": 0, "c": -1}

    def outflows(flow):
        return {node: outflow(flow, node) for node in surplus}

    assert outflows(reroute(tree, surplus, sign=-1)) != surplus
    assert outflows(reroute(tree, surplus)) == surplus


@refutes("Algorithm 1")
def test_only_the_last_cover_is_reversed():
    # An early iteration kept (a, b), for a-c-b. The last one keeps (d, a), for d-b and (b, a).
    witnesses = {"ac": None, "cb": None, "ab": "c", "db": None, "ba": None, "da": "b"}

    def route(reverse_arcs):
        load = Counter(ab=5, da=1)
        for entry, middle in reversed(witnesses.items()):
            if entry in reverse_arcs:
                load[entry[::-1]] -= load.pop(entry, 0)
            elif middle:
                amount = load.pop(entry, 0)
                load.update({entry[0] + middle: amount, middle + entry[1]: amount})
        return load

    assert route({"ad"})["ba"] > 0  # The input has no such arc.
    assert route({"ad", "ba"}) == {"ac": 4, "cb": 4, "db": 1}
