"""Audit a bipartite b-matching, as a flow in the network that the problem reduces to."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from exactflow.audit import shapes
from exactflow.audit.claims import Claim, members, pair_describer, pair_keys
from exactflow.audit.nodes import UNKNOWN, Nodes
from exactflow.audit.placing import Arcs, Entries, place
from exactflow.audit.problems.result import ProblemAudit, audit_as_flow
from exactflow.audit.reference import certified_answer
from exactflow.audit.tolerance import read_tolerance
from exactflow.audit.verdicts import Step, Terms
from exactflow.audit.wording import node_name
from exactflow.formats.options import DEFAULTS
from exactflow.formats.solutions.matchings import AMOUNT, StatedMatching, read_stated_matching
from exactflow.formats.solutions.stated import StatedAmounts, StatedFlow, added_value, stated_value
from exactflow.formats.text.decoding import FilePath
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import exact_array, sum_by
from exactflow.model.columns import LEFT, RIGHT
from exactflow.model.errors import InputError
from exactflow.model.numbers import Exact, FloatReading
from exactflow.model.problems import MatchingProblem
from exactflow.model.solution import Answer
from exactflow.reductions.matching import edge_limits, network
from exactflow.reductions.reduction import reduce
from exactflow.solving.matching import (
    MatchingSolution,
    matching_problem,
    matching_solution,
    matching_table,
)


def audit_matching(
    edges: Iterable[tuple[Hashable, Hashable]],
    matching: Any,
    *,
    left: Mapping[Any, Any] | None = None,
    right: Mapping[Any, Any] | None = None,
    edge_capacities: Any = None,
    value: Any = None,
    tolerance: Any = None,
    floats: FloatReading = "binary",
    certificate: FilePath | None = None,
) -> ProblemAudit[MatchingSolution]:
    """Judge a matching: does it keep to every limit, and is it as large as any?

    Parameters
    ----------
    edges, left, right, edge_capacities : the problem, as for `solve_matching`.
    matching : (left, right) pairs, which have 1 each; an amount for each edge; amounts by pair in a
        mapping, a Series or a table; a `MatchingSolution`; or the path of a table.
    value : the optimum that the other solver claims, if it is to be judged too.
    tolerance, floats, certificate : as for `audit_claim`.

    Raises `InputError` for a problem or a claim that cannot be read.

    >>> edges = [("Ada", "P1"), ("Ada", "P2"), ("Bo", "P1")]
    >>> audit_matching(edges, [("Ada", "P2"), ("Bo", "P1")]).status
    'exact'
    >>> audit_matching(edges, [("Ada", "P1")]).shortfall
    Fraction(1, 1)
    """
    problem = matching_problem(edges, left, right, floats, edge_capacities)
    limit = read_tolerance(tolerance)
    stated = _state(matching, len(problem.tails), floats)
    stated.value = added_value(stated.value, value, floats)
    return judge_matching(problem, stated, limit, certificate)[0]


def _state(matching: Any, edges: int, floats: FloatReading) -> StatedMatching:
    if isinstance(matching, str | os.PathLike):
        return read_stated_matching(matching, DEFAULTS)
    if isinstance(matching, MatchingSolution):
        stated = StatedMatching("label", None, stated_value(matching.value, floats))
        if matching.status == "optimal":
            stated.pairs = shapes.read_flow(matching.amounts, edges, floats)
            stated.cover = list(matching.left_cover), list(matching.right_cover)
        return stated
    if shapes.is_matrix(matching):
        raise InputError("a matching is given by its pairs' labels, not as a matrix")
    if shapes.is_frame(matching):
        if not AMOUNT.locate(list(map(str, matching.columns))):
            ends = shapes.frame_columns(matching, [LEFT, RIGHT], others=False).values()
            matching = zip(*ends, strict=True)
    elif isinstance(matching, Mapping) and not all(
        isinstance(key, tuple) or isinstance(inner, Mapping) for key, inner in matching.items()
    ):
        raise InputError("a mapping needs (left, right) pairs as keys; for pairs, pass .items()")
    is_labelled = shapes.is_frame(matching) or shapes.is_series(matching)
    if isinstance(matching, Iterable) and not is_labelled and not isinstance(matching, Mapping):
        matching = list(matching)
        if all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in matching):
            pairs = [pair[0] for pair in matching], [pair[1] for pair in matching]
            return StatedMatching("label", StatedFlow(StatedAmounts.ones(len(matching)), pairs))
    return StatedMatching("label", shapes.read_flow(matching, edges, floats, (LEFT, RIGHT, AMOUNT)))


class _MatchingTerms(Terms):
    flow, cut, cut_size = "matching", "cover", "weight"

    def __init__(self, problem: MatchingProblem) -> None:
        super().__init__(network(problem))
        self.problem = problem

    def node(self, node: int) -> str:
        return node_name(self.problem.labels, node)

    def arc(self, arc: int) -> str:
        """The edges come first, and then an arc for each node."""
        problem, node = self.problem, arc - len(self.problem.tails)
        if node < 0:
            return f"{self.node(problem.tails.item(arc))} - {self.node(problem.heads.item(arc))}"
        return f"the {'left' if node < problem.left else 'right'} node {self.node(node)}"

    def load(self, arc: int, amount: str) -> str:
        return f"{self.arc(arc)} has {amount}"

    def path(self, steps: Sequence[Step]) -> list[str]:
        """Without the source and the sink, which are not the user's."""
        return [self.node(self.network.heads.item(steps[0].arc)), *self.onwards(steps[1:-1])]


