"""Reads a trace in the terms of proofs/coq/Framework: its iterates, and the choices between them.

It follows docs/certificates.md and judges nothing. Coq does that.
"""

import json
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from math import inf
from typing import Any, NamedTuple

import exactflow

SOURCE, SINK = 0, 1
Capacity = Fraction | float
"""The only float is infinity."""
Section = dict[str, dict[str, Any]]
"""Records by their kind. The records of one table are joined."""


class Pair(NamedTuple):
    """A value of Coq's type `pair`. Its last two numbers are its ends."""

    kind: str
    numbers: tuple[int, ...]


class Arc(NamedTuple):
    pair: Pair
    forward: bool

    def ends(self) -> tuple[int, int]:
        low, high = self.pair.numbers[-2:]
        return (low, high) if self.forward else (high, low)

    def reverse(self) -> "Arc":
        return Arc(self.pair, not self.forward)


class Merge(NamedTuple):
    moved: list[int]
    into: int
    link: Arc
    two_way: bool


class Snapshot(NamedTuple):
    accuracy: Fraction
    added: list[Pair]
    flows: dict[Pair, Fraction]
    safe: dict[Arc, Capacity]
    roots: list[int]
    gaps: list[Pair]


class Choices(NamedTuple):
    cover: list[tuple[int, int]]
    walks: dict[Pair, list[Arc]]
    y: dict[Pair, Fraction]
    bottleneck: Fraction
    best_flow: dict[Pair, Fraction]
    best_side: list[int]
    order: list[Arc]
    merges: list[Merge]


def sections(lines: Iterable[str]) -> list[Section]:
    """What precedes the loop, then each iteration, and then the two reroutings."""
    found: list[Section] = [{}]
    for line in lines:
        record = json.loads(line)
        kind = record.pop("record")
        if kind == "iteration" or kind.startswith("reroute"):
            found.append({})
        earlier = found[-1].get(kind)
        found[-1][kind] = {k: earlier[k] + v for k, v in record.items()} if earlier else record
    return found


def rows(section: Section, kind: str, *columns: str) -> list[tuple[Any, ...]]:
    table = section.get(kind)
    return list(zip(*(table[name] for name in columns), strict=True)) if table else []


def capacity_of(text: str) -> Capacity:
    return inf if text == "inf" else Fraction(text)


def normal_form(start: Section) -> dict[Arc, Capacity]:
    """The capacities, in the order of the trace's arc numbers."""
    size, groups = start["normal-form"]["nodes"], start["groups"]["group"]
    capacities: dict[Arc, Capacity] = {}
    for terminal in (SOURCE, SINK):
        for node in range(2, size):
            arc = Arc(Pair("Input", (terminal, node)), forward=True)
            both = (Fraction(0), inf) if terminal == SOURCE else (inf, Fraction(0))
            capacities[arc], capacities[arc.reverse()] = both
    for tail, head, text in rows(start, "arcs", "tail", "head", "capacity"):
        low, high = sorted((groups[tail], groups[head]))
        if text != "0" and low != high and high > SINK:
            pair = Pair("Input", (low, high))
            for forward in (True, False):
                capacities.setdefault(Arc(pair, forward), Fraction(0))
            arc, amount = Arc(pair, groups[tail] == low), capacity_of(text)
            capacities[arc] = inf if inf in (amount, capacities[arc]) else capacities[arc] + amount
    return capacities


