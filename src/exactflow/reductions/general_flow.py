"""Several sources and sinks, node capacities and undirected edges, as one maximum flow.

A node with a finite capacity is split: arcs enter the node itself and leave from its exit.
Supplies and lower bounds build on the same network.
"""

from __future__ import annotations

from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask, indices
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact
from exactflow.model.problems import GeneralFlowProblem, SplitProblem
from exactflow.model.solution import Optimum
from exactflow.reductions.assembly import Arcs, assemble
from exactflow.reductions.base import Reduction, Statement

Split = TypeVar("Split", bound=SplitProblem)


class SplitReduction(Reduction[Split]):
    def build(self) -> FlowProblem:
        return network(self.problem)

    def claim(self, optimum: Optimum) -> tuple[Exact, IndexArray]:
        return optimum.value, cut_nodes(self.problem, optimum.source_side)

    def origins(self) -> IndexArray:
        origins, split = super().origins(), limits(self.problem).nodes
        origins[exits(self.problem)[split]] = split
        return origins


class GeneralFlowReduction(SplitReduction[GeneralFlowProblem]):
    def statement(self) -> Statement:
        problem = self.problem
        return Statement(
            "general-flow",
            nodes={"capacity": problem.node_capacities, "role": roles(problem)},
            arcs={"capacity": problem.capacities, "undirected": problem.undirected},
        )


class Limits(NamedTuple):
    """Things that limit a flow: some arcs, and some nodes' capacities, supplies and demands."""

    arcs: IndexArray
    nodes: IndexArray
    supplies: IndexArray
    demands: IndexArray


def limits(problem: SplitProblem) -> Limits:
    """All that the network has an arc for."""
    supplies, demands = (
        np.flatnonzero(amounts.infinite | amounts.scaled.astype(bool))
        for amounts in (problem.supplies, problem.demands)
    )
    split = np.flatnonzero(~problem.node_capacities.infinite)
    return Limits(np.arange(len(problem.tails)), split, supplies, demands)


def roles(problem: SplitProblem) -> NDArray[Any]:
    return np.select([problem.is_source, problem.is_sink], ["source", "sink"], "inner")


def exits(problem: SplitProblem) -> IndexArray:
    count = len(problem.labels)
    split = ~problem.node_capacities.infinite
    return np.where(split, count + 1 + np.cumsum(split), np.arange(count))


def network(problem: SplitProblem) -> FlowProblem:
    source, sink = len(problem.labels), len(problem.labels) + 1
    exit_of, edges = exits(problem), np.flatnonzero(problem.undirected)
    _, split, giving, taking = limits(problem)
    blocks = [
        Arcs(exit_of[problem.tails], problem.heads, problem.capacities),
        Arcs(exit_of[problem.heads[edges]], problem.tails[edges], problem.capacities.take(edges)),
        Arcs(split, exit_of[split], problem.node_capacities.take(split)),
        Arcs(source, giving, problem.supplies.take(giving)),
        Arcs(exit_of[taking], sink, problem.demands.take(taking)),
    ]
    return assemble(sink + 1 + len(split), source, sink, blocks, problem.inputs)


def cut_nodes(problem: SplitProblem, source_side: Mask) -> IndexArray:
    """The nodes whose own capacity is part of the cut."""
    return np.flatnonzero(source_side[: len(problem.labels)] & ~source_side[exits(problem)])


def cut_limits(problem: SplitProblem, side: Mask) -> Limits:
    """All that limits what leaves this set of the network's nodes."""
    count, (_, _, giving, taking) = len(problem.labels), limits(problem)
    leaves, enters = side[exits(problem)], ~side[:count]
    forward = leaves[problem.tails] & enters[problem.heads]
    backward = leaves[problem.heads] & enters[problem.tails]
    return Limits(
        np.flatnonzero(forward | (backward & problem.undirected)),
        cut_nodes(problem, side),
        giving[enters[giving] & side[count]],
        taking[leaves[taking] & ~side[count + 1]],
    )


def rows_of(problem: SplitProblem, arcs: IndexArray) -> IndexArray:
    """The problem's arcs behind those of the network's `arcs` that stand for one."""
    rows = np.concatenate([np.arange(len(problem.tails)), np.flatnonzero(problem.undirected)])
    return indices(rows[arcs[arcs < len(rows)]])


def net_flow(problem: SplitProblem, flow: Amounts) -> Amounts:
    """The flow on each of the problem's arcs: negative where it runs from head to tail."""
    count, edges = len(problem.tails), np.flatnonzero(problem.undirected)
    net = flow.scaled[:count].copy()
    net[edges] -= flow.scaled[count : count + len(edges)]
    return Amounts.finite(net, flow.denominator)


def node_loads(problem: SplitProblem, flow: Amounts) -> list[Amounts]:
    """What the nodes of `limits` pass on, give and take."""
    start, loads = len(problem.tails) + int(np.count_nonzero(problem.undirected)), []
    for nodes in limits(problem)[1:]:
        loads.append(flow.take(start + np.arange(len(nodes))))
        start += len(nodes)
    return loads


def path_nodes(problem: SplitProblem, path: IndexArray) -> IndexArray:
    """The problem's nodes along a path of infinite arcs, which passes no exit."""
    return network(problem).heads[path[:-1]]
