"""The rules that z3 decides, straight from the definitions: each question ranges over all cuts.

A question is SMT-LIB text with one Boolean for each node, true on the source side.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..answer.network import Claim, Network, Route
from ..columns import rows
from ..errors import RuleError
from ..syntax.numbers import Amount, Bound, write_integer
from ..trace.auxiliary import auxiliary_instance
from ..trace.bounds import small_loss
from ..trace.normal_form import S, T
from ..trace.phases import Accuracy, Additions, Cover, Move, Safety


class Cuts(NamedTuple):
    """The cuts of finite capacity in a graph. An arc is (tail, head, capacity)."""

    size: int
    source: int
    sink: int
    arcs: Iterable[tuple[int, int, Bound]]

    def smtlib(self, condition: str) -> str:
        lines = ["(set-logic QF_LRA)", *(f"(declare-const n{v} Bool)" for v in range(self.size))]
        lines.append(f"(assert (and n{self.source} (not n{self.sink})))")
        terms = []
        for tail, head, capacity in self.arcs:
            if capacity is None:
                lines.append(f"(assert (not {leaves(tail, head)}))")
            elif capacity:
                terms.append(f"\n  (ite {leaves(tail, head)} {real(capacity)} 0.0)")
        lines.append(f"(define-fun capacity () Real (+ 0.0 0.0{''.join(terms)}))")
        return "\n".join([*lines, f"(assert {condition})", "(check-sat)", ""])


def leaves(tail: int, head: int) -> str:
    return f"(and n{tail} (not n{head}))"


def real(amount: Amount) -> str:
    size = f"(/ {write_integer(abs(amount.numerator))}.0 {write_integer(amount.denominator)}.0)"
    return f"(- {size})" if amount < 0 else size


def network_cuts(network: Network) -> Cuts:
    arcs = list(rows(network.tail, network.head, network.capacity))
    return Cuts(network.size, network.source, network.sink, arcs)


def pair_cuts(size: int, tail: list[int], capacities: list[Bound]) -> Cuts:
    return Cuts(size, S, T, [(tail[a], tail[a ^ 1], bound) for a, bound in enumerate(capacities)])


# Whether one of the cuts meets a condition. The last argument is the answer that the rule needs.
Oracle = Callable[[Cuts, str, bool], bool]


def z3_value(question: tuple[Oracle, Claim]) -> None:
    """Theorem 2.1: some cut has the stated value as its capacity, and none has less."""
    exists, claim = question
    value = claim.value if claim.profit is None else claim.profit - claim.value
    for relation, needed in (("<", False), ("=", True)):
        if (
            exists(network_cuts(claim.network), f"({relation} capacity {real(value)})", needed)
            != needed
        ):
            phrase = "has capacity {}" if needed else "has less capacity than {}"
            raise RuleError("answer", "no cut" if needed else "some cut", phrase, value)


def z3_unbounded(question: tuple[Oracle, Route]) -> None:
    """Theorem 2.1: an unbounded problem has no cut of finite capacity."""
    exists, route = question
    if exists(network_cuts(route.network), "true", False):
        raise RuleError("answer", "some cut", "has finite capacity")


def z3_optimal(question: tuple[Oracle, Move]) -> None:
    """Definition 4.6 (A): some cut has a residual capacity of at most ε."""
    exists, move = question
    cuts = pair_cuts(move.instance.size, move.instance.tail, move.instance.residual)
    if not exists(cuts, f"(<= capacity {real(move.scale.accuracy)})", True):
        phrase = "has a residual capacity above ε = {}"
        raise RuleError("flows", "every cut", phrase, move.scale.accuracy)


def z3_safe(question: tuple[Oracle, Safety]) -> None:
    """Definition 2.5: no cut has less safe capacity than the flow is short of the maximum."""
    exists, safety = question
    instance = safety.step.move.instance
    cuts = pair_cuts(instance.size, instance.tail, instance.safe)
    if exists(cuts, f"(< capacity {real(instance.missing())})", False):
        phrase = "has less safe capacity than the {} that the flow lacks"
        raise RuleError("safe", "some cut", phrase, instance.missing())


def z3_admissible(question: tuple[Oracle, Additions]) -> None:
    """Definition 2.3: no added arc leaves any minimum cut."""
    exists, additions = question
    before, instance = additions.before, additions.before.instance
    tail, residual, split = instance.tail, instance.residual, 2 * before.pairs()
    # A cut is minimum exactly if its residual capacity is what the flow lacks.
    minimum = f"(<= capacity {real(before.missing)})"
    added = [leaves(tail[a], tail[a ^ 1]) for a in range(split, len(tail)) if residual[a] is None]
    cuts = pair_cuts(instance.size, tail, residual[:split])
    if added and exists(cuts, f"(and {minimum} (or false {' '.join(added)}))", False):
        raise RuleError("merges", "an added arc", "leaves a minimum cut")


def z3_auxiliary(question: tuple[Oracle, Cover | Accuracy]) -> None:
    """Lemma 6.3: no cut of the auxiliary instance is more than δ1 below what the flow lacks."""
    exists, phase = question
    # An iteration that solves nothing has no cover.
    before, cover = (
        (phase.listing.before, phase.entries) if isinstance(phase, Cover) else (phase.y.before, [])
    )
    size, auxiliary = before.instance.size, auxiliary_instance(before, cover)
    needed = before.missing - small_loss(size, before.largest_small)
    cuts = pair_cuts(size, auxiliary.tail, auxiliary.capacity)
    if exists(cuts, f"(< capacity {real(needed)})", False):
        phrase = "has a cut with less capacity than {}"
        raise RuleError("iteration", "the auxiliary instance", phrase, needed)
