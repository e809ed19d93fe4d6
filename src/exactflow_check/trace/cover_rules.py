"""The first part of an iteration: its essential arcs, its witnesses and its cover."""

from bisect import bisect_left

from ..columns import picked, rises, rows
from ..errors import RuleError
from .bounds import is_abundant
from .iterate import ABUNDANT, marks
from .normal_form import S, T
from .phases import Cover, Listing, Opening
from .searches import reach_masks, strong_components, successors_of

# Reachability is compared in blocks of targets, so that its masks hold at most this many bits.
MASK_BITS = 1 << 30


def iteration_number(opening: Opening) -> None:
    """Format: iterations are numbered from 1."""
    if opening.stated_number != opening.number:
        numbers = str(opening.stated_number), str(opening.number)
        raise RuleError("iteration", "the iteration", "has number {}, not {}", *numbers)


def essential_arcs(opening: Opening) -> None:
    """Definition 4.7: the essential pairs are those with a residual capacity in [Γ⁻⁵ε, Γε)."""
    before, instance = opening.before, opening.before.instance
    if opening.essential != before.essential:
        pair = min(set(opening.essential) ^ set(before.essential))
        phrase = "is essential but not listed" if before.is_essential(pair) else "is not essential"
        phrase += ": its residual capacities are {} and {}, and ε is {}"
        numbers = *instance.residual[2 * pair : 2 * pair + 2], before.scale.accuracy
        raise RuleError(("essential", pair), instance.arc_name(2 * pair), phrase, *numbers)


def solve_needed(opening: Opening) -> None:
    """Algorithm 1: the auxiliary instance is solved exactly if s and t are essential roots."""
    needed = all(end in opening.before.essential_roots() for end in (S, T))
    if opening.solved != needed:
        phrase = "are both essential roots" if needed else "are not both essential roots"
        raise RuleError("iteration", "s and t", phrase + ", and `solved` says otherwise")


