"""Tie what a solver stated, in its own names, to the nodes and arcs of a network."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from exactflow.audit.nodes import UNKNOWN, Nodes
from exactflow.audit.placing import NO_KEY, Arcs, Entries, Flow, place
from exactflow.audit.wording import arc_name, name, node_name
from exactflow.formats.solutions.stated import (
    Claimed,
    Names,
    StatedAmounts,
    StatedFlow,
    StatedSolution,
)
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask, exact_array, sum_by
from exactflow.model.errors import InputError
from exactflow.model.network import FlowProblem


class ZeroBasedError(InputError):
    """A solution does not fit its network, but would if its ids counted from 0."""


@dataclass(frozen=True, eq=False)
class Claim:
    """Any of a value, a flow on each arc and a source side. `None` means not claimed."""

    value: Claimed | None = None
    flow: Flow | None = None
    source_side: Mask | None = None
    cut_defects: tuple[str, ...] = ()
    whole: bool = False
    """No number in the claim shows a sign of rounding."""
    notes: tuple[str, ...] = ()

    @classmethod
    def of(
        cls, value: StatedAmounts | None, amounts: StatedAmounts | None, notes: list[str]
    ) -> Claim:
        """A claim that does not yet have its flow, for which there are these `amounts`."""
        whole = all(part.whole for part in (value, amounts) if part is not None)
        return cls(None if value is None else value[0], whole=whole, notes=tuple(notes))


def match_claim(
    problem: FlowProblem,
    stated: StatedSolution,
    *,
    zero_based: bool = False,
    option: str = "zero_based=True",
    declared_nodes: int = 0,
) -> Claim:
    """`option` is how the user asks for `zero_based`, for the message that suggests it.

    A DIMACS file has `declared_nodes`, of which the problem holds only those that a line names.
    """
    if stated.is_empty:
        cause = "; ".join(["the solution has no value, no flow and no cut", *stated.notes])
        raise InputError(cause, stated.file)
    nodes = Nodes(problem.labels, stated.naming, int(zero_based), declared_nodes)
    claim = _match(problem, stated, nodes)
    if zero_based or not _misfits(problem, claim):
        return claim
    shifted = Nodes(problem.labels, stated.naming, 1, declared_nodes)
    try:
        if _misfits(problem, _match(problem, stated, shifted)):
            return claim
    except InputError:
        return claim
    hint = (
        f"the solution's ids appear to count from 0, and the network's from 1; if so, use {option}"
    )
    if nodes.named_missing_zero:
        raise ZeroBasedError(hint, stated.file)
    return replace(claim, notes=(*claim.notes, hint))


def _misfits(problem: FlowProblem, claim: Claim) -> bool:
    lacks_source = claim.source_side is not None and not claim.source_side[problem.source]
    return bool((claim.flow and claim.flow.defects) or claim.cut_defects or lacks_source)


def _match(problem: FlowProblem, stated: StatedSolution, nodes: Nodes) -> Claim:
    claim = Claim.of(stated.value, stated.flow.amounts if stated.flow else None, stated.notes)
    if stated.flow is not None:
        claim = replace(claim, flow=_match_flow(problem, stated.flow, nodes, stated.file))
    if stated.has_cut:
        side, defects = _match_cut(problem, stated, nodes)
        claim = replace(claim, source_side=side, cut_defects=tuple(defects))
    return claim


def members(names: Names, nodes: Nodes, size: int) -> tuple[Mask, list[str]]:
    """The nodes that are named, and a complaint for each name that is no node."""
    found = nodes.find_all(names)
    named = np.zeros(size, dtype=bool)
    named[found[found != UNKNOWN]] = True
    unknown = (names[row] for row in np.flatnonzero(found == UNKNOWN).tolist())
    strangers = [name(given) for given in unknown if not nodes.is_unused(given)]
    return named, [f"it names {given}, which is not a node" for given in strangers]


def _match_cut(
    problem: FlowProblem, stated: StatedSolution, nodes: Nodes
) -> tuple[Mask, list[str]]:
    (inside, defects), (outside, more) = (
        members(() if names is None else names, nodes, len(problem.labels))
        for names in (stated.source_side, stated.sink_side)
    )
    if stated.source_side is None:
        return ~outside, more
    if stated.sides_may_swap and outside[problem.source]:
        inside, outside, defects = outside, inside, more
    both = np.flatnonzero(inside & outside).tolist()
    return inside, defects + [
        f"it has {node_name(problem.labels, at)} on both sides" for at in both
    ]


def pair_keys(tails: IndexArray, heads: IndexArray, size: int) -> IndexArray:
    return np.where((tails == UNKNOWN) | (heads == UNKNOWN), NO_KEY, tails * size + heads)


def pair_describer(ends: tuple[Names, Names], link: str = "->") -> Callable[[int], str]:
    return lambda row: f"{name(ends[0][row])} {link} {name(ends[1][row])}"


def _match_flow(problem: FlowProblem, flow: StatedFlow, nodes: Nodes, file: str | None) -> Flow:
    size = len(problem.labels)
    arcs = Arcs(problem.tails * size + problem.heads, problem.capacities)
    if flow.ends is None:
        return place(Entries(flow.amounts, arcs.keys, lambda arc: arc_name(problem, arc)), arcs)
    keys = pair_keys(nodes.find_all(flow.ends[0]), nodes.find_all(flow.ends[1]), size)
    entries = Entries(flow.amounts, keys, pair_describer(flow.ends))
    # A matrix that stores just the network's arcs, in order, tells parallel ones apart.
    is_listing = np.array_equal(keys, arcs.keys) and not (flow.amounts.finite.scaled < 0).any()
    if flow.is_matrix and not is_listing:
        entries = _net_entries(entries, size)
    return place(entries, arcs, file)


def _net_entries(cells: Entries, size: int) -> Entries:
    """A matrix as one entry for each pair, less the zeros and the mirror images.

    Repeated cells are added exactly. A negative sum with no mirror image stays, as a fault.
    """
    stated, odd = cells.amounts, list(cells.amounts.not_finite)
    rows = np.flatnonzero(stated.nonzero)
    strays, rows = rows[cells.keys[rows] == NO_KEY], rows[cells.keys[rows] != NO_KEY]
    keys, first, groups = np.unique(cells.keys[rows], return_index=True, return_inverse=True)
    sums = sum_by(groups, stated.finite.scaled[rows], len(keys))
    opposite = keys % size * size + keys // size
    mirrors = np.searchsorted(keys, opposite).clip(max=len(keys) - 1)
    kept = ~((sums < 0) & (keys[mirrors] == opposite) & (sums[mirrors] + sums == 0))
    # A cell that is not finite stands for its pair, so that it is reported.
    shown = rows[first]
    not_finite = np.isin(rows, odd)
    shown[groups[not_finite]] = rows[not_finite]
    kept[groups[not_finite]] = True
    shown = np.concatenate([shown[kept], strays])
    scaled = exact_array(np.concatenate([sums[kept], stated.finite.scaled[strays]]))
    amounts = replace(stated.take(shown), finite=Amounts.finite(scaled, stated.finite.denominator))
    return Entries(amounts, cells.keys[shown], lambda row: cells.describe(shown.item(row)))
