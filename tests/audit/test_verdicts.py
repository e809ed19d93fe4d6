import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactflow import InputError, Network, check, solve
from exactflow.audit.auditing import audit_claim
from exactflow.testing import assert_maximum_flow
from tests.audit.networks import DIAMOND, DIAMOND_FLOW, correct

UNBOUNDED = Network([("s", "a", "inf"), ("a", "t", "inf"), ("s", "t", 1)], "s", "t")


def parallel(*capacities):
    return Network([("s", "t", capacity) for capacity in capacities], "s", "t")


@pytest.mark.parametrize(
    ("claim", "status", "words"),
    [
        ({"value": 5, "flow": DIAMOND_FLOW, "cut": {"s"}}, "exact", "exactly the optimum"),
        ({"cut": {"s", "a"}}, "exact", "capacity 5"),
        ({"value": 5.000000000000001}, "rounding", "above the optimum 5"),
        ({"value": 4}, "wrong value", "1 below the optimum 5"),
        ({"value": 0}, "wrong value", "5 below"),
        ({"value": -5}, "wrong value", "10 below"),
        ({"value": math.nan}, "wrong value", "nan"),
        ({"value": math.inf}, "wrong value", "inf, but the optimum is 5"),
        ({"value": -math.inf}, "wrong value", "-inf"),
        ({"value": 6, "flow": DIAMOND_FLOW}, "wrong value", "1 above"),
        ({"value": 5, "flow": [2, 2, 0, 2, 2]}, "short", "s -> a -> b -> t can take 1 more"),
        ({"flow": {}}, "short", "5 below"),
        ({"flow": [4, 1, 1, 3, 2]}, "infeasible", "s -> a carries 4, 1 over 3"),
        ({"flow": [1, 2, -1, 2, 1]}, "infeasible", "a -> b carries -1"),
        ({"flow": [3, 2, 0, 2, 3]}, "infeasible", "a keeps 1; b lacks 1"),
        ({"flow": [3, 2, 1, 2, math.nan]}, "infeasible", "nan on b -> t"),
        ({"flow": [3, 2, 1, 2, math.inf]}, "infeasible", "inf on b -> t"),
        ({"flow": {("s", "t"): 5}}, "infeasible", "s -> t, which is not an arc"),
        ({"flow": {("s", "x"): 5}}, "infeasible", "s -> x, which is not an arc"),
        ({"flow": [3, 2, 1 + 2**-52, 2, 3]}, "rounding", "not conserved"),
        ({"cut": {"s", "a", "b"}}, "wrong cut", "capacity 6, which is 1 above the optimum 5"),
        ({"cut": set()}, "wrong cut", "lacks the source"),
        ({"cut": {"s", "t"}}, "wrong cut", "holds the sink"),
        ({"cut": {"s", "x"}}, "wrong cut", "x, which is not a node"),
    ],
)
def test_each_kind_of_claim(claim, status, words):
    audit = audit_claim(DIAMOND, **claim)
    assert audit.status == status
    assert words in str(audit)
    assert bool(audit) == audit.ok == (status in ("exact", "rounding"))
    assert audit.solution.value == 5


def test_the_evidence_is_given_as_numbers():
    short = audit_claim(DIAMOND, flow=[2, 2, 0, 2, 2], cut={"s", "a", "b"})
    assert (short.flow_value, short.shortfall, short.cut_capacity) == (4, 1, 6)
    assert short.augmenting_path == ((0, True), (2, True), (4, True))
    infeasible = audit_claim(DIAMOND, flow=[4, 2, -2, 2, 3])
    assert infeasible.worst_arcs == ((2, -2), (0, 1))
    assert infeasible.worst_nodes == (("a", 4), ("b", -3))


def test_an_augmenting_path_may_run_against_flow():
    arcs = [(0, 1, 1), (0, 2, 1), (1, 2, 1), (1, 3, 1), (2, 3, 1)]
    audit = audit_claim(Network(arcs, 0, 3), flow=[1, 0, 1, 0, 1])
    assert audit.augmenting_path == ((1, True), (2, False), (3, True))
    assert "0 -> 2 <- 1 -> 3" in str(audit)


