"""The records of an answer, and their passage through the checker's answer rules."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from exactflow.certificate.records import Labels, Number, Record, record
from exactflow.certificate.statement import statement_records
from exactflow.model.amounts import Amounts
from exactflow.model.errors import InternalError
from exactflow.model.numbers import simplest
from exactflow.model.solution import Answer, Unbounded
from exactflow.reductions.base import Ratios
from exactflow.reductions.reduction import Reduction
from exactflow_check import check_answer


def checked_records(reduction: Reduction, answer: Answer) -> list[Record]:
    """The records of the problem and its answer, once the checker has accepted them."""
    records = statement_records(reduction.problem) + answer_records(reduction, answer)
    fields = [field for entry in records for field in entry.fields.values()]
    scale = math.lcm(*(field.denominator for field in fields if isinstance(field, Amounts)))
    verdict = check_answer(
        [
            {"record": entry.kind} | {key: _plain(at, scale) for key, at in entry.fields.items()}
            for entry in records
            if entry.rows != 0
        ]
    )
    if verdict.verdict != "valid":
        raise InternalError(f"the checker refused the answer ({verdict.rule}): {verdict.message}")
    return records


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
        if field.denominator == scale and not field.infinite.any():
            return field.scaled.tolist()
        amounts = field.scaled.astype(object)
        if field.denominator != scale:
            amounts *= scale // field.denominator
        amounts[field.infinite] = None
        return amounts.tolist()
    return field
