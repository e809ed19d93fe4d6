"""The nodes and arcs of rows, arrays and other libraries' graphs. No such library is imported."""

from __future__ import annotations

import math
import numbers
import warnings
from collections.abc import Hashable, Iterable, Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from exactflow.model.amounts import Amounts
from exactflow.model.array_input import Column, column, exact_amounts, number_nodes
from exactflow.model.arrays import IndexArray
from exactflow.model.columns import Field
from exactflow.model.errors import InputError
from exactflow.model.frame_arcs import frame_arcs
from exactflow.model.frames import is_frame
from exactflow.model.numbers import FloatReading
from exactflow.model.rows import collection, columns

Arcs: TypeAlias = Iterable[tuple[Hashable, Hashable, Any]]


class Graph(NamedTuple):
    """Arcs by columns, in the caller's own labels and types of number."""

    tails: Column
    heads: Column
    capacities: Column
    nodes: Iterable[Hashable] = ()

    def numbered(
        self, floats: FloatReading
    ) -> tuple[list[Hashable], IndexArray, IndexArray, Amounts]:
        """The labels, the tails and heads as places among them, and the exact capacities."""
        labels, tails, heads = number_nodes(self.nodes, self.tails, self.heads)

        def place(arc: int) -> str:
            return f"arc {arc}, from {labels[tails[arc]]!r} to {labels[heads[arc]]!r}"

        return labels, tails, heads, exact_amounts(self.capacities, floats, place)

    def with_nodes(self, nodes: Iterable[Hashable]) -> Graph:
        return self._replace(nodes=collection(nodes, "nodes"))

    def with_nodes_at(self, source: Hashable, sink: Hashable) -> Graph:
        """This graph, which lists all its nodes, if the terminals are among them."""
        for role, label in ("source", source), ("sink", sink):
            if label not in self.nodes:
                raise InputError(f"the {role} {label!r} is not a node of the graph")
        return self


def from_rows(arcs: Any) -> Graph:
    if is_frame(arcs):
        return from_frame(arcs)
    if _resembles_matrix(arcs):
        warnings.warn(
            "these 3 by 3 numbers are read as three arcs (tail, head, capacity);"
            " for a capacity matrix use Network.from_matrix",
            stacklevel=3,
        )
    if type(arcs) is np.ndarray and arcs.ndim == 2 and arcs.shape[1] == 3:
        return from_arrays(*arcs.T)
    tails, heads, capacities = columns(arcs, "arc", "tail", "head", "capacity")
    return Graph(tails, heads, capacities)


def from_frame(frame: Any, **options: Any) -> Graph:
    if not is_frame(frame):
        raise InputError(f"expected a DataFrame, not {type(frame).__name__}")
    tails, heads, capacities = frame_arcs(frame, **options)
    return Graph(tails, heads, capacities)


def from_wide_rows(arcs: Any, further: Field, place: int) -> tuple[Graph, Column]:
    """Arcs with one more field, which rows have at `place`; and that field's column."""
    if is_frame(arcs):
        tails, heads, capacities, others = frame_arcs(arcs, further=[further])
        return Graph(tails, heads, capacities), others
    fields = ["tail", "head", "capacity"]
    fields.insert(place, further.meaning.removesuffix(" time"))
    listed = columns(arcs, "arc", *fields)
    others = listed.pop(place)
    return Graph(listed[0], listed[1], listed[2]), others


def _resembles_matrix(arcs: Any) -> bool:
    """Three rows of three numbers, with a zero diagonal or with ends that are no whole numbers."""
    rows = arcs.tolist() if isinstance(arcs, np.ndarray) and arcs.shape == (3, 3) else arcs
    if not (isinstance(rows, list) and len(rows) == 3):
        return False
    if not all(isinstance(row, list) and len(row) == 3 for row in rows):
        return False
    if not all(isinstance(entry, numbers.Real) for row in rows for entry in row):
        return False
    whole_ends = all(end % 1 == 0 for row in rows for end in row[:2])
    return not whole_ends or not any(row[place] for place, row in enumerate(rows))


