"""A maximum-closure problem from its two files: MineLib's, or tables."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from exactflow.formats.options import DEFAULTS, ReadOptions
from exactflow.formats.problems.minelib import is_upit, read_prec, read_upit
from exactflow.formats.tables.headers import Field, head_field, header_key, node_field, tail_field
from exactflow.formats.tables.table import has_header, read_table
from exactflow.formats.text.decoding import FilePath, Text, read_text
from exactflow.formats.text.labels import Labels, number_labels
from exactflow.formats.text.numerals import read_finite
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, total
from exactflow.model.numbers import quoted
from exactflow.model.problems import ClosureProblem

_TOTALS = ("total", "totals", "grandtotal", "sum")


def read_closure(
    values: FilePath, precedences: FilePath, options: ReadOptions = DEFAULTS
) -> ClosureProblem:
    first, second = (read_text(path, encoding=options.encoding) for path in (values, precedences))
    labels: Sequence[int] | Sequence[str]
    if options.format is None and is_upit(second) and not is_upit(first):
        raise second.error("this file holds the values, which come before the precedences")
    if options.format == "minelib" or (options.format is None and is_upit(first)):
        blocks, amounts = read_upit(first, options)
        labels = blocks.tolist()
        if options.format is None and has_header(second, _precedence_fields(options)):
            tails, heads = _read_precedences(second, labels, options)
        else:
            tails, heads = read_prec(second, blocks, options)
    else:
        labels, amounts = _read_values(first, options)
        tails, heads = _read_precedences(second, labels, options)
    return ClosureProblem(labels, amounts, tails, heads, (first.sha256, second.sha256))


def _read_values(text: Text, options: ReadOptions) -> tuple[list[str], Amounts]:
    vague = "profit netvalue netprofit npv weight gain"
    value = Field("value", "value", vague, "--value-column", options.value_column, numeric=True)
    table = read_table(text, [node_field(options), value], options)
    labels, (nodes,) = number_labels(table["node"])
    table["node"].refuse_repeats(nodes)
    amounts = read_finite(table["value"], options)
    if len(labels) > 1 and header_key(labels[-1]) in _TOTALS:
        line, last = table["node"].lines[-1], quoted(labels[-1])
        if total(amounts.scaled[:-1]) == amounts.scaled.item(-1):
            raise text.error(
                f"the row {last} is the sum of the others, not a node; remove it", line
            )
        text.note(f"the row {last} is read as a node", line)
    return labels, amounts


def _precedence_fields(options: ReadOptions) -> list[Field]:
    node = node_field(options)
    tail = tail_field(options, "successor dependent", "node")
    required = "requires required requirement needs dependson predecessor prerequisite"
    own_name = header_key(node.chosen or "")
    return [
        replace(tail, vague_names=f"{tail.vague_names} {node.names} {node.vague_names} {own_name}"),
        head_field(options, required, "required node"),
    ]


def _read_precedences(
    text: Text, labels: Sequence[int] | Sequence[str], options: ReadOptions
) -> tuple[IndexArray, IndexArray]:
    table = read_table(text, _precedence_fields(options), options)
    known = Labels(labels)
    tails = known.find_all(table["node"])
    # A row whose second cell is empty says that its node requires nothing.
    rows = [row for row, cell in enumerate(table["required node"].cells) if cell]
    return tails[rows], known.find_all(table["required node"].take(rows))
