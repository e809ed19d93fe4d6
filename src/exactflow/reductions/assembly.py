"""Puts a network together from blocks of arcs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from exactflow.model.amounts import Amounts
from exactflow.model.arrays import ExactArray, IndexArray, indices
from exactflow.model.network import FlowProblem


class Arcs(NamedTuple):
    """A single node stands for the same end of every arc."""

    tails: IndexArray | int
    heads: IndexArray | int
    capacities: Amounts


def infinite(count: int) -> Amounts:
    return Amounts(np.zeros(count, dtype=np.int64), np.ones(count, dtype=bool))


def joined(parts: Sequence[Amounts]) -> Amounts:
    """One column after another, over a common denominator."""
    whole, start = infinite(sum(map(len, parts))), 0
    for part in parts:
        whole = whole.put(np.arange(start, start + len(part)), part)
        start += len(part)
    return whole


def aligned(*columns: Amounts) -> list[Amounts]:
    """The same columns over one denominator, and in one dtype in which they can be added."""
    whole = joined(columns)
    ends = np.cumsum([len(column) for column in columns[:-1]])
    pieces = zip(np.split(whole.scaled, ends), np.split(whole.infinite, ends), strict=True)
    return [Amounts(scaled, mask, whole.denominator) for scaled, mask in pieces]


def signed_arcs(scaled: ExactArray, denominator: int, source: int, sink: int) -> Arcs:
    """From the source to each node with a positive amount, and to the sink from each negative."""
    nodes = np.flatnonzero(scaled)
    positive = scaled[nodes] > 0
    capacities = Amounts.finite(np.abs(scaled[nodes]), denominator)
    return Arcs(np.where(positive, source, nodes), np.where(positive, nodes, sink), capacities)


def assemble(
    size: int, source: int, sink: int, blocks: Sequence[Arcs], inputs: tuple[str, ...]
) -> FlowProblem:
    """The network with these arcs, in order. Its labels are its node numbers."""
    tails = [np.broadcast_to(block.tails, len(block.capacities)) for block in blocks]
    heads = [np.broadcast_to(block.heads, len(block.capacities)) for block in blocks]
    return FlowProblem(
        range(size),
        source,
        sink,
        indices(np.concatenate(tails)),
        indices(np.concatenate(heads)),
        joined([block.capacities for block in blocks]),
        inputs,
    )
