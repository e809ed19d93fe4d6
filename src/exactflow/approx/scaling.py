"""An exact maximum flow from the engine alone, without the framework. Weakly polynomial."""

from __future__ import annotations

import numpy as np

from exactflow.approx.acyclic import cancel_cycles
from exactflow.approx.bottleneck import bottleneck
from exactflow.approx.engines import Engine, run_engine, unchecked_flow
from exactflow.approx.flows import restrict, source_side, spread, useful_arcs
from exactflow.approx.rounding import rounded_flow
from exactflow.model.arrays import ExactArray, is_integral
from exactflow.model.instance import Instance

_FIRST_UNITS = 2**36
"""Few enough for the rounded capacities of most instances to add up within 64 bits."""


def exact_max_flow(instance: Instance, engine: Engine) -> ExactArray:
    """An acyclic maximum flow in a bounded instance."""
    arcs = useful_arcs(instance)
    useful = restrict(instance, arcs)
    if is_integral(useful.capacity):
        flow = cancel_cycles(useful, run_engine(engine, useful), engine)
    else:
        flow = _fractional_max_flow(useful, engine)
    return spread(flow, arcs, len(instance.tails))


def unchecked_max_flow(instance: Instance, engine: Engine) -> ExactArray:
    """The engine's word, for a caller that goes on to the checker. The flow may have cycles."""
    if not is_integral(instance.capacity):
        return exact_max_flow(instance, engine)
    arcs = useful_arcs(instance)
    if len(arcs) == len(instance.tails):
        return unchecked_flow(engine, instance)
    return spread(unchecked_flow(engine, restrict(instance, arcs)), arcs, len(instance.tails))


def _fractional_max_flow(instance: Instance, engine: Engine) -> ExactArray:
    """Round ever more finely, until the basic flow that comes back is maximum.

    Basic flows take finitely many values, so this ends; without near ties the first try is enough.
    """
    widest, units = bottleneck(instance), _FIRST_UNITS
    if not widest:
        return np.zeros(len(instance.tails), dtype=np.int64)
    while True:
        flow = rounded_flow(instance, widest, units, engine)
        if not source_side(instance, flow)[instance.sink]:
            return flow
        units *= units
