"""Paths and all minimum cuts, against enumeration."""

import math
from fractions import Fraction
from itertools import islice, pairwise, product

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from exactflow import InternalError, Network, solve
from exactflow.solving import cuts

SIZE = 6
TIED = [0, 0, 1, 1, 1, 2, math.inf, 2**200, Fraction(1, 2**3000 + 1), Fraction(1, 2**3000 - 1)]
NODES = st.integers(0, SIZE - 1)
ARCS = st.lists(st.tuples(NODES, NODES, st.sampled_from(TIED)), max_size=12)


def solved(arcs):
    return solve(Network(arcs, 0, 1, nodes=range(SIZE)), method="scaling")


def leaves(arc, side):
    return arc[0] in side and arc[1] not in side


@given(ARCS)
def test_paths_add_up_to_the_flow(arcs):
    solution = solved(arcs)
    paths, carried = list(solution.paths()), [0] * len(arcs)
    assert sum(path.amount for path in paths) == solution.value
    assert len(paths) <= len(arcs)
    for amount, steps in paths:
        assert (amount > 0, arcs[steps[0]][0], arcs[steps[-1]][1]) == (True, 0, 1)
        assert all(arcs[one][1] == arcs[other][0] for one, other in pairwise(steps))
        for arc in steps:
            carried[arc] += amount
    assert solution.status == "unbounded" or tuple(carried) == solution.flow


@given(ARCS)
@example([(2, 3, 1), (3, 4, 1), (2, 4, 0), (4, 2, 0), (5, 4, 0), (4, 5, 0)])
def test_all_cuts_are_those_of_enumeration(arcs):
    solution = solved(arcs)
    if solution.status == "unbounded":
        assert (list(solution.minimum_cuts()), solution.cut_membership) == ([], ())
        return
    sides = [
        frozenset([0, *(node for node, chosen in enumerate(choice, 2) if chosen)])
        for choice in product([False, True], repeat=SIZE - 2)
    ]
    capacities = {side: [arc[2] for arc in arcs if leaves(arc, side)] for side in sides}
    best = [
        side
        for side, cut in capacities.items()
        if math.inf not in cut and sum(cut) == solution.value
    ]
    found = list(solution.minimum_cuts())
    assert sorted(map(sorted, found)) == sorted(map(sorted, best))
    assert (found[0], found[-1]) == (frozenset.intersection(*best), frozenset.union(*best))
    assert solution.cut_is_unique == (len(best) == 1)
    for place, arc in enumerate(arcs):
        count = sum(leaves(arc, side) for side in best)
        assert solution.cut_membership[place] == {0: "none", len(best): "every"}.get(count, "some")
        raised = solved([*arcs, (*arc[:2], 1)]).value > solution.value
        assert (place in solution.bottlenecks) == raised


def test_reachability_is_found_in_several_rounds(monkeypatch):
    monkeypatch.setattr(cuts, "_TARGETS_AT_ONCE", 2)
    arcs = [(2, 3, 1), (3, 4, 1), (2, 4, 0), (5, 4, 0), (2, 3, 0), (2, 5, 0), (5, 2, 0), (3, 4, 0)]
    assert solved(arcs).cut_membership[2:] == ("none", "some", "none", "some", "some", "none")


def test_cuts_come_lazily():
    arcs = [arc for node in range(2, 202) for arc in ((0, node, 1), (node, 1, 1))]
    assert len(set(islice(solved(arcs).minimum_cuts(), 5))) == 5


def test_a_cut_that_the_checker_refuses_is_not_shown(monkeypatch):
    residual = cuts.residual_arcs
    monkeypatch.setattr(cuts, "residual_arcs", lambda *given: [c[:0] for c in residual(*given)])
    with pytest.raises(InternalError, match="cut-capacity"):
        next(solved([(0, 2, 5), (2, 1, 1)]).minimum_cuts())
