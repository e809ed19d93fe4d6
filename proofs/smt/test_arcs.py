"""Statements about one pair of arcs, in a network of any size. Either arc may be infinite."""

import z3

from exactflow.framework import constants
from proofs.smt.prover import least, prove
from proofs.smt.scopes import ALL_SIZES, proves

n, eps, next_eps, delta = z3.Reals("n eps next_eps delta")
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

    def is_abundant(self, accuracy):
        return self.has_room(GAMMA * accuracy)

    def is_in_band(self):
        low = eps / constants.band_depth(n)
        return z3.And(self.has_room(low), z3.Not(self.is_abundant(eps)))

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


@proves("Lemma 4.3", ALL_SIZES)
def test_abundant_stays():
    """An abundant arc is still abundant after its net flow gains up to 2nε and ε is halved."""
    gain = z3.Real("gain")
    prove(
        ARC.after(gain).is_abundant(next_eps),
        next_eps >= 0,
        size=ANY_SIZE,
        abundant=ARC.is_abundant(eps),
        near=gain <= 2 * n * eps,
        falls=next_eps <= eps / 2,
    )


@proves("Lemma 4.8", ALL_SIZES)
def test_essential_capacity():
    """An essential pair is a gap or boundary pair, or its capacities add up to within the band."""
    capacity, reverse_capacity, net = z3.Reals("capacity reverse_capacity net")
    boundary = z3.Bool("boundary")
    both = Arc(z3.Or(ARC.infinite, REVERSE.infinite), capacity + reverse_capacity)
    prove(
        z3.Or(is_gap_pair(ARC, REVERSE, eps), boundary, both.is_in_band()),
        ANY_SIZE,
        eps >= 0,
        residual=z3.And(ARC.room == capacity - net, REVERSE.room == reverse_capacity + net),
        essential=z3.Or(ARC.is_in_band(), REVERSE.is_in_band()),
        valid=z3.Or(boundary, is_at_bound_or_gap(ARC, REVERSE, eps)),
    )


@proves("Lemma 4.10", ALL_SIZES)
def test_gap_becomes_free():
    """In a valid successor, abundant arcs are abundant, and both arcs of a gap pair are too."""
    gain = z3.Real("gain")
    kept = [
        z3.Implies(
            z3.Or(arc.is_abundant(eps), is_gap_pair(ARC, REVERSE, eps)),
            arc.after(change).is_abundant(next_eps),
        )
        for arc, change in ((ARC, gain), (REVERSE, -gain))
    ]
    prove(
        z3.And(kept),
        ANY_SIZE,
        next_eps >= 0,
        falls=next_eps * GAMMA**3 <= eps,
        near=gain <= least(ARC.safe, eps) + eps / GAMMA**2,
        near_in_reverse=-gain <= least(REVERSE.safe, eps) + eps / GAMMA**2,
    )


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
