"""The records that state a problem as its user gave it."""

from __future__ import annotations

from exactflow.certificate.records import Labels, Record, record
from exactflow.model.problems import Problem
from exactflow.reductions.reduction import reduce


def statement_records(problem: Problem) -> list[Record]:
    kind, fields, nodes, arcs, changes, _ = reduce(problem).statement()
    records = [
        record("problem", kind=kind, **fields),
        record("nodes", label=Labels(problem.labels, fields.get("left", 0)), **nodes),
        record("arcs", tail=problem.tails, head=problem.heads, **arcs),
    ]
    return [*records, record("changes", **changes)] if changes else records
