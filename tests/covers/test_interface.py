"""What a user of the public names meets."""

import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

from exactflow import covers
from exactflow.covers import ClosureCover, OrderedCover, TreeCover, WitnessList
from exactflow.covers.ordered import MAX_ORDERED_NODES
from exactflow.model.errors import InputError
from tests.covers.definitions import COVERS, add, pairs_of

every_cover = pytest.mark.parametrize("name", COVERS)


def test_every_public_name_exists_and_loads_late():
    assert all(getattr(covers, name).__doc__ for name in covers.__all__)
    assert set(covers.__all__) <= set(dir(covers))
    assert not hasattr(covers, "Missing")
    code = (
        "import sys, exactflow.covers.closure; "
        "print({'pymetis', 'exactflow.formats.pace', 'exactflow.covers.ordered'} & {*sys.modules})"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


@every_cover
@pytest.mark.parametrize("size", [0, 1, 2])
def test_the_smallest_graphs(name, size):
    cover = COVERS[name](size)
    cover.add([], [])
    assert (cover.name, pairs_of(cover, cover.cover(range(size)))) == (name, [])


@every_cover
@pytest.mark.parametrize(
    ("tails", "heads", "message"),
    [
        ([0, 1], [1, 3], "no node 3"),
        ([0, -1], [1, 2], "no node -1"),
        ([0, 1], [1], "2 tails but 1 heads"),
        ([0.5], [1], "integers"),
        ([True], [1], "integers"),
        (["0"], [1], "integers"),
        ([2**64], [1], "integers"),
        (np.array([2**64 - 1], dtype=np.uint64), [1], "integers"),
        ([[0], [1, 2]], [1, 2], "flat"),
        (0, 1, "flat"),
    ],
)
def test_bad_arcs_are_refused_and_take_no_number(name, tails, heads, message):
    cover = COVERS[name](3)
    with pytest.raises(InputError, match=message):
        cover.add(tails, heads)
    cover.add(np.array([2, 9], dtype=np.uint8)[::2], (0,))
    assert list(cover.witnesses) == [(2, 0, 0)]
    assert cover.witnesses.arcs([0]).tolist() == [0]


@every_cover
def test_a_query_may_be_a_set_but_not_name_a_missing_node(name):
    cover = COVERS[name](3)
    cover.add([0], [1])
    assert pairs_of(cover, cover.cover({0, 1})) == [(0, 1)]
    with pytest.raises(InputError, match="no node 3"):
        cover.cover([0, 3])


@pytest.mark.parametrize("size", [-1, 2**31, 2.0, True, "3"])
def test_a_bad_size_is_refused(size):
    with pytest.raises(InputError, match="number of nodes"):
        ClosureCover(size)


def test_an_arc_across_the_tree_is_named_and_nothing_is_added():
    cover = TreeCover([-1, 0, 0])
    with pytest.raises(InputError, match="the arc 2 → 1 does not respect the tree"):
        add(cover, [(0, 1), (2, 1)])
    assert len(cover.witnesses) == 0


def test_the_ordered_cover_states_its_limit():
    assert len(OrderedCover([0] * MAX_ORDERED_NODES).cover([0])) == 0
    with pytest.raises(InputError, match="at most 4,096 nodes"):
        OrderedCover([0] * (MAX_ORDERED_NODES + 1))
    with pytest.raises(InputError, match="at most 4,096 nodes"):
        OrderedCover(range(10**12))


@pytest.mark.parametrize(
    ("values", "message"),
    [([1], "2 nodes but 1 values"), ([1, float("inf")], "finite"), ([1, None], "not a number")],
)
def test_a_bad_reordering_changes_nothing(values, message):
    cover = OrderedCover([0] * 8)
    add(cover, [(0, 1), (6, 7)])
    with pytest.raises(InputError, match=message):
        cover.reorder([6, 7], values)
    assert pairs_of(cover, cover.cover([0])) == [(0, 1)]


def test_ordering_values_are_compared_exactly():
    huge = 10**400
    cover = OrderedCover([huge] * 6 + [huge + Fraction(1, huge)] * 2)
    add(cover, [(0, 1), (6, 7)])
    assert pairs_of(cover, cover.cover([6, 7])) == [(6, 7)]


def test_entries_without_parts_say_why():
    cover = TreeCover([-1, 0, 1], witnesses=False)
    add(cover, [(0, 1), (1, 2)])
    cover.cover([2])
    assert cover.witnesses[2] == (0, 2, None)
    with pytest.raises(InputError, match="added arc"):
        cover.witnesses.parts(0)
    with pytest.raises(InputError, match="witnesses=False"):
        cover.witnesses.walk(2)


def test_the_list_can_grow_while_an_error_about_it_is_held():
    cover = ClosureCover(3)
    cover.add([0], [1])
    with pytest.raises(IndexError) as held:
        cover.witnesses.ends([1])
    cover.add([1], [2])
    assert held.traceback
    assert pairs_of(cover, [1]) == [(1, 2)]


def test_pairs_joined_at_once_are_found_like_any_other():
    witnesses, steps = WitnessList(4), np.arange(3)
    witnesses.add_arcs(steps, steps + 1)
    witnesses.join_all(steps[:2], steps[:2] + 2, (steps[:2], steps[1:]))
    assert witnesses.walk(witnesses.find(1, 3)) == [1, 2, 3]
