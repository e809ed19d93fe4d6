"""The problem as its user stated it, and the rules that make it a problem at all."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from ..columns import rows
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

MAX_LABEL = 10**18 - 1

TERMINALS = {"source": COUNT, "sink": COUNT}
# For each kind: the further fields of `problem`, and the further columns of `nodes` and of `arcs`.
KINDS: dict[str, tuple[dict[str, Form], dict[str, Form], dict[str, Form]]] = {
    "max-flow": (TERMINALS, {}, {"capacity": TEXT}),
    "general-flow": (
        {},
        {"capacity": TEXT, "role": choice("source", "sink", "inner")},
        {"capacity": TEXT, "undirected": BOOLEAN},
    ),
    "closure": ({}, {"value": TEXT}, {}),
    "matching": ({"left": COUNT}, {"capacity": TEXT}, {}),
    "over-time": (
        {**TERMINALS, "horizon": COUNT},
        {"storage": TEXT, "through": BOOLEAN},
        {"capacity": TEXT, "transit": COUNT},
    ),
}
AMOUNTS = {"capacity": CAPACITY, "storage": CAPACITY, "value": NUMBER}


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

    def row_name(self, kind: str, row: int) -> str:
        labels = self.nodes["label"]
        if kind == "nodes":
            return f"node {show(labels[row])}"
        arc = row if kind == "arcs" else self.changes["arc"][row]
        tail, head = labels[self.arcs["tail"][arc]], labels[self.arcs["head"][arc]]
        name = f"the arc {show(tail)} -> {show(head)}"
        return f"a change to {name}" if kind == "changes" else name


def read_problem(records: Records) -> Problem:
    """Its numbers stay text until `read_amounts_of`, because their denominators set the unit."""
    kind = records.variant("problem", "kind", choice(*KINDS))
    field_forms, node_forms, arc_forms = KINDS[kind]
    fields = records.one("problem", kind=TEXT, **field_forms)
    nodes = records.table("nodes", label=LABEL, **node_forms)
    node = index(len(nodes["label"]))
    arcs = records.table("arcs", tail=node, head=node, **arc_forms)
    changes: Table = {}
    if kind == "over-time":
        arc = index(len(arcs["tail"]))
        changes = records.table("changes", arc=arc, period=COUNT, capacity=TEXT)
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
            raise RuleError(("nodes", row), problem.row_name("nodes", row), phrase)
        seen.add(label)


def problem_terminals(problem: Problem) -> None:
    """Section 2: there is a source and a sink, and they differ."""
    fields, size = problem.fields, len(problem.nodes["label"])
    for end in TERMINALS:
        if (end in fields and fields[end] >= size) or end not in problem.nodes.get("role", [end]):
            raise RuleError("problem", f"the {end}", "is not among the nodes")
    if "source" in fields and fields["source"] == fields["sink"]:
        subject = problem.row_name("nodes", fields["source"])
        raise RuleError("problem", subject, "is both source and sink")


def problem_capacities(problem: Problem) -> None:
    """Section 2: no capacity is negative."""
    for kind, table, name in problem.amount_columns():
        least = min(filter(None, table[name]), default=0)
        if least < 0 and AMOUNTS[name] == CAPACITY:
            row, phrase = table[name].index(least), "has capacity {}, which is below {}"
            raise RuleError((kind, row), problem.row_name(kind, row), phrase, least, 0)


def problem_sides(problem: Problem) -> None:
    """Corollary 1.2: each arc of a matching problem goes from the left side to the right."""
    left, size = problem.fields["left"], len(problem.nodes["label"])
    if left > size:
        phrase = "has {} of the {} nodes"
        raise RuleError("problem", "the left side", phrase, str(left), str(size))
    for row, (tail, head) in enumerate(rows(problem.arcs["tail"], problem.arcs["head"])):
        if not tail < left <= head:
            phrase = "does not go from left to right"
            raise RuleError(("arcs", row), problem.row_name("arcs", row), phrase)


def problem_changes(problem: Problem) -> None:
    """Format: the changes of capacity over time increase strictly by arc and period."""
    keys = rows(problem.changes["arc"], problem.changes["period"])
    for row, (earlier, later) in enumerate(pairwise(keys), 1):
        if earlier >= later:
            raise RuleError(("changes", row), problem.row_name("changes", row), "is out of order")


def same_problem(problems: tuple[Problem, Problem]) -> None:
    """Format: the certificate states the very problem that it is checked against."""
    # Both hold their numbers as text, and a number has only one form.
    stated, given = problems
    phrase = "is {} in the certificate, but {} in the input"
    if stated.fields["kind"] != given.fields["kind"]:
        kinds = stated.fields["kind"], given.fields["kind"]
        raise RuleError("problem", "the kind of problem", phrase, *kinds)
    for kind, table in stated.tables().items():
        for name, ours in table.items():
            theirs = given.tables()[kind][name]
            if len(ours) != len(theirs):
                sizes = str(len(ours)), str(len(theirs))
                raise RuleError(kind, f"the count of {kind}", phrase, *sizes)
            if ours != theirs:
                row = next(row for row, value in enumerate(ours) if value != theirs[row])
                subject = f"the {name} of {stated.row_name(kind, row)}"
                values = (shown(stated, name, column[row]) for column in (ours, theirs))
                raise RuleError((kind, row), subject, phrase, *values)
    for name, value in stated.fields.items():
        if value != given.fields[name]:
            values = (shown(stated, name, problem.fields[name]) for problem in problems)
            raise RuleError("problem", f"the {name}", phrase, *values)


def shown(problem: Problem, name: str, value: object) -> str:
    if isinstance(value, int) and name in ("tail", "head", *TERMINALS):
        labels = problem.nodes["label"]
        return show(labels[value]) if value < len(labels) else "no node"
    return str(value) if name in AMOUNTS else show(value)


PROBLEM_RULES = (problem_terminals, problem_capacities)
KIND_RULES = {"matching": (problem_sides,), "over-time": (problem_changes,)}
