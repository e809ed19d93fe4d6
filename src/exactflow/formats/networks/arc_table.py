"""A network as a table with a row for each arc."""

from __future__ import annotations

from exactflow.formats.networks.arcs import WITHOUT_CAPACITIES, arc_fields, graph_of
from exactflow.formats.networks.graph import Graph
from exactflow.formats.options import ReadOptions
from exactflow.formats.tables.doubts import begins_with_counts
from exactflow.formats.tables.headers import head_field, tail_field
from exactflow.formats.tables.layout import MissingColumnError
from exactflow.formats.tables.table import Table, scan_table
from exactflow.formats.tables.totals import check_margins
from exactflow.formats.text.decoding import Text
from exactflow.formats.text.labels import number_labels
from exactflow.model.arrays import Mask
from exactflow.model.columns import DIRECTIONS, GEPHI_TYPES, TRUTH, Field

_TWO_WAY = Field("two-way", "oneway twoway bidirectional", required=False, incidental=True)


def read_arc_table(text: Text, options: ReadOptions, *, timed: bool = False) -> Graph:
    table = _scan(text, options, timed)
    if not table.has_header and len(table.columns) == 2 and not table.unread:
        _skip_counts(table)
    labels, ends = number_labels(table.columns["tail"], table.columns["head"])
    graph = graph_of(table, labels, ends, _undirected(table), options, timed=timed)
    check_margins(graph, table.columns["tail"].lines, options)
    return graph


def _scan(text: Text, options: ReadOptions, timed: bool) -> Table:
    ends = [tail_field(options), head_field(options)]
    capacity, *others = arc_fields(options, timed=timed)
    if not options.undirected:
        others += [*DIRECTIONS, _TWO_WAY]
    try:
        return scan_table(text, [*ends, capacity, *others], options)
    except MissingColumnError as error:
        if capacity.chosen is not None:
            raise
        if options.default_capacity is None:
            if error.absent != capacity.meaning:
                raise
            raise text.error(f"{error.cause}; {WITHOUT_CAPACITIES}", error.line) from None
    return scan_table(text, [*ends, *others], options)


def _skip_counts(table: Table) -> None:
    """Among rows of two cells, only its numbers tell a first line `n m` from an arc."""
    tails, heads = table.columns["tail"], table.columns["head"]
    if begins_with_counts(tails, heads):
        cause = "this line is read as the counts of nodes and arcs; if it is an arc, add a header"
        table.text.note(cause, tails.lines[0])
        table.keep(range(1, len(tails.cells)))


def _undirected(table: Table) -> Mask | None:
    """From the first column that gives directions. Any other is left unread."""
    columns = table.columns
    stated: list[str] = [meaning for meaning in ("undirected", "directed") if meaning in columns]
    if "type" in columns and _holds_directions(columns["type"].cells):
        stated.append("type")
    if "two-way" in columns and not stated:  # An export may list each direction already.
        table.text.note(
            "every row is read as one way, whatever its column for two-way links says;"
            " to apply that column, call it 'directed' or 'undirected'"
        )
    for meaning in ("directed", "type", "two-way"):
        if meaning not in stated[:1]:
            table.leave(meaning)
    if not stated:
        return None
    choices = columns[stated[0]].choices(GEPHI_TYPES if stated[0] == "type" else TRUTH)
    return ~choices if stated[0] == "directed" else choices


def _holds_directions(cells: list[str]) -> bool:
    types = set(map(str.lower, set(cells)))
    return "undirected" in types or ("directed" in types and types <= GEPHI_TYPES.keys())
