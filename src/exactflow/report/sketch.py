"""What the drawing of a small problem shows, before anything has a place."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias

MOST_NODES, MOST_ARCS = 20, 40
CAPTION_WIDTH = 9

End: TypeAlias = Literal["first", "last", ""]


class Node(NamedTuple):
    label: str
    caption: str = ""
    end: End = ""
    """The end of the drawing at which it stands."""
    shaded: bool = False
    in_cut: bool = False


class Arc(NamedTuple):
    tail: int
    head: int
    caption: str
    carries: bool
    in_cut: bool = False
    directed: bool = True
    forced: bool = False
    """Whether its lower bound counts against the cut."""


class Sketch(NamedTuple):
    nodes: list[Node]
    arcs: list[Arc]

    def without_loops(self) -> Sketch:
        return Sketch(self.nodes, [arc for arc in self.arcs if arc.tail != arc.head])
