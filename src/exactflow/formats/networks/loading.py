"""A network in any format, with the terminals and node tables that go with it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from exactflow.formats.files import open_input
from exactflow.formats.networks.arc_table import read_arc_table
from exactflow.formats.networks.dimacs import is_dimacs_record, read_dimacs
from exactflow.formats.networks.edge_list import is_edge_line, read_edge_list
from exactflow.formats.networks.graph import Graph
from exactflow.formats.networks.matrix import is_labelled_matrix, read_matrix
from exactflow.formats.networks.matrix_market import is_matrix_market_banner, read_matrix_market
from exactflow.formats.networks.tntp import is_tntp_line, read_tntp
from exactflow.formats.options import Format, ReadOptions, given
from exactflow.formats.problems.minelib import is_upit
from exactflow.formats.tables.headers import node_field
from exactflow.formats.tables.table import MAX_TITLE_LINES, read_table
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import FilePath, Text
from exactflow.formats.text.labels import Labels
from exactflow.formats.text.numerals import read_capacities
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask, exact_array
from exactflow.model.columns import CAPACITY, HEAD, TAIL, Field
from exactflow.model.numbers import Exact, quoted

_XML = re.compile(r"<(\?xml|(\w+:)?graphml|!doctype|!--)")
_WITHOUT_TIMES = {"dimacs": "a DIMACS file", "matrix": "a matrix", "matrix-market": "a matrix"}
_COMMENT = re.compile(r"c(?![\w,;])|[#%~]")


def detect_format(text: Text, options: ReadOptions) -> Format:
    """Tell a format by the first lines. Whatever shows no other format's signs is a table."""
    others = 0
    for _, content, _ in text.lines():
        start = content[:100].lower()
        if _XML.match(start):
            return "graphml"
        if is_matrix_market_banner(content):
            return "matrix-market"
        if is_tntp_line(content):
            return "tntp"
        # Under a header, `a 1 2 5` could be the row of an arc called a.
        if (start[0] in "pn" or not others) and is_dimacs_record(content):
            return "dimacs"
        # Under a header, the braces would be a cell.
        if others < 3 and is_edge_line(content) and not _has_arc_header(text):
            return "edgelist"
        others += not _COMMENT.match(start)
        if others > MAX_TITLE_LINES:
            break
    if is_upit(text):
        return "minelib"
    is_table = given(options).keys() & {"no_header", "tail_column", "head_column"}
    return "matrix" if not is_table and is_labelled_matrix(text) else "table"


def _has_arc_header(text: Text) -> bool:
    lines = (content for _, content, _ in islice(text.lines(), 3) if "{" not in content)
    headers = (re.split(r"[\s,;|]+", content) for content in lines if content[0] != "#")
    return any(TAIL.locate(header) and CAPACITY.locate(header) for header in headers)


def read_graph(path: FilePath, options: ReadOptions, *, timed: bool = False) -> Graph:
    """The network, with only the terminals that its file names. `timed` asks for transit times."""
    text = open_input(path, options, [TAIL, HEAD])
    form = options.format or detect_format(text, options)
    if timed and form in _WITHOUT_TIMES:
        cause = f"{_WITHOUT_TIMES[form]} has no transit times; give a table, TNTP or GraphML"
        raise text.error(cause)
    match form:
        case "dimacs":
            graph = read_dimacs(text, options)
        case "tntp":
            graph = read_tntp(text, options, timed=timed)
        case "graphml":
            from exactflow.formats.networks.graphml import read_graphml

            graph = read_graphml(text, options, timed=timed)
        case "table":
            graph = read_arc_table(text, options, timed=timed)
        case "matrix":
            graph = read_matrix(text, options)
        case "matrix-market":
            graph = read_matrix_market(text, options)
        case "edgelist":
            graph = read_edge_list(text, options, timed=timed)
        case "minelib":
            raise text.error("this is a MineLib file, which 'exactflow closure' reads")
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


def read_node_table(
    path: FilePath, graph: Graph, amounts: Sequence[Field], options: ReadOptions
) -> tuple[IndexArray, dict[str, Column]]:
    """The node of each row of a table that lists some of them once, and the table's columns."""
    fields = [node_field(options), *amounts]
    table = read_table(open_input(path, options, fields), fields, options)
    nodes = Labels(graph.labels).find_all(table["node"])
    table["node"].refuse_repeats(nodes)
    return nodes, table


def read_node_amounts(
    path: FilePath, graph: Graph, amount: Field, default: Exact | None, options: ReadOptions
) -> tuple[Amounts, str]:
    """An amount for each node, and the SHA-256 of the table that lists some of them."""
    nodes, table = read_node_table(path, graph, [amount], options)
    listed = read_capacities(table[amount.meaning], options)
    return filled(default, len(graph.labels)).put(nodes, listed), table["node"].text.sha256


def filled(amount: Exact | None, count: int) -> Amounts:
    return Amounts.of([amount]).take(np.zeros(count, dtype=np.int64))


def zeroed(amounts: Amounts, rows: Mask) -> Amounts:
    scaled = exact_array(np.where(rows, 0, amounts.scaled))
    return Amounts(scaled, amounts.infinite & ~rows, amounts.denominator)
