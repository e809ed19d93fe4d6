"""`exactflow.networkx` against NetworkX, on numbers with which NetworkX is itself exact."""

import inspect
import math
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from unittest import mock

import networkx as nx
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from exactflow import Network
from exactflow import networkx as ours
from exactflow.audit.auditing import audit_claim
from exactflow.model.numbers import to_exact
from exactflow.networkx import arcs
from tests.support import ROOT

NAMES = ["maximum_flow", "maximum_flow_value", "minimum_cut", "minimum_cut_value"]


def graph_of(edges, kind=nx.DiGraph):
    graph = kind()
    graph.add_weighted_edges_from(edges, weight="capacity")
    return graph


@st.composite
def graphs(draw, kinds, capacities):
    graph = draw(st.sampled_from(kinds))()
    graph.add_nodes_from(range(6))
    nodes = st.integers(0, 5)
    for tail, head, capacity in draw(st.lists(st.tuples(nodes, nodes, capacities), max_size=16)):
        graph.add_edge(tail, head, **{} if capacity is None else {"capacity": capacity})
    return graph


def outcome(function, *arguments, **options):
    try:
        return function(*arguments, **options)
    except nx.NetworkXException as error:
        return type(error), str(error)


@pytest.mark.parametrize("name", NAMES)
def test_signatures(name):
    def shape(module):
        parameters = inspect.signature(getattr(module, name)).parameters.values()
        return [(each.name, each.kind, each.default) for each in parameters]

    assert shape(ours) == shape(nx)


@given(graphs([nx.DiGraph, nx.Graph], st.sampled_from([-1, 0, 1, 2, 3, 7, 2**70, None, math.inf])))
def test_results_equal_those_of_networkx(graph):
    for name in NAMES[1:]:
        assert outcome(getattr(ours, name), graph, 0, 1) == outcome(getattr(nx, name), graph, 0, 1)
    expected = outcome(nx.minimum_cut, graph, 0, 1)
    assert outcome(nx.minimum_cut, graph, 0, 1, flow_func=ours.flow_func) == expected
    if expected[0] is not nx.NetworkXUnbounded:
        results = (
            ours.maximum_flow(graph, 0, 1),
            nx.maximum_flow(graph, 0, 1, flow_func=ours.flow_func),
        )
        for _, _, data in graph.edges(data=True):
            data["capacity"] = max(data.get("capacity", math.inf), 0)
        for result in results:
            assert {u: list(heads) for u, heads in result[1].items()} == nx.to_dict_of_lists(graph)
            assert audit_claim(Network.from_networkx(graph, 0, 1), result).status == "exact"


@settings(max_examples=60)
@given(
    graphs([nx.MultiDiGraph, nx.MultiGraph], st.sampled_from([0.1, 0.3, 0.9, 8e-9, 900.0, 1e20]))
)
def test_multigraphs_with_floats_get_an_exactly_minimum_cut(graph):
    network = Network.from_networkx(graph, 0, 1)
    value, sides = ours.minimum_cut(graph, 0, 1)
    audit = audit_claim(network, cut=sides)
    assert (audit.status, value) == ("exact", float(audit.solution.value))
    assert nx.minimum_cut(graph, 0, 1, flow_func=ours.flow_func)[1] == sides
    result = ours.maximum_flow(graph, 0, 1)
    assert all(
        result[1][u][v][key] <= c for u, v, key, c in graph.edges(keys=True, data="capacity")
    )
    assert audit_claim(network, result).ok


@pytest.mark.parametrize("kind", [int, float, Fraction, Decimal, np.int64, np.float64, np.float32])
def test_numbers_keep_their_type(kind):
    graph = graph_of([(0, 1, kind(3)), (1, 2, kind(2)), (0, 2, kind(1)), (2, 3, kind(5))])
    graph.add_edge(1, 4, capacity=kind(0))
    assert repr(ours.maximum_flow(graph, 0, 3)[0]) == repr(nx.maximum_flow(graph, 0, 3)[0])
    value, flow = nx.maximum_flow(graph, 0, 3, flow_func=nx.flow.edmonds_karp)
    assert repr(ours.maximum_flow(graph, 0, 3)) == repr((value, flow))
    assert repr(nx.maximum_flow(graph, 0, 3, flow_func=ours.flow_func)) == repr((value, flow))
    assert repr(ours.maximum_flow_value(graph, 3, 0)) == repr(nx.maximum_flow_value(graph, 3, 0))


