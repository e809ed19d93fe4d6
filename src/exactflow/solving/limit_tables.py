"""The tables of the flows that may have node capacities, undirected edges, supplies or demands."""

from __future__ import annotations

import numpy as np

from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask
from exactflow.model.problems import SplitProblem
from exactflow.model.solution import Answer, Unbounded
from exactflow.reductions.assembly import infinite, joined
from exactflow.reductions.general_flow import (
    Limits,
    cut_limits,
    limits,
    net_flow,
    node_loads,
    path_nodes,
    rows_of,
)
from exactflow.solving.table import Table, labelled


def general_flow_table(problem: SplitProblem, answer: Answer) -> Table:
    """Every arc and every limit at a node, or only the steps of an infinite path."""
    if isinstance(answer, Unbounded):
        return _path_table(problem, answer.path)
    return flow_table(problem, answer.flow, answer.source_side)


def flow_table(problem: SplitProblem, flow: Amounts, source_side: Mask) -> Table:
    """What a source gives and a sink takes has no limit, and so no row."""
    arcs, nodes, giving, taking = limits(problem)
    through, given, taken = node_loads(problem, flow)
    supplies = np.flatnonzero(~problem.is_source[giving])
    demands = np.flatnonzero(~problem.is_sink[taking])
    listed = Limits(arcs, nodes, giving[supplies], taking[demands])
    loads = [net_flow(problem, flow), through, given.take(supplies), taken.take(demands)]
    in_cut = np.concatenate(list(map(np.isin, listed, cut_limits(problem, source_side))))
    return limits_table(problem, listed) | {"flow": joined(loads), "in_cut": in_cut.tolist()}


def limits_table(problem: SplitProblem, listed: Limits) -> Table:
    """The columns kind, from, to and capacity. A limit at a node has no `to`."""
    arcs, nodes, giving, taking = listed
    kinds = ["node"] * len(nodes) + ["supply"] * len(giving) + ["demand"] * len(taking)
    return {
        "kind": _arc_kinds(problem, arcs) + kinds,
        "from": labelled(problem.labels, np.concatenate([problem.tails[arcs], *listed[1:]])),
        "to": labelled(problem.labels, problem.heads[arcs]) + [""] * len(kinds),
        "capacity": capacities_of(problem, listed),
    }


def capacities_of(problem: SplitProblem, listed: Limits) -> Amounts:
    columns = problem.capacities, problem.node_capacities, problem.supplies, problem.demands
    return joined(list(map(Amounts.take, columns, listed)))


def _path_table(problem: SplitProblem, path: IndexArray) -> Table:
    arcs, nodes = rows_of(problem, path), path_nodes(problem, path)
    return {
        "kind": _arc_kinds(problem, arcs),
        "from": labelled(problem.labels, nodes[:-1]),
        "to": labelled(problem.labels, nodes[1:]),
        "capacity": infinite(len(arcs)),
        "flow": infinite(len(arcs)),
        "in_cut": [False] * len(arcs),
    }


def _arc_kinds(problem: SplitProblem, arcs: IndexArray) -> list[str]:
    return ["edge" if undirected else "arc" for undirected in problem.undirected[arcs].tolist()]
