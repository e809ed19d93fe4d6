"""Reads the plain Python data that the public problem functions take."""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

from exactflow.model.amounts import Amounts
from exactflow.model.errors import InputError
from exactflow.model.numbers import Exact, FloatReading, to_capacity
from exactflow.model.problems import MAX_PERIOD


class Numbering:
    """Numbers labels from 0, in the order in which they first appear."""

    def __init__(self, labels: Iterable[Hashable]) -> None:
        self._numbers: dict[Hashable, int] = {}
        for label in labels:
            try:
                self._numbers.setdefault(label, len(self._numbers))
            except TypeError:
                raise InputError(f"the label {label!r} is not hashable") from None

    @property
    def labels(self) -> list[Hashable]:
        return list(self._numbers)

    def find(self, label: Hashable, complaint: str) -> int:
        """The number of a known label. `complaint` has a `{}` where an unknown one goes."""
        try:
            return self._numbers[label]
        except (KeyError, TypeError):
            raise InputError(complaint.format(repr(label))) from None

    def limits(
        self,
        given: Mapping[Any, Any] | None,
        name: str,
        floats: FloatReading,
        default: int | None = None,
    ) -> Amounts:
        """A capacity for each label: the given one, or else `default`. None is infinite."""
        limits: list[Exact | None] = [default] * len(self._numbers)
        if given is not None:
            for label, limit in capacities_by_label(given, name, floats).items():
                limits[self.find(label, f"{name} names {{}}, which is on no arc")] = limit
        return Amounts.of(limits)


def by_label(
    numbers: Mapping[Any, Any], name: str, convert: Callable[[Any], Exact | None]
) -> dict[Hashable, Exact | None]:
    """Convert the numbers in a mapping from labels."""
    if not hasattr(numbers, "items"):
        raise InputError(
            f"{name} must map labels to numbers; it is of type {type(numbers).__name__}"
        )
    converted: dict[Hashable, Exact | None] = {}
    for label, number in numbers.items():
        if label in converted:  # a pandas Series can repeat a label
            raise InputError(f"{name} names {label!r} twice")
        try:
            converted[label] = convert(number)
        except InputError as error:
            raise InputError(f"{name}[{label!r}]: {error}") from None
    return converted


def capacities_by_label(
    capacities: Mapping[Any, Any], name: str, floats: FloatReading
) -> dict[Hashable, Exact | None]:
    return by_label(capacities, name, lambda number: to_capacity(number, floats))


def whole_number(value: Any, name: str, largest: int = MAX_PERIOD) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"{name} must be an integer, not {type(value).__name__}")
    number = operator.index(value)
    if not 0 <= number <= largest:
        raise InputError(f"{name} must be between 0 and {largest:,}")
    return number
