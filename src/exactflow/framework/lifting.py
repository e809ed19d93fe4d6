"""Map a maximum flow of the normal form back to every arc of the input."""

from __future__ import annotations

import numpy as np

from exactflow.approx.acyclic import cancel_cycles
from exactflow.approx.engines import Engine
from exactflow.approx.flows import excesses
from exactflow.framework.normal_form import SINK, SOURCE, NormalForm
from exactflow.model.arrays import ExactArray, IndexArray, exact_array
from exactflow.model.graphs import search_tree
from exactflow.model.instance import Instance
from exactflow.model.numbers import Exact


def lift(instance: Instance, normal: NormalForm, net: ExactArray, engine: Engine) -> ExactArray:
    """Returns a flow without directed cycles."""
    flow = _share_out(instance, normal, _without_cycles(normal, net, engine))
    flow[normal.direct_arcs] = instance.capacity[normal.direct_arcs]
    members = np.bincount(normal.groups)
    if members.max() > 1:
        _balance_groups(instance, normal.groups, flow)
    flow = exact_array(flow)
    # Flow into and out of a contracted cycle can cross itself.
    return cancel_cycles(instance, flow, engine) if (members[SINK + 1 :] > 1).any() else flow


def _without_cycles(normal: NormalForm, net: ExactArray, engine: Engine) -> ExactArray:
    """The flow by arc. All flow on (i, s) and (t, i) is on cycles, so it goes too."""
    pairs = np.flatnonzero(net)
    arcs, amounts = 2 * pairs + (net[pairs] < 0), exact_array(np.abs(net[pairs]))
    tails, heads = normal.tails[arcs], normal.tails[arcs ^ 1]
    support = Instance(normal.size, SOURCE, SINK, tails, heads, amounts, np.zeros(len(arcs), bool))
    flow = np.zeros(len(normal.tails), dtype=normal.capacity.dtype)
    flow[arcs] = cancel_cycles(support, amounts, engine).astype(flow.dtype, copy=False)
    return flow


def _share_out(instance: Instance, normal: NormalForm, merged_flow: ExactArray) -> ExactArray:
    """Fill the arcs that were merged into one, in their order."""
    flow = np.zeros(len(instance.tails), dtype=instance.capacity.dtype)
    used = np.flatnonzero((normal.merged_into >= 0) & (merged_flow != 0)[normal.merged_into])
    merged = normal.merged_into[used]
    alone = np.bincount(merged)[merged] == 1
    flow[used[alone]] = merged_flow[merged[alone]]
    for arc, merged_arc in zip(used[~alone].tolist(), merged[~alone].tolist(), strict=True):
        left = merged_flow.item(merged_arc)
        flow[arc] = left if instance.infinite[arc] else min(left, instance.capacity.item(arc))
        merged_flow[merged_arc] -= flow[arc]
    return flow


def _balance_groups(instance: Instance, groups: IndexArray, flow: ExactArray) -> None:
    """Route through each contracted group on its own infinite arcs, by way of one hub."""
    size = instance.size
    excess = excesses(size, instance.tails, instance.heads, flow)
    inside = np.flatnonzero(instance.infinite & (groups[instance.tails] == groups[instance.heads]))
    tails, heads = instance.tails[inside], instance.heads[inside]
    hubs = np.unique(groups, return_index=True)[1]
    hubs[SOURCE], hubs[SINK] = instance.source, instance.sink
    for nearer, farther, demands in ((tails, heads, -excess), (heads, tails, excess)):
        carried: list[Exact] = np.maximum(demands, 0).tolist()
        nodes, reached_by = search_tree(size, nearer, farther, hubs.tolist())
        for node, row in zip(reversed(nodes), reversed(reached_by), strict=True):
            if row >= 0 and carried[node]:
                flow[inside[row]] += carried[node]
                carried[nearer[row]] += carried[node]
