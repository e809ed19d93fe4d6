"""An iterate as its iteration finds it: its components, and the types of its arcs."""

from collections.abc import Callable, Iterator
from itertools import compress, count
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


def pairs_where(kinds: bytes, test: Callable[[int, int], bool]) -> Iterator[int]:
    """The pairs for which the kinds of the two arcs pass the test."""
    # One long sum gives each pair a byte: four times one kind, plus the other. Nothing carries.
    codes = 4 * int.from_bytes(kinds[::2]) + int.from_bytes(kinds[1::2])
    passes = bytes(test(*divmod(code, 4)) for code in range(16)).ljust(256)
    return compress(count(), codes.to_bytes(len(kinds) // 2).translate(passes).rstrip(b"\0"))


def reverses(by_arc: list[int]) -> list[int]:
    """For each arc, what the list has for its reverse."""
    swapped = by_arc.copy()
    swapped[::2], swapped[1::2] = by_arc[1::2], by_arc[::2]
    return swapped


def kinds_of(scale: Scale, rooms: list[Bound]) -> bytes:
    kinds = bytearray()
    least: Amount = 1
    most: Amount = 0  # Whatever lies between two essential capacities is essential.
    for room in rooms:
        if not room:
            kinds.append(ABUNDANT if room is None else IDLE)
        elif least <= room <= most:
            kinds.append(ESSENTIAL)
        elif is_abundant(scale, room):
            kinds.append(ABUNDANT)
        elif is_small(scale, room):
            kinds.append(SMALL)
        else:
            kinds.append(ESSENTIAL)
            least, most = (min(least, room), max(most, room)) if most else (room, room)
    return bytes(kinds)


def survey(instance: Instance, scale: Scale) -> Iterate:
    root, residual, safe = instance.root.copy(), instance.residual, instance.safe
    ends, rooms = instance.tail, residual  # Its arcs stay as they are when others are added.
    if instance.followers:
        ends = [root[node] for node in ends]
        rooms = [0 if a == b else room for a, b, room in rows(ends, reverses(ends), residual)]
    kinds = kinds_of(scale, rooms)
    small = compress(rooms, marks(kinds, SMALL).rstrip(b"\0"))
    largest_small = max(filter(None, small), default=0)
    essential = list(pairs_where(kinds, lambda *both: ESSENTIAL in both))
    shortcuts, missing = instance.shortcut_of_node.copy(), instance.missing()
    iterate = Iterate(
        instance, scale, missing, root, shortcuts, ends, kinds, largest_small, essential, [], []
    )
    gap, stray = [], []
    for pair in pairs_where(kinds, lambda *both: IDLE not in both):
        arc = 2 * pair
        if has_gap(scale, residual[arc], safe[arc]) and has_gap(
            scale, residual[arc + 1], safe[arc + 1]
        ):
            gap.append(pair)
        elif not iterate.is_boundary(pair):
            stray.append(pair)
    return iterate._replace(gap=gap, stray=stray)
