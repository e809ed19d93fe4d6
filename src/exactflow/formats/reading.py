"""Read a problem from files in any supported format."""

from __future__ import annotations

import numpy as np

from exactflow.formats.networks.graph import Graph
from exactflow.formats.networks.loading import (
    read_graph,
    read_node_amounts,
    with_opposite_arcs,
    zeroed,
)
from exactflow.formats.options import DEFAULTS, DecimalMark, Format, ReadOptions
from exactflow.formats.problems.closure import read_closure
from exactflow.formats.problems.matching import read_matching
from exactflow.formats.problems.over_time import read_over_time
from exactflow.formats.tables.headers import capacity_field
from exactflow.formats.text.decoding import FilePath
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import Mask
from exactflow.model.network import FlowProblem, Network, network_of
from exactflow.model.problems import GeneralFlowProblem

__all__ = [
    "ReadOptions",
    "read_closure",
    "read_flow_problem",
    "read_matching",
    "read_network",
    "read_over_time",
]


def read_flow_problem(
    path: FilePath, options: ReadOptions = DEFAULTS
) -> FlowProblem | GeneralFlowProblem:
    """A plain `FlowProblem` wherever the problem needs nothing more."""
    graph = read_graph(path, options)
    amount = capacity_field(options).or_usual()
    limits, digest = read_node_amounts(options.node_capacities, graph, amount, None, options)
    limits = zeroed(limits, _closed_zones(graph))
    inputs = (graph.text.sha256, *digest)
    undirected = np.zeros(len(graph.tails), bool) if graph.undirected is None else graph.undirected
    if (
        len(graph.sources) == len(graph.sinks) == 1
        and limits.infinite.all()
        and not undirected.any()
    ):
        return _plain(graph, graph.capacities, inputs)
    return GeneralFlowProblem(
        graph.labels,
        limits,
        _mask(graph, graph.sources),
        _mask(graph, graph.sinks),
        graph.tails,
        graph.heads,
        graph.capacities,
        undirected,
        inputs,
    )


def _mask(graph: Graph, nodes: tuple[int, ...]) -> Mask:
    mask = np.zeros(len(graph.labels), dtype=bool)
    mask[list(nodes)] = True
    return mask


def _closed_zones(graph: Graph) -> Mask:
    """The zones where nothing starts or ends, so that nothing may enter them."""
    if graph.zones is None:
        return _mask(graph, ())
    return graph.zones & ~_mask(graph, graph.sources + graph.sinks)


def _plain(graph: Graph, capacities: Amounts, inputs: tuple[str, ...]) -> FlowProblem:
    terminals = graph.sources[0], graph.sinks[0]
    return FlowProblem(graph.labels, *terminals, graph.tails, graph.heads, capacities, inputs)


def read_network(
    path: FilePath,
    *,
    source: str | int | None = None,
    sink: str | int | None = None,
    undirected: bool = False,
    format: Format | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: DecimalMark | None = None,
    no_header: bool = False,
    tail_column: str | int | None = None,
    head_column: str | int | None = None,
    capacity_column: str | int | None = None,
    label_attribute: str | None = None,
    empty_capacity: str | int | None = None,
    negative_is_infinite: bool = False,
    ignore_counts: bool = False,
) -> Network:
    """Read a DIMACS, CSV, TSV, TNTP or GraphML file exactly.

    Each keyword is the command-line option of its name. An undirected edge becomes its arc and an
    opposite one, listed after the file's arcs. Arcs that leave a TNTP zone other than the source
    or sink get capacity 0. Raises `InputError` for bad content, and `OSError` for a file that
    cannot be read.
    """
    options = ReadOptions(
        sources=() if source is None else (str(source),),
        sinks=() if sink is None else (str(sink),),
        undirected=undirected,
        format=format,
        encoding=encoding,
        delimiter=delimiter,
        decimal=decimal,
        no_header=no_header,
        tail_column=_as_typed(tail_column),
        head_column=_as_typed(head_column),
        capacity_column=_as_typed(capacity_column),
        label_attribute=label_attribute,
        empty_capacity=_as_typed(empty_capacity),
        negative_is_infinite=negative_is_infinite,
        ignore_counts=ignore_counts,
    )
    graph, _ = with_opposite_arcs(read_graph(path, options))
    capacities = zeroed(graph.capacities, _closed_zones(graph)[graph.tails])
    return network_of(_plain(graph, capacities, (graph.text.sha256,)))


def _as_typed(value: str | int | None) -> str | None:
    return None if value is None else str(value)
