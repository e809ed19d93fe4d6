"""The inequalities on which the analysis rests, for every n ≥ 4, on the shipped constants."""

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
from proofs.smt.inequalities import by_z3, establish, log_bound, loose_pairs, worst_loss, worst_next
from proofs.smt.prover import RefutedError, prove
from proofs.smt.scopes import ALL_SIZES, proves


@proves("Definition 4.9", ALL_SIZES)
def test_accuracy_falls():
    """ε' ≤ Γ⁻³ε. The losses are linear in their amounts, so the worst case stands for all."""

    def claim(n, eps):
        linear = [
            small_loss(n, eps) - eps * small_loss(n, 1),
            next_accuracy(n, eps) - eps * next_accuracy(n, 1),
        ]
        return [eps / abundance(n) ** 3 - worst_next(n, eps), *linear, *(-zero for zero in linear)]

    establish(claim, precision, "** 5", "** 3")


@proves("Definition 4.9", ALL_SIZES)
def test_changes_add_up():
    """One step within Lemma 6.2's bounds, and then any number within (B), stay within (B)."""

    def claim(n, eps):
        later, gamma = 2 * worst_next(n, eps), abundance(n)
        return [
            eps / gamma**2 - (eps / gamma**3 + later),
            3 * eps - (2 * eps + later),
            2 * eps - (eps + eps / gamma**2),
        ]

    establish(claim, band_depth, "** 5", "** 3")


@proves("Definition 4.6", ALL_SIZES)
def test_saturation_limits_leave_gaps():
    """An arc that PostProcess or RemoveRoot does not saturate has 2Γ⁻²ε' of room above its r."""

    def claim(n, delta):
        eps = next_accuracy(n, delta)
        gap = 2 * eps / abundance(n) ** 2
        return [saturation_limit(delta) - (delta + gap), root_saturation_limit(eps) - (eps + gap)]

    establish(claim, saturation_limit, "2 * loss", "loss")
    establish(claim, root_saturation_limit, "2 * accuracy", "accuracy")


@proves("Definition 2.5", ALL_SIZES)
def test_safe_capacities_last():
    """3δ can undo a saturation and add δ; and an r of δ is at least every later δ and ε'."""

    def claim(n, delta):
        eps = next_accuracy(n, delta)
        return [
            safe_after_saturation(delta) - (saturation_limit(delta) + delta),
            delta - worst_next(n, eps),
            worst_next(n, eps) - worst_loss(n, eps),
        ]

    establish(claim, safe_after_saturation, "3 * loss", "2 * loss")


@proves("Lemma 6.2", ALL_SIZES)
def test_post_process_loss():
    """After all the saturations that one PostProcess can make, the flow is (3ε'/4)-optimal."""

    def claim(n, delta):
        missing = delta + loose_pairs(n) * saturation_limit(delta)
        return [3 * next_accuracy(n, delta) / 4 - missing]

    establish(claim, next_accuracy, "2 * size**2", "size**2")


@proves("Lemma 6.2", ALL_SIZES)
def test_saturations_stay_near():
    """The sums behind (B'): saturations add at most Γ⁻³ε to y, or stay within ε together with it.

    RemoveRoot's can exceed Γ⁻³ε, but reach only boundary arcs and new shortcuts. On a boundary arc
    r is the residual capacity, so only ε can be overshot. There y is at most 3ε/4, by
    test_post_process_loss; or, in the first iteration, r ≤ ε or y is 0.
    """

    def claim(n, eps):
        post_process = loose_pairs(n) * saturation_limit(worst_loss(n, eps))
        one_root = root_saturation_limit(worst_next(n, eps))
        return [
            eps / abundance(n) ** 3 - post_process,
            eps - (3 * eps / 4 + post_process + 2 * (n - 2) * one_root),
            2 * eps - one_root,
        ]

    establish(claim, band_depth, "** 5", "** 4")


@proves("Lemma 6.6", ALL_SIZES)
def test_shortcut_budget():
    """What RemoveRoot puts on a new shortcut, and all later changes, add up to at most 4ε."""
    establish(
        lambda n, eps: [4 * eps - (root_saturation_limit(eps) + eps + eps / abundance(n) ** 2)],
        *(root_saturation_limit, "2 * accuracy", "3 * accuracy"),
    )


def rerouting_margins(n, eps):
    shortcuts, later = 4 * n * log_bound(n), worst_next(n, eps)
    return [
        abundance(n) * eps - (shortcuts + 6 * n + 2 + 1) * eps,
        3 * eps - (2 * eps + (2 + shortcuts) * later),
        eps - n * later,
    ]


@proves("Lemma 6.9", ALL_SIZES)
def test_rerouting_budget():
    """Γ > 4n log₂ n + 6n + 2; an extension arc ends with at most 3ε; and nε' ≤ ε.

    The 3ε includes what RerouteShortcut adds, and is in the ε with which its iteration began.
    """
    establish(rerouting_margins, abundance, "4 * size**2", "3 * size**2")


def test_the_rerouting_budget_needs_four_nodes(monkeypatch):
    monkeypatch.setattr(constants, "MIN_NODES", constants.MIN_NODES - 1)
    with pytest.raises(RefutedError):
        by_z3(rerouting_margins)


def never_negative(function, variable, start):
    """It is not negative at the start, and does not fall after."""
    beyond = sympy.Symbol("beyond", nonnegative=True)
    slope = function.diff(variable)
    return bool(
        sympy.simplify(function.subs(variable, start)) >= 0
        and slope.subs(variable, start) >= 0
        and slope.diff(variable).subs(variable, start + beyond).is_nonnegative
    )


@proves("Lemma 6.9", ALL_SIZES)
def test_logarithms():
    """log₂ n ≤ n/2 from n = 4 on, and p ≤ log₂(1 + p) for p between 0 and 1."""
    n, p = sympy.symbols("n p", positive=True)
    margin = log_bound(n) - sympy.log(n, 2)
    assert never_negative(margin, n, constants.MIN_NODES)
    assert not never_negative(margin, n, 3)

    concave = sympy.log(1 + p, 2) - p
    assert concave.diff(p, 2).is_negative
    assert concave.subs(p, 0) == concave.subs(p, 1) == 0
    assert concave.subs(p, 2) < 0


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
