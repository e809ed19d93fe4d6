"""An acyclic flow as paths from the source to the sink (Lemma 2.2)."""

from __future__ import annotations

from collections.abc import Iterator

from exactflow.model.errors import InternalError
from exactflow.model.graphs import Adjacency
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact
from exactflow.model.solution import Answer, Unbounded


def flow_paths(network: FlowProblem, answer: Answer) -> Iterator[tuple[Exact | None, list[int]]]:
    """Each path's amount and arcs. Every path empties an arc, so there are no more than arcs.

    An unbounded answer is one path, whose amount is None.
    """
    if isinstance(answer, Unbounded):
        yield None, answer.path.tolist()
        return
    used = answer.flow.scaled.nonzero()[0]
    adjacency = Adjacency(len(network.labels), network.tails[used])
    used = used[adjacency.arcs]
    arcs, heads, left = (
        used.tolist(),
        network.heads[used].tolist(),
        answer.flow.scaled[used].tolist(),
    )
    # The arcs of node v that still carry something are those from `first[v]` to `stop[v]`.
    first = adjacency.first.tolist()
    stop = first[1:]
    path: list[int] = []
    while first[network.source] < stop[network.source]:
        node = heads[path[-1]] if path else network.source
        while node != network.sink:
            path.append(first[node])
            node = heads[path[-1]]
        amounts = [left[place] for place in path]
        amount = min(amounts)
        yield answer.flow.unscale(amount), [arcs[place] for place in path]
        node = network.source
        for place in path:
            left[place] -= amount
            first[node] += not left[place]
            node = heads[place]
        del path[amounts.index(amount) :]
    if any(left):
        raise InternalError("the paths do not add up to the flow")
