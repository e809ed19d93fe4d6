"""A solver with a classic fault, for the guide: it never takes flow back."""


def solve(network):
    room = [arc.capacity for arc in network.arcs]
    value = 0
    while path := find_path(network, room, network.source, {network.source}):
        amount = min(room[arc] for arc in path)
        for arc in path:
            room[arc] -= amount
        value += amount
    return value


def find_path(network, room, node, seen):
    for arc, (tail, head, _) in enumerate(network.arcs):
        if tail == node and room[arc] and head not in seen:
            seen.add(head)
            if head == network.sink:
                return [arc]
            if rest := find_path(network, room, head, seen):
                return [arc, *rest]
    return []
