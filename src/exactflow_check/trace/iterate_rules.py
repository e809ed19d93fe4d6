"""The last part of an iteration: the next iterate's components and arc types are valid."""

from itertools import compress, count

from ..errors import RuleError
from .bounds import has_gap, is_abundant
from .iterate import ABUNDANT, Iterate, marks, pairs_where
from .normal_form import S, T


def free_components(iterate: Iterate) -> None:
    """Definition 4.6 (E): the merges leave exactly the free components."""
    # Each merge had its abundant arc, so no component is too large. None may be too small.
    instance, ends, abundant = iterate.instance, iterate.ends, marks(iterate.kinds, ABUNDANT)
    free = pairs_where(iterate.kinds, lambda one, other: one == other == ABUNDANT)
    joining = [2 * pair + 1 for pair in free]
    if iterate.pairs() == instance.form.pairs:  # With no pair added, only these touch s or t.
        abundant = abundant[: instance.terminal_arcs]
    entered = bytearray(abundant)  # Whether the reverse is abundant.
    entered[::2], entered[1::2] = abundant[1::2], abundant[::2]
    if S in compress(ends, abundant):
        joining += [arc for arc in iterate.abundant() if ends[arc] == S]
    if T in compress(ends, entered):
        joining += [arc for arc in iterate.abundant() if ends[arc ^ 1] == T]
    if joining:
        arc = min(joining)
        phrase = "has residual capacity {}, at least Γε = {}, so its ends are in one component"
        numbers = instance.residual[arc], iterate.scale.abundance
        raise RuleError("merges", instance.arc_name(arc), phrase, *numbers)


def essential_capacity(iterate: Iterate) -> None:
    """Lemma 4.8: an essential pair is a gap or boundary pair, or has u + u' in [Γ⁻⁵ε, Γε)."""
    # A pair at one of its bounds has all of u + u' as its essential residual capacity.
    instance, scale = iterate.instance, iterate.scale
    for pair in filter(iterate.is_essential, iterate.stray):
        forward, backward = instance.residual[2 * pair : 2 * pair + 2]
        total = None if forward is None or backward is None else forward + backward
        if is_abundant(scale, total):
            phrase = "is essential and no gap arc, but has u + u' = {}, not below Γε = {}"
            raise instance.flow_fault(2 * pair, phrase, total, scale.abundance)


def bound_or_gap(iterate: Iterate) -> None:
    """Definition 4.6 (C): a pair between components is at a bound, or a gap or boundary pair."""
    instance, residual, safe = iterate.instance, iterate.instance.residual, iterate.instance.safe
    for pair in iterate.stray:
        arc = 2 * pair + has_gap(iterate.scale, residual[2 * pair], safe[2 * pair])
        phrase = "is at no bound, and its residual capacity {} is not 2Γ⁻²ε above its safe one {}"
        raise instance.flow_fault(arc, phrase, residual[arc], safe[arc])


def one_way_roots(iterate: Iterate) -> None:
    """Definition 4.6 (D): at each inner root, the arc from s or the arc to t is full."""
    instance, split = iterate.instance, 2 * (iterate.instance.size - 2)
    # Both arcs are finite, or the node would be in the group of s or of t.
    from_s, to_t = instance.residual[:split:2], instance.residual[split + 1 : 2 * split : 2]
    for pair in compress(count(), from_s):
        if to_t[pair] and iterate.is_boundary(pair):
            subject = f"root {instance.form.name(pair + 2)}"
            phrase = "has room for {} from s and {} to t"
            raise RuleError(("flows", pair), subject, phrase, from_s[pair], to_t[pair])


ITERATE_RULES = (free_components, essential_capacity, bound_or_gap, one_way_roots)
