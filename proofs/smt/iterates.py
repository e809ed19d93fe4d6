"""The solver's own `Iterate` on a complete network, holding symbols in place of numbers."""

from copy import deepcopy
from dataclasses import replace
from functools import cache, cached_property
from itertools import combinations, product

import numpy as np
import z3

from exactflow.framework import constants
from exactflow.framework.iterate import Iterate
from exactflow.framework.normal_form import SINK, SOURCE, arc_from_source, arc_to_sink, normalize
from exactflow.framework.strategy import Strategy
from exactflow.model.arrays import indices
from exactflow.model.instance import Instance
from proofs.smt.prover import least
from proofs.smt.symbolic import on_every_path


class EveryChoice(Strategy):
    """Settles each open choice both ways, and takes arcs in every order."""

    def __init__(self, path):
        self._path = path

    def choose(self, preferred):
        return np.array([self._path.choose() for _ in preferred], dtype=bool)

    def order(self, arcs):
        ordered = []
        for arc in arcs.tolist():
            place = 0
            while place < len(ordered) and self._path.choose():
                place += 1
            ordered.insert(place, arc)
        return indices(ordered)


@cache
def complete_normal_form(size):
    """Its capacities are placeholders. Only (i, s) and (t, i) are infinite."""
    tails, heads = (indices(ends) for ends in zip(*combinations(range(size), 2), strict=True))
    ones = np.ones(len(tails), dtype=object)
    return normalize(Instance(size, SOURCE, SINK, tails, heads, ones, np.zeros(len(tails), bool)))


def with_unknown_capacities(path, size, infinite_arcs=()):
    normal = complete_normal_form(size)
    infinite = normal.infinite.copy()
    infinite[list(infinite_arcs)] = True
    capacity = [0 if mark else path.symbol(f"u{arc}") for arc, mark in enumerate(infinite)]
    return replace(normal, capacity=np.array(capacity, dtype=object), infinite=infinite)


def root_maps(size):
    """Every way to give each node a root."""
    choices = product(range(size), repeat=size - 2)
    maps = ([SOURCE, SINK, *inner] for inner in choices)
    return [roots for roots in maps if all(roots[root] == root for root in roots)]


class Layout:
    """Given components and extension arcs. `before` and `after` are the residual capacities."""

    def __init__(self, roots, extensions=()):
        self.roots, self.size = roots, len(roots)
        self._shape = shape = Iterate(complete_normal_form(self.size), 0)
        for tail, head in extensions:
            shape.add_pairs(indices([tail]), indices([head]))
        for node, root in enumerate(roots):
            if root != node:
                shape.add_shortcut(node, root)

        self.arcs, pairs = range(2 * shape.pair_count), np.arange(shape.pair_count)
        self.tails, self.infinite = shape.tails.tolist(), shape.infinite.tolist()
        self.finite = [arc for arc in self.arcs if not self.infinite[arc]]
        boundary = shape.is_boundary(pairs)
        self.inner_pairs = pairs[shape.joins_components(pairs) & ~boundary].tolist()
        self._balancing = {*pairs[boundary], *(shape.shortcut[shape.shortcut >= 0] >> 1)}

        self.before, self.after, self.safe = (
            [z3.Real(f"{name}{arc}") for arc in self.arcs] for name in ("before", "after", "r")
        )
        self.gain = [old - new for old, new in zip(self.before, self.after, strict=True)]
        self.premises = [self._is_feasible(self.before), self._is_one_way(self.before)]
        self.value_gain = self._outflow_gain(SOURCE)

    def prove(self, subroutine, contract, *premises, restricted=()):
        """`subroutine(iterate, path)` keeps the contract, and gives these arcs a finite r."""
        arcs, safe = indices(restricted), [self.safe[arc] for arc in restricted]

        def program(path):
            iterate = deepcopy(self._shape, {id(self._shape.normal): self._shape.normal})
            iterate.residual[self.arcs] = [path.symbol(room) for room in self.before]
            subroutine(iterate, path)
            path.define(self.after, iterate.residual[self.arcs])
            finite, infinite = iterate.safe_capacity(arcs)
            path.define(safe, finite)
            return {"r is finite": z3.BoolVal(False)} if infinite.any() else contract

        return on_every_path(program, *self.premises, *premises)

    def _is_feasible(self, room):
        return z3.And([room[arc] >= 0 for arc in self.finite])

    def _is_one_way(self, room):
        roots = [node for node in range(2, self.size) if self.roots[node] == node]
        ends = [(arc_from_source(root), arc_to_sink(root, self.size)) for root in roots]
        return z3.And([z3.Or(room[first] == 0, room[second] == 0) for first, second in ends])

    def _outflow_gain(self, node):
        return z3.Sum([self.gain[arc] for arc in self.arcs if self.tails[arc] == node])

    @cached_property
    def _is_a_flow(self):
        return {
            "net flows": z3.And([self.gain[a] + self.gain[a + 1] == 0 for a in self.arcs[::2]]),
            "feasible": self._is_feasible(self.after),
            "conserved": z3.And([self._outflow_gain(v) == 0 for v in range(2, self.size)]),
            "(D)": self._is_one_way(self.after),
        }

    def stays_a_flow(self, pairs, limit):
        """Only `pairs`, boundary arcs and shortcuts gain, at most `limit` each, and (D) is kept."""
        moving = self._balancing.union(pairs)
        bounds = [self.gain[arc] <= (limit if arc >> 1 in moving else 0) for arc in self.arcs]
        return self._is_a_flow | {"near": z3.And(bounds)}

    def is_at_bound_or_gap(self, pair, accuracy):
        """Definition 4.6 (C). An infinite arc is never full, and always has its gap."""
        gap = 2 * accuracy / constants.abundance(self.size) ** 2
        finite = [arc for arc in (2 * pair, 2 * pair + 1) if not self.infinite[arc]]
        return z3.Or(
            *(self.after[arc] == 0 for arc in finite),
            z3.And([self.after[arc] >= self.safe[arc] + gap for arc in finite]),
        )

    def has_safe_capacity(self, arc, needed):
        """r is at most the residual capacity, and at least that or `needed`."""
        safe, room = self.safe[arc], self.after[arc]
        if self.infinite[arc]:
            return safe >= needed
        return z3.And(safe >= least(room, needed), safe <= room)
