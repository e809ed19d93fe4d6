"""A view of each iteration of a trace: its arc types, its components, and what it did."""

from __future__ import annotations

import math
from collections import Counter
from itertools import islice
from typing import NamedTuple

from exactflow.model.shortening import clipped_apart
from exactflow.report.figures import Figure, figure, logarithm
from exactflow.report.names import Name, Names
from exactflow.report.rankings import Subject
from exactflow_check.answer.network import Network
from exactflow_check.trace.iterate import Iterate
from exactflow_check.trace.normal_form import NormalForm, S, T
from exactflow_check.trace.phases import Iteration

MOST_VIEWS = 200
"""Later iterations are only plotted, except for the last."""
MOST_RING_NODES = 20
_MOST_LISTED = 6
_MARKS = "ABCDEFGHI"  # Enough for all the components of a ring.
_RING_WIDTH, _RING_HEIGHT = 84, 108


class Sample(NamedTuple):
    """The first few of `size` arcs. An arc and its reverse share a subject if both count."""

    size: int
    subjects: list[Subject]
    rest: int


class Component(NamedTuple):
    mark: str
    size: int
    members: list[Name]


class RingNode(NamedTuple):
    x: float
    y: float
    text: str


class Chord(NamedTuple):
    kind: str
    path: str


class View(NamedTuple):
    number: int
    accuracy: Figure
    next_accuracy: Figure
    essential: Sample
    gap: Sample
    abundant: Sample
    component_count: int
    components: list[Component]
    """Those of s and t, and the largest others that have several nodes."""
    solved: bool
    changed: int
    merges: int
    extensions: int
    marks: list[str]
    """For each node of the ring, its component's mark, or nothing if it stands alone."""
    chords: list[Chord]


