"""Finds the shells of nested closures by divide and conquer (after Eisner and Severance).

A *part* is what lies between the best closed sets at two factors. As a whole it breaks even at its
cost ÷ revenue. If no closed subset of it gains at that factor, it is a shell. Otherwise the best
subset and the remainder are two parts, and the arcs between them are needed no more. So each round
is one minimum cut, in all open parts side by side, on a graph that only shrinks.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import numpy as np

from exactflow.approx.engines import Engine
from exactflow.approx.flows import simplified, source_side
from exactflow.approx.scaling import unchecked_max_flow
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import (
    NARROW_TOTAL,
    ExactArray,
    IndexArray,
    Mask,
    indices,
    sum_by,
    total,
)
from exactflow.model.errors import InputError
from exactflow.model.graphs import reachable
from exactflow.model.numbers import Exact, simplest
from exactflow.model.problems import ClosureProblem
from exactflow.model.solution import CutChoice
from exactflow.reductions.closure import network

MAX_FACTOR_BITS = 2**30
"""The most in the factors of all nodes together, as in the checker."""

Requirements: TypeAlias = tuple[IndexArray, IndexArray]
"""Tails and heads."""


class Shells(NamedTuple):
    factors: list[Exact | None]
    """They increase strictly. None is the factor of the nodes that are never chosen."""
    members: IndexArray
    """The shell of each node."""


def find_shells(
    revenues: ExactArray, costs: ExactArray, arcs: Requirements, cut: CutChoice, engine: Engine
) -> Shells:
    """Between two factors, the shells so far are the best closed set that `cut` asks for."""

    def best_among(among: Mask) -> Mask:
        """The best closed set of these nodes at the factor 0."""
        chosen = np.zeros(len(among), dtype=bool)
        chosen[among] = _best_closure(-costs[among], _restricted(arcs, among), cut, engine)
        return chosen

    ever = _required_by(revenues.astype(bool), arcs)
    ever |= best_among(~ever)
    always = best_among(ever)
    # Until the end, a node has the place of its factor in the order of discovery.
    found: list[Exact | None] = [0, None]
    places = np.where(always, 0, 1)

    nodes, arcs = np.flatnonzero(ever & ~always), _restricted(arcs, ever & ~always)
    parts = np.zeros(len(nodes), dtype=np.int64)
    while len(nodes):
        revenue, cost, count = revenues[nodes], costs[nodes], int(parts.max()) + 1
        sums = sum_by(parts, cost, count).tolist(), sum_by(parts, revenue, count).tolist()
        factors = [simplest(Fraction(*pair)) for pair in zip(*sums, strict=True)]
        inside = _best_closure(weights(revenue, cost, factors, parts), arcs, cut, engine)
        halves = 2 * parts + inside
        sizes = np.bincount(halves, minlength=2 * count)
        splits = (sizes[0::2] > 0) & (sizes[1::2] > 0)

        is_open = splits[parts]
        places[nodes[~is_open]] = (len(found) - 1 + np.cumsum(~splits))[parts[~is_open]]
        found += [factors[part] for part in np.flatnonzero(~splits).tolist()]

        kept = halves[arcs[0]] == halves[arcs[1]]
        nodes, arcs = nodes[is_open], _restricted((arcs[0][kept], arcs[1][kept]), is_open)
        parts = (2 * (np.cumsum(splits) - 1)[parts] + inside)[is_open]
    return _in_order(found, places)


def weights(
    revenues: ExactArray, costs: ExactArray, factors: Sequence[Exact], parts: IndexArray
) -> ExactArray:
    """p·revenue − q·cost, where the node's part has the factor p/q."""
    ups, downs = [each.numerator for each in factors], [each.denominator for each in factors]
    bits = [(up + down).bit_length() if up else 0 for up, down in zip(ups, downs, strict=True)]
    if total(indices(bits)[parts]) > MAX_FACTOR_BITS:
        raise InputError(
            "the revenues and costs are too long for so many nodes: their factors would pass the"
            f" limit of {MAX_FACTOR_BITS:,} bits"
        )
    bound = max(ups + downs, default=0) * (1 + total(revenues) + total(np.abs(costs)))
    dtype = np.int64 if bound < 8 * NARROW_TOTAL else object
    gains, losses = np.array(ups, dtype)[parts] * revenues, np.array(downs, dtype)[parts] * costs
    return simplified(gains - losses)


def _required_by(marked: Mask, arcs: Requirements) -> Mask:
    """The smallest closed set that holds the marked nodes."""
    size, starts = len(marked), np.flatnonzero(marked)
    tails, heads = np.append(arcs[0], np.full(len(starts), size)), np.append(arcs[1], starts)
    return reachable(size + 1, tails, heads, size)[:size]


def _restricted(arcs: Requirements, kept: Mask) -> Requirements:
    """The arcs among the kept nodes, which are numbered afresh."""
    numbers, inner = np.cumsum(kept) - 1, kept[arcs[0]] & kept[arcs[1]]
    return numbers[arcs[0][inner]], numbers[arcs[1][inner]]


def _best_closure(values: ExactArray, arcs: Requirements, cut: CutChoice, engine: Engine) -> Mask:
    if cut == "largest":  # It leaves out the smallest best set of the problem turned around.
        return ~_best_closure(-values, (arcs[1], arcs[0]), "smallest", engine)
    if not (values > 0).any():
        return np.zeros(len(values), dtype=bool)
    problem = ClosureProblem(range(len(values)), Amounts.finite(values), *arcs)
    instance = network(problem).instance
    # The engine is not checked here: a wrong shell cannot pass the checker.
    flow = unchecked_max_flow(instance, engine)
    return source_side(instance, flow)[: len(values)]


def _in_order(found: list[Exact | None], places: IndexArray) -> Shells:
    used = {found[place] for place in np.flatnonzero(np.bincount(places)).tolist()}
    factors = sorted(used, key=lambda factor: (factor is None, factor or 0))
    shell_of = {factor: shell for shell, factor in enumerate(factors)}
    return Shells(factors, indices([shell_of.get(factor, -1) for factor in found])[places])