def witness_abundant(listing: Listing) -> None:
    """Definition 3.4: a base witness is an arc that is abundant by then, and not an added one."""
    instance, scale, kinds = listing.before.instance, listing.before.scale, listing.before.kinds
    added = 2 * instance.form.pairs
    if max(listing.base, default=0) < added and {ABUNDANT}.issuperset(picked(kinds, listing.base)):
        return
    for arc in listing.base:
        if not is_abundant(scale, instance.residual[arc]):
            place = "base-witnesses", listing.base.index(arc)
            phrase = "has residual capacity {}, which is below Γε = {}"
            numbers = instance.residual[arc], scale.abundance
            raise RuleError(place, instance.arc_name(arc), phrase, *numbers)
        if arc >= added and (arc % 2 == 0 or arc // 2 in instance.accuracy_of_shortcut):
            place = "base-witnesses", listing.base.index(arc)
            raise RuleError(place, instance.arc_name(arc), "cannot be a witness")


def witness_earlier(listing: Listing) -> None:
    """Definition 3.2: a derived witness rests on two earlier entries."""
    for row, parts in enumerate(rows(listing.firsts, listing.seconds)):
        entry = listing.start + len(listing.base) + row
        if max(parts) >= entry:
            phrase, part = "rests on witness {}, which does not come earlier", str(max(parts))
            raise RuleError(("derived-witnesses", row), f"witness {entry}", phrase, part)


def witness_fault(listing: Listing, entry: int, phrase: str) -> RuleError:
    row, bases = entry - listing.start, len(listing.base)
    place = ("base-witnesses", row) if row < bases else ("derived-witnesses", row - bases)
    return RuleError(place, listing.before.instance.entry_name(entry), phrase)


def new_derived(listing: Listing) -> range:
    return range(listing.start + len(listing.base), len(listing.before.instance.witnesses.arc))


def witness_walk(cover: Cover) -> None:
    """Lemma 3.3: the second part of a derived witness starts where the first one ends."""
    witnesses = cover.listing.before.instance.witnesses
    for entry in new_derived(cover.listing):
        first, second = witnesses.parts[entry]
        if witnesses.head[first] != witnesses.tail[second]:
            raise witness_fault(cover.listing, entry, "is made of two parts that do not meet")


def witness_distinct(cover: Cover) -> None:
    """Definition 3.2: no two witnesses have the same ends, and none is a loop."""
    listing, instance = cover.listing, cover.listing.before.instance
    witnesses, base = instance.witnesses, listing.base
    only_base = len(base) == len(witnesses.arc)
    if only_base and listing.before.pairs() == instance.form.pairs and rises(base):
        return  # Different arcs of the normal form have different ends.
    if instance.distinct_witnesses() < len(witnesses.arc):
        first: dict[tuple[int, int], int] = {}
        ends = enumerate(rows(witnesses.tail, witnesses.head))
        entry = next(entry for entry, both in ends if first.setdefault(both, entry) != entry)
        raise witness_fault(listing, entry, "is listed twice")
    for entry in new_derived(listing):  # No arc is a loop.
        if witnesses.tail[entry] == witnesses.head[entry]:
            raise witness_fault(listing, entry, "is a loop")


def witness_rooted(cover: Cover) -> None:
    """Definition 7.1: each witness is out-rooted or in-rooted, so its walk is a path."""
    witnesses = cover.listing.before.instance.witnesses
    for entry in new_derived(cover.listing):
        if entry in witnesses.not_out_rooted and entry in witnesses.not_in_rooted:
            raise witness_fault(cover.listing, entry, "is neither out-rooted nor in-rooted")


def has_abundant_arcs(cover: Cover) -> bool:
    """Whether the cover has the abundant arcs themselves, or enough to join what they join."""
    before, instance = cover.listing.before, cover.listing.before.instance
    left_out, arc_of = bytearray(marks(before.kinds, ABUNDANT)), instance.witnesses.arc
    for link in instance.links:
        left_out[link] = True
    for pair in instance.entry_of_extension:  # Its infinite arc follows an abundant path.
        left_out[2 * pair] = False
    for arc in picked(arc_of, cover.entries):
        if arc is not None:
            left_out[arc] = False
    return True not in left_out


def cover_complete(cover: Cover) -> None:
    """Definition 3.1: the cover joins any two essential roots that an abundant path joins."""
    if has_abundant_arcs(cover):
        return
    before, instance = cover.listing.before, cover.listing.before.instance
    size, witnesses = instance.size, instance.witnesses
    tails = [witnesses.tail[entry] for entry in cover.entries]
    heads = [witnesses.head[entry] for entry in cover.entries]
    # Abundant arcs connect each component strongly, so its root can stand for it.
    ends = ([before.ends[arc ^ end] for arc in before.abundant()] for end in (0, 1))
    roots = sorted(set(before.essential_roots()))
    graphs = successors_of(size, *ends), successors_of(size, tails, heads)
    ordered = [(list(strong_components(roots, graph)), graph) for graph in graphs]
    width = max(1, MASK_BITS // size)
    for start in range(0, len(roots), width):
        targets = roots[start : start + width]
        wanted, found = (reach_masks(*graph, targets) for graph in ordered)
        for root in roots:
            if missing := wanted[root] & ~found[root]:
                path = instance.ends_name(root, targets[missing.bit_length() - 1])
                raise RuleError(
                    "cover", f"the abundant path {path}", "has no counterpart in the cover"
                )


def witness_used(cover: Cover) -> None:
    """Format: a witness is listed when a cover first uses it or rests on it."""
    listing = cover.listing
    new = range(listing.start, len(listing.before.instance.witnesses.arc))
    if len(cover.entries) - bisect_left(cover.entries, listing.start) == len(new):
        return  # The cover itself has them all.
    if unused := set(new).difference(cover.entries, listing.firsts, listing.seconds):
        raise witness_fault(listing, min(unused), "plays no part in this cover")


OPENING_RULES = (iteration_number, essential_arcs, solve_needed)
WITNESS_RULES = (witness_abundant, witness_earlier)
COVER_RULES = (witness_walk, witness_distinct, witness_rooted, cover_complete, witness_used)
