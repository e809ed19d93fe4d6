"""ApproxFlow for the small instances of a long run, where rounding costs more than it saves.

Dinic's algorithm is strongly polynomial, and its exact flow meets Definition 2.7 for every M.
"""

from __future__ import annotations

from exactflow.approx.acyclic import cancel_in_lists
from exactflow.approx.approx_flow import Approximation
from exactflow.approx.basic import make_maximum_basic
from exactflow.approx.engines import ENGINES, Engine
from exactflow.approx.engines.dinic import ResidualNetwork
from exactflow.approx.flows import spread, useful_arcs
from exactflow.model.arrays import exact_array, indices, is_integral
from exactflow.model.instance import Instance

_FEW_ARCS = 2_000


def small_exact_flow(instance: Instance, engine: Engine) -> Approximation | None:
    """A basic maximum flow. None for a large instance, for fractions, or for a chosen engine."""
    arcs = useful_arcs(instance)
    if engine is not ENGINES["auto"] or len(arcs) > _FEW_ARCS:
        return None
    finite = instance.capacity[arcs]
    if not is_integral(finite):
        return None
    tails, heads = instance.tails[arcs].tolist(), instance.heads[arcs].tolist()
    capacities = [capacity or None for capacity in finite.tolist()]  # 0 is not useful, so infinite
    network = ResidualNetwork(instance.size, tails, heads, capacities)
    amounts = network.fill(instance.source, instance.sink, network.ceiling)[1][1::2]
    used = [arc for arc, amount in enumerate(amounts) if amount]
    ends = [tails[arc] for arc in used], [heads[arc] for arc in used]
    carried = cancel_in_lists(instance.size, *ends, [amounts[arc] for arc in used])
    flow = spread(exact_array(carried), arcs[indices(used)], len(instance.tails))
    loose = (arc for arc, x in zip(used, carried, strict=True) if x and x != capacities[arc])
    if not _is_forest([(tails[arc], heads[arc]) for arc in loose]):
        flow = make_maximum_basic(instance, flow, engine)
    return Approximation(flow, 0)


def _is_forest(edges: list[tuple[int, int]]) -> bool:
    above: dict[int, int] = {}
    for one, other in edges:
        while one in above:
            one = above[one]
        while other in above:
            other = above[other]
        if one == other:
            return False
        above[one] = other
    return True
