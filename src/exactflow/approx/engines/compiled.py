"""OR-Tools' push-relabel solver, refined in rounds until integers of any size are exact.

A round knows a bound on the flow that is still missing. It caps the residual capacities at that
bound, drops their low bits until they fit 61, and adds a maximum flow of the result. The dropped
bits on that flow's minimum cut are the next bound, smaller by a factor of 2⁶⁰/m² or more.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from exactflow.approx.flows import value_ceiling
from exactflow.approx.forests import forest_flow
from exactflow.model.arrays import (
    ExactArray,
    IndexArray,
    exact_array,
    indices,
    is_integral,
    total,
)
from exactflow.model.errors import InternalError
from exactflow.model.graphs import search_tree
from exactflow.model.instance import Instance

ROUND_BITS = 61

_MAX_INDEX = 2**31 - 1


def ortools_engine(instance: Instance) -> ExactArray:
    _guard(instance)
    bound = value_ceiling(instance)
    unlimited_supplies = int((instance.tails[instance.infinite] == instance.source).sum())
    if (bound * (1 + unlimited_supplies)).bit_length() > ROUND_BITS:
        return _Refinement(instance, bound).run()
    capacity = np.where(instance.infinite, bound, instance.capacity.astype(np.int64, copy=False))
    return exact_array(_solve(instance, instance.tails, instance.heads, capacity)[0])


def _guard(instance: Instance) -> None:
    """Refuse what OR-Tools would answer wrongly without a word."""
    if not is_integral(instance.capacity) or (instance.capacity < 0).any():
        raise InternalError("OR-Tools takes only integer capacities that are not negative")
    if max(instance.size, 4 * len(instance.tails)) >= _MAX_INDEX:
        raise InternalError("the instance is too large for the 32-bit indices of OR-Tools")
    for nodes in instance.tails, instance.heads, np.array([instance.source, instance.sink]):
        if len(nodes) and not 0 <= nodes.min() <= nodes.max() < instance.size:
            raise InternalError("the instance names a node that it does not have")


class _Refinement:
    """Residual arc i runs along arc i of the instance, and residual arc i + m against it.

    A node that s reaches on residual arcs as wide as the bound can have all that it will ever ask
    for. So it is merged into s, and likewise into t, and later rounds see only what is left. This
    breaks conservation at merged nodes; `_settle` restores it over the arcs that merged them.
    """

    def __init__(self, instance: Instance, bound: int) -> None:
        self.instance, self.bound = instance, bound
        self.count = len(instance.tails)
        self.room = np.zeros(2 * self.count, dtype=object)
        self.room[: self.count] = instance.capacity
        self.room[: self.count][instance.infinite] = 2 * bound
        # The residual arcs that can still be of use, with their ends after merging.
        self.arcs = np.arange(2 * self.count)
        self.tails = np.concatenate([instance.tails, instance.heads])
        self.heads = np.concatenate([instance.heads, instance.tails])
        self.merging_arcs: list[int] = []

    def run(self) -> ExactArray:
        while self.bound:
            self._merge_into_terminals()
            self._add_round()
        return self._settle()

    def _merge_into_terminals(self) -> None:
        size, source, sink = self.instance.size, self.instance.source, self.instance.sink
        # Strictly wider than the bound, so that no path of such arcs leads from s to t.
        wide = np.flatnonzero(self.room[self.arcs] > self.bound)
        merged = np.arange(size)
        tails, heads = self.tails[wide], self.heads[wide]
        for terminal, ends in (source, (tails, heads)), (sink, (heads, tails)):
            nodes, entries = search_tree(size, *ends, [terminal])
            merged[nodes] = terminal
            self.merging_arcs += (self.arcs[wide[entries[1:]]] % self.count).tolist()
        tails, heads = merged[self.tails], merged[self.heads]
        kept = (heads != source) & (tails != sink)
        self.arcs, self.tails, self.heads = self.arcs[kept], tails[kept], heads[kept]

    def _add_round(self) -> None:
        rooms = self.room[self.arcs]
        usable = np.flatnonzero(rooms)
        arcs, tails, heads = self.arcs[usable], self.tails[usable], self.heads[usable]
        capped = np.minimum(rooms[usable], np.array(self.bound, dtype=object))
        # OR-Tools slows down badly when the arcs out of s do not add up within 64 bits.
        supplies = tails == self.instance.source
        supply = int(total(capped[supplies]))
        shift = max(supply.bit_length() - ROUND_BITS, 0)
        narrow = np.minimum(capped >> shift, supply >> shift).astype(np.int64)
        sent, solver = _solve(self.instance, tails, heads, narrow)
        inside = np.zeros(self.instance.size, dtype=bool)
        inside[solver.get_source_side_min_cut()] = True
        moved = np.flatnonzero(sent)
        amounts = sent[moved].astype(object) << shift
        self.room[arcs[moved]] -= amounts
        self.room[(arcs[moved] + self.count) % (2 * self.count)] += amounts
        on_cut = total(self.room[self.arcs[inside[self.tails] & ~inside[self.heads]]])
        gain = int(total(sent[supplies])) << shift
        self.bound = min(min(self.bound, supply) - gain, int(on_cut))

    def _settle(self) -> ExactArray:
        instance, flow = self.instance, self.room[self.count :]
        used, forest = np.flatnonzero(flow), indices(self.merging_arcs)
        flow[forest] += forest_flow(
            (instance.tails[forest], instance.heads[forest]),
            (instance.tails[used], instance.heads[used]),
            flow[used],
            instance.size,
            roots=(instance.source, instance.sink),
        )
        return exact_array(flow)


def _solve(
    instance: Instance, tails: IndexArray, heads: IndexArray, capacity: ExactArray
) -> tuple[ExactArray, Any]:
    """A maximum flow on the given arcs, and the solver, which can be asked for a minimum cut."""
    from ortools.graph.python.max_flow import SimpleMaxFlow

    solver = SimpleMaxFlow()
    arcs = solver.add_arcs_with_capacity(tails.astype(np.int32), heads.astype(np.int32), capacity)
    # OR-Tools knows a node only from an arc, and gives no cut for an unknown terminal.
    solver.add_arc_with_capacity(instance.source, instance.sink, 0)
    status = solver.solve(instance.source, instance.sink)
    if status != solver.OPTIMAL:
        raise InternalError(f"OR-Tools ended with the status {status.name}")
    return solver.flows(arcs), solver
