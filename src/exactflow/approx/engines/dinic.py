"""Dinic's algorithm in plain Python, on integers of any size.

Residual arc 2i runs along arc i of the instance, and residual arc 2i + 1 against it.
"""

from __future__ import annotations

from exactflow.model.arrays import ExactArray, exact_array
from exactflow.model.instance import Instance


def python_engine(instance: Instance) -> ExactArray:
    capacities = instance.capacity.tolist()
    for arc in instance.infinite.nonzero()[0].tolist():
        capacities[arc] = None
    network = ResidualNetwork(
        instance.size, instance.tails.tolist(), instance.heads.tolist(), capacities
    )
    return exact_array(network.fill(instance.source, instance.sink, network.ceiling)[1][1::2])


class ResidualNetwork:
    """Arcs in lists, to be solved for any terminals. An infinite capacity is None.

    `ceiling` exceeds the value of every flow between terminals that no infinite path joins.
    """

    def __init__(
        self, size: int, tails: list[int], heads: list[int], capacities: list[int | None]
    ) -> None:
        self.ceiling = sum(filter(None, capacities)) + 1
        self.heads = [0] * (2 * len(tails))
        self.heads[0::2], self.heads[1::2] = heads, tails
        self._empty = [0] * len(self.heads)
        self._empty[0::2] = [self.ceiling if each is None else each for each in capacities]
        self.leaving: list[list[int]] = [[] for _ in range(size)]
        for arc, head in enumerate(self.heads):
            self.leaving[head].append(arc ^ 1)

    def fill(self, source: int, sink: int, limit: int) -> tuple[int, list[int]]:
        """Send as much as possible, up to `limit`. Returns that value, and each arc's room."""
        room, missing = self._empty.copy(), limit
        while missing and (distance := self._distances(room, source, sink))[source] >= 0:
            missing = self._block_shortest_paths(room, distance, source, missing)
        return limit - missing, room

    def _distances(self, room: list[int], source: int, sink: int) -> list[int]:
        """To t, in arcs; -1 for a node that does not reach t, and for some no nearer than s."""
        heads, leaving = self.heads, self.leaving
        distance = [-1] * len(leaving)
        distance[sink] = 0
        queue = [sink]
        for node in queue:
            further = distance[node] + 1
            for arc in leaving[node]:
                if distance[heads[arc]] < 0 and room[arc ^ 1]:
                    distance[heads[arc]] = further
                    queue.append(heads[arc])
            if distance[source] >= 0:
                break
        return distance

    def _block_shortest_paths(
        self, room: list[int], distance: list[int], source: int, missing: int
    ) -> int:
        """Augment until every shortest path has a full arc. Returns what is then still missing."""
        heads, leaving = self.heads, self.leaving
        tried = [0] * len(leaving)
        path: list[int] = []
        while distance[source] >= 0:
            node = heads[path[-1]] if path else source
            if not distance[node]:
                rooms = [room[arc] for arc in path]
                amount = min(missing, *rooms)
                for arc in path:
                    room[arc] -= amount
                    room[arc ^ 1] += amount
                missing -= amount
                if not missing:
                    break
                del path[rooms.index(amount) :]
                continue
            arcs, nearer = leaving[node], distance[node] - 1
            for place in range(tried[node], len(arcs)):
                arc = arcs[place]
                if room[arc] and distance[heads[arc]] == nearer:
                    tried[node] = place
                    path.append(arc)
                    break
            else:
                distance[node] = -1
                del path[-1:]
        return missing
