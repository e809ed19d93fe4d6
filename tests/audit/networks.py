"""A small network, and a plain correct solver to compare with."""

from fractions import Fraction

from exactflow import Network

DIAMOND = Network(
    [("s", "a", 3), ("s", "b", 2), ("a", "b", 1), ("a", "t", 2), ("b", "t", 4)], "s", "t"
)
DIAMOND_FLOW = [3, 2, 1, 2, 3]


def correct(network):
    """Augmenting paths, sharing nothing with exactflow. The network must be bounded."""
    arcs, flow, value = network.arcs, [Fraction(0)] * len(network.arcs), Fraction(0)
    while True:
        paths, frontier = {network.source: []}, [network.source]
        for node in frontier:
            for arc, (tail, head, capacity) in enumerate(arcs):
                moves = (tail, head, 1, capacity - flow[arc]), (head, tail, -1, flow[arc])
                for start, end, sign, room in moves:
                    if start == node and room > 0 and end not in paths:
                        paths[end] = [*paths[node], (arc, sign, room)]
                        frontier.append(end)
        if network.sink not in paths:
            return {"value": value, "flow": flow, "cut": set(paths)}
        amount = min(room for _, _, room in paths[network.sink])
        value += amount
        for arc, sign, _ in paths[network.sink]:
            flow[arc] += sign * amount
