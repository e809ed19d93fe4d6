"""Ask z3, and accept only a definite answer."""

from fractions import Fraction

import z3

# z3 counts its own steps, so this limit is the same on a slow or a busy machine.
RESOURCE_LIMIT = 1_000_000_000


class RefutedError(AssertionError):
    """The claim is false."""


class UndecidedError(AssertionError):
    """z3 answered "unknown", which neither proves a claim nor passes as a control."""


class ControlError(AssertionError):
    """The proof would have passed whatever the claim."""


def limited(solver):
    solver.set("rlimit", RESOURCE_LIMIT)
    return solver


def is_satisfiable(solver, *assumptions):
    answer = solver.check(*assumptions)
    if answer == z3.unknown:
        raise UndecidedError(solver.reason_unknown())
    return answer == z3.sat


def find(*formulas):
    """A model of the formulas, or None if there is none."""
    solver = limited(z3.Solver())
    solver.add(*formulas)
    return solver.model() if is_satisfiable(solver) else None


def derive(goal, *premises):
    """Prove `goal` from premises that can all hold. The caller plants a fault as the control."""
    if (model := find(*premises, z3.Not(goal))) is not None:
        raise RefutedError(str(model))
    if find(*premises) is None:
        raise ControlError("the premises contradict each other")


def prove(goal, *background, **needed):
    """Prove `goal`, with its control: without any one of the named premises, it is false."""
    derive(goal, *background, *needed.values())
    if not needed:
        raise ControlError("no premise is named")
    for name in needed:
        others = [premise for other, premise in needed.items() if other != name]
        if find(*background, *others, z3.Not(goal)) is None:
            raise ControlError(f"the goal holds without the premise {name!r}")


def induct(claim, start, step):
    """Prove claim(i) for each integer i ≥ 0.

    `start` and `step(i)` name the premises of the base, and of the step from i to i + 1.
    """
    i = z3.FreshInt("i")
    prove(claim(z3.IntVal(0)), **start)
    prove(claim(i + 1), i >= 0, hypothesis=claim(i), **step(i))


def exact(model, term):
    """The value of a term in a model, as a Fraction."""
    return Fraction(model.eval(term, model_completion=True).as_string())


def least(first, second):
    return z3.If(first <= second, first, second)


def greatest(first, second):
    return z3.If(first >= second, first, second)
