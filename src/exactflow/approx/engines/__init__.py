"""Exact maximum flow on integer capacities: the paper's FastMaxFlow.

No engine is trusted. Callers go through `run_engine`, which checks the result, unless that goes
straight to the checker.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Protocol

import numpy as np

from exactflow.approx.engines.compiled import ortools_engine
from exactflow.approx.engines.dinic import python_engine
from exactflow.approx.flows import is_feasible, source_side
from exactflow.model.arrays import ExactArray, exact_array, is_integral
from exactflow.model.errors import InputError, InternalError
from exactflow.model.instance import Instance
from exactflow.model.numbers import quoted

__all__ = ["ENGINES", "Engine", "get_engine", "run_engine", "unchecked_flow"]

_FEW_ARCS = 1_000
"""Up to here plain Python has finished before OR-Tools has loaded."""


class Engine(Protocol):
    def __call__(self, instance: Instance, /) -> ExactArray:
        """A maximum flow, arc by arc, in a bounded instance with integer capacities of any size."""


def _auto_engine(instance: Instance) -> ExactArray:
    return (python_engine if len(instance.tails) <= _FEW_ARCS else ortools_engine)(instance)


ENGINES: Mapping[str, Engine] = {
    "auto": _auto_engine,
    "python": python_engine,
    "ortools": ortools_engine,
}


def get_engine(name: str) -> Engine:
    if name not in ENGINES:
        raise InputError(f"there is no engine {quoted(str(name))}; choose {', '.join(ENGINES)}")
    return ENGINES[name]


def unchecked_flow(engine: Engine, instance: Instance) -> ExactArray:
    """The engine's flow, of which only this is sure: it has an integer for each arc."""
    flow = engine(instance)
    if flow.shape != instance.tails.shape or flow.dtype not in (np.int64, object):
        raise InternalError("the engine did not return one exact number for each arc")
    if not is_integral(flow):
        raise InternalError("the engine's flow is not integral")
    return exact_array(flow)


def run_engine(engine: Engine, instance: Instance) -> ExactArray:
    """The engine's flow, once it is proved to be an integral maximum flow."""
    flow = unchecked_flow(engine, instance)
    if not is_feasible(instance, flow):
        raise InternalError("the engine's flow is not feasible")
    if source_side(instance, flow)[instance.sink]:
        raise InternalError("the engine's flow is not maximum")
    return flow
