"""A bipartite b-matching problem from a table of edges and a table of node capacities."""

from __future__ import annotations

from exactflow.formats.options import DEFAULTS, ReadOptions
from exactflow.formats.tables.headers import (
    Field,
    capacity_field,
    head_field,
    node_field,
    tail_field,
)
from exactflow.formats.tables.table import read_table
from exactflow.formats.text.decoding import FilePath, Text, read_text
from exactflow.formats.text.labels import Labels, number_labels
from exactflow.formats.text.numerals import option_capacity, read_capacities
from exactflow.model.amounts import Amounts
from exactflow.model.numbers import Exact, quoted
from exactflow.model.problems import MatchingProblem

_SIDES = ("left", "right")
_IS_RIGHT = {"left": False, "right": True, "l": False, "r": True}


def read_matching(
    edges: FilePath, capacities: FilePath | None = None, options: ReadOptions = DEFAULTS
) -> MatchingProblem:
    """Without a table of capacities, each node has capacity 1."""
    text = read_text(edges, encoding=options.encoding)
    fields = [
        tail_field(options, "left leftnode worker applicant supplier", "left node"),
        head_field(options, "right rightnode job position customer", "right node"),
        Field("edge capacity", "capacity", "weight", required=False),
    ]
    table = read_table(text, fields, options)
    if "edge capacity" in table:
        text.note("the numbers on the edges are not read: in a b-matching only nodes have limits")
    left, (tails,) = number_labels(table["left node"])
    right, (heads,) = number_labels(table["right node"])
    if capacities is None and (shared := set(left) & set(right)):
        label = min(shared)
        cause = f"{quoted(label)} is on both sides, and is read as two nodes"
        text.note(cause, table["right node"].line_of(label))
    listed: dict[tuple[int, str], Exact | None] = {}
    inputs = [text.sha256]
    if capacities is not None:
        listing = read_text(capacities, encoding=options.encoding)
        listed = _read_listed(listing, (left, right), options)
        inputs.append(listing.sha256)
    nodes = [(side, label) for side, labels in enumerate((left, right)) for label in labels]
    if capacities is not None and options.default_capacity is None:
        for side, label in nodes:
            if (side, label) not in listed:
                cause = f"{quoted(label)} has no capacity in {listing.name}"
                column = table[f"{_SIDES[side]} node"]
                raise column.error(f"{cause}; list it, or pass --default-capacity", label)
    default = option_capacity("--default-capacity", options.default_capacity or "1")
    amounts = Amounts.of([listed.get(node, default) for node in nodes])
    return MatchingProblem(
        left + right, len(left), amounts, tails, heads + len(left), tuple(inputs)
    )


def _read_listed(
    text: Text, sides: tuple[list[str], list[str]], options: ReadOptions
) -> dict[tuple[int, str], Exact | None]:
    """The capacities by side and label. A node that is on no edge joins the side that it names."""
    fields = [node_field(options), capacity_field(options), Field("side", "side", required=False)]
    table = read_table(text, fields, options)
    names = table["node"]
    number_labels(names)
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
    return listed
