"""Reads the Python data that the public problem functions take: rows, mappings, arrays, frames."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from exactflow.model.amounts import Amounts
from exactflow.model.array_input import (
    Column,
    column,
    exact_amounts,
    is_unhashable,
    labels_of,
    numbering,
)
from exactflow.model.arrays import IndexArray
from exactflow.model.columns import CAPACITY, NODE, Field
from exactflow.model.errors import InputError
from exactflow.model.frames import is_frame, label_columns, read_frame
from exactflow.model.numbers import FloatReading
from exactflow.model.problems import MAX_PERIOD
from exactflow.model.rows import columns


class Numbering:
    """Numbers labels from 0, in the order in which they first appear."""

    def __init__(self, labels: Iterable[Hashable]) -> None:
        self._numbers = numbering(labels)

    @property
    def labels(self) -> list[Hashable]:
        return list(self._numbers)

    def find(self, labels: Column, complaint: str) -> IndexArray:
        """The numbers of known labels. `complaint` has a `{}` where an unknown one goes."""
        listed = labels_of(labels)
        try:
            return np.fromiter(map(self._numbers.__getitem__, listed), np.int64, len(listed))
        except (KeyError, TypeError):
            unknown = next(
                label for label in listed if is_unhashable(label) or label not in self._numbers
            )
            raise InputError(complaint.format(repr(unknown))) from None

    def spread(self, given: ByLabel, complaint: str, default: int | None) -> Amounts:
        """An amount for each label: the given one, or else `default`. None is infinite."""
        usual = Amounts.of([default]).take(np.zeros(len(self._numbers), dtype=np.int64))
        return usual.put(self.find(given.labels, complaint), given.amounts)

    def limits(
        self,
        given: Mapping[Any, Any] | None,
        name: str,
        floats: FloatReading,
        default: int | None = None,
        field: Field = CAPACITY,
    ) -> Amounts:
        listed = by_label({} if given is None else given, name, floats, field)
        return self.spread(listed, f"{name} names {{}}, which is on no arc", default)


class ByLabel(NamedTuple):
    labels: list[Hashable]
    amounts: Amounts


def by_label(
    numbers: Any, name: str, floats: FloatReading, field: Field, *, signed: bool = False
) -> ByLabel:
    """A mapping or Series from labels to numbers, or a frame with a column for `field`.

    Signed numbers must be finite.
    """
    if is_frame(numbers):
        labels, values = _labelled_column(numbers, field)
    elif hasattr(numbers, "iloc"):
        labels, values = numbers.index.tolist(), column(numbers, name)
    elif hasattr(numbers, "items"):
        labels, values = columns(numbers.items(), "item", "label", "number")
    else:
        kind = type(numbers).__name__
        raise InputError(f"{name} must map labels to numbers; it is of type {kind}")
    if len(numbering(labels)) < len(labels):
        raise InputError(f"{name} names {Counter(labels).most_common(1)[0][0]!r} twice")

    def place(row: int) -> str:
        return f"{name}[{labels[row]!r}]"

    amounts = exact_amounts(values, floats, place, signed=signed)
    if signed and amounts.infinite.any():
        raise InputError(f"{place(int(amounts.infinite.argmax()))}: a value must be finite")
    return ByLabel(labels, amounts)


def _labelled_column(frame: Any, field: Field) -> tuple[list[Hashable], Column]:
    """An index that is named, or is no mere count of the rows, holds the labels."""
    index = frame.index
    indexed = any(index.names) or index.dtype.kind not in "iu"
    if indexed and not NODE.locate([str(label) for label in frame.columns]):
        series = read_frame(frame.reset_index(drop=True), [replace(field, required=True)])
        return index.tolist(), column(series[field.meaning], field.meaning)
    read = read_frame(frame, [NODE, replace(field, required=True)])
    (labels,) = label_columns(read, NODE.meaning)
    return list(labels_of(labels)), column(read[field.meaning], field.meaning)


def pairs(items: Any, what: str, *ends: str) -> Sequence[Column]:
    """The two columns of rows of two labels."""
    if type(items) is np.ndarray and items.ndim == 2 and items.shape[1] == 2:
        return list(items.T)
    return columns(items, what, *ends)


def whole_number(value: Any, name: str, largest: int = MAX_PERIOD) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"{name} must be an integer, not {type(value).__name__}")
    number = operator.index(value)
    if not 0 <= number <= largest:
        raise InputError(f"{name} must be between 0 and {largest:,}")
    return number
