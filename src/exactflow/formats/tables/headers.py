"""The usual columns, each with the option that chooses another."""

from __future__ import annotations

from exactflow.formats.options import ReadOptions
from exactflow.model.columns import CAPACITY, HEAD, NODE, TAIL, TRANSIT, Field, header_key

__all__ = [
    "Field",
    "capacity_field",
    "head_field",
    "header_key",
    "node_field",
    "tail_field",
    "transit_field",
]


def tail_field(options: ReadOptions, usual: Field = TAIL) -> Field:
    return usual.named(options.tail_column, "--tail-column")


def head_field(options: ReadOptions, usual: Field = HEAD) -> Field:
    return usual.named(options.head_column, "--head-column")


def capacity_field(options: ReadOptions) -> Field:
    return CAPACITY.named(options.capacity_column, "--capacity-column")


def transit_field(options: ReadOptions) -> Field:
    return TRANSIT.named(options.transit_column, "--transit-column")


def node_field(options: ReadOptions) -> Field:
    return NODE.named(options.node_column, "--node-column")
