"""The tools of the proofs fail where they should."""

import pytest
import z3

from exactflow.framework import constants
from proofs.smt import prover
from proofs.smt.faults import refuted_with
from proofs.smt.prover import ControlError, RefutedError, UndecidedError, induct, prove
from proofs.smt.symbolic import on_every_path, term

x, y, z = z3.Reals("x y z")


def test_a_false_claim_is_refuted():
    with pytest.raises(RefutedError):
        prove(x > 1, positive=x > 0)


@pytest.mark.parametrize(
    "premises",
    [{}, {"first": x > 1, "second": x < 1}, {"needed": x > 1, "idle": y > 1}],
    ids=["none named", "contradictory", "not needed"],
)
def test_a_proof_without_a_control_fails(premises):
    with pytest.raises(ControlError):
        prove(x > 0 if premises else x * x >= 0, **premises)


def test_unknown_is_a_failure(monkeypatch):
    monkeypatch.setattr(prover, "RESOURCE_LIMIT", 1)
    with pytest.raises(UndecidedError):
        prove(x * y > 0, first=x > 0, second=y > 0)
    with pytest.raises(UndecidedError):
        on_every_path(lambda path: {"holds": z3.BoolVal(path.symbol(x) > 0)}, x > y + z, z > 0)


@pytest.mark.parametrize(("start", "gain"), [(-1, 1), (0, -1)], ids=["base", "step"])
def test_an_induction_needs_its_base_and_its_step(start, gain):
    total = z3.Function("total", z3.IntSort(), z3.RealSort())
    with pytest.raises(RefutedError):
        induct(
            lambda i: total(i) >= 0,
            {"start": total(0) == start},
            lambda i: {"sum": total(i + 1) == total(i) + gain},
        )


def test_every_possible_path_is_taken_once():
    orders = []

    def program(path):
        symbols = sorted(path.symbol(each) for each in (x, y, z))
        orders.append("".join(str(symbol.term) for symbol in symbols))
        first, second, third = map(term, symbols)
        return {"sorted": z3.And(first < second, second < third)}

    assert on_every_path(program, z3.Distinct(x, y, z), x < z) == 3
    assert sorted(orders) == ["xyz", "xzy", "yxz"]


def test_a_fault_on_one_narrow_path_is_found():
    def program(path):
        number = path.symbol(x)
        return {"not negative": term(-1 if 3 * number == 10**30 else abs(number)) >= 0}

    with pytest.raises(RefutedError, match="not negative"):
        on_every_path(program)


@pytest.mark.parametrize("escape", [int, float, hash, lambda symbol: symbol + 0.5])
def test_a_symbol_cannot_escape(escape):
    with pytest.raises(TypeError):
        on_every_path(lambda path: escape(path.symbol(x)))


def test_a_program_that_promises_nothing_proves_nothing():
    with pytest.raises(ControlError):
        on_every_path(lambda path: None)


def test_a_fault_is_planted_in_the_real_function_and_removed():
    seen = []
    with (
        pytest.raises(pytest.fail.Exception),
        refuted_with(constants.abundance, "4 *", "5 *"),
    ):
        seen.append(constants.band_depth(1))
    assert (seen, constants.band_depth(1)) == ([5**5], 4**5)
    with pytest.raises(LookupError), refuted_with(constants.abundance, "not there", ""):
        pass
