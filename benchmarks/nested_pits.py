"""All shells of a block model against one closure of it, both checked, in CPU seconds.

    python -m benchmarks.nested_pits bauxitemed.dat 120 120 26

The file has one value a line, with x fastest and z upwards. A block requires the nine above it.
"""

import argparse
import itertools
import time

import numpy as np

from exactflow.model.amounts import Amounts
from exactflow.model.problems import ClosureProblem, NestedProblem
from exactflow.solving.nested import nested_solution, solve_shells
from exactflow.solving.options import CHOICES, SolveOptions
from exactflow.solving.pipeline import solve_problem


def requirements(width, depth, height):
    blocks = np.arange(width * depth * height).reshape(height, depth, width)
    above = np.pad(blocks[1:], ((0, 0), (1, 1), (1, 1)), constant_values=-1)
    shifts = itertools.product(range(3), repeat=2)
    heads = np.stack([above[:, y : y + depth, x : x + width] for y, x in shifts], axis=-1).ravel()
    return blocks[:-1].ravel().repeat(9)[heads >= 0], heads[heads >= 0]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("file")
    parser.add_argument("shape", type=int, nargs=3)
    parser.add_argument("--method", choices=CHOICES["method"], default="framework")
    arguments = parser.parse_args()
    values, arcs = np.loadtxt(arguments.file, dtype=np.int64), requirements(*arguments.shape)
    blocks, options = range(len(values)), SolveOptions(method=arguments.method)
    money = (Amounts.finite(np.maximum(sign * values, 0)) for sign in (1, -1))

    start = time.process_time()
    solve_problem(ClosureProblem(blocks, Amounts.finite(values), *arcs), options)
    middle = time.process_time()
    pits = nested_solution(solve_shells(NestedProblem(blocks, *money, *arcs), options)[0])
    one, every = middle - start, time.process_time() - middle

    print(f"{len(values):,} blocks, {len(arcs[0]):,} requirements, {len(pits.shells):,} shells")
    print(f"at the factor 1: value {pits.value_at(1)}, {len(pits.selected_at(1)):,} blocks")
    print(f"one closure {one:.1f} s, all shells {every:.1f} s: {every / one:.1f} times")


if __name__ == "__main__":
    main()
