"""Small seeded problems as plain data, and the tools that the tests of all problems share."""

import itertools
import math
import random
from fractions import Fraction

import z3

from exactflow_check import check

SEEDS = range(60)


class Draw(random.Random):
    """One seed in three draws small integers, one fractions, and one widely spread bit lengths."""

    def __init__(self, seed):
        super().__init__(seed)
        self.style = seed % 3
        self.cover = ("auto", "closure", "tree", "ordered")[seed % 4]

    def amount(self):
        if self.style == 0:
            return self.randint(0, 4)
        if self.style == 1:
            return Fraction(self.randint(0, 30), self.choice([1, 2, 3, 7, 10]))
        return self.getrandbits(self.randint(1, 400))

    def capacity(self, infinite=0.15):
        return math.inf if self.random() < infinite else self.amount()

    def pairs(self, tails, heads, most):
        return [(self.choice(tails), self.choice(heads)) for _ in range(self.randint(0, most))]


def subsets(nodes):
    sizes = range(len(nodes) + 1)
    return [set(part) for size in sizes for part in itertools.combinations(nodes, size)]


def closure(draw):
    items = [f"item {number}" for number in range(draw.randint(1, 9))]
    values = {item: draw.choice([1, -1]) * draw.amount() for item in items}
    return {"values": values, "precedences": draw.pairs(items, items, 12)}


def matching(draw):
    left, right = range(draw.randint(1, 5)), range(draw.randint(1, 5))
    return {
        "edges": draw.pairs(left, right, 10),
        "left": {node: draw.capacity() for node in left},
        "right": {node: draw.capacity() for node in right},
    }


def general_flow(draw):
    nodes = list("abcdefgh"[: draw.randint(4, 8)])
    arcs = [(*pair, draw.capacity(0.25)) for pair in draw.pairs(nodes, nodes, 22)]
    return {
        "arcs": arcs,
        "sources": nodes[: draw.randint(1, 2)],
        "sinks": nodes[-draw.randint(1, 2) :],
        "node_capacities": {node: draw.capacity() for node in nodes if draw.random() < 0.5},
        "undirected": [position for position in range(len(arcs)) if draw.random() < 0.4],
        "nodes": nodes,
    }


def bounded_flow(draw):
    """Lower bounds along walks can all be met. A stray one mostly cannot."""
    nodes, arcs = list("sabcdt"), []
    for _ in range(draw.randint(0, 3)):
        inner, lower = draw.sample("abcd", draw.randint(1, 3)), draw.amount()
        first, last = draw.choice(["st", "ts", "ts", (inner[-1], inner[0])])
        walk = [first, *inner, last] if first in "st" else [first, *inner]
        arcs += [(a, b, lower, lower + draw.capacity()) for a, b in itertools.pairwise(walk)]
    for pair in draw.pairs(nodes, nodes, 10):
        lower = draw.amount() if draw.random() < 0.2 else 0
        arcs.append((*pair, lower, lower + draw.capacity(0.25)))
    return {"arcs": arcs, "source": "s", "sink": "t", "nodes": nodes}


def supplies(draw):
    nodes = list("abcdefg"[: draw.randint(2, 7)])
    arcs = [(*pair, draw.capacity(0.25)) for pair in draw.pairs(nodes, nodes, 16)]
    return {
        "arcs": arcs,
        "supplies": {node: draw.capacity(0.3) for node in nodes if draw.random() < 0.5},
        "demands": {node: draw.capacity(0.3) for node in nodes if draw.random() < 0.5},
        "undirected": [position for position in range(len(arcs)) if draw.random() < 0.3],
        "nodes": nodes,
    }


def nested(draw):
    items = [f"item {number}" for number in range(draw.randint(1, 8))]
    return {
        "revenues": {item: draw.choice([0, 1, 1]) * draw.amount() for item in items},
        "costs": {item: draw.choice([-1, 0, 1, 1, 1, 1, 1, 1]) * draw.amount() for item in items},
        "precedences": draw.pairs(items, items, 9),
    }


def over_time(draw):
    nodes = list("sabct")
    pairs = [("s", "a"), ("a", "b"), ("b", "t"), *draw.pairs(nodes, nodes, 8)]
    arcs = [(*pair, draw.capacity(0.25), draw.choice([0, 0, 1, 1, 2, 4])) for pair in pairs]
    moments = dict.fromkeys(draw.pairs(range(len(arcs)), range(8), 8))
    return {
        "arcs": arcs,
        "source": "s",
        "sink": "t",
        "horizon": draw.randint(0, 6),
        "storage": {node: draw.capacity() for node in nodes if draw.random() < 0.5},
        "changes": [(*moment, draw.capacity()) for moment in moments],
        "nodes": nodes,
    }


class LinearProgram:
    """A problem written down directly for z3's optimiser, without any reduction."""

    def __init__(self):
        self.optimiser = z3.Optimize()

    def variable(self, capacity, *, signed=False):
        variable = z3.FreshReal()
        self.limit(variable, capacity)
        self.limit(-variable, capacity if signed else 0)
        return variable

    def limit(self, term, capacity):
        if capacity != math.inf:
            self.optimiser.add(term <= z3.RealVal(capacity))

    def maximum(self, objective):
        handle = self.optimiser.maximize(z3.RealVal(0) + objective)
        assert self.optimiser.check() == z3.sat
        infinite, finite, _ = (Fraction(str(term)) for term in handle.upper_values())
        return math.inf if infinite else finite


def solve_and_check(solve, arguments, path, **options):
    """Solve with a certificate, which the checker must accept. Return the solution and verdict."""
    solution = solve(**arguments, certificate=path, **options)
    verdict = check(path)
    assert verdict.verdict == "valid", verdict.message
    is_unbounded = getattr(solution, "status", None) == "unbounded"
    assert verdict.level == ("answer" if is_unbounded else "trace")
    return solution, verdict
