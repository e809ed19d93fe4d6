"""A network in any format, with the terminals and node tables that go with it."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from exactflow.formats.networks.arc_table import read_arc_table
from exactflow.formats.networks.dimacs import is_dimacs_record, read_dimacs
from exactflow.formats.networks.graph import Graph
from exactflow.formats.networks.tntp import is_tntp_line, read_tntp
from exactflow.formats.options import Format, ReadOptions
from exactflow.formats.problems.minelib import is_upit
from exactflow.formats.tables.headers import Field, node_field
from exactflow.formats.tables.table import MAX_TITLE_LINES, read_table
from exactflow.formats.text.decoding import FilePath, Text, read_text
from exactflow.formats.text.labels import Labels
from exactflow.formats.text.numerals import read_capacities
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask, exact_array
from exactflow.model.errors import NoTerminalError
from exactflow.model.numbers import Exact, quoted

_COMMENT = re.compile(r"c(?![\w,;])|[#%~]")


def detect_format(text: Text) -> Format:
    """Tell a format by the first lines. Whatever shows no other format's signs is a table."""
    others = 0
    for _, content, _ in text.lines():
        start = content[:100].lower()
        if start.startswith(("<?xml", "<graphml", "<!doctype", "<!--")):
            return "graphml"
        if is_tntp_line(content):
            return "tntp"
        # Under a header, `a 1 2 5` could be the row of an arc called a.
        if (start[0] in "pn" or not others) and is_dimacs_record(content):
            return "dimacs"
        others += not _COMMENT.match(start)
        if others > MAX_TITLE_LINES:
            break
    return "minelib" if is_upit(text) else "table"


def read_graph(path: FilePath, options: ReadOptions, *, timed: bool = False) -> Graph:
    """The network with its terminals settled. `timed` asks for transit times too."""
    text = read_text(path, encoding=options.encoding)
    match options.format or detect_format(text):
        case "dimacs" if timed:
            raise text.error("a DIMACS file has no transit times; give a table, TNTP or GraphML")
        case "dimacs":
            graph = read_dimacs(text, options)
        case "tntp":
            graph = read_tntp(text, options, timed=timed)
        case "graphml":
            from exactflow.formats.networks.graphml import read_graphml

            graph = read_graphml(text, options, timed=timed)
        case "table":
            graph = read_arc_table(text, options, timed=timed)
        case "minelib":
            raise text.error("this is a MineLib file, which 'exactflow closure' reads")
    if options.undirected:
        graph = replace(graph, undirected=np.ones(len(graph.tails), dtype=bool))
    return _with_terminals(graph, options)


def _with_terminals(graph: Graph, options: ReadOptions) -> Graph:
    labels = Labels(graph.labels)
    terminals = []
    for role, names, stated in (
        ("source", options.sources, graph.sources),
        ("sink", options.sinks, graph.sinks),
    ):
        chosen = tuple(dict.fromkeys(labels.find(name, role, graph.text.name) for name in names))
        if not chosen and not stated:
            cause = f"the file names no {role}; name it with --{role}"
            raise NoTerminalError(cause, graph.text.name)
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


def read_node_amounts(
    path: FilePath | None, graph: Graph, amount: Field, default: Exact | None, options: ReadOptions
) -> tuple[Amounts, tuple[str, ...]]:
    """An amount for each node, from a table that lists some of them; and the table's SHA-256."""
    amounts = Amounts.of([default]).take(np.zeros(len(graph.labels), dtype=np.int64))
    if path is None:
        return amounts, ()
    text = read_text(path, encoding=options.encoding)
    table = read_table(text, [node_field(options), amount], options)
    nodes = Labels(graph.labels).find_all(table["node"])
    table["node"].refuse_repeats(nodes)
    return amounts.put(nodes, read_capacities(table[amount.meaning], options)), (text.sha256,)


def zeroed(amounts: Amounts, rows: Mask) -> Amounts:
    scaled = exact_array(np.where(rows, 0, amounts.scaled))
    return Amounts(scaled, amounts.infinite & ~rows, amounts.denominator)
