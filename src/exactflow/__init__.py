"""Maximum flow in exact arithmetic, with a certificate that anyone can check.

The names here, and those that docs/python-api.md lists, are the public API. All else is private.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from exactflow.audit.auditing import Audit, audit_claim
    from exactflow.audit.problems.closure import ClosureAudit, audit_closure
    from exactflow.audit.problems.matching import audit_matching
    from exactflow.audit.problems.over_time import audit_over_time
    from exactflow.audit.problems.result import ProblemAudit
    from exactflow.formats.reading import read_network
    from exactflow.model.errors import ExactFlowError, InputError, InternalError
    from exactflow.model.network import Arc, Network
    from exactflow.peers.comparisons import Comparison, Crosscheck
    from exactflow.peers.crosscheck import crosscheck
    from exactflow.solving.bounded_flow import BoundedFlowSolution, solve_bounded_flow
    from exactflow.solving.closure import ClosureSolution, solve_closure
    from exactflow.solving.general_flow import GeneralFlowSolution, solve_general_flow
    from exactflow.solving.matching import MatchingSolution, solve_matching
    from exactflow.solving.max_flow import solve
    from exactflow.solving.nested import NestedSolution, Shell, solve_nested
    from exactflow.solving.over_time import Departure, OverTimeSolution, Wait, solve_over_time
    from exactflow.solving.solution import FlowPath, Solution
    from exactflow.solving.supplies import SupplySolution, solve_supplies
    from exactflow_check import Verdict, check

__version__ = "1.1.0"

__all__ = [
    "Arc",
    "Audit",
    "BoundedFlowSolution",
    "ClosureAudit",
    "ClosureSolution",
    "Comparison",
    "Crosscheck",
    "Departure",
    "ExactFlowError",
    "FlowPath",
    "GeneralFlowSolution",
    "InputError",
    "InternalError",
    "MatchingSolution",
    "NestedSolution",
    "Network",
    "OverTimeSolution",
    "ProblemAudit",
    "Shell",
    "Solution",
    "SupplySolution",
    "Verdict",
    "Wait",
    "audit_claim",
    "audit_closure",
    "audit_matching",
    "audit_over_time",
    "check",
    "crosscheck",
    "read_network",
    "solve",
    "solve_bounded_flow",
    "solve_closure",
    "solve_general_flow",
    "solve_matching",
    "solve_nested",
    "solve_over_time",
    "solve_supplies",
]

# Each name is loaded on first use, so that checking a certificate never loads NumPy.
_HOMES = {
    "exactflow.audit.auditing": ["Audit", "audit_claim"],
    "exactflow.audit.problems.closure": ["ClosureAudit", "audit_closure"],
    "exactflow.audit.problems.matching": ["audit_matching"],
    "exactflow.audit.problems.over_time": ["audit_over_time"],
    "exactflow.audit.problems.result": ["ProblemAudit"],
    "exactflow.peers.comparisons": ["Comparison", "Crosscheck"],
    "exactflow.peers.crosscheck": ["crosscheck"],
    "exactflow.formats.reading": ["read_network"],
    "exactflow.model.errors": ["ExactFlowError", "InputError", "InternalError"],
    "exactflow.model.network": ["Arc", "Network"],
    "exactflow.solving.solution": ["FlowPath", "Solution"],
    "exactflow.solving.bounded_flow": ["BoundedFlowSolution", "solve_bounded_flow"],
    "exactflow.solving.closure": ["ClosureSolution", "solve_closure"],
    "exactflow.solving.general_flow": ["GeneralFlowSolution", "solve_general_flow"],
    "exactflow.solving.matching": ["MatchingSolution", "solve_matching"],
    "exactflow.solving.max_flow": ["solve"],
    "exactflow.solving.nested": ["NestedSolution", "Shell", "solve_nested"],
    "exactflow.solving.over_time": ["Departure", "OverTimeSolution", "Wait", "solve_over_time"],
    "exactflow.solving.supplies": ["SupplySolution", "solve_supplies"],
    "exactflow_check": ["Verdict", "check"],
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(_import_module(module), name)
        raise AttributeError(f"module 'exactflow' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
