"""`--paths` and `--all-cuts`, which take the optimum of `exactflow solve` apart."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import groupby, islice
from typing import Any

import numpy as np

from exactflow.cli.general_flow import limit_line
from exactflow.cli.output import counted, listing
from exactflow.cli.summary import Presentation, print_first
from exactflow.formats.log import note
from exactflow.formats.tables.table import write_table
from exactflow.formats.text.output import replacing_text
from exactflow.model.arrays import Mask, indices
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import format_exact
from exactflow.model.problems import GeneralFlowProblem, SplitProblem
from exactflow.model.solution import Answer, Optimum
from exactflow.reductions.general_flow import cut_nodes, exits, limits, rows_of
from exactflow.reductions.reduction import reduce
from exactflow.solving.cuts import MinimumCuts, memberships
from exactflow.solving.limit_tables import limits_table
from exactflow.solving.paths import flow_paths
from exactflow.solving.table import labelled, marked, table_rows

MOST_CUTS = 1_000
MOST_CHECKED = 10**7
"""Each cut is checked against every node and arc. This bounds the product, beyond one cut."""


class Detailed(Presentation):
    """A solved flow with its details. The file of `paths` is written at once."""

    def __init__(
        self,
        solved: Presentation,
        problem: FlowProblem | SplitProblem,
        answer: Answer,
        paths: str | None,
        all_cuts: bool,
    ) -> None:
        self._solved, self.iterations, self._cuts = solved, solved.iterations, None
        if paths:
            with replacing_text(paths) as stream:
                write_table(stream, ["amount", "nodes", "arcs"], _path_rows(problem, answer))
        if all_cuts and isinstance(answer, Optimum):
            self._cuts = _AllCuts(problem, answer)
        elif all_cuts:
            note("--all-cuts has no effect: an unbounded flow has no minimum cut")

    def save(self, path: str) -> None:
        self._solved.save(path)

    def facts(self) -> dict[str, Any]:
        return self._solved.facts() | (self._cuts.facts() if self._cuts else {})

    def print_summary(self) -> None:
        self._solved.print_summary()
        if self._cuts:
            self._cuts.print_summary()


def _path_rows(problem: FlowProblem | SplitProblem, answer: Answer) -> Iterator[tuple[Any, ...]]:
    """Arcs count from 1, in the order of the input, and tell parallel arcs apart."""
    reduction = reduce(problem)
    network, origins = reduction.network, reduction.origins()
    rows = np.arange(len(network.tails))
    rows = rows if isinstance(problem, FlowProblem) else rows_of(problem, rows)
    for amount, steps in flow_paths(network, answer):
        arcs = indices(steps)
        visited = origins[np.append(network.source, network.heads[arcs])].tolist()
        nodes = (problem.labels[node] for node, _ in groupby(visited) if node >= 0)
        numbers = (rows[arcs[arcs < len(rows)]] + 1).tolist()
        yield amount, " -> ".join(map(str, nodes)), " ".join(map(str, numbers))


class _AllCuts:
    """The minimum cuts, and the part that each of the user's limits plays in them."""

    def __init__(self, problem: FlowProblem | SplitProblem, optimum: Optimum) -> None:
        network = reduce(problem).network
        split = GeneralFlowProblem.of(problem) if isinstance(problem, FlowProblem) else problem
        listed = limits(split)
        # A cut that holds a node's exit without the node is no other cut to the user.
        cuts = MinimumCuts(network, optimum, (exits(split)[listed.nodes], listed.nodes))
        rows = list(table_rows(limits_table(split, listed)))
        # Both arcs of an undirected edge belong to one row. The limits at nodes follow the arcs.
        row_of = rows_of(split, np.arange(len(network.tails)))
        row_of = np.append(row_of, len(split.tails) + np.arange(len(network.tails) - len(row_of)))

        def by_row(arcs: Mask) -> Mask:
            return np.isin(np.arange(len(rows)), row_of[arcs])

        words = memberships(by_row(cuts.in_every()), by_row(cuts.in_some()))
        # What a source gives and a sink takes has no limit.
        self._limits = [
            (row, word)
            for row, word in zip(rows, words, strict=True)
            if row[0] in ("arc", "edge") or row[3] is not None
        ]
        self._most = min(MOST_CUTS, MOST_CHECKED // (len(network.labels) + len(network.tails)) or 1)
        sides = list(islice(cuts.sides(), self._most + 1))
        self._complete, self._unique = len(sides) <= self._most, cuts.is_unique
        self._sides: list[tuple[list[Hashable], list[Hashable]]] = [
            (
                marked(split.labels, side),
                labelled(split.labels, cut_nodes(split, side)),
            )
            for side in sides[: self._most]
        ]

    def facts(self) -> dict[str, Any]:
        return {
            "cut_is_unique": self._unique,
            "minimum_cuts": [side for side, _ in self._sides],
            "minimum_cut_nodes": [nodes for _, nodes in self._sides],
            "all_cuts_listed": self._complete,
            "cut_membership": [
                {
                    "kind": kind,
                    "from": tail,
                    "to": head if kind in ("arc", "edge") else None,
                    "capacity": format_exact(capacity),
                    "in": word,
                    "raises_flow": word == "every",
                }
                for (kind, tail, head, capacity), word in self._limits
            ],
        }

    def print_summary(self) -> None:
        if self._unique:
            print("The minimum cut is unique, so more capacity on any part of it raises the flow.")
            return
        count = counted(len(self._sides), "minimum cut")
        title = f"There are {count}" if self._complete else f"Stopped at the limit of {count}"
        print_first(f"{title}, with these source sides", self._sides, _side_line)
        for word, heading in (
            ("every", "In every minimum cut, so more capacity there alone raises the flow"),
            ("some", "In some minimum cuts only"),
        ):
            rows = [row for row, membership in self._limits if membership == word]
            print_first(f"{heading} ({len(rows):,})", rows, limit_line)


def _side_line(cut: tuple[list[Hashable], list[Hashable]]) -> str:
    side, nodes = cut
    return (listing(side) or "no node") + (f" (cut at {listing(nodes)})" if nodes else "")
