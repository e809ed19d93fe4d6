"""Initialize (§5.1): a first valid iterate, in which every inner pair is at one of its bounds."""

import numpy as np

from exactflow.approx.flows import excesses
from exactflow.framework.iterate import Iterate
from exactflow.framework.normal_form import SINK, SOURCE, NormalForm, arc_from_source, arc_to_sink
from exactflow.framework.strategy import Strategy
from exactflow.model.arrays import total


def initialize(normal: NormalForm, strategy: Strategy) -> Iterate:
    size, capacity, infinite = normal.size, normal.capacity, normal.infinite
    iterate = Iterate(normal, accuracy=total(capacity[capacity > 0]))  # Even + 0 copies a long sum.

    # Of an infinite pair the finite arc must be saturated. That includes (s, i) and (i, t).
    # Elsewhere the smaller arc leaves less to undo.
    backward = strategy.choose(capacity[1::2] <= capacity[0::2])
    backward = (backward | infinite[0::2]) & ~infinite[1::2]
    saturated = 2 * np.arange(normal.pair_count) + backward
    saturated = saturated[capacity[saturated] > 0]
    amounts = capacity[saturated]
    iterate.send_flows(saturated, amounts)

    tails, heads = normal.tails[saturated], normal.tails[saturated ^ 1]
    nodes, excess = np.arange(2, size), excesses(size, tails, heads, amounts, (SOURCE, SINK))[2:]
    balancing = np.where(excess > 0, arc_from_source(nodes), arc_to_sink(nodes, size)) ^ 1
    iterate.send_flows(balancing, np.abs(excess))
    return iterate
