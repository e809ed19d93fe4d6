"""Write one benchmark input as a DIMACS file.

python -m benchmarks.inputs grid 100000 grid.max
python -m benchmarks.inputs tiers-30 10000 tiers.max
"""

import math
import random
import sys

from benchmarks.families import FAMILIES, SINK, SOURCE, Family, collect, neighbours, write_dimacs


def tiers(count, arcs):
    """A chain of grids, each so much narrower than the last that it takes its own iteration."""
    rng = random.Random(6)
    side = max(2, math.isqrt(arcs // count // 4))
    area = side * side
    step = 7 * (4 * (count * area + 2) ** 2).bit_length()

    def generate():
        for tier in range(count):
            first, bits = 2 + tier * area, 20 + (count - 1 - tier) * step
            for tail, head in neighbours(side):
                yield (
                    first + tail,
                    first + head,
                    None if rng.random() < 0.1 else rng.getrandbits(bits),
                )
            for row in range(first, first + area, side):
                yield SOURCE, row, rng.getrandbits(bits)
                yield row + side - 1, SINK, rng.getrandbits(bits)
            for cell in range(side if tier else 0):
                yield first - side + cell, first + cell, rng.getrandbits(bits)

    return collect(generate())


def build(name, arcs) -> Family:
    if name.startswith("tiers-"):
        return tiers(int(name.removeprefix("tiers-")), arcs)
    return FAMILIES[name](arcs)


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    write_dimacs(build(sys.argv[1], int(sys.argv[2])), sys.argv[3])
