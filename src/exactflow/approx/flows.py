"""Whole-array questions about a flow in an `Instance`."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from exactflow.model.arrays import (
    ExactArray,
    IndexArray,
    Mask,
    exact_array,
    is_integral,
    sum_by,
    total,
)
from exactflow.model.graphs import reached_by, topological_order
from exactflow.model.instance import Instance
from exactflow.model.numbers import simplest


def simplified(values: ExactArray) -> ExactArray:
    """The same numbers in the narrowest safe dtype, with whole fractions as integers."""
    return exact_array(values if is_integral(values) else list(map(simplest, values.tolist())))


def restrict(instance: Instance, arcs: IndexArray) -> Instance:
    """The instance with only the given arcs."""
    return Instance(
        instance.size,
        instance.source,
        instance.sink,
        instance.tails[arcs],
        instance.heads[arcs],
        instance.capacity[arcs],
        instance.infinite[arcs],
    )


def useful_arcs(instance: Instance) -> IndexArray:
    """All arcs but loops, those of capacity 0, those into s and those out of t."""
    tails, heads = instance.tails, instance.heads
    useful = instance.infinite | instance.capacity.astype(bool)
    useful &= (tails != heads) & (heads != instance.source) & (tails != instance.sink)
    return np.flatnonzero(useful)


def spread(values: ExactArray, arcs: IndexArray, length: int) -> ExactArray:
    """An array of `length` zeros, but for `values` at `arcs`."""
    result = np.zeros(length, dtype=values.dtype)
    result[arcs] = values
    return result


def excesses(
    size: int, tails: IndexArray, heads: IndexArray, flow: ExactArray, exempt: Collection[int] = ()
) -> ExactArray:
    """What enters each node, less what leaves it. Exempt nodes get 0: their sums can be huge."""
    counted = np.ones(size, dtype=bool)
    counted[list(exempt)] = False
    entering, leaving = counted[heads], counted[tails]
    excess = sum_by(heads[entering], flow[entering], size)
    np.subtract.at(excess, tails[leaving], flow[leaving])
    return excess


def is_feasible(instance: Instance, flow: ExactArray) -> bool:
    """Whether the flow keeps its bounds, and is conserved everywhere but at s and t."""
    used = flow.nonzero()[0]
    amounts = flow[used]
    if ((amounts < 0) | ((amounts > instance.capacity[used]) & ~instance.infinite[used])).any():
        return False
    tails, heads = instance.tails[used], instance.heads[used]
    return not excesses(
        instance.size, tails, heads, amounts, (instance.source, instance.sink)
    ).any()


def flow_order(instance: Instance, flow: ExactArray) -> IndexArray:
    """The nodes in an order that the flow follows. Those on or behind a cycle are left out."""
    used = flow.nonzero()[0]
    return topological_order(instance.size, instance.tails[used], instance.heads[used])


def source_side(instance: Instance, flow: ExactArray) -> Mask:
    """The nodes that s reaches in the residual network. A flow is maximum if t is not one."""
    return residual_search(instance, flow)[0]


def residual_search(instance: Instance, flow: ExactArray) -> tuple[Mask, IndexArray]:
    """Those nodes, and the arcs along or against which they were first reached, in that order."""
    tails, heads, arcs = residual_arcs(instance, flow)
    side, entries = reached_by(instance.size, tails, heads, instance.source)
    return side, arcs[entries]


def residual_arcs(
    instance: Instance, flow: ExactArray
) -> tuple[IndexArray, IndexArray, IndexArray]:
    """Their tails and heads, and the arc along or against which each runs."""
    forward = np.flatnonzero(instance.infinite | (flow < instance.capacity))
    backward = flow.nonzero()[0]
    tails = np.concatenate([instance.tails[forward], instance.heads[backward]])
    heads = np.concatenate([instance.heads[forward], instance.tails[backward]])
    return tails, heads, np.concatenate([forward, backward])


def value_ceiling(instance: Instance) -> int:
    """An integer above the value of every flow in a bounded instance with integer capacities."""
    return int(total(instance.capacity)) + 1
