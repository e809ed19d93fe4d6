"""The third part of an iteration: the extension arcs and shortcuts that the instance gains."""

from collections.abc import Iterator

from ..columns import rows
from ..errors import RuleError
from .bounds import is_abundant
from .normal_form import S, T
from .phases import Additions, Extensions, Merges, Successor


def extension_count(extensions: Extensions) -> None:
    """Lemma 6.7: a run adds at most 2n extension arcs."""
    instance = extensions.y.before.instance
    total, bound = len(instance.entry_of_extension) + len(extensions.entries), 2 * instance.size
    if total > bound:
        numbers = str(total), str(bound)
        raise RuleError("extensions", "the run", "adds {} extension arcs, above 2n = {}", *numbers)


def extension_carries(extensions: Extensions) -> None:
    """Lemma 4.4: an extension arc is an arc of the cover that carries y, and is kept once."""
    instance, candidates = extensions.y.before.instance, set(extensions.y.entries)
    for row, entry in enumerate(extensions.entries):
        if entry not in candidates:
            phrase = "does not carry y, or is kept already"
            raise RuleError(("extensions", row), instance.entry_name(entry), phrase)
        candidates.remove(entry)


def last_iterate(merges: Merges) -> None:
    """Format: the iterate with ε = 0 has no components."""
    if not merges.accuracy and merges.table["root"]:
        raise RuleError("merges", "the last iteration", "lists merges")


def merge_roots(merges: Merges) -> None:
    """Definition 4.5: a merge joins two roots, and removes neither s nor t."""
    root, gone = merges.instance.root, set()
    for row, (removed, into, _) in enumerate(rows(*merges.table.values())):
        if removed in (S, T, into) or any(root[v] != v or v in gone for v in (removed, into)):
            subject = f"the merge {merges.instance.ends_name(removed, into)}"
            raise RuleError(("merges", row), subject, "does not remove an inner root into another")
        gone.add(removed)


def component_sizes(merges: Merges) -> Iterator[tuple[int, int]]:
    """For each merge, the sizes of the removed component and of the one that takes it."""
    followers, size = merges.instance.followers, {}
    for root in merges.table["root"] + merges.table["into"]:
        size[root] = 1 + len(followers.get(root, ()))
    for removed, into, _ in rows(*merges.table.values()):
        yield size[removed], size[into]
        size[into] += size[removed]


def shortcut_count(merges: Merges) -> None:
    """Lemma 6.7: a run adds at most n log₂ n shortcuts."""
    n, earlier = merges.instance.size, len(merges.instance.accuracy_of_shortcut)
    total = earlier + sum(size for size, _ in component_sizes(merges))
    # The first test spares the power wherever the bound holds with log₂ n rounded down.
    if total > n * (n.bit_length() - 1) and total >= (bound := (n**n).bit_length()):
        phrase = "adds {} shortcuts, above n log₂ n, which allows {}"
        raise RuleError("merges", "the run", phrase, str(total), str(bound - 1))


def merge_sizes(merges: Merges) -> None:
    """Section 5: of two inner components that merge, the larger keeps its root."""
    for row, (removed, kept) in enumerate(component_sizes(merges)):
        if removed > kept and merges.table["into"][row] not in (S, T):
            subject = f"the component of {merges.instance.form.name(merges.table['root'][row])}"
            phrase = "has {} nodes, but merges into one of {}"
            raise RuleError(("merges", row), subject, phrase, str(removed), str(kept))


def admissible_arcs(additions: Additions) -> None:
    """Definition 2.3: no added arc leaves the answer's minimum cut."""
    instance = additions.before.instance
    inside, tail = instance.form.inside, instance.tail
    for arc in range(2 * additions.before.pairs(), len(tail)):
        if instance.residual[arc] is None and inside[tail[arc]] and not inside[tail[arc ^ 1]]:
            raise RuleError("merges", instance.arc_name(arc), "leaves a minimum cut")


def extension_flow(step: Successor) -> None:
    """Algorithm 1: a cover arc is kept only if it still carries flow in the next iterate."""
    instance, first = step.before.instance, step.before.pairs()
    for pair in range(first, first + len(step.additions.extensions)):
        if not instance.net[pair]:
            raise instance.flow_fault(2 * pair, "is kept, but carries {}", 0)


def merge_arcs(step: Successor) -> None:
    """Definition 4.5: each merge has an abundant tree arc, which is free between inner roots."""
    instance, scale, additions = step.before.instance, step.move.scale, step.additions
    for row, (removed, into, arc) in enumerate(rows(*additions.merges.values())):
        if additions.joined[row] != ((into, removed) if into == S else (removed, into)):
            phrase = "does not join the two components in the right direction"
            raise RuleError(("merges", row), instance.arc_name(arc), phrase)
        for needed in [arc] if into in (S, T) else [arc, arc ^ 1]:
            if not is_abundant(scale, instance.residual[needed]):
                phrase = "has residual capacity {}, which is below Γε = {}"
                numbers = instance.residual[needed], scale.abundance
                raise RuleError(("merges", row), instance.arc_name(needed), phrase, *numbers)


EXTENSION_RULES = (extension_count, extension_carries)
MERGE_RULES = (last_iterate, merge_roots, shortcut_count, merge_sizes)