@pytest.mark.parametrize(
    ("network", "claim", "status"),
    [
        (parallel(2**30 + 1), {"value": 2**30}, "wrong value"),
        (parallel(2**30 + 1), {"value": float(2**30)}, "wrong value"),
        (parallel(2**60 + 1), {"value": 2**60}, "wrong value"),
        (parallel(2**60 + 1), {"value": float(2**60)}, "rounding"),
        (parallel(2**40, "0.5"), {"value": 2**40}, "wrong value"),
        (parallel(1e20, 0.5), {"flow": [1e20, 0]}, "short"),
        (parallel(1e20, 0.5), {"flow": [1e20, 0], "tolerance": 1e-3}, "short"),
        (parallel(1e20, 0.5), {"flow": [1e20, 0.75]}, "infeasible"),
        (parallel(1e20, 0.5), {"flow": [1e20, 0.5], "value": 1e20}, "rounding"),
        (parallel("0.1", "0.2"), {"value": 0.1 + 0.2}, "rounding"),
        (parallel("0.1", "0.2"), {"value": 0.1 + 0.2, "tolerance": 0}, "wrong value"),
        (parallel("0.1", "0.2"), {"value": 0.3}, "rounding"),
        (parallel("0.1", "0.2"), {"value": 0.3, "floats": "decimal"}, "exact"),
        (parallel(1000), {"value": 999, "tolerance": 0.001}, "rounding"),
        (parallel(1000), {"value": "998.9999999999999999999", "tolerance": 0.001}, "wrong value"),
        (parallel(10**5000 + 1), {"value": 10**5000}, "wrong value"),
        (UNBOUNDED, {"value": math.inf}, "exact"),
        (UNBOUNDED, {"value": 1e308}, "wrong value"),
        (UNBOUNDED, {"flow": [7, 7, 1]}, "short"),
        (UNBOUNDED, {"flow": [7, 6, 1]}, "infeasible"),
        (UNBOUNDED, {"cut": {"s"}}, "wrong cut"),
    ],
)
def test_the_tolerance_hides_no_fault(network, claim, status):
    audit = audit_claim(network, **claim)
    assert audit.status == status
    assert str(audit).startswith(status)


def test_a_huge_circulation_excuses_no_leak():
    network = Network([(0, 1, 1.5), (1, 2, 1e30), (2, 1, 1e30), (1, 3, 1.5)], 0, 3)
    assert audit_claim(network, flow=[1.5, 1e30, 1e30, 1.5]).status == "exact"
    assert audit_claim(network, flow=[1.25, 1e30, 1e30, 1.5]).status == "infeasible"


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ({}, "no value, no flow and no cut"),
        ({"value": "five"}, "not a number"),
        ({"value": True}, "truth value"),
        ({"flow": [1, 2]}, "2 amounts for 5 arcs"),
        ({"flow": 5}, "one amount for each arc"),
        ({"flow": {"s": 5}}, "pairs"),
        ({"cut": "s"}, "collection"),
        ({"cut": [["s"]]}, "cannot be the label"),
        ({"result": 5, "value": 5}, "either"),
        ({"result": {"s": {"a": 1}}}, "only the keys"),
        ({"value": 5, "tolerance": -1}, "at least 0"),
        ({"value": 5, "tolerance": 1}, "less than 1"),
        ({"value": 5, "tolerance": math.nan}, "tolerance"),
    ],
)
def test_bad_arguments_are_refused(claim, words):
    with pytest.raises(InputError, match=words):
        audit_claim(DIAMOND, **claim)


def test_labels_stay_text():
    network = Network([("\x1b[2J", "t", 1)], "\x1b[2J", "t")
    assert "\x1b" not in str(audit_claim(network, flow=[2], cut=["\x1b]0;"]))


