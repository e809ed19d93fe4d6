"""What an audit finds, and the measure that it holds each amount against."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias, get_args

import numpy as np

from exactflow.audit.tolerance import Tolerance
from exactflow.audit.wording import gap
from exactflow.formats.solutions.stated import Claimed
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import ExactArray, Mask, is_integral
from exactflow.model.numbers import Exact, simplest
from exactflow.model.wording import number

Status: TypeAlias = Literal["infeasible", "short", "wrong value", "wrong cut", "rounding", "exact"]
"""The gravest first."""
Part: TypeAlias = Literal["value", "flow", "cut", "selection", "matching", "cover", "schedule"]

_HEADLINES: dict[Status, str] = {
    "exact": "the claim is exactly right",
    "rounding": "the claim is not exact, but every error is within the tolerance",
    "short": "the flow is not a maximum flow",
    "infeasible": "the claim is not a flow in this network",
    "wrong value": "the claimed value is not the optimum",
    "wrong cut": "the claimed cut is not a minimum cut",
}


class Finding(NamedTuple):
    part: Part
    status: Status
    message: str


class Judgement:
    """What every audit's result does with its status."""

    status: Status

    @property
    def ok(self) -> bool:
        """Whether the claim is exact, or off by rounding only."""
        return self.status in ("exact", "rounding")

    def __bool__(self) -> bool:
        # Otherwise `assert audit_claim(...)` could never fail.
        return self.ok

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.status}>"


def gravest(findings: Iterable[Finding]) -> Status:
    return min((finding.status for finding in findings), key=get_args(Status).index)


def judged_parts(findings: Iterable[Finding]) -> list[Part]:
    return list(dict.fromkeys(finding.part for finding in findings))


def report_lines(
    findings: Sequence[Finding],
    optimum: Exact | float,
    tolerance: Fraction,
    own_headlines: Mapping[Status, str] | None = None,
) -> list[str]:
    """How every audit's report opens."""
    status = gravest(findings)
    headline = {**_HEADLINES, **(own_headlines or {})}[status]
    lines = [f"{status}: {headline} (judged: {', '.join(judged_parts(findings))})"]
    lines += [f"  [{finding.status}] {finding.message}" for finding in findings]
    lines.append(f"certified optimum: {number(optimum)}")
    if status != "exact":
        lines.append(f"relative tolerance: {number(tolerance, digits=3)}")
    return lines


class Yardstick:
    """The optimum and the tolerance, in units of 1 / `denominator`. `None` is infinity."""

    def __init__(
        self,
        optimum: Exact | None,
        sizes: Amounts,
        denominator: int,
        tolerance: Exact | None,
        *,
        whole: bool,
    ) -> None:
        """`sizes` are the problem's own numbers, and `whole` says that the claim's are whole."""
        self.denominator = denominator
        self.optimum = None if optimum is None else self.units(optimum)
        used: ExactArray = abs(sizes.scaled[np.flatnonzero(sizes.scaled)])
        smallest = self.units(sizes.unscale(used.item(int(used.argmin())))) if len(used) else 0
        # No error is measured against more than this, so a huge arc or circulation hides nothing.
        self.reference = self.optimum or smallest
        whole = whole and is_integral(used)
        if whole and sizes.denominator != 1:
            whole = not (used.astype(object) % sizes.denominator).any()
        self.tolerance = Tolerance.choose(tolerance, whole=whole, smallest=smallest)

    def units(self, amount: Exact) -> Exact:
        return simplest(amount * self.denominator)

    def user_units(self, amount: Exact) -> Fraction:
        return Fraction(amount, self.denominator)

    def shown(self, amount: Exact | None) -> str:
        return number(None if amount is None else self.user_units(amount))

    def are_serious(self, errors: ExactArray, local: ExactArray, unlimited: Mask) -> Mask:
        """`local` is the capacity at the place of each error, unless it is `unlimited`."""
        if not self.tolerance.relative:
            return self.tolerance.exceeded(errors, local)
        scales = local.astype(object)
        scales[unlimited | (scales > self.reference)] = self.reference
        return self.tolerance.exceeded(errors, scales)

    def compare(self, amount: Exact | None, fault: Status) -> tuple[Status, str]:
        """The status of an amount that should equal the optimum, and the words for it."""
        if amount == self.optimum:
            return "exact", f"{self.shown(amount)}, exactly the optimum"
        if amount is None or self.optimum is None:
            return fault, f"{self.shown(amount)}, but the optimum is {self.shown(self.optimum)}"
        error = max(amount - self.optimum, self.optimum - amount)
        words = (
            f"{self.shown(amount)}, which is {gap(self.user_units(error))}"
            f" {'above' if amount > self.optimum else 'below'}"
            f" the optimum {self.shown(self.optimum)}"
        )
        if self.optimum and error * 1000 < self.optimum:
            relative = number(Fraction(error, self.optimum), digits=2).removeprefix("~")
            words += f" (relative error {relative})"
        return "rounding" if self.tolerance.covers(error, self.reference) else fault, words

    def judge_value(self, value: Claimed) -> Finding:
        status: Status
        if not isinstance(value, float):
            status, words = self.compare(self.units(value), "wrong value")
        elif value == math.inf:
            status, words = self.compare(None, "wrong value")
        else:
            status, words = "wrong value", f"{value}, but the optimum is {self.shown(self.optimum)}"
        return Finding("value", status, f"the value is {words}")
