"""Checks exactflow's certificates, with the standard library alone and no code of the solver."""

from .certificate import check_answer as check_answer
from .checking import check
from .verdict import Verdict

__all__ = ["Verdict", "check"]
