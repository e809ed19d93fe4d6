"""A bipartite b-matching problem from a table of edges and a table of node capacities."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from exactflow.formats.files import open_input
from exactflow.formats.idle import accounts_for_options
from exactflow.formats.networks.loading import filled
from exactflow.formats.options import DEFAULTS, ReadOptions
from exactflow.formats.tables.headers import capacity_field, head_field, node_field, tail_field
from exactflow.formats.tables.table import Table, read_table, scan_table
from exactflow.formats.text.decoding import FilePath, Text
from exactflow.formats.text.labels import Labels, number_labels
from exactflow.formats.text.numerals import option_capacity, read_capacities
from exactflow.formats.text.words import natural
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray
from exactflow.model.columns import CAPACITY, LEFT, RIGHT, Field
from exactflow.model.errors import InputError
from exactflow.model.numbers import Exact, quoted
from exactflow.model.problems import MatchingProblem

_EDGE_CAPACITY = replace(CAPACITY, meaning="edge capacity", stem="")
_SIDES = ("left", "right")
_IS_RIGHT = {"left": False, "right": True, "l": False, "r": True}


@accounts_for_options("a matching")
def read_matching(
    edges: FilePath, capacities: FilePath | None = None, options: ReadOptions = DEFAULTS
) -> MatchingProblem:
    """Without a table of capacities, each node has capacity 1."""
    table, edge_capacities = _read_edges(edges, options)
    text, columns = table.text, table.columns
    left, (tails,) = number_labels(columns["left node"])
    right, (heads,) = number_labels(columns["right node"])
    _check_for_a_count(table, tails, heads, options)
    if capacities is None and (shared := set(left) & set(right)):
        label = min(shared)
        cause = f"{quoted(label)} is on both sides, and is read as two nodes"
        text.note(cause, columns["right node"].line_of(label))
    listed: dict[tuple[int, str], Exact | None] = {}
    inputs = [text.sha256]
    if capacities is not None:
        listed, listing = _read_listed(capacities, (left, right), options)
        inputs.append(listing.sha256)
    nodes = [(side, label) for side, labels in enumerate((left, right)) for label in labels]
    if capacities is not None and options.default_capacity is None:
        for side, label in nodes:
            if (side, label) not in listed:
                cause = f"{quoted(label)} has no capacity in {listing.name}"
                column = columns[f"{_SIDES[side]} node"]
                raise column.error(f"{cause}; list it, or pass --default-capacity", label)
    default = option_capacity("--default-capacity", options.default_capacity or "1")
    amounts = Amounts.of([listed.get(node, default) for node in nodes])
    if options.default_capacity is not None and all(node in listed for node in nodes):
        text.note("--default-capacity has no effect, since every node has a capacity")
    heads = heads + len(left)
    return MatchingProblem(
        left + right, len(left), amounts, tails, heads, tuple(inputs), edge_capacities
    )


def _read_edges(path: FilePath, options: ReadOptions) -> tuple[Table, Amounts | None]:
    column, same = options.edge_capacity_column, options.edge_capacity
    if column is not None and same is not None:
        raise InputError("give --edge-capacity-column or --edge-capacity, not both")
    limit = _EDGE_CAPACITY.named(column, "--edge-capacity-column")
    if column is None:
        limit = replace(limit, required=False, incidental=True)
    fields = [tail_field(options, LEFT), head_field(options, RIGHT), limit]
    table = scan_table(open_input(path, options, fields), fields, options)
    if column is None and table.leave(limit.meaning) and same is None:
        cause = "the numbers on the edges are not read, so only nodes have limits"
        table.text.note(f"{cause}; see --edge-capacity-column")
    table.account()
    if column is not None:
        return table, read_capacities(table.columns[limit.meaning], options)
    if same is None:
        return table, None
    count = len(table.columns["left node"].cells)
    return table, filled(option_capacity("--edge-capacity", same), count)


def _check_for_a_count(
    table: Table, tails: IndexArray, heads: IndexArray, options: ReadOptions
) -> None:
    """A row such as `Total,12` would be one more pair, and so raise the matching."""
    right = table.columns["right node"]
    if options.no_totals or len(tails) < 3:
        return
    count, is_alone = (
        str(len(tails) - 1),
        np.bincount(tails)[tails] + np.bincount(heads)[heads] == 2,
    )
    for row in np.flatnonzero(is_alone).tolist():
        if right.cells[row] == count:
            cause = f"{count} is the count of the other rows"
            if sum(natural(cell) is not None for cell in right.cells) == 1:
                remedy = "remove the row, or keep it with --no-totals"
                raise table.text.error(f"{cause}, not a node; {remedy}", right.lines[row])
            if row in (0, len(tails) - 1):
                table.text.note(f"{cause}, but is read as a node", right.lines[row])


def _read_listed(
    path: FilePath, sides: tuple[list[str], list[str]], options: ReadOptions
) -> tuple[dict[tuple[int, str], Exact | None], Text]:
    """The capacities by side and label. A node that is on no edge joins the side that it names."""
    fields = [node_field(options), capacity_field(options), Field("side", "side", required=False)]
    text = open_input(path, options, fields)
    table = read_table(text, fields, options)
    names = table["node"]
    number_labels(names, declared=True)
    stated = table["side"].choices(_IS_RIGHT).tolist() if "side" in table else None
    known = [Labels(list(labels)) for labels in sides]
    listed: dict[tuple[int, str], Exact | None] = {}
    strays = []
    for row, capacity in enumerate(read_capacities(table["capacity"], options).tolist()):
        name, line = names.cells[row], names.lines[row]
        places = {
            side: known[side].get(name) for side in ((int(stated[row]),) if stated else (0, 1))
        }
        nodes = [(side, sides[side][at]) for side, at in places.items() if at is not None]
        if len(nodes) > 1:
            cause = f"{quoted(name)} is on both sides; add a column 'side' that says left or right"
            raise text.error(cause, line)
        if not nodes:
            strays.append(name)
            if not stated:
                continue
            nodes.append((int(stated[row]), name))
            sides[stated[row]].append(name)
        if nodes[0] in listed:
            raise text.error(f"the node {quoted(name)} is listed twice", line)
        listed[nodes[0]] = capacity
    if strays:
        cause = f"{quoted(strays[0])} is on no edge"
        if others := [label for labels in sides for label in labels if label != strays[0]]:
            cause += f"; the nearest label is {quoted(Labels(others).nearest(strays[0]))}"
        text.note(cause, names.line_of(strays[0]))
    return listed, text
