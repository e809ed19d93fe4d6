"""From a claimed flow to an exact maximum flow near it: clip, rebalance, augment."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from exactflow.approx.engines import get_engine
from exactflow.approx.flows import is_feasible, source_side
from exactflow.approx.scaling import exact_max_flow
from exactflow.formats.text.decoding import FilePath
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import (
    ExactArray,
    IndexArray,
    exact_array,
    indices,
    is_integral,
    sum_by,
    total,
)
from exactflow.model.instance import Instance
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact
from exactflow.model.solution import Optimum
from exactflow.solving.pipeline import certify


@dataclass(frozen=True)
class Repair:
    """How far a claimed flow was from the maximum flow that was reached from it."""

    changed_arcs: int
    largest_change: Fraction
    total_change: Fraction


def repair(
    problem: FlowProblem,
    claimed: Sequence[Exact],
    certificate: FilePath | None = None,
) -> tuple[Optimum, Repair]:
    """Repair a flow in a bounded problem. The optimum holds the result, less its cycles."""
    arcs = len(claimed)
    joint = Amounts.of([*problem.capacities.tolist(), *claimed])
    finer = replace(problem, capacities=joint.take(np.arange(arcs)))
    stated = exact_array(joint.scaled[arcs:])
    instance = finer.instance
    if is_feasible(instance, stated) and not source_side(instance, stated)[problem.sink]:
        return certify(finer, stated, certificate), Repair(0, Fraction(0), Fraction(0))

    instance = problem.instance
    flow = _augmented(instance, _rebalanced(instance, _clipped(problem, claimed)))
    repaired = map(problem.capacities.unscale, flow.tolist())
    changes: list[Exact] = [
        max(new - old, old - new) for new, old in zip(repaired, claimed, strict=True) if new != old
    ]
    distance = Repair(
        len(changes), Fraction(max(changes, default=0)), Fraction(total(exact_array(changes)))
    )
    return certify(problem, exact_array(flow), certificate), distance


def _clipped(problem: FlowProblem, claimed: Sequence[Exact]) -> ExactArray:
    """The nearest amounts within the bounds, in whole units: 0.30000000000000004 becomes 0.3."""
    capacities = problem.capacities
    amounts = [max(amount, 0) * capacities.denominator for amount in claimed]
    whole = is_integral(capacities.scaled)
    flow = np.array([round(amount) for amount in amounts] if whole else amounts, dtype=object)
    over = ~capacities.infinite & (flow > capacities.scaled)
    flow[over] = capacities.scaled[over].tolist()
    return flow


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
    )


def _augmented(instance: Instance, flow: ExactArray) -> ExactArray:
    return _pushed(instance, flow, (indices([]), indices([]), np.zeros(0, dtype=object)))


def _pushed(
    instance: Instance, flow: ExactArray, extra: tuple[IndexArray, IndexArray, ExactArray]
) -> ExactArray:
    """Add a maximum flow of the residual network, with `extra` tails, heads and capacities.

    What is added has no cycle, so no arc changes by more than the amount that is sent.
    """
    arcs = len(flow)
    room = np.where(instance.infinite, 0, instance.capacity.astype(object) - flow)
    residual = replace(
        instance,
        tails=np.concatenate([instance.tails, instance.heads, extra[0]]),
        heads=np.concatenate([instance.heads, instance.tails, extra[1]]),
        capacity=exact_array(np.concatenate([room, flow, extra[2]])),
        infinite=np.concatenate([instance.infinite, np.zeros(arcs + len(extra[0]), dtype=bool)]),
    )
    change = exact_max_flow(residual, get_engine("auto")).astype(object)
    pushed: ExactArray = flow + change[:arcs] - change[arcs : 2 * arcs]
    return pushed
