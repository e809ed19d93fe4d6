"""Claims about networks with several terminals, node capacities or undirected edges.

Such a claim is matched in its own terms, and then carried over to the plain network that the
problem reduces to. Its arcs are the rows, their opposites, the split nodes, the sources, the sinks.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from exactflow.audit.claims import Claim
from exactflow.audit.wording import name
from exactflow.formats.solutions.stated import StatedSolution
from exactflow.model.arrays import Mask, exact_array, sum_by
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact
from exactflow.model.problems import GeneralFlowProblem
from exactflow.model.solution import Answer, Optimum
from exactflow.reductions.general_flow import net_flow, network


class GeneralAudit:
    def __init__(self, problem: GeneralFlowProblem) -> None:
        self._problem = problem
        self._edges = np.flatnonzero(problem.undirected)
        self._split = np.flatnonzero(~problem.node_capacities.infinite)
        exits = [f"{problem.labels[node]} (exit)" for node in self._split.tolist()]
        labels = [*problem.labels, "(sources)", "(sinks)", *exits]
        self.network = replace(network(problem), labels=labels)
        source, sink = int(problem.is_source.argmax()), int(problem.is_sink.argmax())
        self.rows = FlowProblem(
            problem.labels, source, sink, problem.tails, problem.heads, problem.capacities
        )

    def for_peers(self) -> FlowProblem:
        """`network`, with each terminal's added arc cut down to all that the terminal can pass.

        Most solvers take no infinite capacity, and the user gave none here.
        """
        plain = self.network
        size, capacities = len(plain.labels), plain.capacities
        scaled, infinite = capacities.scaled.astype(object), capacities.infinite.copy()
        for added, terminals, ends in (
            (plain.tails == plain.source, plain.heads, plain.tails),
            (plain.heads == plain.sink, plain.tails, plain.heads),
        ):
            infinite[added] = np.isin(terminals[added], ends[capacities.infinite])
            totals = sum_by(ends, capacities.scaled.astype(object), size)
            scaled[added] = np.where(infinite[added], 0, totals[terminals[added]])
        bounded = replace(capacities, scaled=exact_array(scaled), infinite=infinite)
        return replace(plain, capacities=bounded)

    def arcs_of(self, stated: StatedSolution) -> FlowProblem:
        """What to match with: an edge has one signed flow, or if none is negative, one each way."""
        rows, edges = self.rows, self._edges
        if any(amount < 0 for _, _, amount in stated.flows or ()):
            return rows
        return replace(
            rows,
            tails=np.append(rows.tails, rows.heads[edges]),
            heads=np.append(rows.heads, rows.tails[edges]),
            capacities=rows.capacities.take(np.append(np.arange(len(rows.tails)), edges)),
        )

    def carry_over(self, claim: Claim) -> Claim:
        if claim.flow is not None:
            claim = replace(claim, flow=self._flow(list(claim.flow)))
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

    def _flow(self, flow: list[Exact]) -> list[Exact]:
        problem, edges = self._problem, self._edges
        if len(flow) == len(problem.tails):
            for edge in edges.tolist():
                flow.append(max(-flow[edge], 0))
                flow[edge] = max(flow[edge], 0)
        amounts, size = np.array(flow, dtype=object), len(problem.labels)
        leaving = sum_by(np.append(problem.tails, problem.heads[edges]), amounts, size)
        entering = sum_by(np.append(problem.heads, problem.tails[edges]), amounts, size)
        supply = np.where(problem.is_source, np.maximum(leaving - entering, 0), 0)
        drain = np.maximum(entering - leaving, 0)
        added = (entering + supply)[self._split], supply[problem.is_source], drain[problem.is_sink]
        return flow + [amount for block in added for amount in block.tolist()]

    def _misplaced_terminals(self, side: Mask) -> list[str]:
        problem = self._problem
        # A sink may be on the source side if its own capacity is what is cut.
        held = problem.is_sink & side & problem.node_capacities.infinite
        return [
            f"it {fault} {name(problem.labels[node])}"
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
