"""A maximum-flow problem in its user's own labels and units."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import compress, count
from typing import Any, NamedTuple, Self

from exactflow.model import converters, matrices
from exactflow.model.amounts import Amounts
from exactflow.model.array_input import numbering
from exactflow.model.arrays import IndexArray
from exactflow.model.errors import InputError
from exactflow.model.instance import Instance
from exactflow.model.numbers import Exact, FloatReading


def public_number(value: Exact | None) -> Fraction | float:
    """A number as the API hands it out: a `Fraction`, or `math.inf`."""
    return math.inf if value is None else Fraction(value)


class Arc(NamedTuple):
    tail: Hashable
    head: Hashable
    capacity: Fraction | float
    """A `Fraction`, or `math.inf`."""


@dataclass(frozen=True, eq=False)
class FlowProblem:
    """The columns behind a `Network`. Nodes are indices into `labels`."""

    labels: Sequence[Hashable]
    source: int
    sink: int
    tails: IndexArray
    heads: IndexArray
    capacities: Amounts
    inputs: tuple[str, ...] = ()
    """The SHA-256 of each file that the problem was read from."""

    @property
    def instance(self) -> Instance:
        """The problem in units of 1 / `capacities.denominator`."""
        return Instance(
            len(self.labels),
            self.source,
            self.sink,
            self.tails,
            self.heads,
            self.capacities.scaled,
            self.capacities.infinite,
        )


class Network:
    """An immutable directed network with a source, a sink and exact capacities.

    `arcs` yields (tail, head, capacity), with any hashable labels, or is a DataFrame. `nodes` may
    name nodes that no arc touches. A float means its binary value, or with `floats="decimal"` what
    it prints as.

    Raises `InputError` for a capacity that is negative or no number, and for a source or sink that
    is not a node. So do the other constructors.

    >>> Network([("s", "a", "0.1"), ("a", "t", 10**30)], "s", "t")
    <Network of 3 nodes and 2 arcs from 's' to 't'>
    """

    _problem: FlowProblem
    _fixed_terminals = False
    """Whether the capacities hold only for the present source and sink."""

    def __init__(
        self,
        arcs: Iterable[tuple[Hashable, Hashable, Any]],
        source: Hashable,
        sink: Hashable,
        *,
        nodes: Iterable[Hashable] = (),
        floats: FloatReading = "binary",
    ) -> None:
        graph = converters.from_rows(arcs).with_nodes(nodes)
        self._problem = flow_problem(graph, source, sink, floats)

    @classmethod
    def _of(cls, problem: FlowProblem) -> Self:
        network = cls.__new__(cls)
        network._problem = problem
        return network

    @classmethod
    def from_arrays(
        cls,
        tails: Any,
        heads: Any,
        capacities: Any,
        source: Hashable,
        sink: Hashable,
        *,
        nodes: Iterable[Hashable] = (),
        floats: FloatReading = "binary",
    ) -> Network:
        """Arc i leads from `tails[i]` to `heads[i]`, and has `capacities[i]`.

        Each is an array, a Series or a list. The network is the one that `Network` makes of the
        same arcs, but arrays of numbers are converted in whole-array steps.

        >>> import numpy as np
        >>> Network.from_arrays(np.array([0, 1]), np.array([1, 2]), np.array([0.5, np.inf]), 0, 2)
        <Network of 3 nodes and 2 arcs from 0 to 2>
        """
        graph = converters.from_arrays(tails, heads, capacities).with_nodes(nodes)
        return cls._of(flow_problem(graph, source, sink, floats))

    @classmethod
    def from_dataframe(
        cls,
        frame: Any,
        source: Hashable,
        sink: Hashable,
        *,
        tail_column: Hashable | None = None,
        head_column: Hashable | None = None,
        capacity_column: Hashable | None = None,
        default_capacity: Any = None,
        undirected: bool = False,
        nodes: Iterable[Hashable] = (),
        floats: FloatReading = "binary",
    ) -> Network:
        """Each row is an arc. Columns are found by their names, as in a CSV file.

        The `*_column` options choose other columns. `default_capacity` stands in for an empty cell
        or a missing column. Opposite arcs, for undirected edges or a `reverse_capacity` column,
        follow the frame's rows. Columns that are not read are named in a note, through `logging`.

        >>> import pandas as pd
        >>> pipes = pd.DataFrame({"to": ["a", "t"], "from": ["s", "a"], "Capacity (MW)": [3, 2]})
        >>> Network.from_dataframe(pipes, "s", "t").arcs[0]
        Arc(tail='s', head='a', capacity=Fraction(3, 1))
        """
        graph = converters.from_frame(
            frame,
            tail_column=tail_column,
            head_column=head_column,
            capacity_column=capacity_column,
            default_capacity=default_capacity,
            undirected=undirected,
        )
        return cls._of(flow_problem(graph.with_nodes(nodes), source, sink, floats))

    @classmethod
    def from_matrix(
        cls, matrix: Any, source: Hashable, sink: Hashable, *, floats: FloatReading = "binary"
    ) -> Network:
        """Each entry that is not 0 is an arc from its row to its column.

        `matrix` is a square array or list of lists, whose nodes are 0, 1, ..., or a DataFrame,
        whose rows and columns are matched by their labels.

        >>> Network.from_matrix([[0, 2, 1], [0, 0, 2], [0, 0, 0]], 0, 2)
        <Network of 3 nodes and 3 arcs from 0 to 2>
        """
        graph = matrices.from_matrix(matrix, floats).with_nodes_at(source, sink)
        return cls._of(flow_problem(graph, source, sink, floats))

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        source: Hashable,
        sink: Hashable,
        *,
        capacity: Hashable = "capacity",
        floats: FloatReading = "binary",
    ) -> Network:
        """The network of a NetworkX graph. An undirected edge becomes two arcs.

        `capacity` is an edge attribute, without which an edge is infinite. Or it is a function of
        (tail, head, attributes), which returns a number, or `None` to leave the edge out.

        >>> import networkx as nx
        >>> Network.from_networkx(nx.path_graph(3), 0, 2, capacity=lambda u, v, data: 1)
        <Network of 3 nodes and 4 arcs from 0 to 2>
        """
        arcs = converters.from_networkx(graph, capacity).with_nodes_at(source, sink)
        return cls._of(flow_problem(arcs, source, sink, floats))

    @classmethod
    def from_igraph(
        cls,
        graph: Any,
        source: int | str,
        sink: int | str,
        *,
        capacity: str | Iterable[Any] | None = "capacity",
        floats: FloatReading = "binary",
    ) -> Network:
        """The network of an igraph `Graph`. An undirected edge becomes two arcs.

        `capacity` is an edge attribute, one number for each edge, or `None` for 1 on each.
        The labels are the vertices' names if the terminals are given by name, else their indices.

        >>> import igraph
        >>> Network.from_igraph(igraph.Graph([(0, 1)], directed=True), 0, 1, capacity=[5])
        <Network of 2 nodes and 1 arcs from 0 to 1>
        """
        arcs = converters.from_igraph(graph, capacity, by_name=isinstance(source, str))
        return cls._of(flow_problem(arcs.with_nodes_at(source, sink), source, sink, floats))

    @classmethod
    def from_scipy(
        cls, matrix: Any, source: int, sink: int, *, floats: FloatReading = "binary"
    ) -> Network:
        """Each stored entry (i, j) of a square sparse matrix is an arc from node i to node j.

        A dense matrix is read as `from_matrix` reads it.

        >>> from scipy.sparse import csr_array
        >>> Network.from_scipy(csr_array([[0, 2, 1], [0, 0, 2], [0, 0, 0]]), 0, 2)
        <Network of 3 nodes and 3 arcs from 0 to 2>
        """
        return cls.from_matrix(matrix, source, sink, floats=floats)

    def with_terminals(self, source: Hashable, sink: Hashable) -> Network:
        """The same nodes and arcs with another source and sink. Nothing is built again.

        Raises `InputError` if one of them is not a node, or if they are the same.

        >>> Network([(1, 2, 5), (2, 3, 4)], 1, 3).with_terminals(2, 3)
        <Network of 3 nodes and 2 arcs from 2 to 3>
        """
        if self._fixed_terminals:
            raise InputError(
                "the zones of this TNTP network are closed but for its source and sink;"
                " read the file again with the other terminals"
            )
        ends = _terminals(self._problem.labels, source, sink, "is not a node of the network")
        return self._of(replace(self._problem, source=ends[0], sink=ends[1], inputs=()))

    @cached_property
    def nodes(self) -> tuple[Hashable, ...]:
        return tuple(self._problem.labels)

    @cached_property
    def arcs(self) -> tuple[Arc, ...]:
        problem, labels = self._problem, self._problem.labels
        columns = problem.tails.tolist(), problem.heads.tolist(), problem.capacities.tolist()
        return tuple(
            Arc(labels[tail], labels[head], public_number(capacity))
            for tail, head, capacity in zip(*columns, strict=True)
        )

    @property
    def source(self) -> Hashable:
        return self._problem.labels[self._problem.source]

    @property
    def sink(self) -> Hashable:
        return self._problem.labels[self._problem.sink]

    def __repr__(self) -> str:
        return (
            f"<Network of {len(self._problem.labels)} nodes and {len(self._problem.tails)} arcs"
            f" from {self.source!r} to {self.sink!r}>"
        )


def problem_of(network: Network) -> FlowProblem:
    if not isinstance(network, Network):
        raise InputError(f"expected a Network, not {type(network).__name__}")
    return network._problem


def network_of(problem: FlowProblem, *, fixed_terminals: bool = False) -> Network:
    """Wrap columns that a reader has already validated."""
    network = Network._of(problem)
    network._fixed_terminals = fixed_terminals
    return network


def flow_problem(
    graph: converters.Graph, source: Hashable, sink: Hashable, floats: FloatReading
) -> FlowProblem:
    labels, tails, heads, capacities = graph.numbered(floats)
    # A misspelt terminal would otherwise give a plausible answer of 0.
    ends = _terminals(labels, source, sink, "is on no arc; if so meant, list it in nodes")
    return FlowProblem(labels, *ends, tails, heads, capacities)


def _terminals(
    labels: Sequence[Hashable], source: Hashable, sink: Hashable, if_absent: str
) -> tuple[int, int]:
    if len(numbering([source, sink])) == 1:
        raise InputError(f"the source and the sink are the same node, {source!r}")
    ends = []
    for role, label in ("source", source), ("sink", sink):
        # A set compares as a dict does. `==` would let NumPy broadcast over a tuple, or round.
        ends.append(next(compress(count(), map({label}.__contains__, labels)), -1))
        if ends[-1] < 0:
            raise InputError(f"the {role} {label!r} {if_absent}")
    return ends[0], ends[1]
