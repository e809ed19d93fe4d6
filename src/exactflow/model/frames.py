"""The columns of a pandas DataFrame, found as the table reader finds those of a file."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from exactflow.model.array_input import Column, column, labels_of
from exactflow.model.columns import Field, account, choose_columns, shown_name
from exactflow.model.errors import InputError
from exactflow.model.wording import printable


def is_frame(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "iloc")


def chosen(frame: Any, field: Field, label: Hashable | None, option: str) -> Field:
    """`field`, in the column that the caller named with `option`."""
    if label is not None and str(label) not in map(str, [*frame.columns, *frame.index.names]):
        # In a file a number counts from 1, which nobody would expect of a frame.
        raise InputError(field.named(str(label), option).missing(list(map(str, frame.columns))))
    return field.named(None if label is None else str(label), option)


def read_frame(frame: Any, fields: Sequence[Field]) -> dict[str, Any]:
    """The Series of each field that the frame has, by meaning. What else holds data is noted.

    A named index counts as columns. Columns that are only numbered are taken in order.
    """
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(level=named) if named else frame
    header = [str(label) for label in frame.columns]
    if list(frame.columns) == list(range(len(header))):
        fields = _in_order(fields, len(header))
    choice = choose_columns(header, fields)
    read = sorted(choice.places.values())
    unread = [at for at in range(len(header)) if at not in read and frame.iloc[:, at].notna().any()]
    if unread:
        names = ([shown_name(header[at]) for at in places] for places in (read, unread))
        choice.notes.append(account(*names))
    for text in choice.notes:
        note(text)
    return {meaning: frame.iloc[:, place] for meaning, place in choice.places.items()}


def note(text: str) -> None:
    import logging  # It is slow to load, and seldom needed.

    logging.getLogger("exactflow").warning("note: the DataFrame: %s", printable(text))


def _in_order(fields: Sequence[Field], width: int) -> list[Field]:
    needed = [field for field in fields if field.required]
    if len(needed) != width or any(field.chosen for field in needed):
        return list(fields)
    return [replace(field, chosen=str(place)) for place, field in enumerate(needed)]


def label_columns(read: dict[str, Any], *meanings: str) -> list[Column]:
    """Columns that name nodes. None may be empty, nor name one node as a number and as text."""
    for meaning in meanings:
        if (empty := read[meaning].isna()).any():
            raise InputError(f"row {read[meaning].index[empty.argmax()]} has no {meaning}")
    columns = [column(read[meaning], meaning) for meaning in meanings]
    if not all(isinstance(each, np.ndarray) and each.dtype.kind in "iuf" for each in columns):
        _refuse_two_spellings([label for each in columns for label in labels_of(each)])
    return columns


def _refuse_two_spellings(labels: list[Hashable]) -> None:
    """pandas makes text of a column with one word in it, and numbers of the next."""
    texts = {label for label in labels if isinstance(label, str)}
    for label in labels:
        if isinstance(label, int | float) and (text := str(label).removesuffix(".0")) in texts:
            raise InputError(
                f"the number {label!r} and the text {text!r} would be different nodes;"
                " give the columns one type, as with .astype(str)"
            )
