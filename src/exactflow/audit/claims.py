"""Tie what a solver stated, in its own names, to the nodes and arcs of a problem."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from exactflow.audit.wording import arc_name, name, number
from exactflow.formats.solutions.stated import Claimed, Naming, StatedSolution
from exactflow.formats.text.words import natural
from exactflow.model.arrays import Mask
from exactflow.model.errors import InputError
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact
from exactflow.model.wording import counted

_ZERO_PLACES = re.compile(r"[.,]0{1,2}$")
"""A data frame that holds ids as floats writes 7 as 7.0."""


class ZeroBasedError(InputError):
    """A solution does not fit its network, but would if its ids counted from 0."""


@dataclass(frozen=True, eq=False)
class Claim:
    """Any of a value, a flow on each arc and a source side. `None` means not claimed."""

    value: Claimed | None = None
    flow: Sequence[Exact] | None = None
    source_side: Mask | None = None
    flow_defects: tuple[str, ...] = ()
    """What `flow` cannot hold: flow on arcs that do not exist, or amounts that are not finite."""
    cut_defects: tuple[str, ...] = ()
    whole: bool = False
    """No number in the claim shows a sign of rounding."""
    notes: tuple[str, ...] = ()


def match_claim(
    problem: FlowProblem,
    stated: StatedSolution,
    *,
    zero_based: bool = False,
    option: str = "zero_based=True",
    declared_nodes: int = 0,
) -> Claim:
    """`option` is how the user asks for `zero_based`, for the message that suggests it.

    A DIMACS file has `declared_nodes`, of which the problem holds only those that a line names.
    """
    if stated.value is None and stated.flows is None and stated.source_side is None:
        raise InputError("the solution has no value, no flow and no cut", stated.file)
    nodes = _Nodes(problem, stated.naming, int(zero_based), declared_nodes)
    claim = _match(problem, stated, nodes)
    if zero_based or not _misfits(problem, claim):
        return claim
    shifted = _Nodes(problem, stated.naming, 1, declared_nodes)
    try:
        if _misfits(problem, _match(problem, stated, shifted)):
            return claim
    except InputError:
        return claim
    hint = (
        f"the solution's ids appear to count from 0, and the network's from 1; if so, use {option}"
    )
    if nodes.named_missing_zero:
        raise ZeroBasedError(hint, stated.file)
    return replace(claim, notes=(hint,))


def _misfits(problem: FlowProblem, claim: Claim) -> bool:
    lacks_source = claim.source_side is not None and not claim.source_side[problem.source]
    return bool(claim.flow_defects or claim.cut_defects or lacks_source)


class _Nodes:
    """Finds the node that a solution means by a name."""

    def __init__(self, problem: FlowProblem, naming: Naming, shift: int, declared: int) -> None:
        labels = problem.labels
        self._text = naming == "text"
        self._shift = shift
        self._index: dict[Hashable, int]
        if self._text:
            self._index = {str(label).strip(): node for node, label in enumerate(labels)}
            self._index.update((str(label), node) for node, label in enumerate(labels))
        elif naming == "index" and not all(isinstance(label, int | np.integer) for label in labels):
            self._index, self._shift = {node: node for node in range(len(labels))}, 0
        else:
            self._index = {label: node for node, label in enumerate(labels)}
        self._declared = declared
        self.named_missing_zero = False

    def find(self, given: Hashable) -> int | None:
        try:
            node = self._index.get(given)
        except TypeError:
            raise InputError(f"{name(str(given))} cannot be the label of a node") from None
        if node is not None and not self._shift:
            return node
        if (meant := self._id(given)) is not None:
            node = self._index.get(str(meant) if self._text else meant)
            self.named_missing_zero |= node is None and meant == 0
        elif node is None and self._text:
            node = self._index.get(unicodedata.normalize("NFC", str(given)))
        return node

    def is_unused(self, given: Hashable) -> bool:
        """Whether a name that `find` does not know is that of a node with no arc."""
        return 1 <= (self._id(given) or 0) <= self._declared

    def _id(self, given: Hashable) -> int | None:
        plain = given
        if self._text and isinstance(given, str):
            plain = natural(_ZERO_PLACES.sub("", given))
        return int(plain) + self._shift if isinstance(plain, int | np.integer) else None


def _match(problem: FlowProblem, stated: StatedSolution, nodes: _Nodes) -> Claim:
    claim = Claim(stated.value, whole=stated.whole)
    if stated.flows is not None:
        flow, defects = _match_flow(problem, stated, nodes)
        claim = replace(claim, flow=flow, flow_defects=tuple(defects))
    if stated.source_side is not None:
        members = stated.source_side
        if stated.other_side and problem.source in map(nodes.find, stated.other_side):
            members = stated.other_side
        side = np.zeros(len(problem.labels), dtype=bool)
        defects = []
        for given in members:
            if (node := nodes.find(given)) is not None:
                side[node] = True
            elif not nodes.is_unused(given):
                defects.append(f"it names {name(given)}, which is not a node")
        claim = replace(claim, source_side=side, cut_defects=tuple(defects))
    return claim


def _match_flow(
    problem: FlowProblem, stated: StatedSolution, nodes: _Nodes
) -> tuple[list[Exact], list[str]]:
    parallel: dict[tuple[int | None, int | None], list[int]] = defaultdict(list)
    for arc, ends in enumerate(zip(problem.tails.tolist(), problem.heads.tolist(), strict=True)):
        parallel[ends].append(arc)
    entries: dict[tuple[int | None, int | None], list[Exact]] = defaultdict(list)
    defects = []
    for tail, head, amount in stated.flows or ():
        pair = nodes.find(tail), nodes.find(head)
        if pair not in parallel:
            if amount != 0 or None in pair:
                missing = f"{name(tail)} -> {name(head)}"
                defects.append(f"it puts {number(amount)} on {missing}, which is not an arc")
        elif isinstance(amount, float):
            defects.append(f"it puts {amount} on {name(tail)} -> {name(head)}")
            entries[pair].append(0)
        else:
            entries[pair].append(amount)
    flow: list[Exact] = [0] * len(problem.tails)
    for pair, amounts in entries.items():
        arcs = parallel[pair]
        if len(amounts) > len(arcs):
            raise InputError(
                f"the solution has {len(amounts)} flows for {arc_name(problem, arcs[0])},"
                f" where the network has {counted(len(arcs), 'arc')}",
                stated.file,
            )
        if len(amounts) < len(arcs):
            amounts = _share(amounts, [problem.capacities[arc] for arc in arcs])
        for arc, share in zip(arcs, amounts, strict=True):
            flow[arc] = share
    return flow, defects


def _share(amounts: list[Exact], capacities: list[Exact | None]) -> list[Exact]:
    """Fill parallel arcs in order with a total. The last one takes whatever does not fit."""
    # A negative entry keeps an arc of its own, or a positive one would hide it.
    negative = [amount for amount in amounts if amount < 0]
    left: Exact = sum(amount for amount in amounts if amount > 0)
    shares = []
    for capacity in capacities[: len(capacities) - len(negative) - 1]:
        shares.append(left if capacity is None else min(left, capacity))
        left -= shares[-1]
    return [*shares, left, *negative]
