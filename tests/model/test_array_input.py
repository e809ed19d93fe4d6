"""Arrays give the network, and the errors, that the same numbers give one by one."""

import math
import warnings
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays
from scipy import sparse

from exactflow import InputError, Network, solve
from exactflow.model.numbers import to_capacity

COUNT = 40  # More than are converted in a loop.
ENDS = np.zeros(COUNT, dtype=int), np.ones(COUNT, dtype=int)
DTYPES = ["i1", "u1", "i4", "i8", "u8", "f2", "f4", "f8", ">f8", ">i4"]
MATRIX = [[0, 2, 1], [0, 0, 2], [0, 0, 0]]
MATRIX_ARCS = ((0, 1, 2), (0, 2, 1), (1, 2, 2))


def one_by_one(values, floats):
    exact = [to_capacity(value, floats) for value in values]
    return [math.inf if value is None else value for value in exact]


@given(st.data(), st.sampled_from(DTYPES), st.sampled_from(["binary", "decimal"]), st.booleans())
def test_every_dtype_is_converted_exactly(data, dtype, floats, as_list):
    elements = {"min_value": 0, "allow_nan": False} if "f" in dtype else {"min_value": 0}
    values = data.draw(arrays.arrays(dtype, COUNT, elements=elements))
    network = Network.from_arrays(*ENDS, list(values) if as_list else values, 0, 1, floats=floats)
    assert [arc.capacity for arc in network.arcs] == one_by_one(values, floats)


@pytest.mark.parametrize(
    "values",
    [
        [2**53 + 1, 0.5],
        [2**53 + 1, math.inf],
        [2**53 + 1, 2.0],
        [2**64, 10**400, math.inf],
        [2**62, 2**62],
        [Fraction(1, 3), "0.1", 7],
        [5e-324, 1.7e308, -0.0],
        [np.longdouble(1) / 3],
        [np.int64(2**53 + 1), np.uint64(2**64 - 1)],
    ],
)
@pytest.mark.parametrize("holder", [list, lambda values: np.array(values, dtype=object)])
def test_mixed_numbers_are_never_rounded(values, holder):
    values = (values * COUNT)[:COUNT]
    network = Network.from_arrays(*ENDS, holder(values), 0, 1)
    assert [arc.capacity for arc in network.arcs] == one_by_one(values, "binary")
    finite = [value for value in one_by_one(values, "binary") if value != math.inf]
    assert solve(network).value == (sum(finite) if len(finite) == COUNT else math.inf)


@pytest.mark.parametrize(
    ("bad", "dtype", "cause"),
    [
        (-1, int, "negative"),
        (-0.5, float, "negative"),
        (math.nan, float, "not a number"),
        (-math.inf, float, "negative infinity"),
        (None, object, "not a number"),
        (True, object, "truth value"),
        pytest.param(1 << 400_000, object, "limit", id="long"),
    ],
)
def test_a_bad_capacity_is_named_by_its_arc(bad, dtype, cause):
    values = np.ones(COUNT, dtype=dtype)
    values[33] = bad
    with pytest.raises(InputError, match=f"arc 33, from 0 to 1: .*{cause}"):
        Network.from_arrays(*ENDS, values, 0, 1)


