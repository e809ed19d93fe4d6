"""The output of `exactflow solve` with several terminals, node capacities or undirected edges."""

from __future__ import annotations

from collections import Counter
from typing import Any

from exactflow.cli.output import brief, counted, listing, show
from exactflow.cli.summary import (
    Presentation,
    iterations_of,
    print_first,
    print_value,
    save_table,
    value_facts,
    value_of,
)
from exactflow.model.arrays import Mask
from exactflow.model.problems import SplitProblem
from exactflow.model.solution import Answer, Unbounded
from exactflow.reductions.general_flow import cut_limits, path_nodes
from exactflow.solving.limit_tables import general_flow_table, limits_table
from exactflow.solving.options import SolveOptions
from exactflow.solving.pipeline import solve_problem
from exactflow.solving.table import Table, labelled, marked, table_rows

_LINKS = {"arc": "->", "edge": "--"}
_AT_NODES = {"node": "node", "supply": "supply of", "demand": "demand of"}


class GeneralFlow(Presentation):
    title = "Maximum flow"

    def __init__(self, problem: SplitProblem, options: SolveOptions) -> None:
        self.problem, self.answer = problem, self.solve(problem, options)
        self.iterations = iterations_of(self.answer)

    def solve(self, problem: Any, options: SolveOptions) -> Answer:
        answer = solve_problem(problem, options)
        self.value = value_of(answer)
        return answer

    def save(self, path: str) -> None:
        save_table(path, general_flow_table(self.problem, self.answer))

    def facts(self) -> dict[str, Any]:
        if isinstance(self.answer, Unbounded):
            no_cut = dict.fromkeys(["source_side", "cut_nodes", "cut_arcs"])
            return value_facts(None) | no_cut | {"path": self._path(self.answer)}
        side = self.answer.source_side
        cut = list(table_rows(self.cut_table(side)))
        return value_facts(self.value) | {
            "source_side": marked(self.problem.labels, side),
            "cut_nodes": [node for kind, node, _, _ in cut if kind == "node"],
            "cut_arcs": [[tail, head] for kind, tail, head, _ in cut if kind in _LINKS],
        }

    def print_summary(self) -> None:
        print_value(self.title, self.value)
        if isinstance(self.answer, Unbounded):
            print(f"Infinite path: {listing(self._path(self.answer))}")
        else:
            self.print_proof(self.answer.source_side)

    def print_proof(self, side: Mask) -> None:
        self.print_nodes("Source side", side)
        print_limits("Minimum cut", self.cut_table(side), always=("node", "arc"))

    def print_nodes(self, title: str, mask: Mask) -> None:
        nodes, count = marked(self.problem.labels, mask), len(self.problem.labels)
        print(f"{title} ({len(nodes):,} of {count:,} nodes): {listing(nodes) or 'none'}")

    def cut_table(self, side: Mask) -> Table:
        return limits_table(self.problem, cut_limits(self.problem, side))

    def _path(self, answer: Unbounded) -> list[Any]:
        return labelled(self.problem.labels, path_nodes(self.problem, answer.path))


def print_limits(title: str, table: Table, always: tuple[str, ...] = ()) -> None:
    """Rows of kind, from, to and amount, the largest first. `always` are counted even if absent."""
    rows = sorted(table_rows(table), key=lambda row: (-row[3], row[0] in _LINKS))
    counts = Counter(dict.fromkeys(always, 0))
    counts.update("arc" if row[0] in _LINKS else row[0] for row in rows)
    sizes = (counted(count, kind).replace("supplys", "supplies") for kind, count in counts.items())
    print_first(f"{title} ({', '.join(sizes) or 'nothing'})", rows, limit_line)


def limit_line(row: tuple[Any, ...]) -> str:
    kind, tail, head, amount = row
    if kind in _LINKS:
        return f"{show(tail)} {_LINKS[kind]} {show(head)}: {brief(amount)}"
    return f"{_AT_NODES[kind]} {show(tail)}: {brief(amount)}"
