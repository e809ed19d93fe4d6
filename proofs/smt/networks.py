"""The complete network on nodes 0 to size - 1, with unknown real capacities.

A capacity may be 0, so every network on as many nodes or fewer is a special case, unless the
claim depends on n. Flows are net flows: x[i, j] = -x[j, i]. The maximum ν is taken as the least
capacity of a cut, by Theorem 2.1, which is the one theorem that these proofs assume.
"""

from itertools import combinations, permutations, product

import z3

S, T = 0, 1


def cuts_of(size):
    inner = range(2, size)
    return [{S, *others} for count in range(size - 1) for others in combinations(inner, count)]


def leaving(cut, size):
    return [(i, j) for i in cut for j in range(size) if j not in cut]


class Complete:
    def __init__(self, size):
        self.size, self.nodes = size, range(size)
        self.arcs = list(permutations(self.nodes, 2))
        self.cuts = cuts_of(size)

    def unknown(self, name, sort=z3.Real):
        return {(i, j): sort(f"{name}_{i}_{j}") for i, j in self.arcs}

    def net_flow(self, name):
        upper = self.unknown(name)
        return {(i, j): upper[i, j] if i < j else -upper[j, i] for i, j in self.arcs}

    def each(self, condition):
        return z3.And([condition(arc) for arc in self.arcs])

    def across(self, cut, amounts):
        return z3.Sum([amounts[arc] for arc in leaving(cut, self.size)])

    def crosses(self, cut, marked):
        return z3.Or([marked[arc] for arc in leaving(cut, self.size)])

    def value(self, flow):
        return self.across({S}, flow)

    def is_conserved(self, flow):
        return z3.And([self.across({node}, flow) == 0 for node in self.nodes[2:]])

    def is_flow(self, flow, capacity):
        return z3.And(self.is_conserved(flow), self.each(lambda arc: flow[arc] <= capacity[arc]))

    def residual(self, capacity, flow):
        return {arc: capacity[arc] - flow[arc] for arc in self.arcs}

    def is_maximum(self, value, capacity):
        """value = ν(G, capacity)."""
        sizes = [self.across(cut, capacity) for cut in self.cuts]
        return z3.And(z3.And([value <= c for c in sizes]), z3.Or([value == c for c in sizes]))

    def closure(self, marked):
        """For each (i, j), whether a path of marked arcs leads from i to j (Warshall)."""
        path = dict(marked)
        for middle, (i, j) in product(self.nodes, self.arcs):
            if middle not in (i, j):
                path[i, j] = z3.Or(path[i, j], z3.And(path[i, middle], path[middle, j]))
        return path
