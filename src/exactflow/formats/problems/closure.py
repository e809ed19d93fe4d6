"""Closure problems, single or nested, from their two files: MineLib's, or tables."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from exactflow.formats.files import open_input
from exactflow.formats.idle import accounts_for_options
from exactflow.formats.options import DEFAULTS, ReadOptions
from exactflow.formats.problems.minelib import is_upit, read_prec, read_upit
from exactflow.formats.tables.headers import head_field, node_field, tail_field
from exactflow.formats.tables.layout import MissingColumnError
from exactflow.formats.tables.table import has_header, read_table
from exactflow.formats.tables.totals import check_totals
from exactflow.formats.text.column import MISSING, Column
from exactflow.formats.text.decoding import FilePath, Text
from exactflow.formats.text.labels import Labels, number_labels
from exactflow.formats.text.numerals import read_finite
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, exact_array
from exactflow.model.columns import (
    COST,
    DEPENDENT,
    NODE,
    REQUIRED,
    REVENUE,
    VALUE,
    Field,
    header_key,
)
from exactflow.model.errors import InputError
from exactflow.model.numbers import quoted
from exactflow.model.problems import ClosureProblem, NestedProblem


class _Pit(NamedTuple):
    labels: Sequence[int] | Sequence[str]
    amounts: dict[str, Amounts]
    tails: IndexArray
    heads: IndexArray
    inputs: tuple[str, ...]


@accounts_for_options("a closure")
def read_closure(
    values: FilePath, precedences: FilePath, options: ReadOptions = DEFAULTS
) -> ClosureProblem:
    pit = _read_pit(values, precedences, _value_table, options)
    return ClosureProblem(pit.labels, pit.amounts["value"], pit.tails, pit.heads, pit.inputs)


@accounts_for_options("nested closures")
def read_nested(
    values: FilePath, precedences: FilePath, options: ReadOptions = DEFAULTS
) -> NestedProblem:
    """Of a single value, the positive part is the revenue and the negative part the cost."""
    pit = _read_pit(values, precedences, _revenue_table, options)
    if (net := pit.amounts.get("value")) is None:
        revenues, costs = pit.amounts["revenue"], pit.amounts["cost"]
    else:
        revenues, costs = (
            replace(net, scaled=exact_array(np.where(part > 0, part, 0)))
            for part in (net.scaled, -net.scaled)
        )
    return NestedProblem(pit.labels, revenues, costs, pit.tails, pit.heads, pit.inputs)


def _value_table(text: Text, options: ReadOptions) -> dict[str, Column]:
    value = VALUE.named(options.value_column, "--value-column")
    return read_table(text, [node_field(options), value], options)


def _revenue_table(text: Text, options: ReadOptions) -> dict[str, Column]:
    if options.value_column is not None:
        return _value_table(text, options)
    revenue = REVENUE.named(options.revenue_column, "--revenue-column")
    cost = COST.named(options.cost_column, "--cost-column")
    try:
        return read_table(text, [node_field(options), revenue, cost], options)
    except MissingColumnError as error:
        if revenue.chosen is not None or cost.chosen is not None:
            raise
        try:
            return _value_table(text, options)
        except MissingColumnError:
            raise error from None


def _read_pit(
    values: FilePath,
    precedences: FilePath,
    value_table: Callable[[Text, ReadOptions], dict[str, Column]],
    options: ReadOptions,
) -> _Pit:
    amount = replace(VALUE, vague_names=f"{VALUE.vague_names} {REVENUE.names}")
    first = open_input(values, options, [NODE, amount])
    second = open_input(precedences, options, [DEPENDENT, REQUIRED])
    inputs = first.sha256, second.sha256
    if options.format not in (None, "minelib", "table"):
        raise InputError(f"a closure is read from tables or MineLib files, not {options.format}")
    if options.format is None and is_upit(second) and not is_upit(first):
        raise second.error("this file holds the values, which come before the precedences")
    if options.format == "minelib" or (options.format is None and is_upit(first)):
        blocks, amounts = read_upit(first, options)
        ids = blocks.tolist()
        if options.format is None and has_header(second, _precedence_fields(options)):
            return _Pit(ids, {"value": amounts}, *_read_precedences(second, ids, options), inputs)
        return _Pit(ids, {"value": amounts}, *read_prec(second, blocks, options), inputs)
    table = value_table(first, options)
    names = table.pop("node")
    labels, (nodes,) = number_labels(names, declared=True)
    names.refuse_repeats(nodes)
    numbers = {meaning: read_finite(column, options) for meaning, column in table.items()}
    if "revenue" in numbers and (negative := numbers["revenue"].scaled < 0).any():
        cell = table["revenue"].cells[int(negative.argmax())]
        raise table["revenue"].error(f"the revenue {quoted(cell)} is negative", cell)
    tails, heads = _read_precedences(second, labels, options)
    lone = np.bincount(np.append(tails, heads), minlength=len(labels)) == 0
    check_totals(names, [(table[meaning], numbers[meaning]) for meaning in table], lone, options)
    return _Pit(labels, numbers, tails, heads, inputs)


def _precedence_fields(options: ReadOptions) -> list[Field]:
    own_name = header_key(options.node_column or "")
    dependent = replace(DEPENDENT, vague_names=f"{DEPENDENT.vague_names} {own_name}")
    return [tail_field(options, dependent), head_field(options, REQUIRED)]


def _read_precedences(
    text: Text, labels: Sequence[int] | Sequence[str], options: ReadOptions
) -> tuple[IndexArray, IndexArray]:
    """In the order of the rows, and within a row from left to right."""
    table = read_table(text, _precedence_fields(options), options)
    known = Labels(labels)
    nodes = known.find_all(table.pop("node"))
    # An empty cell says that nothing is required, unless a node has that name.
    nothing = {cell for cell in MISSING if known.get(cell) is None}
    rows: list[int] = []
    heads = []
    for column in table.values():
        filled = [row for row, cell in enumerate(column.cells) if cell not in nothing]
        rows += filled
        heads.append(known.find_all(replace(column.take(filled), meaning="required node")))
    order = np.argsort(rows, kind="stable")
    return nodes[rows][order], np.concatenate(heads)[order]