class History:
    """Nodes are those of the normal form, without the ones that only pad it to four."""

    def __init__(self, form: NormalForm, network: Network, names: Names, unit: int) -> None:
        self._names, self._unit = names, unit
        self._first = form.original
        self._group_sizes = Counter(form.group)
        self.size = len(self._first)
        self.has_groups = self.size < network.size
        self.ring = self._ring() if self.size <= MOST_RING_NODES else []
        self._stated_pairs = _stated_pairs(form, network) if self.ring else set()
        self.logarithms: list[float] = []
        self.views: list[View] = []

    def add(self, iteration: Iteration) -> None:
        step = iteration.step
        self.logarithms.append(logarithm(step.before.scale.accuracy) - logarithm(self._unit))
        if iteration.number < MOST_VIEWS or not step.move.scale.accuracy:
            self.views.append(self._view(iteration))

    def _name(self, node: int) -> Name:
        if node >= self.size:
            return Name("", "padding")
        label, note = self._names.in_network(self._first[node])
        others = self._group_sizes[node] - 1
        return Name(label, f"{note} +{others:,}".strip() if others else note)

    def _ring(self) -> list[RingNode]:
        """s stands at the top and t at the bottom. Each label on a side has a line of its own."""
        places = [(0.0, -1.0), (0.0, 1.0)]
        for position in range(self.size - 2):
            line, side = divmod(position, 2)
            height = 2 * (line + 1) / ((self.size - 1 - side) // 2 + 1) - 1
            places.append(((2 * side - 1) * math.sqrt(1 - height**2), height))
        return [
            RingNode(_RING_WIDTH * x, _RING_HEIGHT * y, text)
            for (x, y), text in zip(places, self._ring_texts(), strict=True)
        ]

    def _ring_texts(self) -> list[str]:
        labels, notes = zip(*map(self._name, range(self.size)), strict=True)
        short = clipped_apart(labels, 10 if any(notes) else 14)
        return [
            f"{label} {note.replace('period ', '@')}".strip()
            for label, note in zip(short, notes, strict=True)
        ]

    def _view(self, iteration: Iteration) -> View:
        step, iterate = iteration.step, iteration.step.before
        tail = iterate.instance.tail
        # The normal form gives every node an infinite arc into s, and one from t.
        abundant = [arc for arc in iterate.abundant() if tail[arc] != T and tail[arc ^ 1] != S]
        sizes = Counter(islice(iterate.root, self.size))
        others = [
            root for root, size in sizes.most_common(len(_MARKS) + 2) if root > T and size > 1
        ]
        marks = {S: "s", T: "t"} | dict(zip(others, _MARKS, strict=False))
        return View(
            iteration.number,
            figure(iterate.scale.accuracy, self._unit, 12),
            figure(step.move.scale.accuracy, self._unit, 12),
            self._pairs(iterate, iterate.essential),
            self._pairs(iterate, iterate.gap),
            self._arcs(iterate, abundant),
            len(sizes),
            [
                Component(mark, sizes[root], self._members(iterate, root))
                for root, mark in marks.items()
            ],
            iteration.solved,
            len(step.move.growth.pairs),
            len(step.additions.joined),
            len(step.additions.extensions),
            [marks.get(root, "") for root in iterate.root[: len(self.ring)]],
            self._chords(iterate, abundant) if self.ring else [],
        )

    def _members(self, iterate: Iterate, root: int) -> list[Name]:
        members = (node for node, its_root in enumerate(iterate.root) if its_root == root)
        return [self._name(node) for node in islice(members, _MOST_LISTED)]

    def _subject(self, iterate: Iterate, arc: int, link: str) -> Subject:
        tail = iterate.instance.tail
        return Subject(self._name(tail[arc]), link, self._name(tail[arc ^ 1]))

    def _arcs(self, iterate: Iterate, arcs: list[int]) -> Sample:
        subjects = [self._subject(iterate, arc, "→") for arc in arcs[:_MOST_LISTED]]
        return Sample(len(arcs), subjects, len(arcs) - len(subjects))

    def _pairs(self, iterate: Iterate, pairs: list[int]) -> Sample:
        subjects = [self._subject(iterate, 2 * pair, "⇄") for pair in pairs[:_MOST_LISTED]]
        return Sample(2 * len(pairs), subjects, 2 * (len(pairs) - len(subjects)))

    def _chords(self, iterate: Iterate, abundant: list[int]) -> list[Chord]:
        """Later kinds are drawn over earlier ones."""
        tail = iterate.instance.tail
        arcs = {
            "quiet": [
                2 * pair for pair in sorted(self._stated_pairs.difference(iterate.essential))
            ],
            "essential": [2 * pair for pair in iterate.essential],
            "gap": [2 * pair for pair in iterate.gap],
            "abundant": abundant,
        }
        ends = dict.fromkeys(
            (kind, tail[arc], tail[arc ^ 1]) for kind in arcs for arc in arcs[kind]
        )
        return [
            Chord(
                kind, _chord(self.ring[a], self.ring[b], clearance=18 if kind == "abundant" else 0)
            )
            for kind, a, b in ends
            if max(a, b) < self.size
        ]


def _stated_pairs(form: NormalForm, network: Network) -> set[int]:
    """The pairs that stand for an arc of the network."""
    arcs = zip(network.tail, network.head, network.capacity, strict=True)
    ends = {(form.group[tail], form.group[head]) for tail, head, capacity in arcs if capacity != 0}
    return {arc // 2 for arc, tail in enumerate(form.tail) if (tail, form.tail[arc ^ 1]) in ends}


def _chord(start: RingNode, end: RingNode, clearance: float) -> str:
    """It stops short of its end by `clearance`, which leaves room for an arrowhead."""
    # Along one side of the ring it bends inwards, or it would hide behind the nodes between.
    bend = 0 if start.x * end.x < 0 else abs(start.y - end.y) / (2 * _RING_HEIGHT)
    via = (start.x + end.x) / 2 * (1 - 1.5 * bend), (start.y + end.y) / 2
    back = min(clearance / math.dist(via, end[:2]), 0.9)
    x, y = end.x + (via[0] - end.x) * back, end.y + (via[1] - end.y) * back
    return f"M{start.x:.0f} {start.y:.0f}Q{via[0]:.1f} {via[1]:.1f} {x:.1f} {y:.1f}"