def test_an_edge_that_rounding_would_fill_is_not_shown_as_full():
    graph = graph_of(
        [(0, 1, 1.0), (0, 2, 1.0), (1, 3, 1 - 2**-53), (2, 3, 3 * 2**-55), (3, 4, 1.0)]
    )
    assert ours.flow_func(graph, 0, 4)[3][4]["flow"] < 1.0
    assert nx.minimum_cut(graph, 0, 4, flow_func=ours.flow_func) == (1.0, ({0, 1, 2}, {3, 4}))


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    ("terminals", "options"),
    [
        ((0, 9), {}),
        (("x", 1), {}),
        ((0, 0), {}),
        ((0, 1), {"capacity": "absent"}),
        ((0, 1), {"cutoff": 1}),
        ((0, 1), {"flow_func": "dinitz"}),
        ((0, 1), {"flow_func": nx.flow.shortest_augmenting_path, "two_phase": True}),
    ],
)
def test_exceptions_and_options(name, terminals, options):
    graph = graph_of([(0, 1, 2)])
    results = [outcome(getattr(each, name), graph, *terminals, **options) for each in (ours, nx)]
    assert results[0] == results[1]


def test_options_that_the_named_algorithm_lacks():
    graph = graph_of([(0, 1, 2)])
    with pytest.raises(nx.NetworkXError, match="cutoff should not"):
        ours.minimum_cut(graph, 0, 1, flow_func=nx.flow.preflow_push, cutoff=1)
    with pytest.raises(TypeError):
        ours.maximum_flow(graph, 0, 1, flow_func=nx.flow.dinitz, two_phase=True)


@pytest.mark.parametrize("seed", range(4))
def test_gomory_hu_and_connectivity(seed):
    graph = nx.connected_watts_strogatz_graph(8, 4, 0.5, seed=seed)
    for place, (_, _, data) in enumerate(graph.edges(data=True)):
        data["capacity"] = 1 + (place * 7 + seed) % 5
    trees = nx.gomory_hu_tree(graph, flow_func=ours.flow_func), nx.gomory_hu_tree(graph)
    assert list(trees[0].edges(data=True)) == list(trees[1].edges(data=True))
    for function in nx.node_connectivity, nx.edge_connectivity, nx.minimum_edge_cut:
        assert function(graph, flow_func=ours.flow_func) == function(graph)
    assert nx.minimum_node_cut(graph, flow_func=ours.flow_func) == nx.minimum_node_cut(graph)
    cuts = [
        set(map(frozenset, nx.all_node_cuts(graph, flow_func=f))) for f in (ours.flow_func, None)
    ]
    assert cuts[0] == cuts[1]
    for paths in nx.edge_disjoint_paths, nx.node_disjoint_paths:
        assert len(list(paths(graph, 0, 4, ours.flow_func))) == len(list(paths(graph, 0, 4)))


@pytest.mark.parametrize("cutoff", [0, 1, 2, 2.5, 4, 9, math.inf])
def test_cutoff(cutoff):
    graph = graph_of([(u, v, 1) for u, v in nx.complete_graph(5).edges], nx.Graph)
    values = [
        nx.maximum_flow_value(graph, 0, 1, flow_func=function, cutoff=cutoff)
        for function in (ours.flow_func, nx.flow.edmonds_karp)
    ]
    assert repr(values[0]) == repr(values[1])


def test_a_residual_network_is_reused_and_reset():
    graph = graph_of([(0, 1, 2), (1, 2, 1)])
    residual = nx.flow.build_residual_network(graph, "capacity")
    assert ours.flow_func(graph, 0, 2, residual=residual, value_only=True) is residual
    ours.flow_func(graph, 0, 1, residual=residual)
    flows = {(tail, head): amount for tail, head, amount in residual.edges(data="flow")}
    assert flows == {(0, 1): 2, (1, 0): -2, (1, 2): 0, (2, 1): 0}


def test_a_changed_residual_network_is_read_again():
    graph = graph_of([(0, 1, 5), (1, 2, 1)])
    residual = nx.flow.build_residual_network(graph, "capacity")

    def value():
        return ours.flow_func(graph, 0, 2, residual=residual).graph["flow_value"]

    assert value() == 1
    residual[1][2]["capacity"] = 4
    assert value() == 4
    residual.add_edges_from([(0, 2, {"capacity": 2}), (2, 0, {"capacity": 0})])
    assert value() == 6
    residual.remove_node(1)
    assert value() == 2


