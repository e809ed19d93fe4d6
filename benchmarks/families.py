"""Seeded families of networks, each built from a target number of arcs.

A family gives the same network for the same target, on every machine.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import pairwise, product
from pathlib import Path
from typing import NamedTuple

Capacity = int | Fraction | None
"""None is infinite."""

SOURCE, SINK = 0, 1
_FIRST_INNER = 2


class Family(NamedTuple):
    """A network on the nodes 0 to `size` - 1."""

    size: int
    source: int
    sink: int
    tails: list[int]
    heads: list[int]
    capacities: list[Capacity]


Arc = tuple[int, int, Capacity]


def collect(arcs: Iterable[Arc]) -> Family:
    tails, heads, capacities = [], [], []
    for tail, head, capacity in arcs:
        tails.append(tail)
        heads.append(head)
        capacities.append(capacity)
    return Family(max(max(tails), max(heads)) + 1, SOURCE, SINK, tails, heads, capacities)


def neighbours(side: int) -> list[tuple[int, int]]:
    """Both directions of each edge of a square grid."""
    cells = range(side * side)
    edges = [(cell, cell + 1) for cell in cells if (cell + 1) % side]
    edges += [(cell, cell + side) for cell in cells[:-side]]
    return [arc for one, other in edges for arc in ((one, other), (other, one))]


def rmf(arcs: int) -> Family:
    """Goldfarb and Grigoriadis' frames: wide square grids, each joined to the next at random."""
    rng = random.Random(1)
    side = max(2, round((arcs / 5) ** (1 / 3)))
    area, inside = side * side, neighbours(side)
    frames = max(2, round(arcs / (len(inside) + area)))
    # The first corner of the first frame is s, and the last corner of the last frame is t.
    node = [SOURCE, *range(_FIRST_INNER, frames * area), SINK]

    def generate() -> Iterable[Arc]:
        for base in range(0, frames * area, area):
            for tail, head in inside:
                yield node[base + tail], node[base + head], 10_000 * area
            if base + area < len(node):
                for tail, head in enumerate(rng.sample(range(area), area)):
                    yield node[base + tail], node[base + area + head], rng.randint(1, 10_000)

    return collect(generate())


