"""Several sources and sinks, node capacities and undirected edges, as one maximum flow.

A node with a finite capacity is split: arcs enter the node itself and leave from its exit.
"""

from __future__ import annotations

import numpy as np

from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask, indices
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact
from exactflow.model.problems import GeneralFlowProblem
from exactflow.model.solution import Optimum
from exactflow.reductions.assembly import Arcs, assemble, infinite
from exactflow.reductions.base import Reduction, Statement


class GeneralFlowReduction(Reduction[GeneralFlowProblem]):
    def statement(self) -> Statement:
        problem = self.problem
        roles = np.select([problem.is_source, problem.is_sink], ["source", "sink"], "inner")
        return Statement(
            "general-flow",
            nodes={"capacity": problem.node_capacities, "role": roles},
            arcs={"capacity": problem.capacities, "undirected": problem.undirected},
        )

    def build(self) -> FlowProblem:
        return network(self.problem)

    def claim(self, optimum: Optimum) -> tuple[Exact, IndexArray]:
        return optimum.value, cut_nodes(self.problem, optimum.source_side)

    def origins(self) -> IndexArray:
        origins = super().origins()
        origins[len(self.problem.labels) + 2 :] = _split_nodes(self.problem)
        return origins


def _split_nodes(problem: GeneralFlowProblem) -> IndexArray:
    return np.flatnonzero(~problem.node_capacities.infinite)


def _exits(problem: GeneralFlowProblem) -> IndexArray:
    count = len(problem.labels)
    split = ~problem.node_capacities.infinite
    return np.where(split, count + 1 + np.cumsum(split), np.arange(count))


def network(problem: GeneralFlowProblem) -> FlowProblem:
    source, sink = len(problem.labels), len(problem.labels) + 1
    exits = _exits(problem)
    edges = np.flatnonzero(problem.undirected)
    split = _split_nodes(problem)
    sources, sinks = np.flatnonzero(problem.is_source), np.flatnonzero(problem.is_sink)
    blocks = [
        Arcs(exits[problem.tails], problem.heads, problem.capacities),
        Arcs(exits[problem.heads[edges]], problem.tails[edges], problem.capacities.take(edges)),
        Arcs(split, exits[split], problem.node_capacities.take(split)),
        Arcs(source, sources, infinite(len(sources))),
        Arcs(exits[sinks], sink, infinite(len(sinks))),
    ]
    return assemble(sink + 1 + len(split), source, sink, blocks, problem.inputs)


def cut_nodes(problem: GeneralFlowProblem, source_side: Mask) -> IndexArray:
    """The nodes whose own capacity is part of the cut."""
    return np.flatnonzero(source_side[: len(problem.labels)] & ~source_side[_exits(problem)])


def rows_of(problem: GeneralFlowProblem, arcs: IndexArray) -> IndexArray:
    """The problem's arcs behind those of the network's `arcs` that stand for one."""
    rows = np.concatenate([np.arange(len(problem.tails)), np.flatnonzero(problem.undirected)])
    return indices(rows[arcs[arcs < len(rows)]])


def cut_rows(problem: GeneralFlowProblem, source_side: Mask) -> IndexArray:
    """The problem's arcs that are part of the cut."""
    leaves, enters = source_side[_exits(problem)], ~source_side[: len(problem.labels)]
    forward = leaves[problem.tails] & enters[problem.heads]
    backward = leaves[problem.heads] & enters[problem.tails]
    return np.flatnonzero(forward | (backward & problem.undirected))


def net_flow(problem: GeneralFlowProblem, flow: Amounts) -> Amounts:
    """The flow on each of the problem's arcs: negative where it runs from head to tail."""
    count, edges = len(problem.tails), np.flatnonzero(problem.undirected)
    net = flow.scaled[:count].copy()
    net[edges] -= flow.scaled[count : count + len(edges)]
    return Amounts.finite(net, flow.denominator)


def node_flow(problem: GeneralFlowProblem, flow: Amounts) -> tuple[IndexArray, Amounts]:
    """The nodes with a finite capacity, and what passes through each."""
    split = _split_nodes(problem)
    first = len(problem.tails) + np.count_nonzero(problem.undirected)
    return split, flow.take(first + np.arange(len(split)))


def path_nodes(problem: GeneralFlowProblem, path: IndexArray) -> IndexArray:
    """The problem's nodes along a path of infinite arcs, which passes no exit."""
    return network(problem).heads[path[:-1]]
