"""Run ordinary Python on unknown real numbers, over every path.

A `Symbol` computes like a number. When it is compared and both outcomes are possible, the run takes
one and is later repeated with the other. It has no `int`, `float` or hash, so code that would
escape the analysis raises instead. NumPy's object arrays hold symbols as they hold fractions.
"""

import operator
from functools import cache

import z3

from proofs.smt.prover import ControlError, RefutedError, is_satisfiable, limited

# Paths repeat each other's steps, and z3's Python layer is slow to build or to compare terms.
_constant, _real, _boolean = cache(z3.RealVal), cache(z3.Real), cache(z3.Bool)
_terms = {}


def _built(operation, *operands):
    key = (operation, *map(id, operands))
    if key not in _terms:
        _terms[key] = operation(*operands), operands  # Operands that live on keep their ids.
    return _terms[key][0]


def term(value):
    """The z3 term of a symbol or of an exact number."""
    if isinstance(value, Symbol):
        return value.term
    if isinstance(value, float):
        raise TypeError("a float takes part in the computation")
    return _constant(value)


def _arithmetic(operation, *, reflected=False):
    def method(self, other):
        operands = (term(other), self.term) if reflected else (self.term, term(other))
        return Symbol(self.path, _built(operation, *operands))

    return method


def _comparison(operation):
    return lambda self, other: self.path.branch(_built(operation, self.term, term(other)))


def _require(solver, formula):
    """`solver.add`, without its conversions."""
    z3.Z3_solver_assert(solver.ctx.ref(), solver.solver, formula.as_ast())


class Symbol:
    def __init__(self, path, term):
        self.path, self.term = path, term

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(operator.sub, reflected=True)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)

    def __neg__(self):
        return Symbol(self.path, _built(operator.neg, self.term))

    def __abs__(self):
        return -self if self < 0 else self

    def __bool__(self):
        return self != 0


class Path:
    """One run. It repeats the outcomes in `script`, and notes the forks that it meets after."""

    def __init__(self, solver, script):
        self._solver, self._script = solver, script
        self._outcomes = []
        self.forks = []

    def symbol(self, value):
        """A symbol for a z3 term, or for the real variable of that name."""
        return Symbol(self, _real(value) if isinstance(value, str) else value)

    def branch(self, condition):
        if len(self._outcomes) < len(self._script):
            outcome = self._script[len(self._outcomes)]
        else:
            outcome = self._is_possible(condition)
            if outcome and self._is_possible(_built(z3.Not, condition)):
                self.forks.append([*self._outcomes, False])
        self._outcomes.append(outcome)
        _require(self._solver, condition if outcome else _built(z3.Not, condition))
        return outcome

    def choose(self):
        """Either answer, each on a path of its own."""
        return self.branch(_boolean(f"choice {len(self._outcomes)}"))

    def define(self, variables, values):
        """Name results, so that one contract serves all paths. The variables must be new."""
        for variable, value in zip(variables, values, strict=True):
            _require(self._solver, _built(operator.eq, variable, term(value)))

    def _is_possible(self, condition):
        self._solver.push()
        _require(self._solver, condition)
        possible = is_satisfiable(self._solver)
        self._solver.pop()
        return possible


def on_every_path(program, *premises):
    """Prove what `program(path)` returns: named formulas, or None if it promises nothing there.

    Returns the count of paths with a promise. Each of them can happen under the premises.
    """
    solver = limited(z3.SimpleSolver())
    solver.add(*premises)
    if not is_satisfiable(solver):
        raise ControlError("the premises contradict each other")
    _terms.clear()
    scripts, proved = [[]], 0
    while scripts:
        solver.push()
        path = Path(solver, scripts.pop())
        if (promises := program(path)) is not None:
            if not is_satisfiable(solver):
                raise ControlError("a path cannot happen")
            _require(solver, _built(z3.Not, _built(z3.And, *promises.values())))
            if is_satisfiable(solver):
                model = solver.model()
                broken = [
                    name
                    for name, promise in promises.items()
                    if z3.is_false(model.eval(promise, model_completion=True))
                ]
                raise RefutedError(f"{', '.join(broken)}: {model}")
            proved += 1
        scripts += path.forks
        solver.pop()
    if not proved:
        raise ControlError("no path promises anything")
    return proved
