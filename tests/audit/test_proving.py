"""A right claim goes to the proved rules itself, and nothing else is worked out unasked."""

import dataclasses
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest

from exactflow import InternalError, Network, audit_claim, solve
from exactflow.audit import measuring, reference, repair
from tests.audit.networks import DIAMOND, DIAMOND_FLOW, correct


@pytest.fixture
def no_solving(monkeypatch):
    for module, name in (reference, "solve_problem"), (reference, "certify"), (repair, "_pushed"):
        monkeypatch.setattr(module, name, lambda *_, name=name: pytest.fail(f"{name} was called"))


@pytest.mark.usefixtures("no_solving")
@pytest.mark.parametrize("cut", [None, {"s", "a"}, {"s", "a", "b"}, {"t"}])
def test_the_rules_see_the_claim_itself(cut, monkeypatch):
    seen, confirm = [], measuring.confirm_optimum

    def spy(network, flow, inside, value):
        seen.append((flow, value))
        confirm(network, flow, inside, value)

    monkeypatch.setattr(measuring, "confirm_optimum", spy)
    audit = audit_claim(DIAMOND, flow=DIAMOND_FLOW, cut=cut)
    assert (audit.findings[0].status, audit.optimum, seen) == ("exact", 5, [(DIAMOND_FLOW, 5)])
    assert "certified optimum: 5" in str(audit)


@pytest.mark.usefixtures("no_solving")
def test_a_flow_that_rounds_to_a_maximum_one_needs_no_solving():
    audit = audit_claim(DIAMOND, flow=np.array(DIAMOND_FLOW) * (1 + 2**-50))
    assert (audit.status, audit.repair.changed_arcs) == ("rounding", 5)


def test_a_fault_in_the_audits_own_search_cannot_pass_a_flow(monkeypatch):
    monkeypatch.setattr(measuring, "source_side", lambda *_: np.array([True, False, False, False]))
    with pytest.raises(InternalError, match="cut-capacity"):
        audit_claim(DIAMOND, flow=[2, 2, 0, 2, 2])


def test_the_solution_is_worked_out_later_from_the_claim_as_it_was():
    network = Network([(0, 1, 1), (1, 2, 5), (2, 1, 5), (1, 3, 1), *[(3, 0, 1)] * 30], 0, 3)
    flow = np.array([1, 4, 4, 1, *[0] * 30])
    audit = audit_claim(network, flow=flow)
    flow[:] = 9
    copy = pickle.loads(pickle.dumps(audit))
    assert audit.solution.flow[:4] == copy.solution.flow[:4] == (1, 0, 0, 1)
    assert audit.solution is audit.solution
    assert dataclasses.asdict(audit)["repair"]["changed_arcs"] == 0
    assert dataclasses.replace(copy, notes=("x",)).solution.value == 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        audit.repair = None


@pytest.mark.parametrize("seed", range(8))
def test_whole_arrays_of_doubles_are_judged_as_their_fractions_are(seed):
    draw = random.Random(seed)
    capacity = [draw.random, lambda: Fraction(draw.randint(1, 99), 10)][seed % 2]
    arcs = [(draw.randrange(9), draw.randrange(9), capacity()) for _ in range(60)]
    network = Network(arcs, 0, 1, nodes=range(9))
    flow = np.array(
        [float(x) * (1 + draw.uniform(-1, 1) * 2**-50) for x in correct(network)["flow"]]
    )
    quick, plain = (audit_claim(network, flow=f) for f in (flow, list(map(Fraction, flow))))
    assert (quick.status, str(quick)) == ("rounding", str(plain))
    assert quick.solution.value == quick.optimum == solve(network).value
    assert quick.repair.largest_change < Fraction(1, 10**12)