class Run:
    """The trace of a problem of the kind max-flow."""

    def __init__(self, lines: Iterable[str]) -> None:
        start, *iterations, shortcuts, extensions = sections(lines)
        self.size: int = start["normal-form"]["nodes"]
        self.capacities = normal_form(start)
        self._pairs = [arc.pair for arc in self.capacities if arc.forward]
        self._capacity = dict(self.capacities)
        self._flow: dict[Pair, Fraction] = defaultdict(Fraction)
        self._roots = list(range(self.size))
        self._walks: list[list[Arc]] = []

        self._take_flows(start)
        self._safe = {arc: self._residual(arc) for arc in self.capacities}
        self.filled_backward = [p for p in self._pairs if self._starts_backward(p)]
        self.snapshots = [self._snapshot(start["start"]["accuracy"])]
        self.choices: list[Choices] = []
        for age, section in enumerate(iterations):
            self.choices.append(self._iteration(age, section))
            self.snapshots.append(self._snapshot(section["accuracy"]["next"]))

        before = self._flow.copy()
        self._take_flows(shortcuts)
        for chosen in self.choices:
            chosen.merges[:] = [self._as_used(merge, before) for merge in chosen.merges]
        self._take_flows(extensions)
        self.answer = dict(self._flow)

    def _arc(self, number: int) -> Arc:
        return Arc(self._pairs[number // 2], number % 2 == 0)

    def _residual(self, arc: Arc) -> Capacity:
        capacity, flow = self._capacity[arc], self._flow[arc.pair]
        return inf if capacity == inf else capacity - (flow if arc.forward else -flow)

    def _starts_backward(self, pair: Pair) -> bool:
        low = pair.numbers[0]
        return low == SINK or (low != SOURCE and self._residual(Arc(pair, forward=True)) != 0)

    def _is_boundary(self, pair: Pair) -> bool:
        low, high = pair.numbers[-2:]
        return pair.kind == "Input" and low <= SINK and self._roots[high] == high

    def _on_roots(self, arc: Arc) -> tuple[int, int]:
        tail, head = arc.ends()
        return self._roots[tail], self._roots[head]

    def _joins_components(self, pair: Pair) -> bool:
        return len(set(self._on_roots(Arc(pair, forward=True)))) == 2

    def _take_flows(self, section: Section) -> None:
        for number, net in rows(section, "flows", "pair", "net"):
            self._flow[self._pairs[number]] = Fraction(net)

    def _add(self, pair: Pair, backward: Capacity) -> None:
        self._pairs.append(pair)
        for forward, capacity in ((True, inf), (False, backward)):
            self._capacity[Arc(pair, forward)] = self._safe[Arc(pair, forward)] = capacity

    def _snapshot(self, accuracy: str) -> Snapshot:
        gaps = [
            pair
            for pair in self._pairs
            if accuracy != "0" and self._joins_components(pair) and not self._is_boundary(pair)
            if self._residual(Arc(pair, forward=True)) and self._residual(Arc(pair, forward=False))
        ]
        added = [pair for pair in self._pairs if pair.kind != "Input"]
        flows, safe = dict(self._flow), dict(self._safe)
        return Snapshot(Fraction(accuracy), added, flows, safe, list(self._roots), gaps)

    def _iteration(self, age: int, section: Section) -> Choices:
        self._walks += [[self._arc(number)] for (number,) in rows(section, "base-witnesses", "arc")]
        for first, second in rows(section, "derived-witnesses", "first", "second"):
            self._walks.append(self._walks[first] + self._walks[second])
        walks = {entry: self._walks[entry] for (entry,) in rows(section, "cover", "entry")}
        cover = {
            entry: Pair("Extension", (age, walk[0].ends()[0], walk[-1].ends()[1]))
            for entry, walk in walks.items()
        }
        essential = [self._pairs[number] for (number,) in rows(section, "essential", "pair")]
        new = list(filter(self._joins_components, cover.values()))
        y = {self._pairs[p]: Fraction(x) for p, x in rows(section, "essential-flow", "pair", "net")}
        y |= {cover[e]: Fraction(x) for e, x in rows(section, "cover-flow", "entry", "amount")}
        best = self._optimum(essential, new) if section["iteration"]["solved"] else ({}, [])
        inner = [pair for pair in essential if not self._is_boundary(pair)]

        for (entry,) in rows(section, "extensions", "entry"):
            self._add(cover[entry], backward=Fraction(0))
        merges = [self._merge(*row) for row in rows(section, "merges", "root", "into", "arc")]
        self._take_flows(section)
        for number, text in rows(section, "safe", "arc", "capacity"):
            self._safe[self._arc(number)] = capacity_of(text)

        # A trace has no order of PostProcess, on which nothing depends but which arc is filled.
        order = [Arc(pair, self._residual(Arc(pair, forward=True)) == 0) for pair in inner]
        return Choices(
            [pair.numbers[1:] for pair in cover.values()],
            {cover[entry]: walk for entry, walk in walks.items()},
            y,
            Fraction(section.get("approximation", {}).get("bottleneck", 0)),
            *best,
            order + [Arc(pair, forward=True) for pair in new],
            merges,
        )

    def _optimum(
        self, essential: list[Pair], new: list[Pair]
    ) -> tuple[dict[Pair, Fraction], list[int]]:
        """A maximum flow and a minimum cut of the auxiliary instance, for Definition 2.7."""
        arcs = {arc: r for arc, r in self._safe.items() if arc.pair in essential}
        arcs |= {Arc(pair, forward=True): inf for pair in new}
        on_roots = [(*self._on_roots(arc), capacity) for arc, capacity in arcs.items()]
        solution = exactflow.solve(exactflow.Network(on_roots, SOURCE, SINK))
        flow: dict[Pair, Fraction] = defaultdict(Fraction)
        for arc, amount in zip(arcs, solution.flow, strict=True):
            flow[arc.pair] += amount if arc.forward else -amount
        return flow, sorted(solution.source_side)

    def _merge(self, root: int, into: int, number: int) -> Merge:
        moved = [node for node, own in enumerate(self._roots) if own == root]
        for node in moved:
            self._roots[node] = into
            self._add(Pair("Shortcut", (node, into)), backward=inf)
        link = self._arc(number)
        return Merge(moved, into, link.reverse() if into == SOURCE else link, into > SINK)

    def _as_used(self, merge: Merge, before: dict[Pair, Fraction]) -> Merge:
        """A link at s or t is two-way if RerouteShortcut sent flow against its direction."""
        change = self._flow[merge.link.pair] - before[merge.link.pair]
        outward = change if merge.link.forward else -change
        against = outward > 0 if merge.into == SOURCE else outward < 0
        return merge._replace(two_way=merge.two_way or against)
