"""Searches in a directed graph, which is given by the tails and heads of its arcs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from ..columns import rows


def successors_of(size: int, tails: Iterable[int], heads: Iterable[int]) -> list[list[int]]:
    successors: list[list[int]] = [[] for _ in range(size)]
    for tail, head in rows(tails, heads):
        successors[tail].append(head)
    return successors


def reached_from(starts: Iterable[int], tails: Iterable[int], heads: Iterable[int]) -> set[int]:
    """It takes time for the arcs alone, however many nodes there are."""
    successors = defaultdict(list)
    for tail, head in rows(tails, heads):
        successors[tail].append(head)
    queue = list(starts)
    for node in queue:
        queue += successors.pop(node, ())
    return set(queue)


def tree_of(parent: list[int], node: int) -> int:
    """The top of a node's tree. The way there is halved for the next time."""
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node


def strong_components(starts: Iterable[int], successors: list[list[int]]) -> Iterator[list[int]]:
    """The strong components that `starts` reach, each after all that it reaches (Tarjan)."""
    finished = len(successors)
    low: dict[int, int] = {}
    open_nodes: list[int] = []
    path = [(-1, -1, iter(starts))]
    low[-1] = -1
    while path:
        node, position, heads = path[-1]
        for head in heads:
            if head not in low:
                low[head] = len(open_nodes)
                path.append((head, len(open_nodes), iter(successors[head])))
                open_nodes.append(head)
                break
            low[node] = min(low[node], low[head])
        else:
            path.pop()
            if low[node] < position:
                parent = path[-1][0]
                low[parent] = min(low[parent], low[node])
            elif path:
                component = open_nodes[position:]
                del open_nodes[position:]
                low.update(dict.fromkeys(component, finished))
                yield component


def reach_masks(
    components: list[list[int]], successors: list[list[int]], targets: list[int]
) -> list[int]:
    """For each node of `components`, an integer whose bit i says whether it reaches target i."""
    masks = [0] * len(successors)
    for bit, node in enumerate(targets):
        masks[node] = 1 << bit
    for component in components:
        mask = 0
        for node in component:
            mask |= masks[node]
            for head in successors[node]:
                mask |= masks[head]
        for node in component:
            masks[node] = mask
    return masks
