"""A network as a table with a row for each arc."""

from __future__ import annotations

from exactflow.formats.networks.graph import Graph
from exactflow.formats.options import ReadOptions
from exactflow.formats.tables.headers import (
    Field,
    capacity_field,
    head_field,
    tail_field,
    transit_field,
)
from exactflow.formats.tables.table import read_table
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import Text
from exactflow.formats.text.labels import number_labels
from exactflow.formats.text.numerals import read_capacities
from exactflow.model.arrays import Mask

_TRUTH = {"true": True, "false": False, "yes": True, "no": False, "1": True, "0": False}
_GEPHI_TYPES = {"directed": False, "undirected": True}
_DIRECTIONS = [
    Field("directed", "directed", required=False),
    Field("undirected", "undirected", required=False),
    Field("type", "type", required=False, incidental=True),
    Field("two-way", "oneway twoway bidirectional", required=False, incidental=True),
]
_LOWER_BOUND = Field(
    "lower bound", "lower lowerbound mincapacity minflow", required=False, incidental=True
)
_PERIOD = Field("period", "period", required=False, incidental=True)


def read_arc_table(text: Text, options: ReadOptions, *, timed: bool = False) -> Graph:
    fields = [tail_field(options), head_field(options), capacity_field(options)]
    if timed:
        fields += [transit_field(options), _PERIOD]
    if not options.undirected:
        fields += _DIRECTIONS
    table = read_table(text, [*fields, _LOWER_BOUND], options)
    if "lower bound" in table and any(cell.strip("0.,") for cell in table["lower bound"].cells):
        text.note("the lower bounds are not read: every arc may carry nothing")
    if "period" in table:
        text.note("the periods are not read, so each row holds in all of them; see --changes")
    labels, (tails, heads) = number_labels(table["tail"], table["head"])
    undirected = _undirected(text, table)
    capacities = read_capacities(table["capacity"], options)
    transits = table.get("transit time")
    return Graph(text, labels, tails, heads, capacities, undirected=undirected, transits=transits)


def _undirected(text: Text, table: dict[str, Column]) -> Mask | None:
    if "undirected" in table:
        return table["undirected"].choices(_TRUTH)
    if "directed" in table:
        return ~table["directed"].choices(_TRUTH)
    if "type" in table and "undirected" in map(str.lower, set(table["type"].cells)):
        return table["type"].choices(_GEPHI_TYPES)
    if "two-way" in table:  # Some exports list a two-way street once, and others once each way.
        text.note(
            "every row is read as one way, whatever its column for two-way links says;"
            " to apply that column, call it 'directed' or 'undirected'"
        )
    return None
