"""A shallow tree that every arc of a time-expanded network respects (§8.2.1).

Time is dissected. Count the periods from 1, and let K(v) be the longest transit into node v, or 1
if that is more. Every arc from before period c into period c or later ends at some v in one of
the periods c to c + K(v) - 1, so these copies form a separator. Separators are arranged as a
binary search tree on c, in which more trailing zeros stand higher. Each copy joins the highest
separator that it is part of, and the copies in one separator form a chain.

The depth is at most the sum of all K(v), times the bit length of the count of periods.
"""

from __future__ import annotations

import numpy as np

from exactflow.model.arrays import IndexArray
from exactflow.model.problems import OverTimeProblem


def layered_tree(problem: OverTimeProblem) -> IndexArray:
    """The parent of each node of the time-expanded network, and -1 for the root."""
    separators = _separators(problem)
    order = np.argsort(separators, kind="stable")
    ordered = separators[order]
    tops = np.flatnonzero(np.diff(ordered, prepend=0))
    bottoms = np.append(tops[1:], len(order)) - 1
    levels = (problem.horizon + 1).bit_length()

    # For each separator, the last node in it or else above it, and the last node above it.
    last = np.full(2**levels, -1)
    last[ordered[bottoms]] = order[bottoms]
    above = np.full(2**levels, -1)
    for level in reversed(range(levels - 1)):
        step = 2**level
        row = np.arange(step, 2**levels, 2 * step)
        above[row] = last[(row - step) | (2 * step)]
        last[row] = np.where(last[row] < 0, above[row], last[row])

    parents = np.empty(len(order), dtype=np.int64)
    parents[order[1:]] = order[:-1]
    parents[order[tops]] = above[ordered[tops]]
    return parents


def _separators(problem: OverTimeProblem) -> IndexArray:
    """For each copy of v in period p, the c in (p - K(v), p] with the most trailing zeros."""
    longest = np.ones(len(problem.labels), dtype=np.int64)
    usable = problem.transits <= problem.horizon
    np.maximum.at(longest, problem.heads[usable], problem.transits[usable])
    periods = np.arange(1, problem.horizon + 2)[:, np.newaxis]
    # Keep the bits of p down to the highest one in which it differs from p - K(v).
    differing = periods ^ np.maximum(periods - longest, 0)
    for shift in (1, 2, 4, 8, 16):
        differing |= differing >> shift
    separators: IndexArray = (periods & ~(differing >> 1)).ravel()
    return separators
