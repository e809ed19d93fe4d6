"""Carry a user's tree from the problem's nodes to those of its network."""

from __future__ import annotations

import os
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from exactflow.covers.trees import ROOT, contract_tree, node_depths, unrespected_arc
from exactflow.formats.pace import DepthTree, parents_of, read_tree_file
from exactflow.formats.text.decoding import FilePath
from exactflow.framework.normal_form import SINK, NormalForm
from exactflow.model.arrays import IndexArray, indices
from exactflow.model.errors import InputError
from exactflow.reductions.reduction import Reduction
from exactflow.solving.options import Tree


def tree_on_network(tree: Tree, reduction: Reduction, normal: NormalForm) -> IndexArray:
    """Refuses a tree that an arc does not respect. s and t move to the top, so their arcs do."""
    labels, network = reduction.problem.labels, reduction.network
    if isinstance(tree, Mapping):
        file, parents, vertices = None, _from_mapping(tree, labels), np.arange(len(labels))
    else:
        file, (parents, vertices) = os.fspath(tree), _from_file(tree, labels)
    origins = reduction.origins()
    vertex_of = np.where(origins >= 0, vertices[origins], ROOT)
    inner = (normal.groups[network.tails] > SINK) & (normal.groups[network.heads] > SINK)
    inner &= (origins[network.tails] >= 0) & (origins[network.heads] >= 0)
    tails, heads = network.tails[inner], network.heads[inner]
    if (arc := unrespected_arc(parents, vertex_of[tails], vertex_of[heads])) is not None:
        tail, head = labels[origins[tails[arc]]], labels[origins[heads[arc]]]
        raise InputError(
            f"the arc from {tail!r} to {head!r} does not respect the tree:"
            " neither end is an ancestor of the other",
            file,
        )
    return _with_copies(parents, vertex_of)


def _from_mapping(tree: Mapping[Any, Hashable | None], labels: Sequence[Hashable]) -> IndexArray:
    node_of = {label: node for node, label in enumerate(labels)}
    parents = np.full(len(labels), ROOT)
    for child, parent in tree.items():
        for label in (child,) if parent is None else (child, parent):
            if label not in node_of:
                raise InputError(f"the tree names {label!r}, which is no node")
        parents[node_of[child]] = ROOT if parent is None else node_of[parent]
    try:
        node_depths(parents)
    except InputError:
        raise InputError("the tree has a cycle: some node is its own ancestor") from None
    return parents


def _from_file(path: FilePath, labels: Sequence[Hashable]) -> tuple[IndexArray, IndexArray]:
    """The file's parents, and each node's vertex: its id if the ids fit, or else its position."""
    content = read_tree_file(path)
    ids = [label for label in labels if type(label) is int and 1 <= label <= content.size]
    # A decomposition only declares its size, which must not decide what is allocated.
    listed = content.size if isinstance(content, DepthTree) else sum(map(len, content.bags))
    if len(set(ids)) == len(labels) and content.size <= listed + len(labels):
        return parents_of(content), indices(ids) - 1
    if content.size != len(labels):
        raise InputError(
            f"the tree's {content.size} vertices fit neither the ids of the problem's nodes nor"
            f" their number, {len(labels)}",
            content.name,
        )
    return parents_of(content), np.arange(len(labels))


def _with_copies(parents: IndexArray, vertex_of: IndexArray) -> IndexArray:
    """Put the network's nodes in their vertices' places, as a chain where there are several.

    The nodes that the reduction added go on top.
    """
    size = len(vertex_of)
    joined = [ROOT] * size + [ROOT if p == ROOT else size + p for p in parents.tolist()]
    for node, vertex in enumerate(vertex_of.tolist()):
        if vertex != ROOT:
            joined[node], joined[size + vertex] = joined[size + vertex], node
    kept = np.concatenate([np.arange(size), np.full(len(parents), ROOT)])
    return contract_tree(joined, kept, size, top=np.flatnonzero(vertex_of == ROOT).tolist())
