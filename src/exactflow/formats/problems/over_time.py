"""A flow over time from a network with transit times, and tables of changes and storage."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from fractions import Fraction

import numpy as np

from exactflow.formats.files import open_input
from exactflow.formats.idle import accounts_for_options
from exactflow.formats.networks.graph import Graph
from exactflow.formats.networks.loading import (
    filled,
    read_graph,
    with_opposite_arcs,
    with_terminals,
)
from exactflow.formats.networks.node_tables import read_node_amounts
from exactflow.formats.options import ReadOptions, Rounding
from exactflow.formats.tables.headers import Field, capacity_field, head_field, tail_field
from exactflow.formats.tables.table import read_table
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import FilePath
from exactflow.formats.text.labels import Labels
from exactflow.formats.text.numerals import option_capacity, read_capacities, read_numbers
from exactflow.formats.text.words import read_natural
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, indices
from exactflow.model.columns import PERIOD, STORAGE
from exactflow.model.errors import InputError
from exactflow.model.numbers import Exact, format_decimal, format_exact, quoted
from exactflow.model.problems import MAX_PERIOD, CapacityChanges, OverTimeProblem

_MAX_LENGTH_DIGITS = 30
_ZERO_PLACES = re.compile(r"[.,]00?$")  # three zeros could be thousands


@accounts_for_options("a flow over time")
def read_over_time(path: FilePath, options: ReadOptions) -> OverTimeProblem:
    if options.horizon is None or options.horizon < 0:
        raise InputError("--horizon must be a whole number of periods, 0 or more")
    period = _length("--period", options.period or "1")
    share = period / _length("--capacity-per", options.capacity_per) if options.capacity_per else 1
    graph = with_terminals(read_graph(path, options, timed=True), options)
    graph, rows = with_opposite_arcs(graph)
    if len(graph.sources) > 1 or len(graph.sinks) > 1 or graph.transits is None:
        raise InputError("a flow over time has one source and one sink")
    transits = _whole_periods(graph.transits, period, options)[rows]
    if options.capacity_per is None and (options.period or graph.zones is not None):
        graph.text.note(
            "capacities are read as amounts for each period; for hourly capacities with times"
            " in minutes, pass --capacity-per 60"
        )
    inputs = [graph.text.sha256]
    changes = CapacityChanges.of({})
    if options.changes is not None:
        changes, digest = _read_changes(options.changes, graph, rows, share, options)
        inputs.append(digest)
    default = option_capacity("--default-storage", options.default_storage or "inf")
    storage = filled(default, len(graph.labels))
    if options.storage is not None:
        storage, digest = read_node_amounts(options.storage, graph, STORAGE, default, options)
        inputs.append(digest)
    through = np.ones(len(graph.labels), dtype=bool) if graph.zones is None else ~graph.zones
    return OverTimeProblem(
        graph.labels,
        graph.sources[0],
        graph.sinks[0],
        options.horizon,
        storage,
        through,
        graph.tails,
        graph.heads,
        _times(graph.capacities, share),
        transits,
        changes,
        tuple(inputs),
    )


def _length(option: str, text: str) -> Fraction:
    length = option_capacity(option, text)
    if not length or max(length.as_integer_ratio()) >= 10**_MAX_LENGTH_DIGITS:
        cause = f"takes a positive, finite number of at most {_MAX_LENGTH_DIGITS} digits"
        raise InputError(f"{option} {cause}, not {quoted(text)}")
    return Fraction(length)


def _times(amounts: Amounts, factor: Exact) -> Amounts:
    if factor == 1:
        return amounts
    return Amounts.of([None if value is None else value * factor for value in amounts.tolist()])


def _whole_periods(column: Column, period: Fraction, options: ReadOptions) -> IndexArray:
    """Each transit time in periods. An infinite one is longer than any horizon."""
    empty = None
    if "" in column.cells:
        if options.empty_transit is None:
            cause = "the transit time is empty; say what that means with --empty-transit"
            raise column.error(cause, "")
        empty = format_exact(option_capacity("--empty-transit", options.empty_transit))
    times = read_numbers(column, options, empty=empty)
    if times.infinite.any():
        line = column.lines[int(times.infinite.argmax())]
        column.text.note("an arc whose transit time is infinite carries nothing", line)
    periods: dict[str, int] = {}
    rounding = options.round_transit
    for row, cell in enumerate(column.cells):
        if cell not in periods:
            try:
                time = times[row]
                periods[cell] = MAX_PERIOD if time is None else _rounded(time, period, rounding)
            except InputError as error:
                raise column.error(f"the transit time {quoted(cell)} {error.cause}", cell) from None
    return indices([periods[cell] for cell in column.cells])


def _rounded(time: Exact, period: Fraction, rounding: Rounding | None) -> int:
    periods = time / period
    if periods < 0:
        raise InputError("is negative")
    if periods > MAX_PERIOD:
        raise InputError(f"is past the limit of {MAX_PERIOD:,} periods")
    if periods.denominator != 1 and rounding is None:
        raise InputError(
            f"is not a whole number of periods of length {format_decimal(period)};"
            " pass --round-transit up, down or nearest, or another --period"
        )
    if rounding == "up":
        return math.ceil(periods)
    return math.floor(periods + Fraction(rounding == "nearest", 2))


def _read_changes(
    path: FilePath, graph: Graph, rows: IndexArray, share: Exact, options: ReadOptions
) -> tuple[CapacityChanges, str]:
    """`rows` holds each arc's row in the network's file. An undirected row changes both ways."""
    fields = [
        tail_field(options).or_usual(),
        head_field(options).or_usual(),
        PERIOD,
        capacity_field(options).or_usual(),
        Field("arc", "arc", required=False),
    ]
    text = open_input(path, options, fields)
    table = read_table(text, fields, options)
    known = Labels(graph.labels)
    tails, heads = (known.find_all(table[end]).tolist() for end in ("tail", "head"))
    capacities = _times(read_capacities(table["capacity"], options), share).tolist()
    rows_between: defaultdict[tuple[int, int], set[int]] = defaultdict(set)
    arcs_of: defaultdict[int, list[int]] = defaultdict(list)
    columns = rows.tolist(), graph.tails.tolist(), graph.heads.tolist()
    for arc, (row, tail, head) in enumerate(zip(*columns, strict=True)):
        rows_between[tail, head].add(row)
        arcs_of[row].append(arc)
    changes: dict[tuple[int, int], Exact | None] = {}
    for index, line in enumerate(table["period"].lines):
        period = read_natural(
            _ZERO_PLACES.sub("", table["period"].cells[index]), "period", text, line
        )
        if period > MAX_PERIOD:
            raise text.error(f"the period is past the limit of {MAX_PERIOD:,}", line)
        matches = rows_between[tails[index], heads[index]]
        if "arc" in table and (number := table["arc"].cells[index]):
            matches = matches & {read_natural(number, "arc", text, line) - 1}
        ends = f"from {quoted(table['tail'].cells[index])} to {quoted(table['head'].cells[index])}"
        if not matches:
            raise text.error(f"the network has no such arc {ends}", line)
        if len(matches) > 1:
            numbers = " and ".join(str(row + 1) for row in sorted(matches)[:2])
            raise text.error(f"arcs {numbers} both lead {ends}; choose in a column 'arc'", line)
        for arc in arcs_of[min(matches)]:
            if changes.setdefault((arc, period), capacities[index]) != capacities[index]:
                raise text.error(f"the arc {ends} already changes in period {period}", line)
    return CapacityChanges.of(changes), text.sha256
