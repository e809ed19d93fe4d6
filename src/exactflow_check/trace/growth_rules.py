"""The third part of an iteration: the extension arcs and shortcuts that the instance gains."""

from collections.abc import Iterator

from ..columns import rows
from ..errors import RuleError
from .normal_form import S, T
from .state import Step


def extension_count(step: Step) -> None:
    """Lemma 6.7: a run adds at most 2n extension arcs."""
    total, bound = (
        len(step.instance.entry_of_extension) + len(step.extensions),
        2 * step.instance.size,
    )
    if total > bound:
        numbers = str(total), str(bound)
        raise RuleError("extensions", "the run", "adds {} extension arcs, above 2n = {}", *numbers)


def extension_carries(step: Step) -> None:
    """Lemma 4.4: an extension arc is an arc of the cover that carries y, and is kept once."""
    candidates = set(step.cover_flow["entry"])
    for row, entry in enumerate(step.extensions):
        if entry not in candidates:
            phrase = "does not carry y, or is kept already"
            raise RuleError(("extensions", row), step.instance.entry_name(entry), phrase)
        candidates.remove(entry)


def merge_roots(step: Step) -> None:
    """Definition 4.5: a merge joins two roots, and removes neither s nor t."""
    root, gone = step.instance.root, set()
    for row, (removed, into, _) in enumerate(rows(*step.merges.values())):
        if removed in (S, T, into) or any(root[v] != v or v in gone for v in (removed, into)):
            subject = f"the merge {step.instance.ends_name(removed, into)}"
            raise RuleError(("merges", row), subject, "does not remove an inner root into another")
        gone.add(removed)


def component_sizes(step: Step) -> Iterator[tuple[int, int]]:
    """For each merge, the sizes of the removed component and of the one that takes it."""
    followers, size = step.instance.followers, {}
    for root in step.merges["root"] + step.merges["into"]:
        size[root] = 1 + len(followers.get(root, ()))
    for removed, into, _ in rows(*step.merges.values()):
        yield size[removed], size[into]
        size[into] += size[removed]


def shortcut_count(step: Step) -> None:
    """Lemma 6.7: a run adds at most n log₂ n shortcuts."""
    n = step.instance.size
    total = len(step.instance.accuracy_of_shortcut) + sum(size for size, _ in component_sizes(step))
    # The first test spares the power wherever the bound holds with log₂ n rounded down.
    if total > n * (n.bit_length() - 1) and total >= (bound := (n**n).bit_length()):
        phrase = "adds {} shortcuts, above n log₂ n, which allows {}"
        raise RuleError("merges", "the run", phrase, str(total), str(bound - 1))


def merge_sizes(step: Step) -> None:
    """Section 5: of two inner components that merge, the larger keeps its root."""
    for row, (removed, kept) in enumerate(component_sizes(step)):
        if removed > kept and step.merges["into"][row] not in (S, T):
            subject = f"the component of {step.instance.form.name(step.merges['root'][row])}"
            phrase = "has {} nodes, but merges into one of {}"
            raise RuleError(("merges", row), subject, phrase, str(removed), str(kept))


def last_iterate(step: Step) -> None:
    """Format: the iterate with ε = 0 has no components."""
    if not step.accuracy and step.merges["root"]:
        raise RuleError("merges", "the last iteration", "lists merges")


def admissible_arcs(step: Step) -> None:
    """Definition 2.3: no added arc leaves the answer's minimum cut."""
    instance, inside, tail = step.instance, step.instance.inside, step.instance.tail
    for arc in range(2 * step.old_pairs, len(tail)):
        if instance.residual[arc] and inside[tail[arc]] and not inside[tail[arc ^ 1]]:
            raise RuleError("merges", instance.arc_name(arc), "leaves a minimum cut")


def extension_flow(step: Step) -> None:
    """Algorithm 1: a cover arc is kept only if it still carries flow in the next iterate."""
    for pair in range(step.old_pairs, step.old_pairs + len(step.extensions)):
        if not step.instance.net[pair]:
            raise step.instance.flow_fault(2 * pair, "is kept, but carries {}", 0)


def merge_arcs(step: Step) -> None:
    """Definition 4.5: each merge has an abundant tree arc, which is free between inner roots."""
    instance, threshold = step.instance, step.instance.gamma * step.accuracy
    for row, (removed, into, arc) in enumerate(rows(*step.merges.values())):
        if step.joined[row] != ((into, removed) if into == S else (removed, into)):
            phrase = "does not join the two components in the right direction"
            raise RuleError(("merges", row), instance.arc_name(arc), phrase)
        for needed in [arc] if into in (S, T) else [arc, arc ^ 1]:
            if instance.residual[needed] < threshold:
                phrase = "has residual capacity {}, which is below Γε = {}"
                numbers = instance.residual[needed], threshold
                raise RuleError(("merges", row), instance.arc_name(needed), phrase, *numbers)


EXTENSION_RULES = (extension_count, extension_carries)
MERGE_RULES = (last_iterate, merge_roots, shortcut_count, merge_sizes)
