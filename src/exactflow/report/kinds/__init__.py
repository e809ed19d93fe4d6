"""How the page explains each kind of problem, by the name that certificates give it."""

from exactflow.report.kinds.bounded_flow import BoundedFlow
from exactflow.report.kinds.closure import Closure
from exactflow.report.kinds.flow import GeneralFlow, MaxFlow
from exactflow.report.kinds.matching import Matching
from exactflow.report.kinds.nested import Nested
from exactflow.report.kinds.over_time import OverTime
from exactflow.report.kinds.supplies import Supplies
from exactflow.report.proved import Proved

KINDS: dict[str, type[Proved]] = {
    "max-flow": MaxFlow,
    "general-flow": GeneralFlow,
    "supply-flow": Supplies,
    "bounded-flow": BoundedFlow,
    "closure": Closure,
    "nested-closure": Nested,
    "matching": Matching,
    "limited-matching": Matching,
    "over-time": OverTime,
}
