"""The checker shares no code with the solver. Its bounds, run on a symbolic n, are the solver's.

The Coq proofs tie these bounds to the paper. This ties the solver's constants to them.
"""

import pytest
import z3

from exactflow.framework import constants
from exactflow_check.trace import bounds
from proofs.smt.faults import refuted_with
from proofs.smt.scopes import ALL_SIZES, proves
from proofs.smt.symbolic import on_every_path, term

n, eps, amount = z3.Reals("n ε amount")


def losses_agree():
    def program(path):
        size, x = path.symbol(n), path.symbol(amount)
        return {
            "δ1": term(bounds.small_loss(size, x)) == constants.small_loss(n, amount),
            "δ2": term(bounds.solver_loss(size, x)) == constants.solver_loss(n, amount),
            "ε'": term(bounds.accuracy_after(size, x)) == constants.next_accuracy(n, amount),
            "M": (amount * constants.precision(n) <= eps)
            == bool(bounds.is_accurate(bounds.scale_of(size, path.symbol(eps)), x)),
            "PostProcess": (amount < constants.saturation_limit(eps))
            == bool(bounds.is_slight(path.symbol(eps), x)),
            "RemoveRoot": term(bounds.moved_by_merges(x, size))
            == 2 * n * constants.root_saturation_limit(amount),
        }

    on_every_path(program, n >= constants.MIN_NODES, eps > 0, linear=False)


@proves("Algorithm 1", ALL_SIZES)
@pytest.mark.parametrize(
    "fault",
    [
        (bounds.small_loss, "**2", "**3"),
        (bounds.solver_loss, "arcs * ", "arcs + "),
        (bounds.accuracy_after, "2 * size", "3 * size"),
        (bounds.is_accurate, "scale.depth", "scale.gamma"),
        (bounds.is_slight, "2 * loss", "3 * loss"),
        (bounds.moved_by_merges, "4 * ", "5 * "),
    ],
    ids=lambda fault: fault[0].__name__,
)
def test_checker_bounds(fault):
    """The checker's δ1, δ2 and ε', and its limits on Saturate, are the solver's."""
    losses_agree()
    with refuted_with(*fault):
        losses_agree()


def arc_types_agree():
    def program(path):
        scale, room = bounds.scale_of(path.symbol(n), path.symbol(eps)), path.symbol(amount)
        return {
            "abundant": (amount >= constants.abundance(n) * eps)
            == bool(bounds.is_abundant(scale, room)),
            "small": (amount * constants.band_depth(n) < eps) == bool(bounds.is_small(scale, room)),
        }

    on_every_path(program, n >= constants.MIN_NODES, eps > 0, amount >= 0, linear=False)


@proves("Definition 4.7", ALL_SIZES)
def test_checker_arc_types():
    """The checker's abundant, essential and small arcs are those of the solver's constants."""
    arc_types_agree()
    for fault in [(bounds.scale_of, "4 *", "5 *"), (bounds.scale_of, "gamma**5", "gamma**6")]:
        with refuted_with(*fault):
            arc_types_agree()
