"""A column of exact amounts, such as capacities or flows, over one common denominator."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from exactflow.model.arrays import ExactArray, IndexArray, Mask, exact_array, listed
from exactflow.model.numbers import Exact, simplest

MAX_DENOMINATOR_BITS = 4_096
"""Past this size a common denominator costs more than fractions do."""
MAX_SCALING_BITS = 2**31
"""The most that a common denominator may add to the size of a whole column."""


def explodes(denominator: int, count: int) -> bool:
    bits = denominator.bit_length()
    return bits > MAX_DENOMINATOR_BITS or bits * count > MAX_SCALING_BITS


@dataclass(frozen=True, eq=False)
class Amounts:
    """Amount i is infinite, or `scaled[i] / denominator`.

    `scaled` is 0 where `infinite` is set. It holds integers, unless the common denominator would
    explode: it then holds fractions, and `denominator` is 1.
    """

    scaled: ExactArray
    infinite: Mask
    denominator: int = 1

    @classmethod
    def of(cls, values: Sequence[Exact | None]) -> Amounts:
        infinite = np.array([value is None for value in values], dtype=bool)
        finite = [value or 0 for value in values]
        if set(map(type, finite)) <= {int}:
            return cls(exact_array(finite), infinite)
        numerators = [value.numerator for value in finite]
        amounts = cls.of_ratios(numerators, [value.denominator for value in finite])
        return cls(amounts.scaled, infinite, amounts.denominator)

    @classmethod
    def of_ratios(cls, numerators: Sequence[int], denominators: Sequence[int]) -> Amounts:
        """Finite amounts from ratios that need not be in lowest terms."""
        pairs = zip(numerators, denominators, strict=True)
        distinct = set(denominators)
        common = 1
        for denominator in distinct:
            common = math.lcm(common, denominator)
            if explodes(common, len(numerators)):
                return cls.finite(exact_array([simplest(Fraction(*pair)) for pair in pairs]))
        factors = {denominator: common // denominator for denominator in distinct}
        scaled = [numerator * factors[denominator] for numerator, denominator in pairs]
        if (shared := math.gcd(common, *scaled)) > 1:
            scaled = [value // shared for value in scaled]
        return cls.finite(exact_array(scaled), common // shared)

    @classmethod
    def finite(cls, scaled: ExactArray, denominator: int = 1) -> Amounts:
        return cls(scaled, np.zeros(len(scaled), dtype=bool), denominator)

    def __len__(self) -> int:
        return len(self.scaled)

    def __getitem__(self, index: int) -> Exact | None:
        return None if self.infinite[index] else self.unscale(self.scaled.item(index))

    def unscale(self, scaled: Exact) -> Exact:
        """Turn a number in the units of `scaled` into the user's units."""
        return simplest(scaled if self.denominator == 1 else Fraction(scaled, self.denominator))

    def take(self, rows: IndexArray) -> Amounts:
        """The given rows, which may repeat."""
        return Amounts(exact_array(self.scaled[rows]), self.infinite[rows], self.denominator)

    def put(self, rows: IndexArray, others: Amounts) -> Amounts:
        """A copy in which `others` take the place of the given distinct rows."""
        infinite = self.infinite.copy()
        infinite[rows] = others.infinite
        common = math.lcm(self.denominator, others.denominator)
        if explodes(common, len(self)):
            values = np.array(self.tolist(), dtype=object)
            values[rows] = others.tolist()
            return Amounts.of(values.tolist())
        kept, placed = self._over(common), others._over(common)
        scaled = kept.astype(np.result_type(kept, placed))
        scaled[rows] = placed
        return Amounts(exact_array(scaled), infinite, common)

    def _over(self, denominator: int) -> ExactArray:
        """The numerators for a multiple of the present denominator."""
        factor = denominator // self.denominator
        if factor == 1:
            return self.scaled
        fits = self.scaled.dtype != object and int(abs(self.scaled).max(initial=1)) * factor < 2**63
        return (self.scaled if fits else self.scaled.astype(object)) * factor

    def numerators(self) -> list[Any]:
        """`scaled` as a list, with `None` for infinity."""
        if not self.infinite.any():
            return listed(self.scaled)
        bounds = self.scaled.astype(object)
        bounds[self.infinite] = None
        return bounds.tolist()  # type: ignore[no-any-return]

    def tolist(self) -> list[Exact | None]:
        if self.denominator == 1 and self.scaled.dtype != object:
            return self.numerators()
        pairs = zip(self.scaled.tolist(), self.infinite.tolist(), strict=True)
        return [None if infinite else self.unscale(scaled) for scaled, infinite in pairs]