def _levels(arcs: int, draw: Callable[[random.Random], int | Fraction]) -> Family:
    rng = random.Random(2)
    width = max(3, math.isqrt(arcs // 3 * 4))
    depth = max(2, round(arcs / 3 / width))
    levels = [range(_FIRST_INNER + k * width, _FIRST_INNER + (k + 1) * width) for k in range(depth)]

    def generate() -> Iterable[Arc]:
        yield from ((SOURCE, node, 3 * draw(rng)) for node in levels[0])
        for level, following in pairwise(levels):
            for node in level:
                yield from ((node, head, draw(rng)) for head in rng.sample(following, 3))
        yield from ((node, SINK, 3 * draw(rng)) for node in levels[-1])

    return collect(generate())


def levels(arcs: int) -> Family:
    """Random level graphs: each node has arcs to three random nodes of the next level."""
    return _levels(arcs, lambda rng: rng.randint(1, 10_000))


def grid(arcs: int) -> Family:
    """Segmenting a noisy picture of discs. Every pixel has an arc from s and an arc to t."""
    rng = random.Random(3)
    side = max(2, math.isqrt(arcs // 6))
    shade = []
    for row, column in product(range(side), repeat=2):
        in_disc = (row % 50 - 25) ** 2 + (column % 50 - 25) ** 2 < 18**2
        shade.append((160 if in_disc else 96) + rng.randint(-90, 90))

    def generate() -> Iterable[Arc]:
        for pixel, value in enumerate(shade, _FIRST_INNER):
            yield SOURCE, pixel, value
            yield pixel, SINK, 256 - value
        for tail, head in neighbours(side):
            likeness = 1 + 2_400 // (30 + abs(shade[tail] - shade[head]))
            yield _FIRST_INNER + tail, _FIRST_INNER + head, likeness

    return collect(generate())


def matching(arcs: int) -> Family:
    """Dense b-matching: half of all pairs are allowed, without limit, and the nodes have quotas."""
    rng = random.Random(4)
    side = max(2, math.isqrt(2 * arcs))
    left = range(_FIRST_INNER, _FIRST_INNER + side)
    right = range(left.stop, left.stop + side)

    def generate() -> Iterable[Arc]:
        yield from ((SOURCE, node, rng.randint(1, 10_000)) for node in left)
        for node in left:
            yield from ((node, head, None) for head in sorted(rng.sample(right, side // 2)))
        yield from ((node, SINK, rng.randint(1, 10_000)) for node in right)

    return collect(generate())


def pit(arcs: int) -> Family:
    """An open pit around a buried ore body. A block needs the nine blocks above it."""
    rng = random.Random(5)
    depth = max(2, round((arcs / 37) ** (1 / 3)))
    side = max(2, math.isqrt(arcs // (9 * depth - 8)))

    def block(level: int, row: int, column: int) -> int:
        return _FIRST_INNER + (level * side + row) * side + column

    def generate() -> Iterable[Arc]:
        for level, row, column in product(range(depth), range(side), range(side)):
            node = block(level, row, column)
            offsets = 2 * row - side, 2 * column - side, 2 * (2 * level - depth)
            in_ore = 2 * sum(offset**2 for offset in offsets) < side**2
            value = (rng.randint(0, 700) if in_ore else 0) - rng.randint(80, 120)
            yield (SOURCE, node, value) if value > 0 else (node, SINK, -value)
            for above in product(range(row - 1, row + 2), range(column - 1, column + 2)):
                if level and min(above) >= 0 and max(above) < side:
                    yield node, block(level - 1, *above), None

    return collect(generate())


def doubles(arcs: int) -> Family:
    """Random levels whose capacities are doubles from 2⁻³⁰ to 2³⁰, a span of 10¹⁸."""
    return _levels(
        arcs, lambda rng: Fraction(2**52 + rng.getrandbits(52), 2 ** rng.randint(23, 82))
    )


def wide(arcs: int) -> Family:
    """Random levels with 256-bit capacities."""
    return _levels(arcs, lambda rng: rng.getrandbits(256))


def fractions(arcs: int) -> Family:
    """Random levels whose capacities have unrelated denominators of up to a million."""

    def draw(rng: random.Random) -> Fraction:
        denominator = rng.randint(2, 10**6)
        return Fraction(rng.randint(1, 100 * denominator), denominator)

    return _levels(arcs, draw)


def ak(arcs: int) -> Family:
    """After Cherkassky and Goldberg: one half is hard for push-relabel, and one for Dinic."""
    k = max(2, arcs // 6)
    upper = range(_FIRST_INNER, _FIRST_INNER + k + 1)
    lower = range(upper.stop, upper.stop + k + 1)
    chain = range(lower.stop, lower.stop + 2 * k + 2)

    def generate() -> Iterable[Arc]:
        for step in range(k):
            yield upper[step], upper[step + 1], k - step + 1
            yield upper[step], lower[0], 1
            yield lower[step], lower[step + 1], k + 1
            yield chain[step], chain[-1 - step], 1
        yield upper[-1], lower[-1], 1
        yield upper[-1], lower[0], 1
        yield from ((tail, head, k) for tail, head in pairwise(chain))
        for first, last in (upper[0], lower[-1]), (chain[0], chain[-1]):
            yield SOURCE, first, 10 * k
            yield last, SINK, 10 * k

    return collect(generate())


def spread(family: Family, bits: int, seed: int = 7) -> Family:
    """The same arcs, with the bit length of each finite capacity drawn evenly from 1 to `bits`."""
    rng = random.Random(seed)

    def draw() -> int:
        length = rng.randint(1, bits)
        return 1 << (length - 1) | rng.getrandbits(length - 1)

    return family._replace(capacities=[each and draw() for each in family.capacities])


SPREAD_FAMILIES = ("levels", "grid", "pit")
MAIN_FAMILIES = ("rmf", "levels", "grid", "matching", "pit")

FAMILIES: dict[str, Callable[[int], Family]] = {
    family.__name__: family
    for family in (rmf, levels, grid, matching, pit, doubles, wide, fractions, ak)
}


def write_dimacs(family: Family, path: Path | str) -> None:
    """Write with ids from 1, and with `p/q` and `inf` among the capacities."""
    with open(path, "w", encoding="ascii", newline="\n") as file:
        file.write(f"p max {family.size} {len(family.tails)}\n")
        file.write(f"n {family.source + 1} s\nn {family.sink + 1} t\n")
        file.writelines(
            f"a {tail + 1} {head + 1} {'inf' if capacity is None else capacity}\n"
            for tail, head, capacity in zip(
                family.tails, family.heads, family.capacities, strict=True
            )
        )
