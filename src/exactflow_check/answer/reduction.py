"""From each kind of problem to its network, numbered as the format specifies."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate, compress, pairwise
from typing import NamedTuple

from ..columns import rows
from ..errors import RuleError
from ..syntax.numbers import Amount
from ..syntax.wording import show
from .network import Network
from .problem import Problem


class Block(NamedTuple):
    """Consecutive arcs. With ranges for ends and one capacity for all, they take no memory."""

    size: int
    tail: Sequence[int]
    head: Sequence[int]
    capacity: list[Amount | None] | Amount | None


def block(tail: list[int], head: list[int], capacity: list[Amount | None] | None) -> Block:
    return Block(len(tail), tail, head, capacity)


@dataclass
class Reduction:
    """A network that is not built yet. `chosen` reads the problem's own answer off a cut."""

    size: int
    source: int
    sink: int
    blocks: list[Block]
    name: Callable[[int], str]
    chosen: Callable[[list[bool]], list[int]] = lambda inside: []
    profit: Amount | None = None

    def arc_count(self) -> int:
        return sum(block.size for block in self.blocks)

    def network(self) -> Network:
        network = Network(self.size, self.source, self.sink, [], [], [], self.name)
        for size, tail, head, capacity in self.blocks:
            network.tail.extend(tail)
            network.head.extend(head)
            network.capacity.extend(capacity if isinstance(capacity, list) else [capacity] * size)
        return network

    def subnetwork(self, arcs: list[int]) -> Network:
        network = Network(self.size, self.source, self.sink, [], [], [], self.name)
        starts = [0, *accumulate(block.size for block in self.blocks)]
        for arc in arcs:
            position = bisect_right(starts, arc) - 1
            (_, tail, head, capacity), row = self.blocks[position], arc - starts[position]
            network.tail.append(tail[row])
            network.head.append(head[row])
            network.capacity.append(capacity[row] if isinstance(capacity, list) else capacity)
        return network


def node_names(problem: Problem, limited: Sequence[int] = ()) -> Callable[[int], str]:
    """Names for the problem's nodes, then the added source and sink, then the exits."""
    labels = problem.nodes["label"]

    def name(node: int) -> str:
        added = node - len(labels)
        if added < 0:
            return show(labels[node])
        return ("(source)", "(sink)")[added] if added < 2 else f"{name(limited[added - 2])} (exit)"

    return name


def reduce_max_flow(problem: Problem) -> Reduction:
    arcs, fields = problem.arcs, problem.fields
    blocks = [block(arcs["tail"], arcs["head"], arcs["capacity"])]
    size = len(problem.nodes["label"])
    return Reduction(size, fields["source"], fields["sink"], blocks, node_names(problem))


def reduce_general_flow(problem: Problem) -> Reduction:
    arcs, capacity, role = problem.arcs, problem.nodes["capacity"], problem.nodes["role"]
    k = len(role)
    limited = [node for node in range(k) if capacity[node] is not None]
    exit_of = list(range(k))
    for position, node in enumerate(limited):
        exit_of[node] = k + 2 + position

    def exits(nodes: list[int]) -> list[int]:
        return [exit_of[node] for node in nodes]

    def undirected(name: str) -> list[int]:
        return list(compress(arcs[name], arcs["undirected"]))

    sources, sinks = ([v for v in range(k) if role[v] == end] for end in ("source", "sink"))
    blocks = [
        block(exits(arcs["tail"]), arcs["head"], arcs["capacity"]),
        block(exits(undirected("head")), undirected("tail"), [*undirected("capacity")]),
        block(limited, exits(limited), [capacity[node] for node in limited]),
        block([k] * len(sources), sources, None),
        block(exits(sinks), [k + 1] * len(sinks), None),
    ]

    def chosen(inside: list[bool]) -> list[int]:
        return [node for node in limited if inside[node] and not inside[exit_of[node]]]

    return Reduction(k + 2 + len(limited), k, k + 1, blocks, node_names(problem, limited), chosen)


def reduce_closure(problem: Problem) -> Reduction:
    value = problem.nodes["value"]
    k = len(value)
    valued = list(compress(range(k), value))
    blocks = [
        block(problem.arcs["tail"], problem.arcs["head"], None),
        block(
            [k if value[node] > 0 else node for node in valued],
            [node if value[node] > 0 else k + 1 for node in valued],
            [abs(value[node]) for node in valued],
        ),
    ]

    def chosen(inside: list[bool]) -> list[int]:
        return list(compress(range(k), inside))

    profit = sum(amount for amount in value if amount > 0)
    return Reduction(k + 2, k, k + 1, blocks, node_names(problem), chosen, profit)


def reduce_matching(problem: Problem) -> Reduction:
    capacity, left = problem.nodes["capacity"], problem.fields["left"]
    k = len(capacity)
    blocks = [
        block(problem.arcs["tail"], problem.arcs["head"], None),
        block([k] * left, list(range(left)), capacity[:left]),
        block(list(range(left, k)), [k + 1] * (k - left), capacity[left:]),
    ]

    def chosen(inside: list[bool]) -> list[int]:
        return [node for node in range(k) if inside[node] == (node >= left)]

    return Reduction(k + 2, k, k + 1, blocks, node_names(problem), chosen)


def reduce_over_time(problem: Problem) -> Reduction:
    nodes, arcs, changes = problem.nodes, problem.arcs, problem.changes
    source, sink, horizon = (problem.fields[name] for name in ("source", "sink", "horizon"))
    k = len(nodes["label"])
    size = k * (horizon + 1)

    def departures(
        tail: int, head: int, transit: int, periods: range, capacity: Amount | None
    ) -> Block:
        first = periods.start * k
        tails, heads = range(first + tail, size, k), range(first + transit * k + head, size, k)
        count = max(0, min(periods.stop, horizon + 1 - transit) - periods.start)
        return Block(count, tails[:count], heads[:count], capacity)

    later = defaultdict(list)
    for arc, period, capacity in rows(*changes.values()):
        later[arc].append((period, capacity))
    blocks = []
    for arc, (tail, head, initial, transit) in enumerate(rows(*arcs.values())):
        is_open = (tail == source or nodes["through"][tail]) and head != source and tail != sink
        for (start, capacity), (stop, _) in pairwise([(0, initial), *later[arc], (horizon + 1, 0)]):
            periods = range(start, stop)
            blocks.append(departures(tail, head, transit, periods, capacity if is_open else 0))
    for node, storage in enumerate(nodes["storage"]):
        capacity = None if node in (source, sink) else storage
        blocks.append(departures(node, node, 1, range(horizon), capacity))

    def name(node: int) -> str:
        return f"{show(nodes['label'][node % k])} in period {show(node // k)}"

    return Reduction(size, source, horizon * k + sink, blocks, name)


REDUCTIONS = {
    "max-flow": reduce_max_flow,
    "general-flow": reduce_general_flow,
    "closure": reduce_closure,
    "matching": reduce_matching,
    "over-time": reduce_over_time,
}


class Reading(NamedTuple):
    """The problem's own answer, beside the cut that it is read from."""

    reduction: Reduction
    inside: list[bool]
    chosen: list[int]


def chosen_nodes(reading: Reading) -> None:
    """Format: the chosen nodes are the ones that the minimum cut gives."""
    derived = reading.reduction.chosen(reading.inside)
    if reading.chosen != derived:
        node = min(set(reading.chosen) ^ set(derived))
        phrase = (
            "is chosen by the cut but not listed" if node in derived else "is not chosen by the cut"
        )
        raise RuleError(("chosen", node), f"node {reading.reduction.name(node)}", phrase)
