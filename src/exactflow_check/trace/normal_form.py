"""The normal form of the network, in which a trace takes place."""

from itertools import compress, count, repeat
from operator import eq, is_
from typing import NamedTuple

from ..answer.network import Claim, Network
from ..answer.subset import Naming
from ..columns import rows
from ..errors import RuleError
from ..syntax.lines import Record
from ..syntax.numbers import Amount, Bound
from .searches import reached_from

S, T = 0, 1


class Grouping(NamedTuple):
    """The claim that `group` gives each node of the network its node in the normal form.

    `first` has the first node of each group. `tails` and `heads` are those of the infinite arcs.
    """

    network: Network
    group: list[int]
    first: dict[int, int]
    tails: list[int]
    heads: list[int]

    def fault(self, node: int, phrase: str, *numbers: int) -> RuleError:
        subject = f"node {self.network.name(node)}"
        return RuleError(("groups", node), subject, phrase, *map(str, numbers))


def grouping_of(network: Network, group: list[int]) -> Grouping:
    first = dict(rows(reversed(group), reversed(range(network.size))))
    infinite = [capacity is None for capacity in network.capacity]
    tails, heads = (list(compress(ends, infinite)) for ends in (network.tail, network.head))
    return Grouping(network, group, first, tails, heads)


def terminal_groups(grouping: Grouping) -> None:
    """Section 2: s is what the source reaches on infinite arcs, and t what reaches the sink."""
    network = grouping.network
    for group, start, tails, heads in (
        (S, network.source, grouping.tails, grouping.heads),
        (T, network.sink, grouping.heads, grouping.tails),
    ):
        # The search needs only the arcs from the stated group: its first step outside is a fault.
        stated = set(compress(count(), map(eq, grouping.group, repeat(group))))
        from_group = b"" if stated.isdisjoint(tails) else bytes(map(stated.__contains__, tails))
        reached = reached_from([start], compress(tails, from_group), compress(heads, from_group))
        if reached - stated:
            raise grouping.fault(min(reached - stated), "belongs to group {}", group)
        if stated - reached:
            raise grouping.fault(min(stated - reached), "does not belong to group {}", group)


def inner_groups(grouping: Grouping) -> None:
    """Section 2: each other group is strongly connected by its own infinite arcs."""
    group, first = grouping.group, grouping.first
    if len(first) == len(group):  # Each node is a group by itself.
        return
    own = [group[a] == group[b] for a, b in rows(grouping.tails, grouping.heads)]
    tails, heads = list(compress(grouping.tails, own)), list(compress(grouping.heads, own))
    for arcs in ((tails, heads), (heads, tails)):
        reached = reached_from(first.values(), *arcs)
        for node, stated in enumerate(group):
            if node not in reached and stated > T:
                raise grouping.fault(node, "is not strongly connected to its group {}", stated)


def group_numbers(grouping: Grouping) -> None:
    """Format: the other groups are numbered from 2 in the order of their first nodes."""
    firsts = sorted(node for group, node in grouping.first.items() if group > T)
    for expected, node in enumerate(firsts, 2):
        if grouping.group[node] != expected:
            raise grouping.fault(node, "opens group {}, not {}", grouping.group[node], expected)


class NormalForm(NamedTuple):
    """The pairs that the groups give, and the answer in their terms, beside the `stated` record.

    Arc 2p leaves `tail[2p]`, and arc 2p + 1 is its reverse. `original` has for each group the node
    of the network that it is named after. The answer gives ν as `maximum`, its minimum cut as
    `inside`, and its net flow on each pair as `answer`.
    """

    stated: Record
    size: int
    pairs: int
    direct: Amount
    tail: list[int]
    capacity: list[Bound]
    group: list[int]
    original: dict[int, int]
    naming: Naming
    maximum: Amount
    inside: list[bool]
    answer: list[Amount]

    def name(self, node: int) -> str:
        return self.naming(self.original[node]) if node in self.original else f"(padding {node})"


def normal_form_of(claim: Claim, grouping: Grouping, stated: Record) -> NormalForm:
    network, group = claim.network, grouping.group
    size = max(4, len(grouping.first))
    direct, tail, capacity, answer = merged_arcs(claim, group, size)
    original = grouping.first | {S: network.source, T: network.sink}
    maximum = claim.excess[network.sink] - direct
    # No infinite arc leaves the minimum cut, so it splits no group.
    inside = [False] * size
    for node in compress(group, claim.inside):
        inside[node] = True
    pairs = (len(answer), direct, tail, capacity)
    return NormalForm(stated, size, *pairs, group, original, network.name, maximum, inside, answer)


def merged_arcs(
    claim: Claim, group: list[int], size: int
) -> tuple[Amount, list[int], list[Bound], list[Amount]]:
    """The direct capacity, each arc's tail and capacity, and the answer's net flow by pair."""
    network, inner = claim.network, size - 2
    tail = [S] * (2 * inner) + [T] * (2 * inner)
    tail[1::2] = list(range(2, size)) * 2
    capacity: list[Bound] = [0, None] * inner
    capacity += reversed(capacity)
    net: list[Amount] = [0] * (2 * inner)
    direct: Amount = 0
    pair_of: list[dict[int, int]] = [{} for _ in range(size)]  # Quicker than one large table.
    pairs = len(net)
    for a, b, bound, amount in rows(network.tail, network.head, network.capacity, claim.flow):
        low, high = group[a], group[b]
        if low == high or not (bound is None or bound):
            continue
        backward = low > high
        if backward:
            low, high, amount = high, low, -amount
        if low > T:
            pair = pair_of[low].setdefault(high, pairs)
        elif high > T:
            pair = low * inner + high - 2
        else:
            direct += amount  # The arcs from s to t are full, and those from t to s are empty.
            continue
        if pair == pairs:
            pairs += 1
            tail.append(low)
            tail.append(high)
            capacity.append(0 if backward else bound)
            capacity.append(bound if backward else 0)
            net.append(amount)
        else:
            arc = 2 * pair + backward
            earlier = capacity[arc]
            capacity[arc] = None if earlier is None or bound is None else earlier + bound
            net[pair] += amount
    return direct, tail, capacity, net


def normal_form_sizes(form: NormalForm) -> None:
    """Section 2: the normal form has the stated nodes, pairs and direct capacity."""
    stated, phrase = form.stated, "is stated as {}, but is {}"
    for name, derived in (("nodes", form.size), ("pairs", form.pairs)):
        if stated[name] != derived:
            numbers = str(stated[name]), str(derived)
            raise RuleError("normal-form", f"the count of {name}", phrase, *numbers)
    if stated["direct"] != form.direct:
        subject = "the capacity from s to t"
        raise RuleError("normal-form", subject, phrase, stated["direct"], form.direct)


def one_way_infinite(form: NormalForm) -> None:
    """Section 2: no pair of the normal form is infinite in both directions."""
    capacities = iter(form.capacity)
    for pair in compress(count(), map(is_, capacities, capacities)):
        if form.capacity[arc := 2 * pair] is None:
            subject = f"nodes {form.name(form.tail[arc])} and {form.name(form.tail[arc + 1])}"
            raise RuleError("groups", subject, "are joined both ways by infinite arcs")


GROUP_RULES = (terminal_groups, inner_groups, group_numbers)
NORMAL_FORM_RULES = (one_way_infinite, normal_form_sizes)
