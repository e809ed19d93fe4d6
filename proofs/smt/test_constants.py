"""The shipped constants are the paper's, and meet the inequalities that Coq does not prove."""

from types import SimpleNamespace

import pytest
import sympy
import z3

from exactflow.approx import rounding
from exactflow.approx.rounding import units_per_bottleneck, value_bound
from exactflow.framework import constants
from exactflow.framework.constants import (
    abundance,
    band_depth,
    next_accuracy,
    precision,
    root_saturation_limit,
    safe_after_saturation,
    saturation_limit,
    small_loss,
    solver_loss,
)
from proofs.smt.faults import off_by_one, refuted_with, rewritten
from proofs.smt.inequalities import establish, worst_next
from proofs.smt.prover import RefutedError, prove
from proofs.smt.scopes import ALL_SIZES, proves


@proves("Lemma 6.10", ALL_SIZES)
def test_band_passes():
    """A capacity lies between Γ⁻⁶ε and Γε in at most three iterations."""

    def claim(n, eps):
        three_later = eps * (worst_next(n, eps) / eps) ** 3
        return [eps / (band_depth(n) * abundance(n)) - abundance(n) * three_later]

    establish(claim, band_depth, "** 5", "** 12")


def rounding_meets_the_definition():
    m, accuracy, value, widest, unit, missed, left = z3.Reals("m M value widest unit missed left")
    prove(
        z3.And(
            missed <= solver_loss(m, left),
            solver_loss(m, left) <= m * missed,
            m * missed * accuracy <= value,
            value <= value_bound(m, widest),
        ),
        m >= 1,
        accuracy >= 1,
        unit_is_small=unit * units_per_bottleneck(m, accuracy) <= widest,
        each_arc_loses_a_unit=missed <= m * unit,
        lemma_a2=z3.And(widest <= value, value <= m * widest),
        lemma_a2_on_what_is_left=z3.And(left <= missed, missed <= m * left),
    )


@proves("Definition 2.7", ALL_SIZES)
@pytest.mark.parametrize(
    "fault",
    [
        (units_per_bottleneck, "arcs * arcs", "arcs"),
        (value_bound, "arcs * bottleneck", "bottleneck"),
        (solver_loss, "arc_count * bottleneck", "bottleneck"),
    ],
    ids=lambda fault: fault[0].__name__,
)
def test_rounding_loss(fault):
    """Algorithm 8's rounding meets the definition, and only arcs above ν are cut off."""
    rounding_meets_the_definition()
    with refuted_with(*fault):
        rounding_meets_the_definition()


class Exponent:
    """An unknown integer, on which `rounding_unit` takes the branch that `sign` says."""

    def __init__(self, expression, sign):
        self.expression, self.sign = expression, sign

    def __sub__(self, other):
        return Exponent(self.expression - getattr(other, "expression", other), self.sign)

    def __neg__(self):
        return Exponent(-self.expression, self.sign)

    def __ge__(self, zero):
        return self.sign

    def __rlshift__(self, factor):
        return factor * 2**self.expression


@proves("Definition 2.7", ALL_SIZES)
@pytest.mark.parametrize("sign", [True, False])
def test_rounding_unit(monkeypatch, sign):
    """The unit is at most the bottleneck divided by m²M, and more than a quarter of that."""
    a, b = sympy.symbols("a b", integer=True)
    ratio = SimpleNamespace(
        numerator=SimpleNamespace(bit_length=lambda: Exponent(a, sign)),
        denominator=SimpleNamespace(bit_length=lambda: Exponent(b, sign)),
    )
    monkeypatch.setattr(rounding, "Fraction", lambda p, q: ratio if p == "widest" else p / q)

    def check():
        # A ratio of an a-bit to a b-bit integer lies strictly between these two.
        low, high = 2 ** (a - 1) / 2**b, 2**a / 2 ** (b - 1)
        unit = rounding.rounding_unit("widest", "units")
        if not sympy.simplify(high / unit) <= 4 <= 4 * sympy.simplify(low / unit):
            raise RefutedError(str(unit))

    check()
    with refuted_with(rounding.rounding_unit, "bit_length() - 1", "bit_length()"):
        check()


def compare_with_the_paper():
    n, m, accuracy, x = sympy.symbols("n m M x")
    gamma = 4 * n**2
    for shipped, printed in [
        (constants.MIN_NODES, 4),
        (abundance(n), gamma),
        (band_depth(n), gamma**5),
        (precision(n), gamma**5),
        (small_loss(n, x), n**2 * x),
        (solver_loss(m, x), m * x),
        (next_accuracy(n, x), 2 * n**2 * x),
        (saturation_limit(x), 2 * x),
        (safe_after_saturation(x), 3 * x),
        (root_saturation_limit(x), 2 * x),
        (units_per_bottleneck(m, accuracy), m**2 * accuracy),
        (value_bound(m, x), m * x),
    ]:
        if sympy.expand(shipped - printed) != 0:
            raise RefutedError(f"{shipped} is not {printed}")


@proves("Algorithm 1", ALL_SIZES)
def test_constants_as_printed():
    """The shipped constants are the paper's. Any one digit changed breaks this, slack or not."""
    compare_with_the_paper()
    functions = [
        member
        for member in vars(constants).values()
        if getattr(member, "__module__", None) == constants.__name__
    ]
    changes = [(function, source) for function in functions for source in off_by_one(function)]
    assert changes
    for change in changes:
        with rewritten(*change), pytest.raises(RefutedError):
            compare_with_the_paper()
