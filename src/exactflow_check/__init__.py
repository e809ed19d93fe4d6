"""Checks exactflow's certificates, with the standard library alone and no code of the solver."""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["Verdict", "check"]

# Each name is loaded on first use, because the solver often needs only the answer's rules.
HOMES = {"Verdict": ".verdict", "check": ".checking", "check_answer": ".certificate"}

if TYPE_CHECKING:
    from .certificate import check_answer as check_answer
    from .checking import check
    from .verdict import Verdict
else:

    def __getattr__(name: str) -> object:
        if name not in HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(HOMES[name], __name__), name)

    def __dir__() -> list[str]:
        return sorted(HOMES)
