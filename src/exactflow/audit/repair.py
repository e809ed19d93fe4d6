"""From a claimed flow to an exact maximum flow near it: clip, rebalance, augment."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from exactflow.approx.engines import get_engine
from exactflow.approx.flows import simplified, source_side, spread
from exactflow.approx.scaling import exact_max_flow
from exactflow.audit.measuring import MeasuredFlow, times
from exactflow.model.arrays import ExactArray, IndexArray, indices, is_integral, sum_by, total
from exactflow.model.instance import Instance
from exactflow.model.numbers import Exact, simplest


@dataclass(frozen=True)
class Repair:
    """How far a claimed flow was from the maximum flow that was reached from it."""

    changed_arcs: int
    largest_change: Fraction
    total_change: Fraction


NO_REPAIR = Repair(0, Fraction(0), Fraction(0))


def clipped(claimed: MeasuredFlow) -> ExactArray:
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


def repaired(claimed: MeasuredFlow) -> ExactArray:
    """A maximum flow near the claimed one, in a bounded problem and its capacities' units."""
    instance = claimed.problem.instance
    flow = _rebalanced(instance, clipped(claimed))
    if not source_side(instance, flow)[instance.sink]:
        return flow
    return _pushed(instance, flow, (indices([]), indices([]), indices([])))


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
    surplus = sum_by(heads, flow, size) - sum_by(tails, flow, size)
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
    most: Exact | None = None,
) -> ExactArray:
    """Add a maximum flow of the residual network, with `extra` tails, heads and capacities.

    What is added has no cycle, so no arc changes by more than the amount that is sent. If that is
    at `most` a rounding error, all rooms can be cut down to short numbers.
    """
    arcs = len(flow)
    room = np.where(instance.infinite, 0, instance.capacity - flow)
    capacity = np.concatenate([room, flow, extra[2]])
    infinite = np.concatenate([instance.infinite, np.zeros(arcs + len(extra[0]), dtype=bool)])
    if most is not None:
        capacity[infinite | (capacity > most)], infinite[:] = most, False
    residual = replace(
        instance,
        tails=np.concatenate([instance.tails, instance.heads, extra[0]]),
        heads=np.concatenate([instance.heads, instance.tails, extra[1]]),
        capacity=simplified(capacity),
        infinite=infinite,
    )
    change = exact_max_flow(residual, get_engine("auto"))
    return simplified(flow + change[:arcs] - change[arcs : 2 * arcs])
