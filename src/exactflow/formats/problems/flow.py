"""A flow problem from a network, and the tables and columns that go with it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from exactflow.formats.idle import accounts_for_options
from exactflow.formats.networks.graph import Graph
from exactflow.formats.networks.loading import (
    filled,
    read_graph,
    with_opposite_arcs,
    with_terminals,
    zeroed,
)
from exactflow.formats.options import DEFAULTS, ReadOptions
from exactflow.formats.tables.headers import capacity_field
from exactflow.formats.text.column import MISSING, Column
from exactflow.formats.text.decoding import FilePath
from exactflow.formats.text.numerals import read_numbers
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import Mask
from exactflow.model.columns import DEMAND, SUPPLY
from exactflow.model.errors import InputError
from exactflow.model.network import FlowProblem, Network, network_of
from exactflow.model.numbers import quoted
from exactflow.model.problems import BoundedFlowProblem, GeneralFlowProblem, SupplyProblem


@accounts_for_options("a maximum flow")
def read_flow_problem(
    path: FilePath, options: ReadOptions = DEFAULTS
) -> FlowProblem | GeneralFlowProblem | SupplyProblem | BoundedFlowProblem:
    """A plain `FlowProblem` wherever the problem needs nothing more."""
    graph = read_graph(path, options)
    limits, inputs = filled(None, len(graph.labels)), [graph.text.sha256]
    if options.node_capacities is not None:
        from exactflow.formats.networks.node_tables import read_node_amounts

        amount = capacity_field(options).or_usual()
        limits, digest = read_node_amounts(options.node_capacities, graph, amount, None, options)
        inputs.append(digest)
    undirected = np.zeros(len(graph.tails), bool) if graph.undirected is None else graph.undirected
    arcs = graph.tails, graph.heads, graph.capacities, undirected
    problem: FlowProblem | GeneralFlowProblem | SupplyProblem
    if options.supplies is not None:
        supplies, demands, digest = _read_supplies(options.supplies, graph, options)
        limits = zeroed(limits, _closed_zones(graph, _positive(supplies) | _positive(demands)))
        problem = SupplyProblem(graph.labels, limits, supplies, demands, *arcs, (*inputs, digest))
    else:
        graph = with_terminals(graph, options)
        sources, sinks = _mask(graph, graph.sources), _mask(graph, graph.sinks)
        limits = zeroed(limits, _closed_zones(graph, sources | sinks))
        is_plain = len(graph.sources) == len(graph.sinks) == 1 and limits.infinite.all()
        if is_plain and not undirected.any():
            problem = _plain(graph, graph.capacities, tuple(inputs))
        else:
            problem = GeneralFlowProblem(graph.labels, limits, sources, sinks, *arcs, tuple(inputs))
    if graph.lowers is None:
        return problem
    lowers = _read_lowers(graph.lowers, graph.capacities, undirected, options)
    return BoundedFlowProblem.of(problem, lowers)


@accounts_for_options("a network")
def read_plain_network(path: FilePath, options: ReadOptions) -> Network:
    """With undirected edges as two arcs, and no capacity on the arcs that leave a closed zone."""
    graph, _ = with_opposite_arcs(with_terminals(read_graph(path, options), options))
    closed = _closed_zones(graph, _mask(graph, graph.sources + graph.sinks))
    problem = _plain(graph, zeroed(graph.capacities, closed[graph.tails]), (graph.text.sha256,))
    has_zones = graph.zones is not None and bool(graph.zones.any())
    return network_of(problem, fixed_terminals=has_zones)


def _mask(graph: Graph, nodes: tuple[int, ...]) -> Mask:
    mask = np.zeros(len(graph.labels), dtype=bool)
    mask[list(nodes)] = True
    return mask


def _positive(amounts: Amounts) -> Mask:
    positive: Mask = amounts.infinite | (amounts.scaled > 0)
    return positive


def _closed_zones(graph: Graph, ends: Mask) -> Mask:
    """The zones where nothing starts or ends, so that nothing may enter them."""
    return _mask(graph, ()) if graph.zones is None else graph.zones & ~ends


def _plain(graph: Graph, capacities: Amounts, inputs: tuple[str, ...]) -> FlowProblem:
    terminals = graph.sources[0], graph.sinks[0]
    return FlowProblem(graph.labels, *terminals, graph.tails, graph.heads, capacities, inputs)


def _read_supplies(
    path: FilePath, graph: Graph, options: ReadOptions
) -> tuple[Amounts, Amounts, str]:
    """Each node's supply and demand, and the table's SHA-256. Whatever is not given is 0."""
    from exactflow.formats.networks.node_tables import read_node_table
    from exactflow.formats.tables.layout import MissingColumnError

    if options.sources or options.sinks:
        raise InputError("--supplies says where the flow starts and ends; omit --source and --sink")
    if graph.sources or graph.sinks:
        graph.text.note("the file's source and sink are read as ordinary nodes, for --supplies")
    fields = [replace(field, required=True) for field in (SUPPLY, DEMAND)]
    try:
        nodes, table = read_node_table(path, graph, fields, options)
    except MissingColumnError as error:
        cause = f"{error.cause}; one signed column must be split into supply and demand"
        raise InputError(cause, error.file, error.line) from None
    zero = filled(0, len(graph.labels))
    supplies, demands = (zero.put(nodes, _at_least_zero(table[f.meaning], options)) for f in fields)
    return supplies, demands, table["node"].text.sha256


def _at_least_zero(column: Column, options: ReadOptions) -> Amounts:
    missing = MISSING.intersection(column.cells)
    if word := max(missing, default=""):
        column.text.note(f"the {column.meaning} {quoted(word)} is read as 0", column.line_of(word))
    amounts = read_numbers(column.emptied(missing), options, empty="0")
    _refuse(column, amounts.scaled < 0, "is negative")
    return amounts


def _read_lowers(
    column: Column, capacities: Amounts, undirected: Mask, options: ReadOptions
) -> Amounts:
    lowers = _at_least_zero(column, options)
    _refuse(column, lowers.infinite, "is not finite")
    _refuse(column, undirected & (lowers.scaled > 0), "is on an undirected edge")
    low = lowers.scaled.astype(object) * capacities.denominator
    high = capacities.scaled.astype(object) * lowers.denominator
    _refuse(column, ~capacities.infinite & (low > high), "is above the arc's capacity")
    return lowers


def _refuse(column: Column, rows: Mask, cause: str) -> None:
    if rows.any():
        row = int(rows.argmax())
        cause = f"the {column.meaning} {quoted(column.cells[row])} {cause}"
        raise column.text.error(cause, column.lines[row])
