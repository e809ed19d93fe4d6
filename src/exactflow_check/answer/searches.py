"""Two searches in a graph whose nodes are numbered from 0.

A queue here takes each node at most once, so one turn for each node empties it.
"""

# In the proved subset.

from ..syntax.numbers import Amount


def reachable(start: int, successors: list[list[int]]) -> list[bool]:
    reached = [False] * len(successors)
    reached[start] = True
    queue = [start]
    for turn in range(len(successors)):
        if turn < len(queue):
            for head in successors[queue[turn]]:
                if not reached[head]:
                    reached[head] = True
                    queue.append(head)
    return reached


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
