"""Steps of the framework alone, where the paper leaves them open or prints them otherwise.

tests/fuzz plants the printed version of the other steps, and has the checker name each fault.
"""

import numpy as np
import pytest

from exactflow import Network
from exactflow.framework import constants
from exactflow.framework.abundant_graph import AbundantGraph
from exactflow.framework.events import Iterated, Started
from exactflow.framework.initialize import initialize
from exactflow.framework.iterate import Iterate
from exactflow.framework.node_order import NodeOrder
from exactflow.framework.normal_form import arc_from_source, arc_to_sink, arcs_of
from exactflow.framework.residual_index import ResidualIndex
from exactflow.framework.strategy import Strategy
from exactflow.model.network import problem_of
from exactflow.solving.pipeline import infinite_path
from tests.framework.runs import maximized, normal_form_of
from tests.oracle import spread_network


def bounded_normal_forms(count):
    networks = map(spread_network, range(count))
    return [normal_form_of(each) for each in networks if not infinite_path(problem_of(each))]


def test_the_normal_form_meets_the_papers_assumptions():
    arcs = [
        ("s", "near s", "inf"),
        ("near t", "t", "inf"),
        ("near s", "near t", 4),  # becomes an (s, t) arc
        ("t", "s", 9),
        ("a", "b", "inf"),
        ("b", "a", "inf"),
        ("b", "c", "inf"),
        ("c", "a", "inf"),  # infinite both ways only once a and b are one node
        ("s", "a", 1),
        ("near s", "c", 2),
        ("c", "c", 5),
        ("b", "t", 7),
    ]
    normal = normal_form_of(Network(arcs, "s", "t"))
    assert normal.groups.tolist() == [0, 0, 1, 1, 2, 2, 2]
    assert (normal.size, normal.pair_count, normal.direct_capacity) == (4, 4, 4)
    assert normal.capacity[[arc_from_source(2), arc_to_sink(2, 4)]].tolist() == [3, 7]
    tails, heads = normal.tails[normal.infinite], normal.tails[np.flatnonzero(normal.infinite) ^ 1]
    assert sorted(zip(tails, heads, strict=True)) == [(1, 2), (1, 3), (2, 0), (3, 0)]


def test_send_flow_works_on_net_flows():
    iterate = initialize(normal_form_of(Network([(0, 2, 5), (2, 1, 5)], 0, 1)), Strategy())
    arc = arc_from_source(2)
    iterate.send_flow(arc ^ 1, 7)
    iterate.send_flow(arc, 3)
    assert iterate.net_flow(np.array([arc // 2])).tolist() == [1]


def test_the_index_agrees_with_a_scan_of_all_arcs(monkeypatch):
    advance, with_small_arcs = ResidualIndex.advance, []

    def compared(index, touched):
        essential, largest_small = advance(index, touched)
        iterate = index._iterate
        pairs = np.arange(iterate.pair_count)
        arcs = arcs_of(pairs[iterate.joins_components(pairs)])
        finite = {arc: iterate.residual.item(arc) for arc in arcs[~iterate.infinite[arcs]].tolist()}
        floor, ceiling = iterate.essential_floor, iterate.abundant_floor
        assert set(essential) == {
            arc // 2 for arc, left in finite.items() if floor <= left < ceiling
        }
        assert largest_small == max((left for left in finite.values() if left < floor), default=0)
        with_small_arcs.append(largest_small > 0)
        return essential, largest_small

    monkeypatch.setattr(ResidualIndex, "advance", compared)
    for normal in bounded_normal_forms(60):
        maximized(normal)
    assert sum(with_small_arcs) > 40


@pytest.mark.parametrize("sent", [0, 30])
def test_a_waiting_arc_turns_essential_when_the_band_just_reaches_it(sent):
    """With flow sent, the arc has been filed a second time."""
    normal = normal_form_of(Network([("s", "a", 1), ("a", "b", 100), ("b", "t", 1)], "s", "t"))
    arc, depth = normal.capacity.tolist().index(100), constants.band_depth(normal.size)
    iterate = Iterate(normal, accuracy=101 * depth)
    index = ResidualIndex(iterate)
    assert index.advance(np.arange(iterate.pair_count))[1] == 100
    if sent:
        iterate.send_flow(arc, sent)
    iterate.accuracy = (101 - sent) * depth
    essential, largest_small = index.advance(iterate.take_touched())
    assert (essential.tolist(), largest_small) == ([], 100 - sent)
    iterate.accuracy -= depth
    essential, largest_small = index.advance(iterate.take_touched())
    assert (essential.tolist(), largest_small) == ([arc // 2], sent or 1)


def test_a_base_entry_stays_tied_to_the_arc_that_it_was_listed_for(monkeypatch):
    """The reverse of an extension arc can be parallel to an original arc that is not abundant."""
    behind, with_parallel_arcs = AbundantGraph.arcs_behind, []

    def compared(graph, entries):
        arcs, iterate = behind(graph, entries), graph._iterate
        tails = iterate.tails[: 2 * iterate.pair_count]
        heads = tails[np.arange(len(tails)) ^ 1]
        for entry, arc in zip(entries[arcs >= 0].tolist(), arcs[arcs >= 0].tolist(), strict=True):
            assert graph.cover.witnesses[entry][:2] == (tails[arc], heads[arc])
            assert iterate.abundant[arc]
            parallel = np.flatnonzero((tails == tails[arc]) & (heads == heads[arc]))
            with_parallel_arcs.append(not iterate.abundant[parallel].all())
        return arcs

    monkeypatch.setattr(AbundantGraph, "arcs_behind", compared)
    for normal in bounded_normal_forms(60):
        events = []
        maximized(normal, listener=events.append)
        assert isinstance(events[0], Started)
        events[0].graph.arcs_behind(np.arange(len(events[0].graph.cover.witnesses)))
    assert any(with_parallel_arcs)


def test_the_ends_of_essential_arcs_are_early_in_the_order_also_if_they_are_no_roots(monkeypatch):
    update, snapshots, non_roots = NodeOrder.update, [], []

    def recorded(order, touched, merges):
        update(order, touched, merges)
        iterate = order._iterate
        early = {node for node, x in enumerate(order._values) if x >= iterate.essential_floor}
        snapshots.append((early, iterate.root.copy(), iterate.tails.copy()))

    monkeypatch.setattr(NodeOrder, "update", recorded)
    for normal in bounded_normal_forms(60):
        events = []
        snapshots.clear()
        maximized(normal, "ordered", listener=events.append)
        later = [event for event in events if isinstance(event, Iterated)][1:]
        for (early, root, tails), event in zip(snapshots, later, strict=True):
            ends = tails[arcs_of(event.essential)]
            assert early == {0, 1, *ends.tolist(), *root[ends].tolist()}
            non_roots.extend(ends[root[ends] != ends])
    assert len(non_roots) > 20
