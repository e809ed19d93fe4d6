"""A flow over time as a maximum flow in the time-expanded network (§8.2.1).

With k nodes, node v in period p is node p·k + v.
"""

from __future__ import annotations

from bisect import bisect_left

import numpy as np

from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, indices, total
from exactflow.model.errors import InputError
from exactflow.model.network import FlowProblem
from exactflow.model.problems import OverTimeProblem
from exactflow.reductions.assembly import Arcs, assemble, infinite, joined
from exactflow.reductions.base import Reduction, Statement
from exactflow.reductions.layered_tree import layered_tree

MAX_EXPANSION = 10_000_000
"""The most nodes plus arcs in a time-expanded network."""
MAX_EXPANDED_BITS = 2**32
"""The most in all its capacities together. Its flow takes as much memory as they do."""


class OverTimeReduction(Reduction[OverTimeProblem]):
    def statement(self) -> Statement:
        problem, changes = self.problem, self.problem.changes
        return Statement(
            "over-time",
            {"source": problem.source, "sink": problem.sink, "horizon": problem.horizon},
            {"storage": problem.storage, "through": problem.through},
            {"capacity": problem.capacities, "transit": problem.transits},
            {"arc": changes.arcs, "period": changes.periods, "capacity": changes.capacities},
        )

    def build(self) -> FlowProblem:
        return network(self.problem)

    def origins(self) -> IndexArray:
        return np.arange(len(self.network.labels)) % len(self.problem.labels)

    def tree(self) -> IndexArray:
        return layered_tree(self.problem)


def _departure_counts(problem: OverTimeProblem, horizon: int) -> IndexArray:
    return np.maximum(horizon + 1 - problem.transits, 0)


def _fits(problem: OverTimeProblem, horizon: int) -> bool:
    nodes_and_waits = len(problem.labels) * (2 * horizon + 1)
    return (
        nodes_and_waits <= MAX_EXPANSION
        and nodes_and_waits + total(_departure_counts(problem, horizon)) <= MAX_EXPANSION
    )


def _require_expandable(problem: OverTimeProblem) -> None:
    if _fits(problem, problem.horizon):
        return
    periods = range(MAX_EXPANSION)
    longest = bisect_left(periods, True, key=lambda horizon: not _fits(problem, horizon)) - 1
    advice = f"; the longest that fits is {longest:,}, so use longer periods" if longest > 0 else ""
    raise InputError(
        f"the horizon is too long: the time-expanded network would pass the limit of"
        f" {MAX_EXPANSION:,} nodes plus arcs{advice}"
    )


def _require_short_numbers(problem: OverTimeProblem) -> None:
    def bits(amounts: Amounts) -> IndexArray:
        numbers = amounts.scaled.tolist()
        return indices(
            [each.numerator.bit_length() + each.denominator.bit_length() for each in numbers]
        )

    longest = bits(problem.capacities)
    np.maximum.at(longest, problem.changes.arcs, bits(problem.changes.capacities))
    moving = total(longest * _departure_counts(problem, problem.horizon))
    if moving + total(bits(problem.storage)) * problem.horizon > MAX_EXPANDED_BITS:
        raise InputError(
            "the horizon is too long for numbers of this length: the capacities of all periods"
            f" would pass the limit of {MAX_EXPANDED_BITS:,} bits"
        )


def departures(problem: OverTimeProblem) -> tuple[IndexArray, IndexArray]:
    """The problem's arc and the period of departure, for each moving arc of the network."""
    counts = _departure_counts(problem, problem.horizon)
    arcs = np.repeat(np.arange(len(counts)), counts)
    return arcs, np.arange(len(arcs)) - (np.cumsum(counts) - counts)[arcs]


def waits(problem: OverTimeProblem) -> tuple[IndexArray, IndexArray]:
    """The node and the period, for each waiting arc. These follow the moving arcs."""
    return np.divmod(np.arange(len(problem.labels) * problem.horizon), max(problem.horizon, 1))


def _capacities_in_force(
    problem: OverTimeProblem, arcs: IndexArray, periods: IndexArray, round_trips: bool
) -> Amounts:
    changes, stride = problem.changes, problem.horizon + 2
    choices = joined([problem.capacities, changes.capacities, Amounts.of([0])])
    rows = arcs
    if len(changes.arcs):
        starts = changes.arcs * stride + np.minimum(changes.periods, stride - 1)
        latest = np.searchsorted(starts, arcs * stride + periods, side="right") - 1
        changed = (latest >= 0) & (changes.arcs[latest] == arcs)
        rows = np.where(changed, len(problem.tails) + latest, arcs)
    is_open = problem.through[problem.tails] | (problem.tails == problem.source)
    if not round_trips:  # Waiting at the source or the sink does as well as any of them.
        is_open &= (problem.heads != problem.source) & (problem.tails != problem.sink)
    return choices.take(np.where(is_open[arcs], rows, len(choices) - 1))


def _storage(problem: OverTimeProblem, nodes: IndexArray) -> Amounts:
    choices = joined([problem.storage, infinite(1)])
    terminal = (nodes == problem.source) | (nodes == problem.sink)
    return choices.take(np.where(terminal, len(choices) - 1, nodes))


def network(problem: OverTimeProblem, *, round_trips: bool = False) -> FlowProblem:
    """Arcs into the source and out of the sink have no capacity, except with `round_trips`."""
    _require_expandable(problem)
    _require_short_numbers(problem)
    count = len(problem.labels)
    arcs, periods = departures(problem)
    moving = Arcs(
        periods * count + problem.tails[arcs],
        (periods + problem.transits[arcs]) * count + problem.heads[arcs],
        _capacities_in_force(problem, arcs, periods, round_trips),
    )
    nodes, periods = waits(problem)
    waiting = Arcs(periods * count + nodes, (periods + 1) * count + nodes, _storage(problem, nodes))
    last_layer = problem.horizon * count
    return assemble(
        last_layer + count,
        problem.source,
        last_layer + problem.sink,
        [moving, waiting],
        problem.inputs,
    )
