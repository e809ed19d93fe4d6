"""A claim is matched by its labels wherever it has labels, and an unknown shape is refused."""

from collections import namedtuple

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from ortools.graph.python.max_flow import SimpleMaxFlow
from scipy.sparse import coo_array

from exactflow import InputError, Network, audit_claim, solve

ARCS = [("s", "a", 1), ("a", "t", 1), ("s", "t", 5)]
NETWORK = Network(ARCS, "s", "t")
# In this order, reading by position calls the first wrong and the second exact.
RIGHT = {("s", "t"): 5, ("s", "a"): 1, ("a", "t"): 1}
WRONG = {("s", "t"): 1, ("a", "t"): 1, ("s", "a"): 5}


def rows(flow):
    return [(*ends, amount) for ends, amount in flow.items()]


def table(flow, columns=("tail", "head", "flow")):
    return pd.DataFrame(rows(flow), columns=columns)


LABELLED = {
    "Series": pd.Series,
    "Series of pairs": lambda flow: pd.Series(
        flow.values(), pd.Index(list(flow), tupleize_cols=False)
    ),
    "Series by head and tail": lambda flow: table(flow).set_index(["head", "tail"])["flow"],
    "Series with keys": lambda flow: pd.Series({(*ends, 0): x for ends, x in flow.items()}),
    "table": table,
    "table in other words": lambda flow: table(flow, ["From", "To", "Amount"]).iloc[:, ::-1],
    "table with more columns": lambda flow: table(flow).assign(capacity=9.5),
    "table with an index": lambda flow: table(flow).set_index(["tail", "head"]),
    "table with half an index": lambda flow: table(flow).set_index("head"),
    "labelled matrix": lambda flow: (
        pd.Series(flow).unstack().reindex(index=[*"tas"], columns=[*"sta"]).fillna(0)
    ),
    "triples": rows,
}


@pytest.mark.parametrize("shape", LABELLED.values(), ids=LABELLED)
def test_labels_decide_and_positions_do_not(shape):
    assert audit_claim(NETWORK, flow=shape(RIGHT)).status == "exact"
    audit = audit_claim(NETWORK, flow=shape(WRONG))
    assert (audit.status, audit.worst_arcs) == ("infeasible", ((0, 4),))


@pytest.mark.parametrize(
    "flow",
    [
        pd.Series([1, 1, 5]),
        pd.Series([1, 1, 5], index=[2, 4, 9], dtype="Int64"),
        pd.DataFrame({"flow": [1, 1, 5]}),
        np.array([1, 1, 5], dtype=np.uint8),
        {"x": 1, "y": 1, "z": 5}.values(),
        (1, 1.0, "5"),
    ],
    ids=lambda flow: type(flow).__name__,
)
def test_without_labels_the_order_is_that_of_the_arcs(flow):
    assert audit_claim(NETWORK, flow=flow).status == "exact"


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ({"flow": pd.Series([1, 1, 5], index=[2, 1, 0])}, "index of the Series"),
        ({"flow": pd.Series([1, 1, 5], index=[*"xyz"])}, "index of the Series"),
        ({"flow": table(RIGHT, ["tail", "head", "cost"])}, "DataFrame.*recognised as the flow"),
        ({"flow": np.array([[0, 1, 1], [1, 2, 1]])}, r"square, not of shape \(2, 3\)"),
        ({"flow": table(WRONG, ["here", "there", "flow"])}, "recognised as the tail"),
        ({"flow": pd.Series([1, 1, 5]).rename_axis("head")}, "index of the Series"),
        ({"flow": [[0, 1, 5], [0, 0, 1], [0, 0, 0]]}, "three lists of three"),
        ({"flow": np.ones((3, 3, 3))}, r"ndarray and shape \(3, 3, 3\)"),
        ({"flow": np.ma.array([1, 1, 5], mask=[0, 0, 1])}, "unreadable"),
        ({"flow": nx.path_graph([1, 2, 5])}, "type Graph"),
        ({"flow": [("s", "a", 1), 1, 5]}, "some are not"),
        ({"flow": np.ones(3, dtype=bool)}, "unreadable"),
        ({"cut": pd.DataFrame({"s": [1]})}, "type DataFrame"),
        ({"cut": np.array([1, 0, 0])}, "not a truth value"),
        ({"cut": pd.Series({"s": 1, "a": 0, "t": 0})}, "not a truth value"),
        ({"result": table(RIGHT)}, "DataFrame is no result"),
        ({"result": pd.Series({"value": 6})}, "Series is no result"),
        ({"result": [6]}, "list is no result"),
        ({"result": nx.DiGraph()}, "DiGraph is no result"),
    ],
)
def test_an_unknown_shape_is_refused_by_name(claim, words):
    with pytest.raises(InputError, match=words):
        audit_claim(NETWORK, **claim)


