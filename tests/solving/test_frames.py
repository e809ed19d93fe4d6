"""DataFrames and Series in, and DataFrames and notebook displays out."""

import dataclasses
import math
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import exactflow
from exactflow import InputError, Network, read_network, solve

ARCS = pd.DataFrame({"to": list("att"), "from": list("sas"), "Capacity (MW)": [3, 2, 1]})
ROWS = (("s", "a", 3), ("a", "t", 2), ("s", "t", 1))
VALUES = pd.DataFrame({"block": ["ore", "rock", "sand"], "value": [9, -4, -2]})
NEEDS = pd.DataFrame(
    {"block": ["ore", "rock"], "requires": ["rock", None], "requires 2": ["sand", None]}
)
EDGES = pd.DataFrame({"job": ["x", "y", "y"], "worker": ["a", "a", "b"]})

SOLUTIONS = {
    "plain": (lambda: solve(Network(ARCS, "s", "t")), 3),
    "unbounded": (lambda: solve(Network([("s", "t", math.inf)], "s", "t")), math.inf),
    "closure": (lambda: exactflow.solve_closure(VALUES, NEEDS), 3),
    "cut only": (
        lambda: exactflow.solve_closure(VALUES.set_index("block"), NEEDS, cut_only=True),
        3,
    ),
    "matching": (lambda: exactflow.solve_matching(EDGES, left=pd.Series({"a": 1, "b": 0})), 1),
    "general": (
        lambda: exactflow.solve_general_flow(
            ARCS, ["s"], ["t"], node_capacities=pd.DataFrame({"node": ["a"], "capacity": [0.5]})
        ),
        1.5,
    ),
    "over time": (
        lambda: exactflow.solve_over_time(
            ARCS.assign(transit=[1, 1, 0]),
            "s",
            "t",
            horizon=2,
            changes=pd.DataFrame({"period": [1], "capacity": [0.5], "arc": [2]}),
        ),
        4,
    ),
    "supplies": (
        lambda: exactflow.solve_supplies(
            ARCS, pd.Series({"s": 9}), pd.DataFrame({"demand": [2, 2]}, index=["a", "t"])
        ),
        4,
    ),
    "bounded": (lambda: exactflow.solve_bounded_flow(ARCS.assign(lower=[1, 1, 0]), "s", "t"), 3),
    "infeasible": (
        lambda: exactflow.solve_bounded_flow(ARCS.assign(lower=[3, 0, 0]), "s", "t"),
        -math.inf,
    ),
    "nested": (
        lambda: exactflow.solve_nested(
            pd.Series({"ore": 9}), pd.Series({"rock": 4, "sand": 2}), NEEDS
        ),
        None,
    ),
}


@pytest.mark.parametrize("name", SOLUTIONS)
def test_each_solution_takes_frames_and_gives_one(name):
    make, value = SOLUTIONS[name]
    solution = make()
    assert getattr(solution, "value", None) == value
    frame, page = solution.to_dataframe(), solution._repr_html_()
    assert len(frame) > 0
    assert all(f">{column}</th>" in page for column in frame.columns)
    assert ("<figure" in page) == (name not in ("unbounded", "cut only"))
    assert pickle.loads(pickle.dumps(solution)).to_dataframe().equals(frame)
    if dataclasses.is_dataclass(solution):
        assert solution == make()


def test_the_frame_of_a_solution_is_exact():
    arcs = [("s", 2**60 + 1, 2**70), (2**60 + 1, 0.5, "1/3"), (0.5, "t", math.inf)]
    frame = solve(Network(arcs, "s", "t")).to_dataframe()
    assert frame["to"].tolist() == [2**60 + 1, 0.5, "t"]
    assert frame["capacity"].tolist() == [2**70, Fraction(1, 3), math.inf]
    assert solve(Network(ROWS, "s", "t")).to_dataframe()["flow"].dtype == np.int64


def test_labels_stay_text_in_a_notebook_and_a_long_table_is_cut_short():
    page = solve(Network([("<script>", "t", 1)] * 500, "<script>", "t"))._repr_html_()
    assert "<script>" not in page
    assert "12 of 500 rows" in page


@pytest.mark.parametrize(
    "frame",
    [
        ARCS,
        ARCS.set_index(["from", "to"]),
        pd.DataFrame(ROWS),
        ARCS.convert_dtypes(),
        ARCS.astype("category"),
    ],
)
def test_columns_are_found(frame, caplog):
    assert Network.from_dataframe(frame, "s", "t").arcs == ROWS
    assert not caplog.text


@pytest.mark.parametrize(
    "columns",
    [
        {"cost": [1, 2, 3]},
        {"reverse_capacity": [-1, 7, 0]},
        {"directed": [True, False, True]},
        {"Type": ["Undirected", "Directed", "Directed"]},
        {"type": ["road", "rail", "road"]},
    ],
)
def test_a_frame_is_read_as_its_file_is(columns, tmp_path):
    frame = ARCS.rename(columns={"Capacity (MW)": "capacity"}).assign(**columns)
    frame.to_csv(tmp_path / "arcs.csv", index=False)
    from_file = read_network(tmp_path / "arcs.csv", source="s", sink="t")
    assert Network.from_dataframe(frame, "s", "t").arcs == from_file.arcs


def test_what_is_not_read_is_named(caplog):
    Network.from_dataframe(ARCS.assign(cost=1, empty=None), "s", "t")
    assert "read to, from, Capacity (MW); not read: cost\n" in caplog.text


def test_options():
    frame = pd.DataFrame({"a": [1, 2], "b": [2, 3], 7: [None, 2**53]})
    options = {"tail_column": "a", "head_column": "b", "capacity_column": 7, "default_capacity": 4}
    network = Network.from_dataframe(frame, 3, 1, **options, undirected=True)
    assert network.arcs == ((1, 2, 4), (2, 3, 2**53), (2, 1, 4), (3, 2, 2**53))


@pytest.mark.parametrize(
    ("frame", "options", "cause"),
    [
        (ARCS.iloc[:, :2], {}, "no column is recognised as the capacity"),
        (ARCS.iloc[:, :2].assign(weight=1, max_capacity=2), {}, "could be the capacity"),
        (ARCS, {"capacity_column": 3}, "no column is called '3'"),
        (ARCS.assign(to=["a", None, "t"]), {}, "row 1 has no head"),
        (ARCS.assign(to=[1, 2, 2], **{"from": ["s", "1", "s"]}), {}, "different nodes"),
        (ARCS.assign(directed=["yes", "no", "maybe"]), {}, "'maybe'"),
        (ARCS.assign(**{"Capacity (MW)": [1, None, 1]}), {}, "arc 1, from 'a' to 't'"),
        (ROWS, {}, "expected a DataFrame"),
    ],
)
def test_a_doubtful_frame_is_refused(frame, options, cause):
    with pytest.raises(InputError, match=cause):
        Network.from_dataframe(frame, "s", "t", **options)


def test_a_series_is_never_matched_by_position():
    with pytest.raises(InputError, match="not indexed as the edges"):
        exactflow.solve_matching(EDGES, edge_capacities=pd.Series([1, 2, 3])[::-1])
    with pytest.raises(InputError, match="names 'ore' twice"):
        exactflow.solve_closure(pd.Series([1, 2], index=["ore", "ore"]), [])
