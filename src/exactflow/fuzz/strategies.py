"""The generators as Hypothesis strategies."""

from __future__ import annotations

from functools import lru_cache, partial

from hypothesis import strategies as st

from exactflow.fuzz import shapes
from exactflow.fuzz.problems import PROBLEMS, Arguments
from exactflow.fuzz.shapes import FEWEST_NODES, MOST_NODES, USUAL_NODES, Generator
from exactflow.fuzz.sketch import Sketch
from exactflow.fuzz.thresholds import on_thresholds
from exactflow.model.errors import InputError
from exactflow.model.network import Network, network_of

_MOST_BITS = 1_024


def networks(*, max_nodes: int = USUAL_NODES) -> st.SearchStrategy[Network]:
    """Networks of every kind below. All are bounded; the source is node 1 and the sink node 2.

    Each strategy here makes at most `max_nodes` nodes, and raises `InputError` unless that is from
    6 to 100.

    >>> from hypothesis import given, settings
    >>> @settings(max_examples=5, deadline=None, database=None)
    ... @given(networks(max_nodes=8))
    ... def test_size(network):
    ...     assert len(network.nodes) <= 8
    >>> test_size()
    """
    return st.one_of([_strategy(generator, max_nodes) for generator in shapes.KINDS.values()])


def spread_networks(*, max_nodes: int = USUAL_NODES) -> st.SearchStrategy[Network]:
    """Integer capacities whose bit lengths are spread evenly, up to 8 to 20 times that of Γ.

    Its `max_nodes` and its errors are those of `networks`.

    >>> strategy = spread_networks(max_nodes=8)
    """
    return _strategy(shapes.spread, max_nodes)


def threshold_networks(*, max_nodes: int = USUAL_NODES) -> st.SearchStrategy[Network]:
    """Integer capacities that leave room on, or one unit beside, Γε, Γ⁻⁵ε, 2δ and 2ε.

    Its `max_nodes` and its errors are those of `networks`.

    >>> strategy = threshold_networks(max_nodes=8)
    """
    return _strategy(on_thresholds, max_nodes)


def near_tie_networks(*, max_nodes: int = USUAL_NODES) -> st.SearchStrategy[Network]:
    """Huge integer capacities that tie, or differ only far down, so that many cuts nearly tie.

    Its `max_nodes` and its errors are those of `networks`.

    >>> strategy = near_tie_networks(max_nodes=8)
    """
    return _strategy(shapes.near_tie, max_nodes)


def infinite_networks(
    *, max_nodes: int = USUAL_NODES, allow_unbounded: bool = False
) -> st.SearchStrategy[Network]:
    """Wide integer capacities among infinite ones, which form no s–t path unless that's allowed.

    Its `max_nodes` and its errors are those of `networks`.

    >>> strategy = infinite_networks(allow_unbounded=True)
    """
    return _strategy(partial(shapes.infinite, allow_unbounded=allow_unbounded), max_nodes)


def shallow_tree_networks(*, max_nodes: int = USUAL_NODES) -> st.SearchStrategy[Network]:
    """Wide integer capacities on a graph whose tree-depth is at most 3 without the terminals.

    Its `max_nodes` and its errors are those of `networks`.

    >>> strategy = shallow_tree_networks(max_nodes=8)
    """
    return _strategy(shapes.shallow_tree, max_nodes)


def bipartite_networks(*, max_nodes: int = USUAL_NODES) -> st.SearchStrategy[Network]:
    """b-matching networks with wide integer capacities; the middle arcs are mostly infinite.

    Its `max_nodes` and its errors are those of `networks`.

    >>> strategy = bipartite_networks(max_nodes=8)
    """
    return _strategy(shapes.bipartite, max_nodes)


def closure_networks(*, max_nodes: int = USUAL_NODES) -> st.SearchStrategy[Network]:
    """Closure networks: infinite inner arcs, and at most one arc between a node and a terminal.

    Its `max_nodes` and its errors are those of `networks`.

    >>> strategy = closure_networks(max_nodes=8)
    """
    return _strategy(shapes.closure, max_nodes)


