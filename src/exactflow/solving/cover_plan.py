"""Decide which transitive cover a run uses, and on which tree."""

from __future__ import annotations

from exactflow.framework.abundant_graph import CoverPlan
from exactflow.framework.normal_form import SINK, SOURCE, NormalForm
from exactflow.reductions.reduction import Reduction
from exactflow.solving.options import SolveOptions


def plan_cover(reduction: Reduction, normal: NormalForm, options: SolveOptions) -> CoverPlan:
    if options.cover in ("closure", "ordered"):
        return CoverPlan(options.cover)
    if options.cover == "auto" and options.tree is None:
        return CoverPlan("closure")  # No other was quicker on any network in docs/benchmarks.md.

    from exactflow.covers.dissection import nested_dissection_tree
    from exactflow.covers.trees import contract_tree
    from exactflow.solving.given_tree import tree_on_network

    tree = options.tree
    parents = reduction.tree() if tree is None else tree_on_network(tree, reduction, normal)
    if parents is not None:
        parents = contract_tree(parents, normal.groups, normal.size, (SOURCE, SINK))
    if parents is None:
        tails, heads = normal.tails[0::2], normal.tails[1::2]
        parents = nested_dissection_tree(normal.size, tails, heads, top=(SOURCE, SINK))
    return CoverPlan("tree", parents)
