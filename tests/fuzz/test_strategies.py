import itertools
import math
import random
from collections import defaultdict
from functools import cache

import networkx as nx
import pytest
from hypothesis import find, given, settings

import exactflow
from exactflow import InputError, fuzz
from exactflow.framework import components, loop
from exactflow.framework.residual_index import ResidualIndex
from exactflow.fuzz.shapes import KINDS


def sample(strategy, count=30):
    drawn = []
    settings(max_examples=count)(given(strategy)(lambda network: drawn.append(network)))()
    return drawn


@cache
def sample_of(name):
    return sample(getattr(fuzz, name)())


def capacities_of(networks):
    return [arc.capacity for network in networks for arc in network.arcs]


def inner_arcs(network):
    return [arc for arc in network.arcs if min(arc.tail, arc.head) > 2]


def is_unbounded(network):
    graph = nx.DiGraph([arc[:2] for arc in network.arcs if arc.capacity == math.inf])
    graph.add_nodes_from([1, 2])
    return nx.has_path(graph, 1, 2)


@pytest.mark.parametrize("name", [name for name in fuzz.__all__ if name.endswith("networks")])
def test_networks_are_bounded_and_numbered_from_the_terminals(name):
    for network in sample_of(name):
        assert isinstance(network, exactflow.Network)
        assert (network.source, network.sink) == (1, 2)
        assert network.nodes == tuple(range(1, len(network.nodes) + 1))
        assert not is_unbounded(network)
    assert 8 <= max(len(network.nodes) for network in sample_of(name)) <= 12


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("max_nodes", [6, 7, 100])
def test_the_size_limit_holds(kind, max_nodes):
    rng = random.Random(0)
    sizes = [len(KINDS[kind](rng.randint, max_nodes).nodes) for _ in range(20)]
    assert max(sizes) <= max_nodes


@pytest.mark.parametrize("max_nodes", [5, 101, 8.0, True, None])
def test_a_bad_size_is_refused(max_nodes):
    with pytest.raises(InputError, match="max_nodes"):
        fuzz.networks(max_nodes=max_nodes)


def test_a_bad_word_size_is_refused():
    with pytest.raises(InputError, match="bits"):
        fuzz.word_size_networks(bits=0)


def test_only_the_strategies_are_public():
    assert dir(fuzz) == fuzz.__all__
    assert not hasattr(fuzz, "anything_else")


def test_spread_networks_take_several_iterations():
    iterations = [exactflow.solve(each).iterations for each in sample_of("spread_networks")]
    assert sum(count > 1 for count in iterations) > len(iterations) / 2


def test_thresholds_are_met_exactly_and_on_both_sides(monkeypatch):
    """Each residual capacity is read at the moment that the solver compares it."""
    offsets = defaultdict(set)

    def watch(owner, name, note):
        real = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *given: (note(*given), real(*given))[1])

    def note(name, iterate, arcs, threshold):
        offsets[name] |= {iterate.residual.item(arc) - threshold for arc in arcs}

    def between(iterate):
        root, tails = iterate.root, iterate.tails
        return [e for e in range(2 * iterate.pair_count) if root[tails[e]] != root[tails[e ^ 1]]]

    def at_update(self, *_):
        it = self._iterate
        note("Γε", it, between(it), 4 * it.size**2 * it.accuracy)

    def at_advance(self, _):
        it = self._iterate
        floor, remainder = divmod(it.accuracy, (4 * it.size**2) ** 5)
        if not remainder and floor > 2:
            note("Γ⁻⁵ε", it, between(it), floor)

    def at_post_process(it, pairs, loss, _):
        note("2δ", it, [*2 * pairs, *2 * pairs + 1], 2 * loss)

    def at_remove_root(it, node):
        arcs = components.arc_from_source(node), components.arc_to_sink(node, it.size)
        note("2ε", it, arcs, 2 * it.accuracy)

    watch(components.Components, "update", at_update)
    watch(ResidualIndex, "advance", at_advance)
    watch(loop, "post_process", at_post_process)
    watch(components, "retire_boundary_arcs", at_remove_root)
    for network in sample(fuzz.threshold_networks(), 200):
        exactflow.solve(network, cover="closure")
    met = {name: found & {-1, 0, 1} for name, found in offsets.items()}
    assert met == dict.fromkeys(["Γε", "Γ⁻⁵ε", "2δ", "2ε"], frozenset({-1, 0, 1}))


def test_near_ties_differ_beyond_the_precision_of_a_double():
    def has_near_tie(network):
        pairs = itertools.pairwise(sorted({arc.capacity for arc in network.arcs}))
        return any((high - low) * 2**53 < low for low, high in pairs)

    assert sum(map(has_near_tie, sample_of("near_tie_networks"))) >= 10


def test_infinite_paths_come_only_on_request():
    assert math.inf in capacities_of(sample_of("infinite_networks"))
    assert any(map(is_unbounded, sample(fuzz.infinite_networks(allow_unbounded=True), 120)))


def test_shallow_trees_have_depth_three():
    def fits(graph, depth):
        return not graph or (
            depth > 0
            and all(
                any(fits(graph.subgraph(part - {top}), depth - 1) for top in part)
                for part in nx.connected_components(graph)
            )
        )

    graphs = [nx.Graph(a[:2] for a in inner_arcs(n)) for n in sample_of("shallow_tree_networks")]
    assert all(fits(graph, 3) for graph in graphs)
    assert not all(fits(graph, 2) for graph in graphs)


def test_bipartite_arcs_lead_from_left_to_right():
    for network in sample_of("bipartite_networks"):
        left = {a.tail for a in inner_arcs(network)} | {a.head for a in network.arcs if a.tail == 1}
        right = {a.head for a in inner_arcs(network)} | {a[0] for a in network.arcs if a.head == 2}
        assert not left & right


def test_closures_have_infinite_precedences_and_one_value_a_node():
    networks = sample_of("closure_networks")
    assert {arc.capacity for each in networks for arc in inner_arcs(each)} == {math.inf}
    for network in networks:
        valued = [max(arc[:2]) for arc in network.arcs if min(arc[:2]) <= 2]
        assert len(valued) == len(set(valued))


def test_word_sizes_are_met_on_both_sides():
    found = set(capacities_of(sample(fuzz.word_size_networks(), 100)))
    assert {2**bits + step for bits in (31, 53, 63) for step in (-1, 0, 1)} <= found
    assert max(capacities_of(sample(fuzz.word_size_networks(bits=31, fitting=True)))) == 2**31 - 1


def test_decimals_are_decimals_that_doubles_miss():
    found = capacities_of(sample_of("decimal_networks"))
    assert all(10**13 % capacity.denominator == 0 for capacity in found)
    assert any(capacity != float(capacity) for capacity in found)


def test_a_failure_shrinks_to_its_cause():
    smallest = find(fuzz.infinite_networks(), inner_arcs)
    assert [arc.capacity for arc in smallest.arcs] == [1]