@pytest.mark.parametrize(
    ("capacities", "cause"),
    [
        (np.ones(COUNT, dtype=bool), "not a number|truth value"),
        (np.ones(COUNT, dtype=complex), "not a number"),
        (np.ones(COUNT, dtype="M8[ns]"), "not a number"),
        (np.ones(COUNT, dtype="m8[ns]"), "not a number"),
        (np.ma.masked_equal(np.arange(COUNT), 7), "arc 7.*not a number"),
        (pd.Series([1, None] * (COUNT // 2), dtype="Int64"), "arc 1.*not a number"),
        (np.ones((COUNT, 1)), "one dimension"),
        (np.ones(3), "40 tails, 40 heads and 3 capacities"),
        (dict.fromkeys(range(COUNT), 1), "not a dict"),
        (5, "must be a list"),
    ],
)
def test_what_is_no_column_of_numbers_is_refused(capacities, cause):
    with pytest.raises(InputError, match=cause):
        Network.from_arrays(*ENDS, capacities, 0, 1)


@given(
    st.lists(st.tuples(st.integers(0, 30), st.integers(0, 30)), min_size=COUNT, max_size=COUNT),
    st.sampled_from([(1, 0), (1, -15), (10**9, 0), (1, 2**63 - 32)]),
    st.sampled_from([(), range(5), [77]]),
)
def test_nodes_are_numbered_as_the_constructor_numbers_them(pairs, line, nodes):
    ends = np.array([(0, 1), *pairs]) * line[0] + line[1]
    rows = [(tail, head, 1) for tail, head in ends.tolist()]
    network = Network.from_arrays(*ends.T, np.ones(len(ends), int), *rows[0][:2], nodes=nodes)
    assert network.nodes == tuple(dict.fromkeys([*nodes, *ends.ravel().tolist()]))
    assert network.arcs == tuple(rows)
    assert {type(node) for node in network.nodes} == {int}


def test_a_network_keeps_no_view_of_its_callers_arrays():
    tails, heads, capacities = ENDS[0].copy(), ENDS[1].copy(), np.ones(COUNT, dtype=int)
    network = Network.from_arrays(tails, heads, capacities, 0, 1)
    tails[:], heads[:], capacities[:] = 1, 0, 9
    assert solve(network).value == COUNT


def test_series_in_different_orders_are_not_paired_by_position():
    tails, heads = pd.Series([0, 1]), pd.Series([1, 2])
    with pytest.raises(InputError, match="index"):
        Network.from_arrays(tails, heads, pd.Series([5, 7])[::-1], 0, 2)


def test_a_missing_label_is_no_node():
    with pytest.raises(InputError, match="arc 1 has no head"):
        Network.from_arrays([0.0, 1.0], np.array([1.0, np.nan]), [1, 1], 0, 1)


@pytest.mark.parametrize(
    "matrix",
    [
        MATRIX,
        np.array(MATRIX),
        np.array(MATRIX, dtype=np.float32),
        np.array(MATRIX).astype(str),
        sparse.csr_array(MATRIX),
        pd.DataFrame(MATRIX),
        pd.DataFrame(MATRIX, columns=["0", "1", "2"]),
    ],
)
def test_matrices(matrix):
    assert Network.from_matrix(matrix, 0, 2).arcs == MATRIX_ARCS
    assert Network.from_scipy(matrix, 0, 2).arcs == MATRIX_ARCS


def test_a_frame_is_matched_by_its_labels():
    frame = pd.DataFrame(MATRIX, index=list("sat"), columns=list("sat"))
    expected = {("s", "a", 2), ("s", "t", 1), ("a", "t", 2)}
    for variant in frame, frame[::-1], frame.iloc[:2, 1:], frame.reset_index(drop=True):
        assert set(Network.from_matrix(variant, "s", "t").arcs) == expected
    mixed = pd.DataFrame({"s": [0.0, 0.5], "t": [2**53 + 1, 0]}, index=["s", "t"])
    assert solve(Network.from_matrix(mixed, "s", "t")).value == 2**53 + 1


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        ([[0, 1, 2], [0, 0, 1]], "square"),
        ([[0, 1], [0]], "square"),
        ([[0, None], [0, 0]], "from 0 to 1.*not a number"),
        (np.array([[0, np.nan], [0, 0]]), "from 0 to 1.*not a number"),
        ([[0, -1], [0, 0]], "negative"),
        (np.ma.masked_equal([[0, 1], [2, 0]], 2), "masked"),
        (pd.DataFrame([[0, None], [0, 0]]), "fillna"),
        (pd.DataFrame([[0, 1], [0, 0]], columns=[1, 2]), "different nodes"),
        (pd.DataFrame([[0, 1], [0, 0]], columns=[0, 0]), "same label"),
        ("matrix.csv", "not str"),
    ],
)
def test_a_doubtful_matrix_is_refused(matrix, cause):
    with pytest.raises(InputError, match=cause):
        Network.from_matrix(matrix, 0, 1)


def test_repeated_truth_values_are_one_arc_and_repeated_numbers_do_not_wrap():
    for data, value in ([True, True], 1), (np.array([2**30] * 2, dtype=np.int32), 2**31):
        matrix = sparse.coo_array((data, ([0, 0], [1, 1])), shape=(2, 2))
        assert solve(Network.from_scipy(matrix, 0, 1)).value == value
        assert matrix.nnz == 2


@pytest.mark.parametrize("matrix", [MATRIX, np.array(MATRIX), [[0, 2, 1], [1, 1, 2], [0.5, 0, 1]]])
def test_three_arcs_that_resemble_a_matrix_get_a_warning(matrix):
    with pytest.warns(UserWarning, match="from_matrix") as caught:
        Network(matrix, 0, 2)
    assert caught[0].filename == __file__


def test_three_ordinary_arcs_get_none():
    with warnings.catch_warnings(action="error"):
        assert Network(np.array(MATRIX_ARCS), 0, 2).arcs == MATRIX_ARCS


def test_a_function_gives_the_capacities_of_a_networkx_graph():
    graph = nx.Graph([("s", "a", {"gbps": 2.5}), ("a", "t", {"gbps": 1.5}), ("s", "t")])
    network = Network.from_networkx(graph, "s", "t", capacity=lambda u, v, data: data.get("gbps"))
    assert (len(network.arcs), solve(network).value) == (4, 1.5)


def test_other_terminals():
    network = Network([(np.int64(1), (2, 2), 5), ((2, 2), 3, 4)], 1, 3)
    other = network.with_terminals(np.int64(1), (2, 2))
    assert (solve(other).value, solve(network).value, other.arcs) == (5, 4, network.arcs)
    for ends, cause in ((1, 9), "the sink 9 is not a node"), ((3, 3), "same node"):
        with pytest.raises(InputError, match=cause):
            network.with_terminals(*ends)


@pytest.mark.parametrize(
    "capacities",
    [[3, 4], ["0.1", "1/3"], [2**70, 1], [Fraction(1, 2**3000 + 1), Fraction(1, 2**3000 - 1)]],
)
def test_the_flow_comes_back_as_an_array_of_integers(capacities):
    solution = solve(Network.from_arrays([0, 0], [1, 1], capacities, 0, 1))
    numerators = solution.flow_numerators.tolist()
    assert {type(each) for each in [*numerators, solution.flow_denominator]} == {int}
    assert tuple(Fraction(each, solution.flow_denominator) for each in numerators) == solution.flow
    with pytest.raises(ValueError, match="read-only"):
        solution.flow_numerators[0] = 0
