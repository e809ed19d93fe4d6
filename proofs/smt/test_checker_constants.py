"""The checker shares no code with the solver. Its rules, run on a symbolic n, have the same bounds.

Each rule is shown only the few fields that it reads, and must accept exactly where a formula in the
solver's constants holds.
"""

import operator
from types import SimpleNamespace as Fields

import pytest
import z3

from exactflow.framework import constants
from exactflow_check.errors import RuleError
from exactflow_check.trace import auxiliary_rules, iterate_rules, state
from proofs.smt.faults import refuted_with
from proofs.smt.prover import greatest, least
from proofs.smt.scopes import ALL_SIZES, proves
from proofs.smt.symbolic import on_every_path, term

n, eps, next_eps, small, solver, amount, room, safe = z3.Reals("n ε ε' δ1 δ2 amount room r")
GAMMA = constants.abundance(n)
PREMISES = (n >= constants.MIN_NODES, eps > 0, room >= 0)


@pytest.fixture(autouse=True)
def _fractions_of_symbols(monkeypatch):
    for module in (auxiliary_rules, iterate_rules):
        monkeypatch.setattr(module, "Fraction", operator.truediv)


def one_pair(path):
    """An instance with one pair between two roots, whose second arc is full."""
    size = path.symbol(n)
    return Fields(
        size=size,
        gamma=state.gamma(size),
        root=[0, 1],
        tail=[0, 1],
        net=[0],
        residual=[path.symbol(room), 0],
        safe=[path.symbol(safe), 0],
        links=set(),
        arc_name=str,
        flow_fault=lambda *_: RuleError("flows", "", ""),
    )


def one_step(path):
    unknown = path.symbol(amount)
    return Fields(
        instance=one_pair(path),
        before=Fields(accuracy=path.symbol(eps), largest_small=unknown),
        accuracy=path.symbol(next_eps),
        small=path.symbol(small),
        solver=path.symbol(solver),
        bottleneck=unknown,
        auxiliary=Fields(tail=range(6)),
        old_pairs=1,
        overshoots=[(0, unknown, path.symbol(safe))],
        touched=[0],
        sent={0: unknown},
        growth={},
    )


def accepts_exactly(rule, condition, *premises):
    def program(path):
        try:
            rule(one_step(path))
        except RuleError:
            return {"rejected": z3.Not(condition)}
        return {"accepted": condition}

    assert on_every_path(program, *PREMISES, *premises, linear=False) > 1


BOUNDS = [
    (auxiliary_rules.small_accuracy, small == constants.small_loss(n, amount), "**2", "**3"),
    (auxiliary_rules.solver_accuracy, solver == constants.solver_loss(6, amount), "* len", "+ len"),
    (
        auxiliary_rules.next_accuracy,
        next_eps == constants.next_accuracy(n, small + solver),
        "2 * step",
        "3 * step",
    ),
    (auxiliary_rules.solver_accurate, solver * constants.precision(n) <= eps, "**5", "**4"),
    (auxiliary_rules.accuracy_falls, next_eps * GAMMA**3 <= eps, "**3", "**2"),
    (iterate_rules.successor_near, (amount - safe) * GAMMA**2 <= eps, "step, 2", "step, 1"),
    (iterate_rules.successor_nearer, (amount - safe) * GAMMA**3 <= eps, "step, 3", "step, 2"),
]


@proves("Algorithm 1", ALL_SIZES)
@pytest.mark.parametrize("bound", BOUNDS, ids=lambda bound: bound[0].__name__)
def test_checker_bounds(bound):
    """The checker's δ1, δ2 and ε', and its bounds on them and on a step, are the solver's."""
    rule, condition, old, new = bound
    accepts_exactly(rule, condition)
    with refuted_with(rule, old, new):
        accepts_exactly(rule, condition)


@proves("Definition 2.5", ALL_SIZES)
def test_checker_safety_rule():
    """The checker demands of an arc exactly the safety rule that is proved here."""
    delta = small + solver
    rule = safe >= least(room, greatest(delta, least(next_eps, amount + delta)))
    accepts_exactly(iterate_rules.safe_enough, rule, safe <= room)
    with refuted_with(iterate_rules.safe_enough, "undone) + delta", "undone)"):
        accepts_exactly(iterate_rules.safe_enough, rule, safe <= room)


def arc_types_agree():
    def program(path):
        iterate = state.Iterate(one_pair(path), path.symbol(eps), [0])
        abundant, is_small = room >= GAMMA * eps, room * constants.band_depth(n) < eps
        return {
            "abundant": abundant == bool(iterate.abundant),
            "essential": z3.Not(z3.Or(abundant, is_small)) == bool(iterate.essential),
            "small": term(iterate.largest_small) == z3.If(is_small, room, 0),
            "gap": ((room - safe) * GAMMA**2 >= 2 * eps) == iterate.has_gap(0),
        }

    on_every_path(program, *PREMISES, linear=False)


@proves("Definition 4.7", ALL_SIZES)
def test_checker_arc_types():
    """The checker's abundant, essential, small and gap arcs are those of the solver's constants."""
    arc_types_agree()
    for fault in [
        (state.gamma, "4 *", "5 *"),
        (state.Iterate.__init__, "gamma**5", "gamma**6"),
        (state.Iterate.has_gap, "2 * self", "3 * self"),
    ]:
        with refuted_with(*fault):
            arc_types_agree()
