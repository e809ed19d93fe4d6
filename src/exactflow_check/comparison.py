"""Compares the problem that a certificate states with the one that it is checked against."""

from .answer.problem import AMOUNTS, Problem
from .errors import RuleError
from .syntax.wording import show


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
                subject = f"the {name} of {row_name(stated, kind, row)}"
                values = (shown(stated, name, column[row]) for column in (ours, theirs))
                raise RuleError((kind, row), subject, phrase, *values)
    for name, value in stated.fields.items():
        if value != given.fields[name]:
            values = (shown(stated, name, problem.fields[name]) for problem in problems)
            raise RuleError("problem", f"the {name}", phrase, *values)


def shown(problem: Problem, name: str, value: object) -> str:
    if isinstance(value, int) and name in ("tail", "head", "source", "sink"):
        labels = problem.nodes["label"]
        return show(labels[value]) if value < len(labels) else "no node"
    return str(value) if name in AMOUNTS else show(value)


def row_name(problem: Problem, kind: str, row: int) -> str:
    labels = problem.nodes["label"]
    if kind == "nodes":
        return f"node {show(labels[row])}"
    arc = row if kind == "arcs" else problem.changes["arc"][row]
    tail, head = labels[problem.arcs["tail"][arc]], labels[problem.arcs["head"][arc]]
    name = f"the arc {show(tail)} -> {show(head)}"
    return f"a change to {name}" if kind == "changes" else name