def word_size_networks(
    *, max_nodes: int = USUAL_NODES, bits: int | None = None, fitting: bool = False
) -> st.SearchStrategy[Network]:
    """Integers near 2^`bits` and its half, beside small ones. By default `bits` is 31, 53 or 63.

    With `fitting`, every capacity is below 2^`bits`, though their sums need not be.

    Its `max_nodes` and its errors are those of `networks`.

    >>> strategy = word_size_networks(bits=31, fitting=True)
    """
    if bits is not None and (type(bits) is not int or not 4 <= bits <= _MOST_BITS):
        raise InputError(f"bits must be a whole number from 4 to {_MOST_BITS:,}")
    return _strategy(partial(shapes.word_size, bits=bits, fitting=fitting), max_nodes)


def decimal_networks(*, max_nodes: int = USUAL_NODES) -> st.SearchStrategy[Network]:
    """Short decimals such as 0.07 and 900, most of which no double holds exactly.

    Its `max_nodes` and its errors are those of `networks`.

    >>> strategy = decimal_networks(max_nodes=8)
    """
    return _strategy(shapes.decimal, max_nodes)


def bounded_flow_problems(*, max_nodes: int = USUAL_NODES) -> st.SearchStrategy[Arguments]:
    """Arguments for `solve_bounded_flow`. Some are infeasible, and some have a negative value.

    Its `max_nodes` and its errors are those of `networks`.

    >>> from exactflow import solve_bounded_flow
    >>> solutions = bounded_flow_problems().map(lambda problem: solve_bounded_flow(**problem))
    """
    return _problems("bounded-flow", max_nodes)


def supply_problems(*, max_nodes: int = USUAL_NODES) -> st.SearchStrategy[Arguments]:
    """Arguments for `solve_supplies`, with some node capacities and undirected edges.

    Its `max_nodes` and its errors are those of `networks`.

    >>> from exactflow import solve_supplies
    >>> solutions = supply_problems().map(lambda problem: solve_supplies(**problem))
    """
    return _problems("supply-flow", max_nodes)


def limited_matching_problems(*, max_nodes: int = USUAL_NODES) -> st.SearchStrategy[Arguments]:
    """Arguments for `solve_matching`, with `edge_capacities`. Many capacities nearly tie.

    Its `max_nodes` and its errors are those of `networks`.

    >>> from exactflow import solve_matching
    >>> solutions = limited_matching_problems().map(lambda problem: solve_matching(**problem))
    """
    return _problems("limited-matching", max_nodes)


def nested_problems(*, max_nodes: int = USUAL_NODES) -> st.SearchStrategy[Arguments]:
    """Arguments for `solve_nested`. Some costs are negative, and some precedences form cycles.

    Its `max_nodes` and its errors are those of `networks`.

    >>> from exactflow import solve_nested
    >>> solutions = nested_problems().map(lambda problem: solve_nested(**problem))
    """
    return _problems("nested-closure", max_nodes)


def _problems(name: str, max_nodes: int) -> st.SearchStrategy[Arguments]:
    return _sketches(PROBLEMS[name].generator, max_nodes).map(PROBLEMS[name].arguments)


def _strategy(generator: Generator, max_nodes: int) -> st.SearchStrategy[Network]:
    return _sketches(generator, max_nodes).map(lambda sketch: network_of(sketch.problem()))


def _sketches(generator: Generator, max_nodes: int) -> st.SearchStrategy[Sketch]:
    if type(max_nodes) is not int or not FEWEST_NODES <= max_nodes <= MOST_NODES:
        raise InputError(f"max_nodes must be a whole number from {FEWEST_NODES} to {MOST_NODES}")

    @st.composite
    def sketch(draw: st.DrawFn) -> Sketch:
        return generator(lambda low, high: draw(_integers(low, high)), max_nodes)

    return sketch()


_integers = lru_cache(maxsize=4_096)(st.integers)
