"""Each kind of problem, declared once, and the reading of a problem as its user stated it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..errors import RuleError
from ..syntax.lines import Record
from ..syntax.numbers import common_denominator
from ..syntax.records import (
    BOOLEAN,
    CAPACITY,
    COUNT,
    LABEL,
    NUMBER,
    TEXT,
    Form,
    Records,
    Table,
    choice,
    index,
)
from ..syntax.wording import show
from .kinds.closure import Closure, check_closure
from .kinds.lower_bounds import (
    BoundedFlow,
    check_bounded_flow,
    check_infeasible_flow,
    check_unbounded_bounded_flow,
)
from .kinds.matching import (
    LimitedMatching,
    Matching,
    check_limited_matching,
    check_matching,
    check_unbounded_limited_matching,
    check_unbounded_matching,
)
from .kinds.max_flow import MaxFlow, check_max_flow, check_unbounded_max_flow
from .kinds.nested import NestedClosure, check_nested_closure
from .kinds.over_time import OverTime, check_over_time, check_unbounded_over_time
from .kinds.transport import (
    GeneralFlow,
    SupplyFlow,
    check_general_flow,
    check_supply_flow,
    check_unbounded_general_flow,
    check_unbounded_supply_flow,
)

MAX_LABEL = 10**18 - 1


class Kind(NamedTuple):
    """`record` is what the proved code takes, and its fields say what the certificate has.

    A field `nodes_x`, `arcs_x` or `changes_x` is the column x of that table. Any other but `graph`
    is a count in the `problem` record. Each status has its proved function, if it can occur.
    """

    version: int
    record: Any
    optimal: Callable[..., Any]
    unbounded: Callable[..., Any] | None = None
    infeasible: Callable[..., Any] | None = None


KINDS = {
    "max-flow": Kind(1, MaxFlow, check_max_flow, check_unbounded_max_flow),
    "general-flow": Kind(1, GeneralFlow, check_general_flow, check_unbounded_general_flow),
    "closure": Kind(1, Closure, check_closure),
    "matching": Kind(1, Matching, check_matching, check_unbounded_matching),
    "over-time": Kind(1, OverTime, check_over_time, check_unbounded_over_time),
    "limited-matching": Kind(
        2, LimitedMatching, check_limited_matching, check_unbounded_limited_matching
    ),
    "supply-flow": Kind(2, SupplyFlow, check_supply_flow, check_unbounded_supply_flow),
    "bounded-flow": Kind(
        2, BoundedFlow, check_bounded_flow, check_unbounded_bounded_flow, check_infeasible_flow
    ),
    "nested-closure": Kind(2, NestedClosure, check_nested_closure),
}
AMOUNTS = dict.fromkeys(("capacity", "storage", "supply", "demand"), CAPACITY)
AMOUNTS |= dict.fromkeys(("value", "lower", "revenue", "cost"), NUMBER)
# Any other column holds counts.
FORMS = dict.fromkeys(AMOUNTS, TEXT) | dict.fromkeys(("undirected", "through"), BOOLEAN)
FORMS["role"] = choice("source", "sink", "inner")


@dataclass
class Problem:
    """The `problem` record's fields, and its three tables."""

    fields: Record
    nodes: Table
    arcs: Table
    changes: Table

    def tables(self) -> dict[str, Table]:
        return {"nodes": self.nodes, "arcs": self.arcs, "changes": self.changes}

    def amount_columns(self) -> Iterator[tuple[str, Table, str]]:
        for kind, table in self.tables().items():
            yield from ((kind, table, name) for name in table if name in AMOUNTS)


def read_problem(records: Records) -> Problem:
    """Its numbers stay text until `read_amounts_of`, because their denominators set the unit."""
    forms: dict[str, dict[str, Form]] = {"": {}, "nodes": {}, "arcs": {}, "changes": {}}
    for field in KINDS[records.variant("problem", "kind", choice(*KINDS))].record._fields[1:]:
        table, _, name = field.rpartition("_")
        forms[table][name] = FORMS.get(name, COUNT)
    fields = records.one("problem", kind=TEXT, **forms[""])
    nodes = records.table("nodes", label=LABEL, **forms["nodes"])
    node = index(len(nodes["label"]))
    arcs = records.table("arcs", tail=node, head=node, **forms["arcs"])
    changes: Table = {}
    if forms["changes"]:
        changes = records.table("changes", **forms["changes"] | {"arc": index(len(arcs["tail"]))})
    return Problem(fields, nodes, arcs, changes)


def read_amounts_of(text: Problem, records: Records) -> Problem:
    records.unit = common_denominator(table[name] for _, table, name in text.amount_columns())
    problem = Problem(text.fields, dict(text.nodes), dict(text.arcs), dict(text.changes))
    for kind, table, name in problem.amount_columns():
        table[name] = records.column(kind, name, table[name], AMOUNTS[name])
    return problem


def problem_labels(problem: Problem) -> None:
    """Format: labels are distinct, and an integer label has at most 18 digits."""
    seen: set[object] = set()
    for row, label in enumerate(problem.nodes["label"]):
        if row == problem.fields.get("left"):
            seen.clear()
        if label in seen or (isinstance(label, int) and abs(label) > MAX_LABEL):
            phrase = "is listed twice" if label in seen else "has too long a label"
            raise RuleError(("nodes", row), f"node {show(label)}", phrase)
        seen.add(label)
