"""Decide which transitive cover a run uses, and on which tree."""

from __future__ import annotations

from exactflow.framework import constants
from exactflow.framework.abundant_graph import CoverPlan
from exactflow.framework.normal_form import SINK, SOURCE, NormalForm
from exactflow.reductions.reduction import Reduction
from exactflow.solving.options import SolveOptions


def plan_cover(reduction: Reduction, normal: NormalForm, options: SolveOptions) -> CoverPlan:
    if options.cover in ("closure", "ordered"):
        return CoverPlan(options.cover)
    is_free_to_choose = options.cover == "auto" and options.tree is None
    rounds = _estimate_iterations(normal)
    if is_free_to_choose and rounds == 1:
        return CoverPlan("closure")  # One query of nearly all nodes: the graph is its own cover.

    from exactflow.covers.choice import choose_cover
    from exactflow.covers.dissection import nested_dissection_tree
    from exactflow.covers.trees import contract_tree
    from exactflow.solving.given_tree import tree_on_network

    tree = options.tree
    parents = reduction.tree() if tree is None else tree_on_network(tree, reduction, normal)
    if parents is not None:
        parents = contract_tree(parents, normal.groups, normal.size, (SOURCE, SINK))
    tails, heads = normal.tails[0::2], normal.tails[1::2]
    if is_free_to_choose:
        return CoverPlan(*choose_cover(normal.size, tails, heads, rounds, parents))
    if parents is None:
        parents = nested_dissection_tree(normal.size, tails, heads, top=(SOURCE, SINK))
    return CoverPlan("tree", parents)


def _estimate_iterations(normal: NormalForm) -> int:
    """How many essential bands it takes to cover the capacities' orders of magnitude."""
    band_bits = constants.band_depth(normal.size).bit_length()
    capacities = normal.capacity[normal.capacity.astype(bool)]
    if capacities.dtype != object:
        return 1 if band_bits > 60 else 1 + int(capacities.sum()).bit_length() // band_bits
    magnitudes = {
        c.numerator.bit_length() - c.denominator.bit_length() for c in capacities.tolist()
    }
    bands, floor = 0, None
    for magnitude in sorted(magnitudes, reverse=True):
        if floor is None or magnitude < floor:
            bands, floor = bands + 1, magnitude - band_bits
    return max(bands, 1)
