"""The nodes and rows that every problem has, and the rules that several kinds share."""

# In the proved subset.

from typing import NamedTuple

from ...errors import RuleError
from ...syntax.numbers import Bound
from ..blame import arc_name, node_name
from ..subset import Apply, Naming
from .wording import negative_error


class Graph(NamedTuple):
    """The count of the problem's nodes, and the ends of each row of its arcs."""

    size: int
    tail: list[int]
    head: list[int]
    name: Naming


class Terminals(NamedTuple):
    graph: Graph
    source: int
    sink: int


class Capacities(NamedTuple):
    """One column of the problem's `table`, with a name for each row."""

    table: str
    amounts: list[Bound]
    name: Naming


def require_shape(graph: Graph, node_columns: list[int], arc_columns: list[int]) -> None:
    """The lists are lengths. A reader has seen to all this, but the theorems need not trust it."""
    if any(rows != graph.size for rows in node_columns):
        raise ValueError("a column has not one row for each node")
    if any(rows != len(graph.tail) for rows in arc_columns):
        raise ValueError("a column has not one row for each arc")
    size = graph.size
    for tail, head in zip(graph.tail, graph.head, strict=True):
        if tail >= size or head >= size:
            raise ValueError("an arc ends at no node")


def problem_terminals(ends: Terminals) -> None:
    """Section 2: there is a source and a sink, and they differ."""
    if ends.source >= ends.graph.size:
        raise RuleError("problem", "the source", "is not among the nodes")
    if ends.sink >= ends.graph.size:
        raise RuleError("problem", "the sink", "is not among the nodes")
    if ends.source == ends.sink:
        raise RuleError("problem", node_name(ends.graph, ends.source), "is both source and sink")


def problem_capacities(column: Capacities) -> None:
    """Section 2: no capacity is negative."""
    for amount in column.amounts:
        if amount is not None and amount < 0:
            raise negative_error(column.table, column.amounts, column.name)


def check_node_limits(graph: Graph, limits: list[Bound], apply: Apply) -> None:
    apply(Capacities("nodes", limits, lambda node: node_name(graph, node)), problem_capacities)


def check_arc_limits(graph: Graph, limits: list[Bound], apply: Apply) -> None:
    apply(Capacities("arcs", limits, lambda row: arc_name(graph, row)), problem_capacities)
