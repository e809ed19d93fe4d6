"""What the file of a network says, whatever its format."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import Text
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask


@dataclass(frozen=True, eq=False)
class Graph:
    """Nodes are indices into `labels`. What a format cannot say is None or empty."""

    text: Text
    labels: Sequence[int] | Sequence[str]
    tails: IndexArray
    heads: IndexArray
    capacities: Amounts
    sources: tuple[int, ...] = ()
    sinks: tuple[int, ...] = ()
    undirected: Mask | None = None
    zones: Mask | None = None
    """The nodes that carry no through traffic."""
    transits: Column | None = None
    """Read only for a flow over time."""
    lowers: Column | None = None
    """Read only with `--lower-column`."""


def number_ids(*columns: IndexArray) -> tuple[list[int], list[IndexArray]]:
    """The ids that the columns name, in increasing order, and each column as places among them."""
    highest = max(int(column.max(initial=0)) for column in columns)
    if highest > 4 * sum(map(len, columns)):
        ids = np.unique(np.concatenate(columns))
        return ids.tolist(), [np.searchsorted(ids, column) for column in columns]
    named = np.zeros(highest + 1, dtype=bool)
    for column in columns:
        named[column] = True
    place = np.cumsum(named) - 1
    return np.flatnonzero(named).tolist(), [place[column] for column in columns]
