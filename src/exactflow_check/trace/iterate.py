"""An iterate as its iteration finds it: its components, and the types of its arcs."""

from collections.abc import Iterator
from itertools import compress, count
from operator import mul, or_
from typing import NamedTuple

from ..columns import rows
from ..syntax.numbers import Amount, Bound
from .bounds import Scale, has_gap, is_abundant, is_small
from .instance import Instance

# The kinds of arc, by residual capacity. An arc is idle if it is full, or inside a component.
IDLE, SMALL, ESSENTIAL, ABUNDANT = range(4)


class Iterate(NamedTuple):
    """It stays as it is while the instance moves on.

    For each arc, `kinds` has its kind and `ends` the root at its tail. `essential`, `gap` and
    `stray` list pairs between components. A stray pair is at neither of its bounds, and is neither
    a gap pair nor a boundary pair.
    """

    instance: Instance
    scale: Scale
    missing: Amount
    root: list[int]
    shortcut_of_node: dict[int, int]
    ends: list[int]
    kinds: bytes
    largest_small: Amount
    essential: list[int]
    gap: list[int]
    stray: list[int]

    def pairs(self) -> int:
        return len(self.kinds) // 2

    def abundant(self) -> Iterator[int]:
        return compress(count(), marks(self.kinds, ABUNDANT))

    def is_essential(self, pair: int) -> bool:
        return ESSENTIAL in self.kinds[2 * pair : 2 * pair + 2]

    def is_boundary(self, pair: int) -> bool:
        instance = self.instance
        return (
            instance.is_at_terminal(pair)
            and instance.tail[2 * pair + 1] not in self.shortcut_of_node
        )

    def essential_roots(self) -> Iterator[int]:
        """With repetitions."""
        return (self.ends[2 * pair + end] for pair in self.essential for end in (0, 1))


def marks(kinds: bytes, kind: int) -> bytes:
    """1 for each arc of this kind, and 0 for the others."""
    return kinds.translate(bytes(kind) + b"\1" + bytes(255 - kind))


def reverses(by_arc: list[int]) -> list[int]:
    """For each arc, what the list has for its reverse."""
    swapped = by_arc.copy()
    swapped[::2], swapped[1::2] = by_arc[1::2], by_arc[::2]
    return swapped


def kinds_of(scale: Scale, rooms: list[Bound]) -> bytes:
    kinds = bytearray()
    for room in rooms:
        if room == 0:
            kinds.append(IDLE)
        elif room is None or is_abundant(scale, room):
            kinds.append(ABUNDANT)
        else:
            kinds.append(SMALL if is_small(scale, room) else ESSENTIAL)
    return bytes(kinds)


def survey(instance: Instance, scale: Scale) -> Iterate:
    root, residual, safe = instance.root.copy(), instance.residual, instance.safe
    ends, rooms = instance.tail, residual  # Its arcs stay as they are when others are added.
    if instance.followers:
        ends = [root[node] for node in ends]
        rooms = [0 if a == b else room for a, b, room in rows(ends, reverses(ends), residual)]
    kinds = kinds_of(scale, rooms)
    largest_small = max(filter(None, compress(rooms, marks(kinds, SMALL))), default=0)
    in_band = marks(kinds, ESSENTIAL)
    essential = list(compress(count(), map(or_, in_band[::2], in_band[1::2])))
    shortcuts, missing = instance.shortcut_of_node.copy(), instance.missing()
    iterate = Iterate(
        instance, scale, missing, root, shortcuts, ends, kinds, largest_small, essential, [], []
    )
    gap, stray = [], []
    for arc in compress(count(0, 2), map(mul, kinds[::2], kinds[1::2])):  # Neither arc is idle.
        if has_gap(scale, residual[arc], safe[arc]) and has_gap(
            scale, residual[arc + 1], safe[arc + 1]
        ):
            gap.append(arc // 2)
        elif not iterate.is_boundary(arc // 2):
            stray.append(arc // 2)
    return iterate._replace(gap=gap, stray=stray)
