"""The table of a solution, which each kind of problem declares once."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np

from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, Mask

Table: TypeAlias = dict[str, Sequence[Any] | Amounts]
"""Columns of equal length, by name and in the user's labels. Exact numbers are `Amounts`."""


def labelled(labels: Sequence[Hashable], nodes: IndexArray) -> list[Hashable]:
    return [labels[node] for node in nodes.tolist()]


def marked(labels: Sequence[Hashable], mask: Mask) -> list[Hashable]:
    """The mask may go on to nodes that a reduction added."""
    return labelled(labels, np.flatnonzero(mask[: len(labels)]))


def table_rows(table: Table) -> Iterator[tuple[Any, ...]]:
    """An infinite amount is None."""
    columns = (each.tolist() if isinstance(each, Amounts) else each for each in table.values())
    return zip(*columns, strict=True)