def from_arrays(tails: Any, heads: Any, capacities: Any) -> Graph:
    series = [part for part in (tails, heads, capacities) if hasattr(part, "iloc")]
    if not all(part.index.equals(series[0].index) for part in series[1:]):
        raise InputError("the Series differ in their index; align them, or pass their arrays")
    graph = Graph(column(tails, "tails"), column(heads, "heads"), column(capacities, "capacities"))
    if not len(graph.tails) == len(graph.heads) == len(graph.capacities):
        counts = map(len, (graph.tails, graph.heads, graph.capacities))
        raise InputError("there are {} tails, {} heads and {} capacities".format(*counts))
    for end, labels in ("tail", graph.tails), ("head", graph.heads):
        refuse_missing(labels, end)
    return graph


def refuse_missing(labels: Column, end: str) -> None:
    """In an array, NaN and pandas' NA stand for an empty cell. Each would be a node of its own."""
    if isinstance(labels, np.ndarray) and labels.dtype.kind in "fO":
        for arc, label in enumerate(labels.tolist()):
            if type(label).__name__ == "NAType" or label != label:
                raise InputError(f"arc {arc} has no {end}: it is {label!r}")


def networkx_edges(graph: Any, capacity: Any) -> Arcs:
    """Each edge once. A function as `capacity` hides an edge with `None`, as in NetworkX 3.7."""
    edges = graph.edges(data=True)
    if not callable(capacity):
        return ((tail, head, data.get(capacity, math.inf)) for tail, head, data in edges)
    called = ((tail, head, capacity(tail, head, data)) for tail, head, data in edges)
    return (edge for edge in called if edge[2] is not None)


def from_networkx(graph: Any, capacity: Any) -> Graph:
    _require(graph, "is_multigraph", "adj", kind="a NetworkX graph")
    edges = networkx_edges(graph, capacity)
    return from_rows(edges if graph.is_directed() else both_ways(edges))._replace(nodes=list(graph))


def from_igraph(graph: Any, capacity: str | Iterable[Any] | None, *, by_name: bool) -> Graph:
    _require(graph, "get_edgelist", kind="an igraph Graph")
    tails, heads = np.array(graph.get_edgelist(), dtype=np.int64).reshape(-1, 2).T
    if capacity is None or not len(tails):
        capacity = [1] * len(tails)
    elif isinstance(capacity, str):
        if capacity not in graph.edge_attributes():
            raise InputError(f"the edges have no attribute {capacity!r}; name one with capacity=")
        capacity = graph.es[capacity]
    amounts = column(capacity, "capacity")
    if len(amounts) != len(tails):
        raise InputError(f"there are {len(amounts)} capacities for {len(tails)} edges")
    if not graph.is_directed():
        edges, opposite = np.column_stack([np.ones(len(tails), bool), tails != heads]).nonzero()
        tails, heads = np.where(
            opposite, (heads[edges], tails[edges]), (tails[edges], heads[edges])
        )
        amounts = [amounts[edge] for edge in edges.tolist()]
    if not (by_name and "name" in graph.vertex_attributes()):
        return Graph(tails, heads, amounts, range(graph.vcount()))
    names = graph.vs["name"]
    if len(set(names)) < len(names):
        raise InputError("two vertices have the same name; give the terminals by index")
    named = np.fromiter(names, dtype=object)
    return Graph(named[tails], named[heads], amounts, names)


def both_ways(edges: Arcs) -> Iterator[tuple[Hashable, Hashable, Any]]:
    """Each edge as an arc, followed by its opposite unless it is a loop."""
    for tail, head, capacity in edges:
        yield tail, head, capacity
        if tail != head:
            yield head, tail, capacity


def _require(graph: Any, *attributes: str, kind: str) -> None:
    if not all(hasattr(graph, attribute) for attribute in attributes):
        raise InputError(f"expected {kind}, not {type(graph).__name__}")
