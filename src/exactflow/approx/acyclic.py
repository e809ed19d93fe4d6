"""Removing the directed cycles of a flow (the first half of Lemma 2.2)."""

from __future__ import annotations

import numpy as np

from exactflow.approx.engines import Engine
from exactflow.approx.flows import simplified
from exactflow.approx.link_cut import LinkCutForest
from exactflow.approx.rebalance import rebalance_with_engine, suits_engine
from exactflow.approx.rooms import Rooms
from exactflow.model.arrays import ExactArray, IndexArray, exact_array
from exactflow.model.graphs import strong_components
from exactflow.model.instance import Instance
from exactflow.model.numbers import Exact

_FEW_ARCS = 200
"""Up to here a walk is quicker than a call of the engine."""
_STEPS_PER_ARC = 50
"""The trees take about as long as this many steps of a walk."""


def cancel_cycles(instance: Instance, flow: ExactArray, engine: Engine) -> ExactArray:
    """Turn a flow into an acyclic one of the same value that is no larger on any arc.

    While it helps, the arcs on cycles are emptied, and the engine puts back what conservation
    needs; it seldom sends flow in a circle. The cycles that remain are cancelled one by one.
    """
    flow = exact_array(flow).copy()
    arcs = _on_cycles(instance, flow, np.arange(len(flow)))
    shrinking = suits_engine(flow[arcs])
    while len(arcs) > _FEW_ARCS and shrinking:
        flow[arcs] += rebalance_with_engine(_lowering(instance, flow, arcs), -flow[arcs], engine)
        before, arcs = len(arcs), _on_cycles(instance, flow, arcs)
        shrinking = 4 * len(arcs) <= 3 * before
    if len(arcs):
        rest = _lowering(instance, flow, arcs)
        flow[arcs] = cancel_in_lists(
            rest.size, rest.tails.tolist(), rest.heads.tolist(), flow[arcs].tolist()
        )
    return simplified(flow)


def _on_cycles(instance: Instance, flow: ExactArray, arcs: IndexArray) -> IndexArray:
    """Those of the arcs that lie on a cycle of such arcs with flow."""
    used = arcs[flow[arcs].astype(bool)]
    tails, heads = instance.tails[used], instance.heads[used]
    component = strong_components(instance.size, tails, heads)
    cyclic: IndexArray = used[component[tails] == component[heads]]
    return cyclic


def _lowering(instance: Instance, flow: ExactArray, arcs: IndexArray) -> Rooms:
    """The arcs, with room only to lose flow."""
    tails, heads, amounts = instance.tails[arcs], instance.heads[arcs], flow[arcs]
    return Rooms(instance.size, tails, heads, np.zeros_like(amounts), amounts).compact()


def cancel_in_lists(
    size: int, tails: list[int], heads: list[int], amounts: list[Exact]
) -> list[Exact]:
    """Walk along the flow, and cancel each cycle that closes. `amounts` is changed and returned.

    That can take quadratic time, so the trees take over from a walk that has gone on too long.
    """
    unseen: dict[int, list[int]] = {}
    for arc, tail in enumerate(tails):
        unseen.setdefault(tail, []).append(arc)
    steps_left = _STEPS_PER_ARC * len(tails)
    for start in unseen:
        path: list[int] = []
        depth = {start: 0}
        while depth:
            node = heads[path[-1]] if path else start
            arcs = unseen.get(node)
            if not arcs:
                del depth[node], path[-1:]
            elif not (amounts[arcs[-1]] and unseen.get(head := heads[arcs[-1]])):
                arcs.pop()
            elif head not in depth:
                path.append(arcs[-1])
                depth[head] = len(path)
            else:
                cycle = [*path[depth[head] :], arcs[-1]]
                steps_left -= len(cycle)
                if steps_left < 0:
                    return _cancel_by_trees(size, tails, heads, amounts)
                narrowest = min(cycle, key=amounts.__getitem__)
                amount = amounts[narrowest]
                for arc in cycle:
                    amounts[arc] -= amount
                while len(path) > depth[tails[narrowest]]:
                    del depth[heads[path.pop()]]
    return amounts


def _cancel_by_trees(
    size: int, tails: list[int], heads: list[int], amounts: list[Exact]
) -> list[Exact]:
    """Sleator and Tarjan's search: grow trees along the flow, and cancel each cycle that closes.

    A tree arc's forward room is its flow. A node is finished once no cycle can pass through it.
    """
    forest = LinkCutForest(size, len(tails), int(max(amounts)) + 1)
    unseen: list[list[int]] = [[] for _ in range(size)]
    for arc, tail in enumerate(tails):
        unseen[tail].append(arc)
    linked_into: list[set[int]] = [set() for _ in range(size)]
    finished = [False] * size
    for start in range(size):
        while not finished[start]:
            root = forest.root(start)
            if not unseen[root]:
                finished[root] = True
                for arc in sorted(linked_into[root]):
                    amounts[arc] = forest.cut(arc)
                continue
            arc = unseen[root].pop()
            head = heads[arc]
            while amounts[arc] and not finished[head]:
                if forest.root(head) != root:
                    forest.link(arc, root, head, amounts[arc], 0)
                    linked_into[head].add(arc)
                    break
                room = forest.room_to_root(head)
                amount = min(room, amounts[arc])
                forest.push_to_root(head, amount)
                amounts[arc] -= amount
                if amount == room:
                    emptied = forest.narrowest_edge(head)
                    amounts[emptied] = forest.cut(emptied)
                    linked_into[heads[emptied]].remove(emptied)
    return amounts
