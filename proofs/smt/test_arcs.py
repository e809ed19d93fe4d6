"""Statements about one pair of arcs, in a network of any size. Either arc may be infinite."""

import z3

from exactflow.framework import constants
from proofs.smt.prover import least, prove
from proofs.smt.scopes import ALL_SIZES, proves

n, next_eps, delta = z3.Reals("n next_eps delta")
GAMMA = constants.abundance(n)
ANY_SIZE = n >= constants.MIN_NODES


class Arc:
    """`room` is the residual capacity unless the arc is infinite, and `safe` is r."""

    def __init__(self, infinite, room, safe=None):
        self.infinite, self.room, self.safe = infinite, room, safe

    def after(self, gain, safe=None):
        return Arc(self.infinite, self.room - gain, safe)

    def has_room(self, amount):
        return z3.Or(self.infinite, self.room >= amount)

    def is_full(self):
        return z3.And(z3.Not(self.infinite), self.room == 0)

    def has_gap(self, accuracy):
        return self.has_room(self.safe + 2 * accuracy / GAMMA**2)

    def capped(self, limit):
        return z3.If(self.infinite, limit, least(self.room, limit))


def unknown_arc(name):
    return Arc(z3.Bool(f"{name}_infinite"), *z3.Reals(f"{name}_room {name}_safe"))


ARC, REVERSE = unknown_arc("arc"), unknown_arc("reverse")


def is_gap_pair(arc, reverse, accuracy):
    return z3.And(arc.has_gap(accuracy), reverse.has_gap(accuracy))


def is_at_bound_or_gap(arc, reverse, accuracy):
    return z3.Or(arc.is_full(), reverse.is_full(), is_gap_pair(arc, reverse, accuracy))


@proves("Definition 4.6", ALL_SIZES)
def test_post_process_restores_gaps():
    """PostProcess restores (C) on a pair, whichever arc it takes first."""
    gain, safe, reverse_safe = z3.Reals("gain next_safe next_reverse_safe")

    def is_nearly_full(arc, reverse):
        limit = constants.saturation_limit(delta)
        return z3.Not(z3.Or(arc.is_full(), arc.has_room(limit), reverse.is_full()))

    forward, backward = is_nearly_full(ARC, REVERSE), is_nearly_full(REVERSE, ARC)
    arc, reverse = ARC.after(gain, safe), REVERSE.after(-gain, reverse_safe)
    untouched = z3.Not(z3.Or(forward, backward))
    prove(
        is_at_bound_or_gap(arc, reverse, next_eps),
        ANY_SIZE,
        delta > 0,
        saturates=z3.Or(
            z3.And(forward, gain == ARC.room),
            z3.And(backward, -gain == REVERSE.room),
            z3.And(untouched, gain == 0),
        ),
        restricts=z3.Implies(untouched, safe == arc.capped(delta)),
        restricts_reverse=z3.Implies(untouched, reverse_safe == reverse.capped(delta)),
        accuracy=next_eps == constants.next_accuracy(n, delta),
    )
