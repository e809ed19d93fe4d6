"""The normal form of the network, in which a trace takes place."""

from dataclasses import dataclass
from itertools import compress

from ..answer.network import Claim
from ..columns import rows
from ..errors import RuleError
from ..syntax.lines import Record
from ..syntax.numbers import INFINITY, Amount, Bound, Infinity
from .searches import reached_from, successors_of

S, T = 0, 1


@dataclass
class Grouping:
    """The claim that `group` gives each node of the network its node in the normal form."""

    claim: Claim
    group: list[int]

    def __post_init__(self) -> None:
        network = self.claim.network
        infinite = [capacity is None for capacity in network.capacity]
        self.tails = list(compress(network.tail, infinite))
        self.heads = list(compress(network.head, infinite))
        # The first node of each group.
        self.first = dict(rows(reversed(self.group), reversed(range(network.size))))

    def fault(self, node: int, phrase: str, *numbers: int) -> RuleError:
        subject = f"node {self.claim.network.name(node)}"
        return RuleError(("groups", node), subject, phrase, *map(str, numbers))


def terminal_groups(grouping: Grouping) -> None:
    """Section 2: s is what the source reaches on infinite arcs, and t what reaches the sink."""
    network, tails, heads = grouping.claim.network, grouping.tails, grouping.heads
    for group, start, arcs in (
        (S, network.source, (tails, heads)),
        (T, network.sink, (heads, tails)),
    ):
        reached = reached_from([start], successors_of(network.size, *arcs))
        for node, stated in enumerate(grouping.group):
            if reached[node] != (stated == group):
                phrase = "belongs to group {}" if reached[node] else "does not belong to group {}"
                raise grouping.fault(node, phrase, group)


def inner_groups(grouping: Grouping) -> None:
    """Section 2: each other group is strongly connected by its own infinite arcs."""
    group = grouping.group
    own = [group[a] == group[b] for a, b in rows(grouping.tails, grouping.heads)]
    tails, heads = list(compress(grouping.tails, own)), list(compress(grouping.heads, own))
    for arcs in ((tails, heads), (heads, tails)):
        reached = reached_from(grouping.first.values(), successors_of(len(group), *arcs))
        for node, stated in enumerate(group):
            if not reached[node] and stated > T:
                raise grouping.fault(node, "is not strongly connected to its group {}", stated)


def group_numbers(grouping: Grouping) -> None:
    """Format: the other groups are numbered from 2 in the order of their first nodes."""
    firsts = sorted(node for group, node in grouping.first.items() if group > T)
    for expected, node in enumerate(firsts, 2):
        if grouping.group[node] != expected:
            raise grouping.fault(node, "opens group {}, not {}", grouping.group[node], expected)


class NormalForm:
    """The pairs that the groups give. Arc 2p leaves `tail[2p]`, and arc 2p + 1 is its reverse.

    `image` has for each arc of the network its arc here, or None if it is dropped or set aside.
    """

    def __init__(self, grouping: Grouping, stated: Record) -> None:
        self.claim, self.group, self.first = grouping.claim, grouping.group, grouping.first
        self.stated = stated
        self.size = n = max(4, len(self.first))
        self.direct: Bound = 0
        tail = [end for terminal in (S, T) for node in range(2, n) for end in (terminal, node)]
        at_s: list[Bound] = [0, INFINITY] * (n - 2)
        capacity = at_s + at_s[::-1]
        arc_of = {tail[arc] * n + tail[arc + 1]: arc for arc in range(0, len(tail), 2)}
        image: list[int | None] = []
        network, group = self.claim.network, self.group
        for a, b, amount in rows(network.tail, network.head, network.capacity):
            a, b = group[a], group[b]
            bound = INFINITY if amount is None else amount
            if a == b or not bound or a + b == S + T:
                self.direct += bound if (a, b) == (S, T) else 0
                image.append(None)
                continue
            low, high = (a, b) if a < b else (b, a)
            arc = arc_of.setdefault(low * n + high, len(tail))
            if arc == len(tail):
                tail += low, high
                capacity += 0, 0
            if a > b:
                arc += 1
            # The first arc of a pair lends its own number, which saves memory.
            capacity[arc] = capacity[arc] + bound if capacity[arc] else bound
            image.append(arc)
        self.tail, self.capacity, self.image = tail, capacity, image
        self.pairs = len(tail) // 2

    def name(self, node: int) -> str:
        """A group goes by the name of its first node, and s and t by those of the terminals."""
        network = self.claim.network
        original = {S: network.source, T: network.sink}.get(node, self.first.get(node))
        return f"(padding {node})" if original is None else network.name(original)

    def finite_capacities(self) -> list[Amount]:
        return [capacity for capacity in self.capacity if not isinstance(capacity, Infinity)]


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
    for pair, (forward, backward) in enumerate(rows(form.capacity[::2], form.capacity[1::2])):
        if forward is INFINITY and backward is INFINITY:
            subject = (
                f"nodes {form.name(form.tail[2 * pair])} and {form.name(form.tail[2 * pair + 1])}"
            )
            raise RuleError("groups", subject, "are joined both ways by infinite arcs")


GROUP_RULES = (terminal_groups, inner_groups, group_numbers)
NORMAL_FORM_RULES = (one_way_infinite, normal_form_sizes)
