"""The two types through which the proved code meets the rest of the checker.

A module that says "In the proved subset" is translated to Coq as it stands, and the theorems are
about that translation. `proofs/translator` says what such a module may contain.
"""

from collections.abc import Callable
from typing import Protocol, TypeVar

Subject = TypeVar("Subject")

# Words for a node. It is called only to word a rejection, so no verdict depends on it.
Naming = Callable[[int], str]


class Apply(Protocol):
    """Calls each rule on the subject, and lets whatever a rule raises pass."""

    def __call__(self, subject: Subject, /, *rules: Callable[[Subject], None]) -> None: ...
