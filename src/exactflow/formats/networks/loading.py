"""A network from a file, with the terminals that go with it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from exactflow.formats.files import open_input
from exactflow.formats.networks.dimacs import opens_as_dimacs, read_dimacs
from exactflow.formats.networks.graph import Graph
from exactflow.formats.options import ReadOptions
from exactflow.formats.text.decoding import FilePath
from exactflow.formats.text.labels import Labels
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask, exact_array
from exactflow.model.columns import HEAD, TAIL
from exactflow.model.numbers import Exact, quoted


def read_graph(path: FilePath, options: ReadOptions, *, timed: bool = False) -> Graph:
    """The network, with only the terminals that its file names. `timed` asks for transit times."""
    text = open_input(path, options, [TAIL, HEAD])
    if not timed and options.format is None and opens_as_dimacs(text):
        graph = read_dimacs(text, options)
    else:  # The other readers take longer to load than a small network takes to solve.
        from exactflow.formats.networks.any_format import read_any_format

        graph = read_any_format(text, options, timed=timed)
    if options.undirected:
        graph = replace(graph, undirected=np.ones(len(graph.tails), dtype=bool))
    return graph


def with_terminals(graph: Graph, options: ReadOptions) -> Graph:
    """Each end is the user's, or else the file's. Only one that nobody names may be borrowed."""
    labels = Labels(graph.labels)
    terminals = []
    names: Sequence[str]
    for role, names, stated in (
        ("source", options.sources, graph.sources),
        ("sink", options.sinks, graph.sinks),
    ):
        if not names and not stated and options.lend:
            names = options.lend(role)
        chosen = tuple(dict.fromkeys(labels.find(name, role, graph.text.name) for name in names))
        if not chosen and not stated:
            raise graph.text.error(f"the file names no {role}; name it with --{role}")
        if chosen and not set(stated) <= set(chosen):
            label = quoted(str(graph.labels[min(set(stated) - set(chosen))]))
            graph.text.note(f"the file's {role} {label} is not read as one, because of --{role}")
        terminals.append(chosen or stated)
    sources, sinks = terminals
    if shared := set(sources) & set(sinks):
        label = quoted(str(graph.labels[min(shared)]))
        raise graph.text.error(f"the source and the sink are the same node, {label}")
    return replace(graph, sources=sources, sinks=sinks)


def with_opposite_arcs(graph: Graph) -> tuple[Graph, IndexArray]:
    """The graph with an opposite arc for each undirected edge at the end, and each arc's row."""
    rows = np.arange(len(graph.tails))
    if graph.undirected is None or not graph.undirected.any():
        return graph, rows
    edges = np.flatnonzero(graph.undirected)
    rows = np.append(rows, edges)
    tails, heads = (
        np.append(graph.tails, graph.heads[edges]),
        np.append(graph.heads, graph.tails[edges]),
    )
    capacities = graph.capacities.take(rows)
    return replace(graph, tails=tails, heads=heads, capacities=capacities, undirected=None), rows


def filled(amount: Exact | None, count: int) -> Amounts:
    return Amounts.of([amount]).take(np.zeros(count, dtype=np.int64))


def zeroed(amounts: Amounts, rows: Mask) -> Amounts:
    scaled = exact_array(np.where(rows, 0, amounts.scaled))
    return Amounts(scaled, amounts.infinite & ~rows, amounts.denominator)
