"""A certified oracle for other people's test suites."""

from __future__ import annotations

from typing import Any

from exactflow.audit.auditing import Audit, audit_claim
from exactflow.model.network import Network
from exactflow.model.numbers import FloatReading

__all__ = ["assert_maximum_flow"]


def assert_maximum_flow(
    network: Network,
    result: Any = None,
    *,
    value: Any = None,
    flow: Any = None,
    cut: Any = None,
    tolerance: Any = None,
    floats: FloatReading = "binary",
    zero_based: bool = False,
) -> Audit:
    """Raise `AssertionError`, with the audit in words, unless the claim is right up to rounding.

    The arguments are those of `audit_claim`. With `tolerance=0` only an exact claim passes. Returns
    the `Audit`, and raises `InputError` for a claim that cannot be read.

    >>> assert_maximum_flow(Network([("s", "t", 3)], "s", "t"), flow=[3], cut={"s"}).status
    'exact'
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    audit = audit_claim(
        network,
        result,
        value=value,
        flow=flow,
        cut=cut,
        tolerance=tolerance,
        floats=floats,
        zero_based=zero_based,
    )
    if not audit.ok:
        raise AssertionError(f"{audit}\nin {network!r}")
    return audit
