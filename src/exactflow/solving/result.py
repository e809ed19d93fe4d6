"""What the solutions of all problems have in common."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from exactflow.model.numbers import format_decimal
from exactflow.solving.display import Displayed


@dataclass(frozen=True, repr=False)
class Result(Displayed):
    value: Fraction | float
    """A `Fraction`, or `math.inf` if unbounded, or `-math.inf` if infeasible."""

    @property
    def status(self) -> Literal["optimal", "unbounded", "infeasible"]:
        if isinstance(self.value, Fraction):
            return "optimal"
        return "unbounded" if self.value > 0 else "infeasible"

    def __repr__(self) -> str:
        if self.status == "infeasible":
            return f"<{type(self).__name__}: infeasible>"
        value = self.value if isinstance(self.value, Fraction) else None
        return f"<{type(self).__name__}: {self.status}, value {format_decimal(value)}>"
