"""The columns of a list of arcs, whether a table or a graph's attributes hold them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from exactflow.formats.networks.graph import Graph
from exactflow.formats.options import ReadOptions
from exactflow.formats.tables.headers import capacity_field, transit_field
from exactflow.formats.tables.table import Table
from exactflow.formats.text.column import MISSING, Column
from exactflow.formats.text.decoding import Text
from exactflow.formats.text.numerals import (
    option_capacity,
    read_capacities,
    read_signed_capacities,
)
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask
from exactflow.model.columns import (
    LOWER_BOUND,
    REVERSE_CAPACITY,
    Field,
    choose_columns,
    shown_name,
)
from exactflow.model.errors import InputError
from exactflow.model.numbers import format_exact

WITHOUT_CAPACITIES = "if the arcs have no capacities, pass --default-capacity"

_PERIOD = Field("period", "period", required=False, incidental=True)


def arc_fields(options: ReadOptions, *, timed: bool) -> list[Field]:
    """All but an arc's ends and its direction. The capacity is first."""
    fields = [capacity_field(options), REVERSE_CAPACITY]
    if timed:
        fields += [transit_field(options), _PERIOD]
    if not timed and options.lower_column is not None:
        return [*fields, LOWER_BOUND.named(options.lower_column, "--lower-column")]
    return [*fields, replace(LOWER_BOUND, required=False, incidental=True)]


def attribute_table(
    text: Text,
    names: Sequence[str],
    values: Callable[[str, str], Column],
    fields: list[Field],
    options: ReadOptions,
) -> Table:
    """The `arc_fields` among the edges' attributes. `values` takes a name and its meaning."""
    capacity = replace(fields[0], option="--capacity-attribute")
    if options.default_capacity is not None:
        capacity = replace(capacity, required=False)
    try:
        choice = choose_columns(names, [capacity, *fields[1:]], "edge attribute")
    except InputError as error:
        is_absent = capacity.required and capacity.chosen is None and not capacity.locate(names)
        raise text.error(error.cause + f"; {WITHOUT_CAPACITIES}" * is_absent) from None
    for cause in choice.notes:
        text.note(cause)
    chosen = {meaning: names[place] for meaning, place in choice.places.items()}
    return Table(
        text,
        {meaning: values(name, meaning) for meaning, name in chosen.items()},
        {meaning: shown_name(name) for meaning, name in chosen.items()},
        [shown_name(name) for name in names if name not in chosen.values()],
    )


def graph_of(
    table: Table,
    labels: Sequence[str],
    ends: Sequence[IndexArray],
    undirected: Mask | None,
    options: ReadOptions,
    *,
    timed: bool,
) -> Graph:
    """The graph for a table of `arc_fields`, which is then accounted for."""
    text, columns = table.text, table.columns
    if timed or options.lower_column is None:
        _leave_lower_bounds(table, timed)
    if table.leave("period"):
        text.note("the periods are not read, so each row holds in all of them; see --changes")
    table.account()
    default = None
    if options.default_capacity is not None:
        default = format_exact(option_capacity("--default-capacity", options.default_capacity))
    forward = columns.get("capacity") or Column(text, "capacity", [""], [1]).take(
        [0] * len(ends[0])
    )
    if default is not None and not forward.has_gaps:
        text.note("--default-capacity has no effect, since every arc has a capacity")
    graph = Graph(
        text,
        labels,
        ends[0],
        ends[1],
        Amounts.of([]),
        undirected=undirected,
        transits=columns.get("transit time"),
        lowers=columns.get("lower bound"),
    )
    if "reverse capacity" in columns:
        return _with_reverse_arcs(graph, forward, columns["reverse capacity"], default, options)
    return replace(graph, capacities=read_capacities(forward, options, default))


def _leave_lower_bounds(table: Table, timed: bool) -> None:
    lowers = table.leave("lower bound")
    if lowers and not all(map(_is_nothing, set(lowers.cells))):
        remedy = (
            "" if timed else f"; to read them, pass --lower-column {table.names['lower bound']}"
        )
        table.text.note(f"the lower bounds are not read: every arc may carry nothing{remedy}")


def _is_nothing(cell: str) -> bool:
    return cell in MISSING or not cell.lower().partition("e")[0].strip("+-0.,")


def _with_reverse_arcs(
    graph: Graph, forward: Column, backward: Column, default: str | None, options: ReadOptions
) -> Graph:
    """Each row is up to two arcs, as in pgRouting. The reverse arcs come after all the others."""
    count, text = len(graph.tails), graph.text
    if options.undirected or (graph.undirected is not None and graph.undirected.any()):
        raise text.error("an undirected edge cannot have a reverse capacity; remove one of the two")
    both = replace(
        forward, cells=forward.cells + backward.cells, lines=[*forward.lines, *backward.lines]
    )
    amounts = read_signed_capacities(both, options, default)
    arcs = np.flatnonzero(amounts.scaled >= 0)
    rows = (arcs % max(count, 1)).tolist()
    cause = "each reverse capacity is read as an arc the other way"
    text.note(cause + ", and a negative number as no arc" * (len(arcs) < 2 * count))
    lowers = graph.lowers
    if lowers is not None:
        for row in np.flatnonzero(amounts.scaled[:count] < 0).tolist():
            if not _is_nothing(lowers.cells[row]):
                raise text.error("this row has a lower bound, but no arc", lowers.lines[row])
        lowers = replace(lowers, cells=lowers.cells + [""] * count, lines=both.lines)
    return replace(
        graph,
        tails=np.append(graph.tails, graph.heads)[arcs],
        heads=np.append(graph.heads, graph.tails)[arcs],
        capacities=amounts.take(arcs),
        undirected=None,
        transits=graph.transits and graph.transits.take(rows),
        lowers=lowers and lowers.take(arcs.tolist()),
    )
