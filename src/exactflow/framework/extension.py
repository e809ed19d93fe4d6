"""Add y to the flow, and keep the cover arcs that it needs as extension arcs."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from exactflow.covers.witness_list import WitnessList
from exactflow.framework import constants
from exactflow.framework.auxiliary import AuxiliaryFlow
from exactflow.framework.branches import Branch
from exactflow.framework.iterate import Iterate
from exactflow.framework.saturation import rebalance
from exactflow.model.arrays import ExactArray, IndexArray, indices
from exactflow.model.numbers import Exact


class Extensions(NamedTuple):
    pairs: IndexArray
    entries: IndexArray
    """For each pair, the witness entry that its infinite arc stands for."""


NO_EXTENSIONS = Extensions(indices([]), indices([]))


def add_auxiliary_flow(
    iterate: Iterate, flow: AuxiliaryFlow, witnesses: WitnessList, loss: Exact
) -> Extensions:
    """`loss` is δ. The new pairs still need PostProcess, as the essential ones do."""
    arcs = 2 * flow.pairs
    iterate.send_flows(arcs, flow.pair_flow)
    _send_over_shortcuts(iterate, iterate.tails[arcs], iterate.tails[arcs + 1], flow.pair_flow)
    if not len(flow.entries):
        return NO_EXTENSIONS
    tails, heads = witnesses.ends(flow.entries)
    _send_over_shortcuts(iterate, tails, heads, flow.entry_flow)

    # PostProcess would saturate the reverse of these arcs, and the loop would then delete them.
    slight = flow.entry_flow < constants.saturation_limit(loss)
    for row in np.flatnonzero(slight).tolist():
        rebalance(iterate, heads.item(row), tails.item(row), flow.entry_flow.item(row))
        iterate.counts[Branch.WITHDRAWN_COVER_ARC] += 1

    pairs = iterate.add_pairs(tails[~slight], heads[~slight])
    iterate.send_flows(2 * pairs, flow.entry_flow[~slight])
    iterate.counts[Branch.EXTENSION_ARC] += len(pairs)
    return Extensions(pairs, flow.entries[~slight])


def _send_over_shortcuts(
    iterate: Iterate, tails: IndexArray, heads: IndexArray, amounts: ExactArray
) -> None:
    """Complete the flow on each (a, b) to one from root a to root b."""
    for nodes, direction in ((tails, 1), (heads, 0)):
        shortcuts = iterate.shortcut[nodes]
        if (needed := shortcuts >= 0).any():
            iterate.send_flows(shortcuts[needed] ^ direction, amounts[needed])
            iterate.counts[Branch.SHORTCUT_FLOW] += 1
