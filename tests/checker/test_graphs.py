"""The searches, against a transitive closure."""

import random

import pytest

from exactflow_check.answer.blame import arc_on_cycle
from exactflow_check.answer.network import Claim, Network
from exactflow_check.answer.searches import residual_tree, topological_ranks
from exactflow_check.trace import searches as graphs


def closure(size, arcs):
    reach = [{head for tail, head in arcs if tail == node} for node in range(size)]
    for middle in range(size):
        for found in reach:
            found |= reach[middle] if middle in found else set()
    return reach


@pytest.mark.parametrize("size", [1, 2, 4, 9])
def test_searches(size):
    rng = random.Random(size)
    for _ in range(40):
        arcs = [(rng.randrange(size), rng.randrange(size)) for _ in range(rng.randint(0, 2 * size))]
        tails, heads = [arc[0] for arc in arcs], [arc[1] for arc in arcs]
        successors, reach = graphs.successors_of(size, tails, heads), closure(size, arcs)
        starts = rng.sample(range(size), rng.randint(1, size))
        seen = set(starts).union(*(reach[node] for node in starts))
        assert graphs.reached_from(starts, tails, heads) == seen

        on_cycles = [arc for arc, (tail, head) in enumerate(arcs) if tail in reach[head]]
        assert arc_on_cycle(size, tails, heads) in (on_cycles or [None])
        assert (size in topological_ranks(size, tails, heads)) == bool(on_cycles)

        components = list(graphs.strong_components(starts, successors))
        expected = {frozenset({a} | {b for b in reach[a] if a in reach[b]}) for a in seen}
        assert sorted(map(sorted, components)) == sorted(map(sorted, expected))
        masks = graphs.reach_masks(components, successors, starts)
        for node in seen:
            bits = [bit for bit, target in enumerate(starts) if target in reach[node] | {node}]
            assert masks[node] == sum(2**bit for bit in bits)


def test_the_residual_tree_comes_to_each_node_once():
    rng, size = random.Random(0), 6
    for _ in range(200):
        tails, heads, capacities = (rng.choices(range(k), k=10) for k in (size, size, 3))
        flow = [rng.randint(0, capacity) for capacity in capacities]
        columns = list(zip(tails, heads, flow, capacities, strict=True))
        residual = [(a, b) for a, b, amount, capacity in columns if amount < capacity]
        residual += [(b, a) for a, b, amount, _ in columns if amount]
        side = closure(size, residual)[0] | {0}
        network = Network(size, 0, size - 1, tails, heads, capacities, str)
        inside = [node in side for node in range(size)]
        reached = {0}
        for arc in residual_tree(Claim(network, flow, inside, 0, False, None, [])):
            (node,) = {tails[arc], heads[arc]} - reached
            reached.add(node)
        assert reached == side


def test_long_paths_need_no_recursion():
    size = 3000
    successors = graphs.successors_of(size, range(size), [*range(1, size), 0])
    assert list(graphs.strong_components([0], successors)) == [list(range(size))]