def test_repair_keeps_the_claimed_route(tmp_path):
    """Either route is optimal, so a fresh solve could not match both claims."""
    arcs = [("s", "m", "0.3"), ("m", "a", 1), ("a", "t", 1), ("m", "b", 1), ("b", "t", 1)]
    network = Network(arcs, "s", "t")
    for used in [1, 1, 1, 0, 0], [1, 0, 0, 1, 1]:
        certificate = tmp_path / "repaired.jsonl"
        audit = audit_claim(network, flow=[(0.1 + 0.2) * x for x in used], certificate=certificate)
        assert audit.status == "rounding"
        assert audit.solution.flow == tuple(Fraction(3, 10) * x for x in used)
        assert audit.repair.changed_arcs == 3
        assert audit.repair.largest_change == Fraction(0.1 + 0.2) - Fraction(3, 10)
        assert check(certificate).verdict == "valid"


def test_an_exact_flow_is_certified_as_it_is(tmp_path):
    network = Network([(0, 1, 1), (1, 2, 1), (1, 2, 1)], 0, 2)
    flow = (1, Fraction(1, 3), Fraction(2, 3))
    audit = audit_claim(network, flow=flow, certificate=tmp_path / "c.jsonl")
    assert (audit.status, audit.repair.changed_arcs, audit.solution.flow) == ("exact", 0, flow)
    assert check(tmp_path / "c.jsonl").verdict == "valid"


def test_repair_without_a_common_denominator():
    capacities = [Fraction(2**3000, 3**1900), Fraction(2**3000, 5**1300), Fraction(7, 3)]
    network = Network(zip([0, 1, 0], [1, 2, 2], capacities, strict=True), 0, 2)
    audit = audit_claim(network, flow=[1e-9, 0.5, 2.5])
    assert audit.solution.value == min(capacities[:2]) + capacities[2]


AMOUNTS = st.one_of(st.integers(0, 4), st.fractions(0, 5, max_denominator=7), st.integers(0, 2**70))


@st.composite
def claims(draw):
    nodes = st.integers(0, 4)
    arcs = draw(st.lists(st.tuples(nodes, nodes, AMOUNTS), max_size=12))
    network = Network(arcs, 0, 1, nodes=range(5))
    flow = correct(network)["flow"]
    if draw(st.booleans()):
        flow = [amount / 2 for amount in flow]
    for arc in draw(st.lists(st.integers(0, len(arcs) - 1), max_size=3)) if arcs else ():
        flow[arc] += draw(AMOUNTS) * draw(st.sampled_from([1, -1, Fraction(1, 2**80)]))
    return network, flow


def standing(network, flow):
    """The value of a feasible flow, or None."""
    surplus = dict.fromkeys(network.nodes, 0)
    for (tail, head, capacity), amount in zip(network.arcs, flow, strict=True):
        if not 0 <= amount <= capacity:
            return None
        surplus[tail] -= amount
        surplus[head] += amount
    return None if any(surplus[node] for node in (2, 3, 4)) else surplus[1]


@given(claims())
def test_verdict_and_repair_agree_with_the_definitions(case):
    network, flow = case
    optimum, value = correct(network)["value"], standing(network, flow)
    audit = audit_claim(network, flow=flow, tolerance=0)
    assert audit.status == {None: "infeasible", optimum: "exact"}.get(value, "short")
    assert bool(audit.augmenting_path) == (audit.status == "short")
    assert standing(network, audit.solution.flow) == optimum
    assert (audit.repair.changed_arcs == 0) == (audit.status == "exact")
    assert (audit_claim(network, flow=flow).status == "exact") == (audit.status == "exact")


def test_the_assertion_helper():
    assert assert_maximum_flow(DIAMOND, solve(DIAMOND)).status == "exact"
    assert assert_maximum_flow(UNBOUNDED, solve(UNBOUNDED)).status == "exact"
    assert assert_maximum_flow(DIAMOND, 5 + 1e-15).status == "rounding"
    with pytest.raises(AssertionError, match="wrong value"):
        assert_maximum_flow(DIAMOND, 5 + 1e-15, tolerance=0)
    with pytest.raises(AssertionError, match="s -> a -> b -> t can take 1 more"):
        assert_maximum_flow(DIAMOND, flow=[2, 2, 0, 2, 2])


def test_a_mask_does_not_pass_for_the_nodes_0_and_1():
    network = Network([(0, 1, 2), (1, 2, 1), (2, 3, 5)], 0, 3)
    with pytest.raises(InputError, match="not a truth value"):
        audit_claim(network, cut=[True, False, False, False])
