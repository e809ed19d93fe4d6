"""The records of an answer, and their passage through the checker's answer rules."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from exactflow.certificate.in_memory import confirm_network, refusal
from exactflow.certificate.records import Labels, Number, Record, record
from exactflow.certificate.statement import statement_records
from exactflow.model.amounts import Amounts
from exactflow.model.errors import InputError
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import simplest
from exactflow.model.solution import Answer, Optimum, Unbounded
from exactflow.reductions.base import Ratios
from exactflow.reductions.reduction import Reduction


def certificate_records(reduction: Reduction, answer: Answer) -> list[Record]:
    return statement_records(reduction.problem) + answer_records(reduction, answer)


def confirm(reduction: Reduction, answer: Answer) -> None:
    """Return only if the checker's answer rules accept the answer, for the problem as stated."""
    problem = reduction.problem
    if (
        isinstance(problem, FlowProblem)
        and isinstance(answer, Optimum)
        and problem.capacities.denominator == answer.flow.denominator
    ):
        confirm_network(problem, answer)
    else:
        _confirm_records(certificate_records(reduction, answer))


def _confirm_records(records: list[Record]) -> None:
    from exactflow_check import check_answer  # A plain network starts more quickly without it.

    fields = [field for entry in records for field in entry.fields.values()]
    scale = math.lcm(*(field.denominator for field in fields if isinstance(field, Amounts)))
    verdict = check_answer(
        [
            {"record": entry.kind} | {key: _plain(at, scale) for key, at in entry.fields.items()}
            for entry in records
            if entry.rows != 0
        ]
    )
    if verdict.verdict == "undecided":
        raise InputError(f"the answer cannot be checked, so it is withheld: {verdict.message}")
    if verdict.verdict != "valid":
        raise refusal(verdict.rule, verdict.message)


def answer_records(reduction: Reduction, answer: Answer) -> list[Record]:
    hints = [record(name, **columns) for name, columns in reduction.hints().items()]
    if isinstance(answer, Unbounded):
        return [record("answer", status="unbounded"), *hints, record("path", arc=answer.path)]
    value, chosen = reduction.claim(answer)
    return [
        record("answer", status=reduction.status(), value=Number(value), cut=answer.cut),
        *hints,
        record("flow", amount=answer.flow),
        record("cut", node=np.flatnonzero(answer.source_side)),
        record("chosen", node=chosen),
    ]


def _plain(field: Any, scale: int) -> Any:
    """The field in Python's own types, with every number multiplied by `scale`."""
    if isinstance(field, Number):
        return simplest(field.value * scale)
    if isinstance(field, Labels):
        return field.labels
    if isinstance(field, np.ndarray | Ratios):
        return field.tolist()
    if isinstance(field, Amounts):
        if field.denominator != scale:
            scaled = field.scaled.astype(object) * (scale // field.denominator)
            field = Amounts(scaled, field.infinite, scale)
        return field.numerators()
    return field
