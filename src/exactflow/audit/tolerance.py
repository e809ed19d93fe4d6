"""Which errors count as rounding."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from exactflow.model.arrays import ExactArray, Mask
from exactflow.model.errors import InputError
from exactflow.model.numbers import Exact, to_exact

DEFAULT = Fraction(1, 10**9)
DOUBLE_NOISE = Fraction(1, 10**13)
"""What a few hundred operations on doubles can lose."""


def read_tolerance(given: object) -> Exact | None:
    """A user's relative tolerance, as it prints: `1e-9` is one billionth. `None` is the default."""
    if given is None:
        return None
    try:
        tolerance = to_exact(given, "decimal")
    except InputError as error:
        raise InputError(f"the tolerance is unreadable: {error}") from None
    if tolerance is None or not 0 <= tolerance < 1:
        raise InputError("the tolerance is relative: it must be at least 0 and less than 1")
    return tolerance


@dataclass(frozen=True)
class Tolerance:
    relative: Exact
    smallest_capacity: Exact | None = None
    """If set, an error in which this arc could be lost must also be within `DOUBLE_NOISE`."""

    @classmethod
    def choose(cls, given: Exact | None, *, whole: bool, smallest: Exact) -> Tolerance:
        """The user's tolerance, or the default, which never excuses an error in whole numbers."""
        if given is not None:
            return cls(given)
        return cls(0) if whole else cls(DEFAULT, smallest)

    def exceeded(self, errors: ExactArray, scales: ExactArray) -> Mask:
        """Which `errors`, each in an amount of the size in `scales`, are more than rounding."""
        if not self.relative:
            return np.asarray(errors > 0, dtype=bool)
        errors, scales = errors.astype(object), scales.astype(object)
        beyond = _beyond(errors, scales, self.relative)
        if self.smallest_capacity is not None:
            large = np.flatnonzero(~beyond)
            large = large[2 * errors[large] >= self.smallest_capacity]
            beyond[large] = _beyond(errors[large], scales[large], DOUBLE_NOISE)
        return beyond

    def covers(self, error: Exact, scale: Exact) -> bool:
        return not self.exceeded(np.array([error], object), np.array([scale], object))[0]


def _beyond(errors: ExactArray, scales: ExactArray, limit: Exact) -> Mask:
    allowed = scales if limit.numerator == 1 else scales * limit.numerator
    return np.asarray(errors * limit.denominator > allowed, dtype=bool)
