"""The searches behind the hints. No theorem rests on them: if one errs, an answer is rejected.

They keep to the subset all the same, which ensures that they change nothing that they are given.
A queue or stack here takes each node at most once, so one turn for each node empties it.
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
    # The free nodes wait on a stack, which keeps the work close together in memory.
    below = [size] * size
    top = size
    for node in range(size):
        if not entering[node]:
            below[node] = top
            top = node
    rank = [size] * size
    for turn in range(size):
        if top < size:
            node = top
            top = below[node]
            rank[node] = turn
            for head in successors[node]:
                entering[head] -= 1
                if not entering[head]:
                    below[head] = top
                    top = head
    return rank


def residual_tree(claim: Claim) -> list[int]:
    """One pass follows each arc whose tail is reached by then. The others wait for a search."""
    network, inside, largest = oriented(claim), claim.inside, claim.largest
    tails, heads = network.tail, network.head
    reached = [False] * network.size
    reached[network.source] = True
    waiting: list[list[int]] = [[] for _ in range(network.size)]
    queue = [network.source]
    tree: list[int] = []
    for arc, tail, head, amount, capacity in zip(
        range(len(tails)), tails, heads, claim.flow, network.capacity, strict=True
    ):
        if reached[tail]:
            if not reached[head] and (capacity is None or amount < capacity):
                reached[head] = True
                queue.append(head)
                tree.append(arc)
        elif inside[tail] != largest:  # No residual arc leaves this side of a minimum cut.
            if amount:
                waiting[head].append(arc)
            if not reached[head] and (capacity is None or amount < capacity):
                waiting[tail].append(arc)
    for turn in range(network.size):
        if turn < len(queue):
            for arc in waiting[queue[turn]]:
                node = tails[arc] if reached[heads[arc]] else heads[arc]
                if not reached[node]:
                    reached[node] = True
                    queue.append(node)
                    tree.append(arc)
    return tree


def searched_hints(claim: Claim) -> Hints:
    tails = list(compress(claim.network.tail, claim.flow))
    heads = list(compress(claim.network.head, claim.flow))
    return Hints(topological_ranks(claim.network.size, tails, heads), residual_tree(claim))