@pytest.mark.filterwarnings("ignore:overflow")
@pytest.mark.parametrize("given_residual", [False, True])
@pytest.mark.parametrize(
    ("edges", "value"),
    [
        (
            [(0, 1, 5 * 10**8), *((u, v, 27 * 10**7) for u, v in ((1, 2), (1, 3), (2, 4), (3, 4)))],
            5 * 10**8,
        ),
        ([(0, 1, 2**30), (1, 4, 2**30)], 2**30),
        ([(0, 1, 2**30), (1, 4, 2**30), (0, 2, 2**30), (2, 4, 2**30)], 2**31),
    ],
)
def test_a_stand_in_for_infinity_that_wrapped_is_not_trusted(edges, value, given_residual):
    graph = graph_of([(tail, head, np.int32(capacity)) for tail, head, capacity in edges])
    residual = nx.flow.build_residual_network(graph, "capacity") if given_residual else None
    found, sides = nx.minimum_cut(graph, 0, 4, flow_func=ours.flow_func, residual=residual)
    assert (found, sides) == (value, ours.minimum_cut(graph, 0, 4)[1])


@pytest.mark.parametrize(
    ("narrow", "wide"),
    [
        (np.int64(2**53 + 1), np.uint64(2**60)),
        (2**24 + 1, np.float32(1e9)),
        (10**9 - 1, np.float32(1e9)),
        (0.1, np.float32(1)),
        (np.longdouble(1) / 3, np.longdouble(5)),
        (Fraction(1, 3), 1.0),
        (Decimal("0.1"), 1.0),
        (sympy.Float(0.5), sympy.Float(2)),
    ],
)
def test_no_number_is_rounded_that_a_capacity_holds(narrow, wide):
    graph = graph_of([(0, 1, narrow), (1, 2, wide)])
    value, flow = ours.maximum_flow(graph, 0, 2)
    assert to_exact(value) == to_exact(flow[1][2]) == to_exact(narrow)
    assert type(value) is type(narrow)
    assert nx.minimum_cut(graph, 0, 2, flow_func=ours.flow_func)[1] == ({0}, {1, 2})


def test_a_narrow_float_is_rounded_once():
    # By way of a double the sum would be a tie, and round down.
    amounts = [np.float32(1), np.float32(2**-24), np.float32(2**-80)]
    graph = graph_of([(0, 1, amount) for amount in amounts], nx.MultiDiGraph)
    assert repr(ours.maximum_flow_value(graph, 0, 1)) == repr(np.float32(1 + 2**-23))


@given(st.lists(st.floats(0, allow_infinity=False), min_size=2, max_size=2))
def test_doubles_are_rounded_as_their_sum_is(amounts):
    graph = graph_of([(0, 1, amount) for amount in amounts], nx.MultiDiGraph)
    assert ours.maximum_flow_value(graph, 0, 1) == amounts[0] + amounts[1]


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.Graph, nx.MultiGraph])
def test_a_function_as_capacity(kind):
    graph = kind([(0, 1, {"gbps": 2.5}), (1, 2, {"gbps": 1.5}), (0, 2, {})])

    def capacity(tail, head, data):
        return data.get("gbps") if tail < head else 0

    assert ours.maximum_flow_value(graph, 0, 2, capacity) == 1.5
    assert ours.minimum_cut(graph, 0, 2, capacity) == (1.5, ({0, 1}, {2}))
    assert ours.flow_func(graph, 0, 2, capacity).graph["flow_value"] == 1.5
    assert ours.maximum_flow_value(graph, 2, 0, capacity) == (0 if graph.is_directed() else 1.5)


@given(
    graphs([nx.DiGraph, nx.Graph], st.sampled_from([1, 3, 2**70, Fraction(1, 3), None])),
    st.sampled_from([None, 0, 2, 100, Fraction(1, 2)]),
)
def test_lists_and_arrays_agree(graph, cutoff):
    def results():
        options = {"flow_func": ours.flow_func, "cutoff": cutoff}
        value = outcome(nx.maximum_flow_value, graph, 0, 1, **options)
        return value, outcome(ours.minimum_cut, graph, 0, 1)

    in_lists = results()
    with mock.patch.multiple(arcs, _FEW_ARCS=-1, _FEW_PATHS=-1):
        assert results() == in_lists


def test_networkx_own_tests_pass_on_our_functions():
    modules = "flow.tests.test_maxflow", "connectivity.tests.test_disjoint_paths"
    command = [sys.executable, "-m", "tests.networkx_functions.substitute", *modules]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout
    assert {"flow_func", "maximum_flow_value", "minimum_cut"} <= set(run.stdout.split())
