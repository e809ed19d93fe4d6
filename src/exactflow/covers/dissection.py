"""Finding a shallow forest for a graph: the elimination tree of METIS's nested dissection."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from exactflow.covers.nodes import Nodes, checked_arcs, checked_nodes, checked_size
from exactflow.covers.trees import ROOT, contract_tree
from exactflow.model.arrays import IndexArray, distinct, indices


def nested_dissection_tree(
    size: int, tails: Nodes, heads: Nodes, *, top: Sequence[int] = ()
) -> IndexArray:
    """A forest that all the arcs respect, with the nodes in `top` as a chain above the rest.

    The same input and version of METIS give the same forest. It is shallow where the graph has
    small separators, but need not be the shallowest. Returns each node's parent, with -1 at a root.
    Raises `InputError` for a node that is not below `size`.

    >>> nested_dissection_tree(3, tails=[0, 1], heads=[1, 2], top=[1]).tolist()
    [1, -1, 1]
    """
    size = checked_size(size)
    tails, heads = checked_arcs(tails, heads, size)
    chain = checked_nodes(top, size)
    matters = (tails != heads) & ~np.isin(tails, chain) & ~np.isin(heads, chain)
    tails, heads = tails[matters], heads[matters]
    parents = np.full(size, ROOT, dtype=np.int64)
    # METIS does not check its input, and may crash on loops, repeated edges or an empty graph.
    if len(tails):
        pairs = distinct(np.concatenate([tails * size + heads, heads * size + tails]), size**2)
        nodes = distinct(pairs // size, size)
        near, far = np.searchsorted(nodes, np.divmod(pairs, size))
        order = _elimination_order(len(nodes), near, far)
        position = np.argsort(order)
        tree = _elimination_tree(len(nodes), position[near], position[far])
        parents[nodes[order]] = np.append(nodes[order], ROOT)[tree]
    return contract_tree(parents, np.arange(size), size, top)


def _elimination_order(size: int, near: IndexArray, far: IndexArray) -> IndexArray:
    """The nodes with each separator after the parts that it separates. `near` is sorted."""
    import pymetis

    from exactflow.covers.c_library import c_state_preserved

    starts = np.searchsorted(near, np.arange(size + 1))
    graph = pymetis.CSRAdjacency(starts, far)
    with c_state_preserved():
        order, _ = pymetis.nested_dissection(graph, options=pymetis.Options(seed=1))
    return indices(order)


def _elimination_tree(size: int, near: IndexArray, far: IndexArray) -> IndexArray:
    """Make each node, in rising order, the parent of the trees that hold its lower neighbours."""
    downward = np.flatnonzero(near > far)
    downward = downward[np.argsort(near[downward])]
    parents, shortcuts = [ROOT] * size, [ROOT] * size
    for node, lower in zip(near[downward].tolist(), far[downward].tolist(), strict=True):
        while lower != node:
            onward, shortcuts[lower] = shortcuts[lower], node
            if onward == ROOT:
                parents[lower] = node
                break
            lower = onward
    return indices(parents)
