"""The fifth part of an iteration: the new safe capacities are safe, by a rule on single arcs."""

from ..columns import rows
from ..errors import RuleError
from ..syntax.numbers import Bound
from . import bounds
from .instance import Instance
from .iterate import ABUNDANT
from .phases import SafeChanges, Safety


def safe_fault(instance: Instance, arc: int, phrase: str, number: Bound) -> RuleError:
    phrase = "has safe capacity {}, " + phrase
    return RuleError(("safe", arc), instance.arc_name(arc), phrase, instance.safe[arc], number)


def safe_changes(changes: SafeChanges) -> None:
    """Format: a safe capacity is listed only where it changes, and never on a shortcut."""
    instance = changes.instance
    for arc, capacity in rows(changes.arcs, changes.capacities):
        if capacity == instance.safe[arc] or arc // 2 in instance.accuracy_of_shortcut:
            raise safe_fault(instance, arc, "which cannot change to {}", capacity)


def safe_bounds(safety: Safety) -> None:
    """Definition 2.5: a safe capacity lies between 0 and the residual capacity."""
    instance = safety.step.move.instance
    for arc in safety.touched:
        if not bounds.safe_fits(instance.residual[arc], instance.safe[arc]):
            phrase = "which is not between 0 and its residual capacity {}"
            raise safe_fault(instance, arc, phrase, instance.residual[arc])


def safe_enough(safety: Safety) -> None:
    """Definition 4.6 (B): r leaves room for a maximum flow that lies within δ of x̂."""
    step, move, instance = safety.step, safety.step.move, safety.step.move.instance
    for arc in safety.touched:
        pair, room = arc // 2, instance.residual[arc]
        undone = bounds.undone_on(arc % 2 == 1, step.sent.on(pair), move.growth.on(pair))
        needed = bounds.safe_needed(step.loss, move.scale.accuracy, undone)
        if not bounds.safe_suffices(room, instance.safe[arc], needed):
            least = needed if room is None else min(room, needed)
            raise safe_fault(instance, arc, "but needs {}", least)


def safe_detours(safety: Safety) -> None:
    """Definition 4.6 (B): abundant arcs between components can stand in for dropped cover arcs."""
    before, accuracy = safety.step.before, safety.step.move.scale.accuracy
    instance, root, tail = before.instance, before.instance.root, before.instance.tail
    for arc in safety.touched:
        was_abundant = arc < len(before.kinds) and before.kinds[arc] == ABUNDANT
        still_joins = was_abundant and root[tail[arc]] != root[tail[arc ^ 1]]
        if still_joins and not bounds.safe_for_detours(instance.safe[arc], accuracy):
            raise safe_fault(instance, arc, "but needs {}", accuracy)


SAFETY_RULES = (safe_bounds, safe_enough, safe_detours)
