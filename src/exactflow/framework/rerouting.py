"""RerouteShortcut and WitRoute (Algorithms 3 and 4), which move all flow off the added arcs."""

from __future__ import annotations

from heapq import heapify, heappop, heappush

import numpy as np

from exactflow.approx.flows import excesses
from exactflow.framework.abundant_graph import AbundantGraph
from exactflow.framework.branches import Branch
from exactflow.framework.components import Components
from exactflow.framework.extension import Extensions
from exactflow.framework.iterate import Iterate
from exactflow.framework.normal_form import SINK, SOURCE, arc_from_source, arc_to_sink, arcs_of
from exactflow.model.arrays import distinct, exact_array, indices
from exactflow.model.graphs import search_tree
from exactflow.model.numbers import Exact


def reroute_shortcuts(iterate: Iterate, components: Components) -> None:
    """Move the shortcuts' flow onto the components' trees, from the leaves up.

    A tree arc is used only in a direction that was abundant when it joined the tree. The shortcuts
    that cross it are no older, so their flow fits (Lemma 6.6). Only a one-way arc in the tree of s
    or t is passed by, on (i, s) or (t, i): sending an old shortcut's flow that way would draw it
    back through newer, narrower arcs.
    """
    if not components.merges:
        return
    shortcuts = indices(components.shortcuts)
    net = iterate.net_flow(shortcuts)
    iterate.send_flows(2 * shortcuts + 1, net)
    members, owners = iterate.tails[2 * shortcuts], iterate.tails[2 * shortcuts + 1]
    surplus: list[Exact] = excesses(iterate.size, owners, members, net, (SOURCE, SINK)).tolist()

    blocked = {merge.arc ^ 1 for merge in components.merges if not merge.two_way}
    arcs = arcs_of(indices([merge.arc >> 1 for merge in components.merges]))
    tails, heads = iterate.tails[arcs], iterate.tails[arcs ^ 1]
    roots = distinct(iterate.root[tails], iterate.size).tolist()
    nodes, reached_by = search_tree(iterate.size, tails, heads, roots)
    for node, row in zip(reversed(nodes), reversed(reached_by), strict=True):
        amount = surplus[node]
        if row < 0 or amount == 0:
            continue
        arc, receiver = arcs.item(row) ^ (amount > 0), tails.item(row)
        iterate.counts[Branch.TERMINAL_REROUTE if arc in blocked else Branch.TREE_REROUTE] += 1
        if arc in blocked and amount > 0:
            arc, receiver = arc_from_source(node) ^ 1, SOURCE
        elif arc in blocked:
            arc, receiver = arc_to_sink(node, iterate.size) ^ 1, SINK
        iterate.send_flow(arc, amount if amount > 0 else -amount)
        surplus[receiver] += amount


def reroute_extensions(iterate: Iterate, graph: AbundantGraph, added: list[Extensions]) -> None:
    """WitRoute: put each extension pair's net flow on its entry, and work back to original arcs."""
    pairs, entries = (np.concatenate(column) for column in zip(*added, strict=True))
    net = iterate.net_flow(pairs)
    iterate.send_flows(2 * pairs + 1, net)
    arcs = graph.arcs_behind(entries)
    original_count = 2 * iterate.normal.pair_count
    is_original = (arcs >= 0) & (arcs < original_count)
    iterate.send_flows(arcs[is_original], net[is_original])
    if is_original.all():
        return

    entry_of = dict(zip(pairs.tolist(), entries.tolist(), strict=True))
    loads: dict[int, Exact] = {}
    for entry, amount in zip(
        entries[~is_original].tolist(), net[~is_original].tolist(), strict=True
    ):
        loads[entry] = loads.get(entry, 0) + amount
    latest_first = [-entry for entry in loads]
    heapify(latest_first)
    routed: dict[int, Exact] = {}
    while latest_first:
        entry = -heappop(latest_first)
        load, arc = loads.pop(entry), graph.arcs_behind(indices([entry])).item()
        if 0 <= arc < original_count:
            routed[arc] = load
            continue
        iterate.counts[Branch.DERIVED_WITNESS if arc < 0 else Branch.REVERSED_EXTENSION] += 1
        parts = graph.cover.witnesses.parts(entry) if arc < 0 else None
        for earlier, share in pass_on(load, parts, entry_of.get(arc >> 1, -1)):
            if earlier not in loads:
                heappush(latest_first, -earlier)
            loads[earlier] = loads.get(earlier, 0) + share
    iterate.send_flows(indices(list(routed)), exact_array(list(routed.values())))


def pass_on(load: Exact, parts: tuple[int, int] | None, opposite: int) -> list[tuple[int, Exact]]:
    """One step of WitRoute: the earlier entries that take over a load, and what each gains.

    A derived entry has `parts`. An entry on the reverse of an extension arc has an `opposite`.
    """
    return [(parts[0], load), (parts[1], load)] if parts else [(opposite, -load)]
