"""The arcs of a DataFrame, with the opposite arcs that its further columns ask for."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from exactflow.model.array_input import Column, column, exact_amounts, labels_of
from exactflow.model.arrays import Mask
from exactflow.model.columns import (
    CAPACITY,
    DIRECTIONS,
    GEPHI_TYPES,
    HEAD,
    REVERSE_CAPACITY,
    TAIL,
    TRUTH,
    Field,
)
from exactflow.model.errors import InputError
from exactflow.model.frames import chosen, label_columns, note, read_frame
from exactflow.model.numbers import quoted


def frame_arcs(
    frame: Any,
    *,
    tail_column: Hashable | None = None,
    head_column: Hashable | None = None,
    capacity_column: Hashable | None = None,
    default_capacity: Any = None,
    undirected: bool = False,
    further: Sequence[Field] = (),
) -> list[Column]:
    """Tails, heads, capacities and each further field. Opposite arcs follow the frame's rows."""
    capacity = chosen(frame, CAPACITY, capacity_column, "capacity_column=")
    fields = [
        chosen(frame, TAIL, tail_column, "tail_column="),
        chosen(frame, HEAD, head_column, "head_column="),
        replace(capacity, required=default_capacity is None),
        *further,
        REVERSE_CAPACITY,
        *(() if undirected else DIRECTIONS),
    ]
    read = read_frame(frame, fields)
    tails, heads = label_columns(read, "tail", "head")
    capacities = _capacities(read.get("capacity"), default_capacity, len(frame))
    others = [column(read[field.meaning], field.meaning) for field in further]
    two_way = np.ones(len(frame), dtype=bool) if undirected else _two_way(read)
    backwards = capacities
    if REVERSE_CAPACITY.meaning in read:
        if two_way.any():
            raise InputError("an undirected edge cannot have a reverse capacity too")
        reverse = read[REVERSE_CAPACITY.meaning]
        backwards = column(reverse.astype(object).where(reverse.notna(), -1), "reverse capacity")
        two_way = ~_is_negative(backwards, REVERSE_CAPACITY.meaning)
        absent = _is_negative(capacities, "capacity")
        capacities = [
            0 if no_arc else each for each, no_arc in zip(capacities, absent, strict=True)
        ]
    if not two_way.any():
        return [tails, heads, capacities, *others]
    rows = np.flatnonzero(two_way).tolist()
    tails, heads = labels_of(tails), labels_of(heads)
    pairs = (
        (tails, heads),
        (heads, tails),
        (capacities, backwards),
        *zip(others, others, strict=True),
    )
    return [[*along, *(against[row] for row in rows)] for along, against in pairs]


def _capacities(series: Any, default: Any, count: int) -> Column:
    if series is None:
        return [default] * count
    given = column(series, "capacity")
    if default is None:
        return given
    if not (empty := series.isna()).any():
        note("every row has a capacity, so default_capacity is not used")
    return [default if missing else each for each, missing in zip(given, empty, strict=True)]


def _is_negative(values: Column, meaning: str) -> Mask:
    amounts = exact_amounts(
        values, "binary", lambda row: f"the {meaning} of row {row}", signed=True
    )
    return amounts.scaled < 0


def _two_way(read: dict[str, Any]) -> Mask:
    """From the first column that gives directions."""
    words = {
        meaning: [str(cell).lower() for cell in read[meaning]]
        for meaning in ("undirected", "directed", "type")
        if meaning in read
    }
    two_way = np.zeros(len(read["tail"]), dtype=bool)
    for meaning, cells in words.items():
        choices = GEPHI_TYPES if meaning == "type" else TRUTH
        if meaning != next(iter(words)) or (meaning == "type" and choices.keys().isdisjoint(cells)):
            note(f"not read: {read[meaning].name}")
        elif unknown := [cell for cell in cells if cell not in choices]:
            raise InputError(
                f"the column {meaning!r} holds {quoted(unknown[0])}; expected {', '.join(choices)}"
            )
        else:
            two_way = np.array([choices[cell] for cell in cells], dtype=bool) ^ (
                meaning == "directed"
            )
    return two_way
