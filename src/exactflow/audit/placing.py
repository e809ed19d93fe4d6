"""Put stated amounts on arcs. An amount and an arc belong together if they have the same key."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from exactflow.audit.wording import MOST_NAMED, first_few
from exactflow.formats.solutions.stated import StatedAmounts
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, exact_array
from exactflow.model.errors import InputError
from exactflow.model.numbers import Exact
from exactflow.model.wording import counted, number

NO_KEY = -1
"""The key of an amount that names no node. It is a fault even if the amount is 0."""


@dataclass(frozen=True, eq=False)
class Flow:
    """A claimed amount for each arc."""

    amounts: Amounts
    defects: str = ""
    """What `amounts` cannot hold: flow on arcs that do not exist, or that is not finite."""
    endless: Amounts | None = None
    """1 on each arc whose amount is infinite, if all others are 0: so is "unbounded" shown."""

    def carried_over(self, carry: Callable[[Amounts], Amounts]) -> Flow:
        endless = None if self.endless is None else carry(self.endless)
        return Flow(carry(self.amounts), self.defects, endless)


class Entries(NamedTuple):
    amounts: StatedAmounts
    keys: IndexArray
    describe: Callable[[int], str]
    """What a row is on, in the solution's own names."""


class Arcs(NamedTuple):
    keys: IndexArray
    capacities: Amounts
    noun: str = "arc"
    absent: str = "which is not an arc"


def place(entries: Entries, arcs: Arcs, file: str | None = None) -> Flow:
    """Parallel arcs take their entries in order. With fewer entries, the total fills them."""
    stated = entries.amounts
    amounts, strays = _spread(entries, stated.finite, arcs, file)
    is_faulty = np.zeros(len(stated), dtype=bool)
    is_faulty[strays] = (stated.finite.scaled[strays] != 0) | (entries.keys[strays] == NO_KEY)
    is_faulty[list(stated.not_finite)] = True
    if not len(faulty := np.flatnonzero(is_faulty)):
        return Flow(amounts)
    defects = [
        f"it puts {number(stated[row])} on {entries.describe(row)}"
        + f", {arcs.absent}" * (row in strays)
        for row in faulty[:MOST_NAMED].tolist()
    ]
    endless = None
    if set(stated.not_finite.values()) == {math.inf} and not stated.finite.scaled.any():
        unlimited = replace(arcs.capacities, scaled=np.zeros(len(arcs.keys), dtype=np.int64))
        ones = Amounts.finite(is_faulty.astype(np.int64))
        if not is_faulty[strays].any():
            endless, _ = _spread(entries, ones, arcs._replace(capacities=unlimited), file)
    return Flow(amounts, first_few(defects, len(faulty)), endless)


def _spread(
    entries: Entries, amounts: Amounts, arcs: Arcs, file: str | None
) -> tuple[Amounts, IndexArray]:
    """The amount on each arc, and the rows that have no arc."""
    if np.array_equal(entries.keys, arcs.keys):
        return amounts, np.arange(0)
    order, rows = np.argsort(arcs.keys, kind="stable"), np.argsort(entries.keys, kind="stable")
    known, wanted = arcs.keys[order], entries.keys[rows]
    # For each sorted row: where the arcs and the rows with its key begin, and how many they are.
    first_arc, first_row = np.searchsorted(known, wanted), np.searchsorted(wanted, wanted)
    arc_count = np.searchsorted(known, wanted, "right") - first_arc
    row_count = np.searchsorted(wanted, wanted, "right") - first_row
    placed = arc_count > 0
    for at in np.flatnonzero(placed & (row_count > arc_count))[:1].tolist():
        raise InputError(
            f"the solution has {row_count[at]} flows for {entries.describe(rows.item(at))},"
            f" where the network has {counted(arc_count.item(at), arcs.noun)}",
            file,
        )
    rank = np.arange(len(rows)) - first_row
    scaled = np.zeros(len(known), dtype=amounts.scaled.dtype)
    scaled[order[(first_arc + rank)[placed]]] = amounts.scaled[rows[placed]]
    flow = Amounts.finite(exact_array(scaled), amounts.denominator)

    sharing: list[int] = []
    shares: list[Exact] = []
    for at in np.flatnonzero((rank == 0) & (row_count < arc_count)).tolist():
        parallel = order[first_arc[at] : first_arc[at] + arc_count[at]].tolist()
        given = [amounts[row] or 0 for row in rows[at : at + row_count[at]].tolist()]
        sharing += parallel
        shares += _share(given, [arcs.capacities[arc] for arc in parallel])
    if sharing:
        flow = flow.put(np.array(sharing), Amounts.of(shares))
    return flow, rows[~placed]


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
