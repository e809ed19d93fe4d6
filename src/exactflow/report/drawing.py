"""Gives the nodes, arcs and captions of a sketch their coordinates."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeAlias
from unicodedata import east_asian_width

from exactflow.model.shortening import clipped_apart
from exactflow.report.layers import Layers
from exactflow.report.sketch import Arc, Node, Sketch

PAGE_WIDTH = 880
_LONGEST_LABEL = 18
_LAYER_GAP, _ITEM_GAP, _MARGIN = 30, 24, 6
_ARROW_LENGTH = 8

Point: TypeAlias = tuple[float, float]


class Box(NamedTuple):
    """By its middle."""

    x: float
    y: float
    width: float
    height: float


class PlacedNode(NamedTuple):
    node: Node
    text: str
    box: Box


class PlacedArc(NamedTuple):
    arc: Arc
    path: str
    caption: Box


class Drawing(NamedTuple):
    width: float
    height: float
    nodes: list[PlacedNode]
    arcs: list[PlacedArc]


def draw(sketch: Sketch) -> Drawing:
    """From left to right, unless that has to shrink much more than from top to bottom."""
    layers = Layers(sketch)
    wide, tall = (_Placement(sketch, layers, upright).drawing() for upright in (False, True))
    return wide if wide.width <= 1.3 * max(PAGE_WIDTH, tall.width, tall.height * 0.8) else tall


def _text_width(text: str, font_size: float) -> float:
    """An estimate that errs on the wide side, as the reader's font is not known."""
    return font_size * sum(map(_ems, text))


def _ems(character: str) -> float:
    if east_asian_width(character) in "WF" or character in "MWmw@%…":
        return 1
    if character in " .,:;/'fijl":
        return 0.33
    return 0.74 if character.isupper() else 0.6


class _Placement:
    """Works along and across the layers, and turns these into x and y last."""

    def __init__(self, sketch: Sketch, layers: Layers, upright: bool) -> None:
        self.sketch, self.layers, self.upright = sketch, layers, upright
        self.texts = clipped_apart([node.label for node in sketch.nodes], _LONGEST_LABEL)
        self.sizes = [(0.0, 0.0)] * len(layers.rank)
        for item, (node, text) in enumerate(zip(sketch.nodes, self.texts, strict=True)):
            width = max(_text_width(text, 14), _text_width(node.caption, 11), 16) + 22
            self.sizes[item] = width, 46 if node.caption else 36
        # The odd layers hold nothing but waypoints.
        self.captions = [route[1::2][(len(route) - 2) // 4] for route in layers.routes]
        for arc, item in zip(sketch.arcs, self.captions, strict=True):
            self.sizes[item] = (_text_width(arc.caption, 12) + 6, 18) if arc.caption else (0, 0)

        self.lengths = [size[upright] for size in self.sizes]
        self.room = [size[not upright] + _ITEM_GAP for size in self.sizes]
        self.thickness = [
            max((self.lengths[i] for i in layer), default=0) for layer in layers.items
        ]
        self.across = layers.positions(self.room)
        gap = _LAYER_GAP + 6 * upright
        if not upright and len(layers.items) > 1:
            spare = (PAGE_WIDTH - 2 * _MARGIN - sum(self.thickness)) / (len(layers.items) - 1)
            gap = max(gap * 2 // 3, min(int(spare), 4 * gap))
        ends = list(accumulate(thickness + gap for thickness in self.thickness))
        self.along = [ends[r] - gap - self.thickness[r] / 2 + _MARGIN for r in layers.rank]
        self.length = ends[-1] - gap + 2 * _MARGIN
        self.ports = self._ports()

    def drawing(self) -> Drawing:
        breadth = max(at + room / 2 for at, room in zip(self.across, self.room, strict=True))
        nodes = [
            PlacedNode(node, self.texts[item], self._box(item))
            for item, node in enumerate(self.sketch.nodes)
        ]
        arcs = [
            PlacedArc(arc, self._path(route, arc.directed), self._box(caption))
            for arc, route, caption in zip(
                self.sketch.arcs, self.layers.routes, self.captions, strict=True
            )
        ]
        return Drawing(*self._point(self.length, breadth), nodes, arcs)

    def _point(self, along: float, across: float) -> Point:
        return (across, along) if self.upright else (along, across)

    def _box(self, item: int) -> Box:
        return Box(*self._point(self.along[item], self.across[item]), *self.sizes[item])

    def _ports(self) -> dict[tuple[int, int], float]:
        """Where the arc through each waypoint meets each node: spread out along the node's side."""
        sides = defaultdict(list)
        for route in self.layers.routes:
            for node, waypoint in (route[:2], route[:-3:-1]):
                sides[node, self.layers.rank[waypoint]].append(waypoint)
        ports = {}
        for (node, _), waypoints in sides.items():
            step = min(16, (self.room[node] - _ITEM_GAP - 6) / len(waypoints))
            for at, waypoint in enumerate(sorted(waypoints, key=self.across.__getitem__)):
                ports[node, waypoint] = self.across[node] + (at - (len(waypoints) - 1) / 2) * step
        return ports

    def _path(self, route: list[int], directed: bool) -> str:
        """Straight within the layers of its ends, and a smooth curve through its waypoints."""
        tail, *waypoints, head = route
        sign = 1 if self.along[tail] < self.along[head] else -1
        thickness, rank = self.thickness, self.layers.rank
        start, end = self.ports[tail, waypoints[0]], self.ports[head, waypoints[-1]]
        tip = self.lengths[head] / 2 + _ARROW_LENGTH * directed
        knots = [
            (self.along[tail] + sign * thickness[rank[tail]] / 2, start),
            *((self.along[item], self.across[item]) for item in waypoints),
            (self.along[head] - sign * max(thickness[rank[head]] / 2, tip + 2), end),
        ]

        def at(along: float, across: float) -> str:
            return "{:.1f} {:.1f}".format(*self._point(along, across))

        curves = "".join(f"C{' '.join(at(*point) for point in piece)}" for piece in _curve(knots))
        ending = at(self.along[head] - sign * tip, end)
        return f"M{at(self.along[tail], start)}L{at(*knots[0])}{curves}L{ending}"


def _curve(knots: list[Point]) -> Iterator[tuple[Point, Point, Point]]:
    """Cubic Bézier pieces through the knots, which never overshoot and are level at both ends."""
    chords = [(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairwise(knots)]
    slopes = [0, *(2 * a * b / (a + b) if a * b > 0 else 0 for a, b in pairwise(chords)), 0]
    for (a, leaving), (b, arriving) in pairwise(zip(knots, slopes, strict=True)):
        step = 0.4 * (b[0] - a[0])
        yield (a[0] + step, a[1] + step * leaving), (b[0] - step, b[1] - step * arriving), b
