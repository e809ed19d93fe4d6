"""The pages for lower bounds, supplies, limits on a matching's edges and nested closures."""

from fractions import Fraction
from itertools import pairwise

import pytest

from exactflow import solve_bounded_flow, solve_matching, solve_nested, solve_supplies
from tests.problems import generate
from tests.problems.test_nested import PITS
from tests.report.pages import HOSTILE_LABELS

SAVED = {"certificate": "c.jsonl"}


def lines(page):
    """The points of each plotted line."""
    plotted = page.find("curves").findall(".//polyline")
    return [
        [tuple(map(float, xy.split(","))) for xy in line.get("points").split()] for line in plotted
    ]


def test_lower_bounds(report):
    arcs = [
        ("s", "a", 0, 5),
        ("a", "t", 0, 5),
        ("s", "b", 0, 4),
        ("b", "t", 0, 6),
        ("b", "a", 3, 4),
    ]
    solve_bounded_flow(arcs, "s", "t", **SAVED)
    page = report()
    assert page["value"] == "6"
    assert page.rows("bottleneck") == [("a → t", "5"), ("s → b", "4"), ("Total", "9")]
    assert page.rows("forced") == [("b → a", "3"), ("Total", "3")]
    assert page.drawn("caption is-forced") == ["3 ≤ 3 ≤ 4"]
    assert page.drawn("caption carries") == ["1 of 6", "2 of 5"]


def test_an_infeasible_problem(report):
    arcs = [("s", "a", 3, 5), ("a", "t", 0, 4)]
    solve_bounded_flow(arcs, "s", "t", node_capacities={"a": 2}, **SAVED)
    page = report()
    assert (page["value"], page["members"]) == ("Infeasible", "a")
    assert "force 3 into the set below, but at most 2 can leave it" in page["reason"]
    assert page.rows("bottleneck")[0] == ("a the node's own capacity", "2")


def test_supplies(report):
    arcs = [("plant", "town", 9), ("town", "farm", 3), ("well", "farm", 5)]
    solve_supplies(arcs, {"plant": 9, "well": 1}, {"town": 2, "farm": 6}, **SAVED)
    page = report()
    assert page["value"] == "6"
    assert page.rows("short") == [("farm gets 4 of 6", "2"), ("Total", "2")]
    assert page.rows("bottleneck") == [
        ("town → farm", "3"),
        ("well its supply", "1"),
        ("Total", "4"),
    ]


def test_limits_on_edges(report):
    sides = {"left": {"Ada": 3, "Bo": 3}, "right": {"P1": 3, "P2": 1}}
    solve_matching([("Ada", "P1"), ("Bo", "P2")], **sides, edge_capacities=2, **SAVED)
    rows = [("Ada – P1 the edge's own limit", "2"), ("P2 right", "1"), ("Total", "3")]
    assert report().rows("bottleneck") == rows


def test_nested_closures_are_plotted(report):
    solve_nested(*PITS, **SAVED)
    page = report()
    assert (page["value"], page["at-one"]) == ("2 shells", "9")
    assert page.rows("shells") == [("1", "≈ 0.41675/12"), ("2", "0.6")]
    _, _, sizes = lines(page)
    (left, zero), (right, _) = sizes[0], sizes[-1]
    steps = [
        ((x - left) / (right - left), zero - b) for (x, a), (_, b) in pairwise(sizes) if a != b
    ]
    assert [place for place, _ in steps] == pytest.approx([5 / 12 / 1.2, 0.6 / 1.2], abs=0.001)
    assert steps[0][1] / steps[1][1] == pytest.approx(3 / 5, abs=0.002)


def test_many_shells_over_a_range_beyond_floats(report):
    revenues = {item: Fraction(10) ** (3 * item - 500) for item in range(330)}
    solve_nested(revenues, dict.fromkeys(revenues, 1), [], method="scaling", **SAVED)
    page = report()
    assert (len(page.rows("shells")), len(page.rows("more-shells"))) == (15, 330)
    assert "logarithmic" in page["curves"]
    assert all(0 <= x <= 880 and 0 <= y <= 330 for line in lines(page) for x, y in line)


def test_labels_stay_text(report):
    solve_nested({HOSTILE_LABELS[0]: 1}, dict.fromkeys(HOSTILE_LABELS, 1), [], **SAVED)
    page = report()
    assert HOSTILE_LABELS[1] in page["never"]
    assert not [element for element in page.root.iter() if element.tag in ("script", "img")]


@pytest.mark.parametrize("seed", range(12))
def test_the_tables_add_up_to_the_value(report, seed):
    def total(name):
        return Fraction(page.rows(name)[-1][1]) if name in page else 0

    draw = generate.Draw(3 * seed)
    solution = solve_bounded_flow(**generate.bounded_flow(draw), **SAVED)
    page = report()
    if solution.status != "unbounded":
        assert (total("forced"), total("bottleneck")) == (solution.must_enter, solution.can_leave)
    solution = solve_supplies(**generate.supplies(draw), **SAVED)
    page = report()
    assert total("short") == sum(filter(lambda lack: lack < 10**9, solution.shortfalls.values()))
    solution = solve_nested(**generate.nested(draw), **SAVED)
    assert report()["at-one"] == str(solution.value_at(1))