def test_cuts_with_labels():
    assert audit_claim(NETWORK, cut=pd.Series({"t": False, "s": True})).status == "exact"
    assert audit_claim(NETWORK, cut=pd.Series({"t": True, "s": False})).status == "wrong cut"
    assert audit_claim(NETWORK, (6, {"s"})).status == "exact"
    assert "a on both sides" in str(audit_claim(NETWORK, cut=({"s", "a"}, {"a", "t"})))
    matrix = np.array([[0, 1, 5], [0, 0, 1], [0, 0, 0]])
    for cut in {"s", "a"}, {0, 1}:
        assert audit_claim(NETWORK, flow=matrix, cut=cut).status == "exact"


def test_results_with_labels():
    assert audit_claim(NETWORK, namedtuple("Result", "flow value")([1, 1, 5], 6)).status == "exact"
    assert audit_claim(NETWORK, solve(Network(ARCS[::-1], "s", "t"))).status == "exact"
    other = Network([("s", "t", 1), ("a", "t", 1), ("s", "a", 5)], "s", "t")
    assert audit_claim(NETWORK, solve(other)).status == "short"


def repeated(amounts, dtype):
    places = [0] * len(amounts), [1] * len(amounts)
    return coo_array((np.array(amounts, dtype=dtype), places), shape=(2, 2))


@pytest.mark.parametrize(
    ("capacities", "amounts", "dtype", "status"),
    [
        ([2**30, 2**30], [2**30, 2**30], np.int32, "exact"),
        ([2**31], [2**30, 2**30], np.int32, "exact"),
        ([2**64], [2**63, 2**63], np.uint64, "exact"),
        ([44], [200, 100], np.uint8, "infeasible"),
        ([2**24], [2**24, 1], np.float32, "infeasible"),
        ([1, 4], [4, 1], int, "infeasible"),
        ([1, 4], [5], int, "exact"),
        ([1], [1, np.nan, -1], float, "infeasible"),
    ],
)
def test_repeated_cells_neither_wrap_nor_round(capacities, amounts, dtype, status):
    network = Network([(0, 1, capacity) for capacity in capacities], 0, 1)
    assert audit_claim(network, flow=repeated(amounts, dtype), tolerance=0).status == status


def ortools(arcs, source, sink):
    solver = SimpleMaxFlow()
    for arc in arcs:
        solver.add_arc_with_capacity(*arc)
    assert solver.solve(source, sink) == solver.OPTIMAL
    return solver


def test_ortools_knows_no_terminal_past_its_arcs():
    for terminals in (0, 2), (2, 1):
        solver = ortools([(0, 1, 3)], *terminals)
        assert audit_claim(Network([(0, 1, 3)], *terminals, nodes=[2]), solver).status == "exact"
    forgetful = ortools([(0, 1, 3)], 0, 2)
    assert audit_claim(Network([(0, 1, 3), (1, 2, 1)], 0, 2), forgetful).status == "wrong value"


def test_ortools_arcs_are_matched_by_their_ends():
    network = Network([(0, 1, 5), (0, 1, 0), (2, 1, 7)], 0, 1)
    assert audit_claim(network, ortools([(2, 1, 7), (0, 1, 5), (0, 1, 0)], 0, 1)).status == "exact"
    # Its amounts would be a maximum flow, if they were on the network's arcs.
    network = Network([(0, 2, 1), (2, 1, 1)], 0, 1)
    assert audit_claim(network, ortools([(0, 3, 1), (3, 1, 1)], 0, 1)).status == "infeasible"