def judge_matching(
    problem: MatchingProblem,
    stated: StatedMatching,
    tolerance: Exact | None,
    certificate: FilePath | None,
    *,
    zero_based: bool = False,
) -> tuple[ProblemAudit[MatchingSolution], Answer]:
    claim = _match(problem, stated, zero_based)
    answer = certified_answer(problem, certificate)
    table = partial(matching_table, problem, answer)
    solution = matching_solution(problem, answer)._showing(reduce(problem), answer, table)
    return audit_as_flow(_MatchingTerms(problem), claim, answer, solution, tolerance), answer


def _match(problem: MatchingProblem, stated: StatedMatching, zero_based: bool) -> Claim:
    size, pairs = len(problem.labels), stated.pairs
    sides = problem.labels[: problem.left], problem.labels[problem.left :]
    left, right = (Nodes(side, stated.naming, zero_based) for side in sides)
    claim = Claim.of(stated.value, pairs.amounts if pairs else None, stated.notes)
    if pairs:
        keys = problem.tails * size + problem.heads
        edges = Arcs(keys, edge_limits(problem), "edge", "which is not an edge")
        entries = Entries(pairs.amounts, keys, _MatchingTerms(problem).arc)
        if pairs.ends is not None:
            tails, heads = left.find_all(pairs.ends[0]), right.find_all(pairs.ends[1])
            heads = np.where(heads == UNKNOWN, UNKNOWN, heads + problem.left)
            keys = pair_keys(tails, heads, size)
            entries = Entries(pairs.amounts, keys, pair_describer(pairs.ends, "-"))

        def with_node_arcs(amounts: Amounts) -> Amounts:
            loads = sum(sum_by(end, amounts.scaled, size) for end in (problem.tails, problem.heads))
            scaled = exact_array(np.append(amounts.scaled, loads))
            return Amounts.finite(scaled, amounts.denominator)

        claim = replace(claim, flow=place(entries, edges, stated.file).carried_over(with_node_arcs))
    if stated.cover:
        (on_left, defects), (on_right, more) = (
            members(names, nodes, len(side))
            for names, nodes, side in zip(stated.cover, (left, right), sides, strict=True)
        )
        side = np.concatenate([~on_left, on_right, [True, False]])
        claim = replace(claim, source_side=side, cut_defects=(*defects, *more))
    return claim
