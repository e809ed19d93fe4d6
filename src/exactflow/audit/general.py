"""Claims about networks with several terminals, node capacities or undirected edges.

Such a claim is matched in its own terms, and then carried over to the plain network that the
problem reduces to. Its arcs are the rows, their opposites, the split nodes, the sources, the sinks.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from exactflow.audit.claims import Claim
from exactflow.audit.wording import node_name
from exactflow.formats.solutions.stated import StatedSolution
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import Mask, exact_array, sum_by
from exactflow.model.errors import InputError
from exactflow.model.network import FlowProblem
from exactflow.model.problems import GeneralFlowProblem, Problem, SupplyProblem
from exactflow.model.solution import Answer, Optimum
from exactflow.reductions.general_flow import net_flow, network


def judgeable(problem: Problem) -> FlowProblem | GeneralFlowProblem:
    """Refuse a flow problem that a claim would otherwise be judged on only in part."""
    if not isinstance(problem, FlowProblem | GeneralFlowProblem):
        option = "--supplies" if isinstance(problem, SupplyProblem) else "--lower-column"
        raise InputError(f"other solvers cannot be judged on a problem with {option}")
    return problem


def labelled_network(problem: GeneralFlowProblem) -> FlowProblem:
    """The plain network, with a label for each node that the reduction adds."""
    split = np.flatnonzero(~problem.node_capacities.infinite).tolist()
    exits = [f"{problem.labels[node]} (exit)" for node in split]
    return replace(network(problem), labels=[*problem.labels, "(sources)", "(sinks)", *exits])


class GeneralAudit:
    def __init__(self, problem: GeneralFlowProblem) -> None:
        self._problem = problem
        self._edges = np.flatnonzero(problem.undirected)
        self._split = np.flatnonzero(~problem.node_capacities.infinite)
        self.network = labelled_network(problem)
        source, sink = int(problem.is_source.argmax()), int(problem.is_sink.argmax())
        self.rows = FlowProblem(
            problem.labels, source, sink, problem.tails, problem.heads, problem.capacities
        )

    def arcs_of(self, stated: StatedSolution) -> FlowProblem:
        """What to match with: an edge has one signed flow, or if none is negative, one each way."""
        rows, edges = self.rows, self._edges
        if stated.flow and (stated.flow.amounts.finite.scaled < 0).any():
            return rows
        return replace(
            rows,
            tails=np.append(rows.tails, rows.heads[edges]),
            heads=np.append(rows.heads, rows.tails[edges]),
            capacities=rows.capacities.take(np.append(np.arange(len(rows.tails)), edges)),
        )

    def carry_over(self, claim: Claim) -> Claim:
        if claim.flow is not None:
            claim = replace(claim, flow=claim.flow.carried_over(self._flow))
        if (side := claim.source_side) is not None:
            defects = (*claim.cut_defects, *self._misplaced_terminals(side))
            claim = replace(claim, source_side=self._side(side), cut_defects=defects)
        return claim

    def on_rows(self, answer: Answer) -> Answer:
        """An answer on `network`, as one on `rows`."""
        if not isinstance(answer, Optimum):
            return answer
        side = answer.source_side[: len(self._problem.labels)]
        return replace(answer, flow=net_flow(self._problem, answer.flow), source_side=side)

    def _flow(self, flow: Amounts) -> Amounts:
        problem, edges = self._problem, self._edges
        amounts, size = flow.scaled.copy(), len(problem.labels)
        if len(amounts) == len(problem.tails):
            amounts = np.append(amounts, np.maximum(-amounts[edges], 0))
            amounts[edges] = np.maximum(amounts[edges], 0)
        leaving = sum_by(np.append(problem.tails, problem.heads[edges]), amounts, size)
        entering = sum_by(np.append(problem.heads, problem.tails[edges]), amounts, size)
        supply = np.where(problem.is_source, np.maximum(leaving - entering, 0), 0)
        drain = np.maximum(entering - leaving, 0)
        added = (entering + supply)[self._split], supply[problem.is_source], drain[problem.is_sink]
        return Amounts.finite(exact_array(np.concatenate([amounts, *added])), flow.denominator)

    def _misplaced_terminals(self, side: Mask) -> list[str]:
        problem = self._problem
        # A sink may be on the source side if its own capacity is what is cut.
        held = problem.is_sink & side & problem.node_capacities.infinite
        return [
            f"it {fault} {node_name(problem.labels, node)}"
            for fault, nodes in (
                ("lacks the source", problem.is_source & ~side),
                ("holds the sink", held),
            )
            for node in np.flatnonzero(nodes).tolist()
        ]

    def _side(self, side: Mask) -> Mask:
        """At a split node on the source side, cut the node or the arcs that leave: the cheaper."""
        plain, first_exit = self.network, len(side) + 2
        whole = np.concatenate([side, [True, False], np.zeros(len(self._split), dtype=bool)])
        size, capacities = len(whole), plain.capacities
        leaving = ~whole[plain.heads]
        onward = sum_by(plain.tails[leaving], capacities.scaled[leaving], size)
        unlimited = np.isin(np.arange(size), plain.tails[leaving & capacities.infinite])
        # The only arc that leaves a split node is the one to its exit.
        cheaper = ~unlimited[first_exit:] & (onward[first_exit:] < onward[self._split])
        whole[first_exit:] = side[self._split] & cheaper
        return whole
