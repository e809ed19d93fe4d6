"""The searches behind the hints. No theorem rests on them: if one errs, a rule rejects.

They keep to the subset all the same, which ensures that they change nothing that they are given.
A queue here takes each node at most once, so one turn for each node empties it.
"""

# In the proved subset.

from itertools import compress

from ..syntax.numbers import Amount
from .network import Claim, Hints, oriented


def topological_ranks(size: int, tails: list[int], heads: list[int]) -> list[int]:
    """Ranks that rise along each arc. A node on a cycle, or behind one, gets the rank `size`."""
    successors: list[list[int]] = [[] for _ in range(size)]
    entering: list[Amount] = [0] * size
    for tail, head in zip(tails, heads, strict=True):
        successors[tail].append(head)
        entering[head] += 1
    queue = [node for node in range(size) if not entering[node]]
    rank = [size] * size
    for turn in range(size):
        if turn < len(queue):
            node = queue[turn]
            rank[node] = turn
            for head in successors[node]:
                entering[head] -= 1
                if not entering[head]:
                    queue.append(head)
    return rank


def residual_tree(claim: Claim) -> list[int]:
    network, inside, largest = oriented(claim), claim.inside, claim.largest
    tails, heads = network.tail, network.head
    residual: list[list[int]] = [[] for _ in range(network.size)]
    for arc, tail, amount, capacity in zip(
        range(len(tails)), tails, claim.flow, network.capacity, strict=True
    ):
        if inside[tail] != largest:  # No residual arc leaves this side of a minimum cut.
            if capacity is None or amount < capacity:
                residual[tail].append(arc)
            if amount:
                residual[heads[arc]].append(arc)
    unreached = [True] * network.size
    unreached[network.source] = False
    queue = [network.source]
    tree: list[int] = []
    for turn in range(network.size):
        if turn < len(queue):
            for arc in residual[queue[turn]]:
                node = heads[arc] if unreached[heads[arc]] else tails[arc]
                if unreached[node]:
                    unreached[node] = False
                    queue.append(node)
                    tree.append(arc)
    return tree


def searched_hints(claim: Claim) -> Hints:
    tails = list(compress(claim.network.tail, claim.flow))
    heads = list(compress(claim.network.head, claim.flow))
    return Hints(topological_ranks(claim.network.size, tails, heads), residual_tree(claim))
