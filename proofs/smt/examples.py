"""Tiny networks in exact arithmetic, on which the counterexamples are replayed.

A node is a letter. An arc is named by its ends, as in "sa"; a parallel arc adds a mark.
"""

from itertools import combinations
from math import inf

from exactflow.framework.components import Components
from exactflow.framework.iterate import Iterate
from exactflow.framework.strategy import Strategy
from exactflow.model.arrays import indices
from proofs.smt.iterates import complete_normal_form


def maximum(capacity):
    """ν, as the least capacity of a cut."""
    inner = {node for arc in capacity for node in arc[:2]} - {"s", "t"}
    cuts = ({"s", *some} for size in range(len(inner) + 1) for some in combinations(inner, size))
    return min(
        sum(amount for arc, amount in capacity.items() if arc[0] in cut and arc[1] not in cut)
        for cut in cuts
    )


def outflow(flow, node):
    return sum(amount * ((arc[0] == node) - (arc[1] == node)) for arc, amount in flow.items())


def is_flow(flow, capacity):
    inner = {node for arc in flow for node in arc[:2]} - {"s", "t"}
    fits = all(0 <= amount <= capacity[arc] for arc, amount in flow.items())
    return fits and not any(outflow(flow, node) for node in inner)


def residual(capacity, flow):
    room = {arc[::-1]: 0 for arc in capacity} | capacity
    for arc, amount in flow.items():
        room[arc] -= amount if room[arc] != inf else 0
        room[arc[::-1]] += amount if room[arc[::-1]] != inf else 0
    return room


def reached(start, arcs):
    nodes = {start}
    while more := {arc[1] for arc in arcs if arc[0] in nodes} - nodes:
        nodes |= more
    return nodes


class Merging:
    """The solver's own components, on a complete network whose residual capacities start as 0."""

    def __init__(self, size, accuracy):
        self.iterate = Iterate(complete_normal_form(size), accuracy)
        self.iterate.residual[:] = 0
        self.components = Components(self.iterate, Strategy())
        tails = self.iterate.tails.tolist()
        self.arc = {(tail, tails[arc ^ 1]): arc for arc, tail in enumerate(tails)}

    def room(self, tail, head):
        return self.iterate.residual[self.arc[tail, head]]

    def set_room(self, tail, head, amount):
        self.iterate.residual[self.arc[tail, head]] = amount

    def join(self, first, second):
        """Make the pair free, and let the solver update its components."""
        self.set_room(first, second, self.iterate.abundant_floor)
        self.set_room(second, first, self.iterate.abundant_floor)
        self.components.update(indices([self.arc[first, second] >> 1]), indices([]))
