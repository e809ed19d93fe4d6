"""From a claimed flow to an exact maximum flow near it: clip, rebalance, augment."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from exactflow.approx.engines import get_engine
from exactflow.approx.flows import excesses, simplified, spread
from exactflow.approx.scaling import exact_max_flow
from exactflow.audit.measuring import MeasuredFlow, times
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import ExactArray, IndexArray, Mask, indices, is_integral, total
from exactflow.model.errors import InternalError
from exactflow.model.graphs import reachable
from exactflow.model.instance import Instance
from exactflow.model.numbers import Exact, simplest


@dataclass(frozen=True)
class Repair:
    """How far a claimed flow was from the maximum flow that was reached from it."""

    changed_arcs: int
    largest_change: Fraction
    total_change: Fraction


NO_REPAIR = Repair(0, Fraction(0), Fraction(0))
_CRUMBS = 2**40
"""Rounding in doubles leaves rooms of less than the value over this."""


def _clipped(claimed: MeasuredFlow) -> ExactArray:
    """The nearest amounts within the bounds, in the units of the problem's capacities.

    Those are whole wherever the capacities are, so 0.30000000000000004 becomes 0.3.
    """
    capacities, arcs = claimed.problem.capacities, claimed.arcs
    amounts = np.maximum(claimed.amounts, 0)
    fineness = simplest(Fraction(claimed.denominator, capacities.denominator))
    if not is_integral(capacities.scaled):
        flow = amounts
    elif isinstance(fineness, int) and fineness > 1 and is_integral(amounts):
        flow = (amounts.astype(object) + fineness // 2) // fineness
    else:
        flow = simplified(times(amounts, simplest(1 / Fraction(fineness))))
        flow = flow if is_integral(flow) else np.array(list(map(round, flow)), dtype=object)
    limits = capacities.scaled[arcs]
    flow = np.where(~claimed.infinite & (flow > limits), limits, flow)
    return spread(simplified(flow), arcs, len(capacities))


def repaired(claimed: MeasuredFlow) -> MeasuredFlow:
    """A maximum flow near the claimed one, in a bounded problem. The proved rules accept it."""
    problem, instance = claimed.problem, claimed.problem.instance
    flow = _rebalanced(instance, _clipped(claimed))
    side, missing = _nearly_full_cut(instance, flow)
    if missing != 0:
        nothing = indices([])
        flow = _pushed(instance, flow, (nothing, nothing, nothing), missing)
    result = MeasuredFlow(problem, Amounts.finite(flow, problem.capacities.denominator), side)
    if not result.is_maximum:
        raise InternalError("the repaired flow is not a maximum flow")
    return result


def _nearly_full_cut(instance: Instance, flow: ExactArray) -> tuple[Mask | None, Exact | None]:
    """A cut that has only crumbs of room, if there is one. The flow lacks at most their sum."""
    crumb = total(flow[instance.heads == instance.sink]) // _CRUMBS
    room = instance.capacity - flow
    along, against = instance.infinite | (room > crumb), flow > crumb
    tails = np.concatenate([instance.tails[along], instance.heads[against]])
    heads = np.concatenate([instance.heads[along], instance.tails[against]])
    side = reachable(instance.size, tails, heads, instance.source)
    if side[instance.sink]:
        return None, None
    leaves, enters = side[instance.tails], side[instance.heads]
    return side, total(room[leaves & ~enters]) + total(flow[enters & ~leaves])


def distance(claimed: MeasuredFlow, flow: ExactArray) -> Repair:
    is_used = flow.astype(bool)
    is_used[claimed.arcs] = True
    arcs = np.flatnonzero(is_used)
    before = spread(claimed.amounts, np.searchsorted(arcs, claimed.arcs), len(arcs))
    changes = abs(claimed.capacity_units(flow[arcs]) - before)
    changes = changes[changes.astype(bool)]
    largest = max(changes.tolist(), default=0)
    sizes = (Fraction(size, claimed.denominator) for size in (largest, total(changes)))
    return Repair(len(changes), *sizes)


def _rebalanced(instance: Instance, flow: ExactArray) -> ExactArray:
    """Send each node's surplus to nodes that lack flow, or to a terminal.

    With s and t as one node the surpluses add up to 0. They can all be placed, since sending the
    whole flow back would do it.
    """
    size = instance.size
    merged = np.arange(size)
    merged[instance.sink] = instance.source
    tails, heads = merged[instance.tails], merged[instance.heads]
    used = np.flatnonzero(flow)
    surplus = excesses(size, tails[used], heads[used], flow[used])
    over, under = np.flatnonzero(surplus > 0), np.flatnonzero(surplus < 0)
    if not len(over):
        return flow
    supply, demand = size, size + 1
    return _pushed(
        replace(instance, size=size + 2, source=supply, sink=demand, tails=tails, heads=heads),
        flow,
        (
            np.concatenate([np.full(len(over), supply), under]),
            np.concatenate([over, np.full(len(under), demand)]),
            np.concatenate([surplus[over], -surplus[under]]),
        ),
        most=total(surplus[over]),
    )


def _pushed(
    instance: Instance,
    flow: ExactArray,
    extra: tuple[IndexArray, IndexArray, ExactArray],
    most: Exact | None,
) -> ExactArray:
    """Add a maximum flow of the residual network, with `extra` tails, heads and capacities.

    What is added has no cycle, so no arc changes by more than the amount that is sent. If that is
    at `most` a rounding error, all rooms can be cut down to short numbers.
    """
    arcs, used = len(flow), np.flatnonzero(flow)
    room = instance.capacity.astype(np.result_type(instance.capacity, flow))
    room[used] -= flow[used]
    room[instance.infinite] = 0
    capacity = np.concatenate([room, flow[used], extra[2]])
    infinite = np.zeros(len(capacity), dtype=bool)
    infinite[:arcs] = instance.infinite
    if most is not None:
        capacity[infinite | (capacity > most)], infinite[:] = most, False
    residual = replace(
        instance,
        tails=np.concatenate([instance.tails, instance.heads[used], extra[0]]),
        heads=np.concatenate([instance.heads, instance.tails[used], extra[1]]),
        capacity=simplified(capacity),
        infinite=infinite,
    )
    sent = exact_max_flow(residual, get_engine("auto"))
    change = sent[:arcs].copy()
    change[used] -= sent[arcs : arcs + len(used)]
    pushed, changed = flow.astype(np.result_type(flow, change)), np.flatnonzero(change)
    pushed[changed] += change[changed]
    return simplified(pushed)
