"""Prove an inequality between the shipped constants twice, with SymPy and with z3.

A claim is a function of n ≥ MIN_NODES and of an amount above 0. It returns margins, each of which
must be at least 0. It runs on either library's symbols, and so do the constants that it calls.
"""

import sympy
import z3

from exactflow.framework import constants
from proofs.smt.faults import refuted_with
from proofs.smt.prover import RefutedError, derive


def worst_loss(n, accuracy):
    """The largest δ. The auxiliary instance has a value of at most ε, so δ2 ≤ ε / M."""
    small = constants.small_loss(n, accuracy / constants.band_depth(n))
    return small + accuracy / constants.precision(n)


def worst_next(n, accuracy):
    """The largest ε'."""
    return constants.next_accuracy(n, worst_loss(n, accuracy))


def by_sympy(claim):
    """With n = MIN_NODES + k, each margin is a ratio of polynomials without negative terms."""
    k, amount = sympy.Symbol("k", nonnegative=True), sympy.Symbol("amount", positive=True)
    for margin in claim(constants.MIN_NODES + k, amount):
        for polynomial in sympy.fraction(sympy.cancel(margin)):
            if min(sympy.Poly(polynomial, k, amount).coeffs()) < 0:
                raise RefutedError(f"{polynomial} has a negative term")


def by_z3(claim):
    n, amount = z3.Reals("n amount")
    goal = z3.And([margin >= 0 for margin in claim(n, amount)])
    derive(goal, n >= constants.MIN_NODES, amount > 0)


def establish(claim, *fault):
    """Both provers accept the claim, and both refuse it with the fault in the shipped source."""
    for prover in (by_sympy, by_z3):
        prover(claim)
        with refuted_with(*fault):
            prover(claim)
