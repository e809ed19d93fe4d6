"""The tables that give some of a network's nodes an amount."""

from __future__ import annotations

from collections.abc import Sequence

from exactflow.formats.files import open_input
from exactflow.formats.networks.graph import Graph
from exactflow.formats.networks.loading import filled
from exactflow.formats.options import ReadOptions
from exactflow.formats.tables.headers import node_field
from exactflow.formats.tables.table import read_table
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import FilePath
from exactflow.formats.text.labels import Labels
from exactflow.formats.text.numerals import read_capacities
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray
from exactflow.model.columns import Field
from exactflow.model.numbers import Exact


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
