"""The first part of an iteration: its essential arcs, its witnesses and its cover."""

from ..columns import rows
from ..errors import RuleError
from .normal_form import S, T
from .searches import reach_masks, strong_components, successors_of
from .state import Step

# Reachability is compared in blocks of targets, so that its masks hold at most this many bits.
MASK_BITS = 1 << 30


def iteration_number(step: Step) -> None:
    """Format: iterations are numbered from 1."""
    if step.opening["number"] != step.number:
        numbers = str(step.opening["number"]), str(step.number)
        raise RuleError("iteration", "the iteration", "has number {}, not {}", *numbers)


def essential_arcs(step: Step) -> None:
    """Definition 4.7: the essential pairs are those with a residual capacity in [Γ⁻⁵ε, Γε)."""
    if step.essential != step.before.essential:
        pair = min(set(step.essential) ^ set(step.before.essential))
        phrase = "is not essential" if pair in step.essential else "is essential but not listed"
        phrase += ": its residual capacities are {} and {}, and ε is {}"
        numbers = *step.instance.residual[2 * pair : 2 * pair + 2], step.before.accuracy
        raise RuleError(("essential", pair), step.instance.arc_name(2 * pair), phrase, *numbers)


def solve_needed(step: Step) -> None:
    """Algorithm 1: the auxiliary instance is solved exactly if s and t are essential roots."""
    needed = S in step.before.essential_ends and T in step.before.essential_ends
    if step.opening["solved"] != needed:
        phrase = "are both essential roots" if needed else "are not both essential roots"
        raise RuleError("iteration", "s and t", phrase + ", and `solved` says otherwise")


def witness_abundant(step: Step) -> None:
    """Definition 3.4: a base witness is an arc that is abundant by then, and not an added one."""
    instance = step.instance
    threshold = instance.gamma * step.before.accuracy
    for row, arc in enumerate(step.base):
        if instance.residual[arc] < threshold:
            phrase = "has residual capacity {}, which is below Γε = {}"
            numbers = instance.residual[arc], threshold
            raise RuleError(("base-witnesses", row), instance.arc_name(arc), phrase, *numbers)
        pair = arc // 2
        if pair >= instance.form.pairs and (arc % 2 == 0 or pair in instance.accuracy_of_shortcut):
            raise RuleError(("base-witnesses", row), instance.arc_name(arc), "cannot be a witness")


def witness_earlier(step: Step) -> None:
    """Definition 3.2: a derived witness rests on two earlier entries."""
    for row, parts in enumerate(rows(*step.derived.values())):
        entry = step.old_entries + len(step.base) + row
        if max(parts) >= entry:
            phrase, part = "rests on witness {}, which does not come earlier", str(max(parts))
            raise RuleError(("derived-witnesses", row), f"witness {entry}", phrase, part)


def witness_fault(step: Step, entry: int, phrase: str) -> RuleError:
    row = entry - step.old_entries
    is_base = row < len(step.base)
    place = ("base-witnesses", row) if is_base else ("derived-witnesses", row - len(step.base))
    return RuleError(place, step.instance.entry_name(entry), phrase)


def new_derived(step: Step) -> range:
    return range(step.old_entries + len(step.base), len(step.instance.witnesses.arc))


def witness_walk(step: Step) -> None:
    """Lemma 3.3: the second part of a derived witness starts where the first one ends."""
    witnesses = step.instance.witnesses
    for entry in new_derived(step):
        first, second = witnesses.parts[entry]
        if witnesses.head[first] != witnesses.tail[second]:
            raise witness_fault(step, entry, "is made of two parts that do not meet")


def witness_distinct(step: Step) -> None:
    """Definition 3.2: no two witnesses have the same ends, and none is a loop."""
    witnesses, size = step.instance.witnesses, step.instance.size
    for entry in range(step.old_entries, len(witnesses.arc)):
        tail, head = witnesses.tail[entry], witnesses.head[entry]
        ends = tail * size + head
        if tail == head or ends in witnesses.listed:
            raise witness_fault(step, entry, "is a loop" if tail == head else "is listed twice")
        witnesses.listed.add(ends)


def witness_rooted(step: Step) -> None:
    """Definition 7.1: each witness is out-rooted or in-rooted, so its walk is a path."""
    witnesses = step.instance.witnesses
    for entry in new_derived(step):
        if entry in witnesses.not_out_rooted and entry in witnesses.not_in_rooted:
            raise witness_fault(step, entry, "is neither out-rooted nor in-rooted")


def cover_complete(step: Step) -> None:
    """Definition 3.1: the cover joins any two essential roots that an abundant path joins."""
    instance, before, witnesses = step.instance, step.before, step.instance.witnesses
    # The quick case: the cover has the abundant arcs themselves. The infinite arc of an extension
    # pair follows an abundant path, so it is not needed.
    left_out = instance.links.difference(witnesses.arc[entry] for entry in step.cover)
    if left_out.issubset(2 * pair for pair in instance.entry_of_extension):
        return
    size, tail = instance.size, instance.tail
    tails = [witnesses.tail[entry] for entry in step.cover]
    heads = [witnesses.head[entry] for entry in step.cover]
    # Abundant arcs connect each component strongly, so its root can stand for it.
    ends = ([before.root[tail[arc ^ end]] for arc in before.abundant] for end in (0, 1))
    roots = sorted(set(before.essential_ends))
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


def witness_used(step: Step) -> None:
    """Format: a witness is listed when a cover first uses it or rests on it."""
    unused = set(range(step.old_entries, len(step.instance.witnesses.arc)))
    unused.difference_update(step.cover, *step.derived.values())
    if unused:
        raise witness_fault(step, min(unused), "plays no part in this cover")


OPENING_RULES = (iteration_number, essential_arcs, solve_needed)
WITNESS_RULES = (witness_abundant, witness_earlier)
COVER_RULES = (witness_walk, witness_distinct, witness_rooted, cover_complete, witness_used)
