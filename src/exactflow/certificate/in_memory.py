"""A plain network's answer goes to the checker's proved rules as lists, without any record."""

from __future__ import annotations

from collections.abc import Callable
from typing import ParamSpec

import numpy as np

from exactflow.approx.flows import flow_order
from exactflow.model.arrays import listed
from exactflow.model.errors import InternalError
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import simplest
from exactflow.model.solution import Optimum
from exactflow_check.answer.in_memory import RefutedError, confirm_answer
from exactflow_check.answer.network import Hints, Network

Arguments = ParamSpec("Arguments")


def insist(
    confirm: Callable[Arguments, None], /, *arguments: Arguments.args, **options: Arguments.kwargs
) -> None:
    """Put an answer of our own to the checker, whose refusal is then a fault of ours."""
    try:
        confirm(*arguments, **options)
    except RefutedError as error:
        raise refusal(error.rule, error.message) from None


def refusal(rule: str | None, message: str) -> InternalError:
    return InternalError(f"the checker refused the answer ({rule}): {message}")


def listed_network(problem: FlowProblem) -> Network:
    """In units of the capacities' denominator."""
    size = len(problem.labels)
    # With one object for each node, the lists are quicker to make and to read.
    nodes = np.arange(size).astype(object)
    tails, heads = nodes[problem.tails].tolist(), nodes[problem.heads].tolist()
    capacities = problem.capacities.numerators()
    return Network(size, problem.source, problem.sink, tails, heads, capacities, str)


def confirm_network(problem: FlowProblem, optimum: Optimum) -> None:
    """The flow and the capacities have one denominator."""
    flow, value = optimum.flow.scaled, simplest(optimum.value * optimum.flow.denominator)
    hints = None
    if optimum.search_tree is not None:
        size, order = len(problem.labels), optimum.node_order
        if order is None:
            order = flow_order(problem.instance, flow)
        rank = np.full(size, size)
        rank[order] = np.arange(len(order))
        hints = Hints(rank.tolist(), optimum.search_tree.tolist())
    insist(
        confirm_answer,
        listed_network(problem),
        listed(flow),
        np.flatnonzero(optimum.source_side).tolist(),
        value,
        largest=optimum.cut == "largest",
        hints=hints,
    )
