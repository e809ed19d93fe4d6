"""What the checker keeps while it reads a trace. Nothing here decides anything; the rules do."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain, compress

from ..columns import rows
from ..errors import RuleError
from ..syntax.lines import Record
from ..syntax.numbers import INFINITY, Amount, Bound, magnitude
from ..syntax.records import Table
from .normal_form import NormalForm, S, T


def gamma(size: int) -> int:
    """Γ, for n nodes."""
    return 4 * size**2


@dataclass
class Witnesses:
    """The witness list by columns. `arc` is None in a derived entry, which has `parts` instead."""

    tail: list[int] = field(default_factory=list)
    head: list[int] = field(default_factory=list)
    arc: list[int | None] = field(default_factory=list)
    parts: dict[int, tuple[int, int]] = field(default_factory=dict)
    # The ends (a, b) of each entry, as a·n + b.
    listed: set[int] = field(default_factory=set)
    not_out_rooted: set[int] = field(default_factory=set)
    not_in_rooted: set[int] = field(default_factory=set)


class Instance:
    """The normal form with the pairs added so far, its flow x, and its safe capacities r.

    Added pairs extend the form's own `tail`.
    The head of an arc is `tail[arc ^ 1]`. `residual[2p]` is always its capacity less `net[p]`.
    """

    safe: list[Bound]

    def __init__(self, form: NormalForm) -> None:
        self.form, self.size = form, form.size
        self.gamma = gamma(form.size)
        self.tail, self.residual = form.tail, form.capacity.copy()
        self.net: list[Amount] = [0] * form.pairs
        self.excess: list[Amount] = [0] * form.size
        self.witnesses = Witnesses()
        self.entry_of_extension: dict[int, int] = {}
        # For each shortcut pair, the ε of the first iterate that has it.
        self.accuracy_of_shortcut: dict[int, Amount] = {}
        self.shortcut_of_node: dict[int, int] = {}
        self.root = list(range(form.size))
        self.followers: dict[int, list[int]] = {}
        self.tree_pairs: set[int] = set()
        # Abundant arcs, enough of them to join whatever abundant paths join.
        self.links: set[int] = set()
        # The answer gives ν and a minimum cut. No infinite arc leaves it, so it splits no group.
        claim = form.claim
        self.maximum = claim.excess[claim.network.sink] - form.stated["direct"]
        self.inside = [False] * form.size
        for node in compress(form.group, claim.inside):
            self.inside[node] = True
        sides = [self.inside[node] for node in self.tail]
        crossing = (pair for pair in range(form.pairs) if sides[2 * pair] != sides[2 * pair + 1])
        self.leaving = [2 * pair + sides[2 * pair + 1] for pair in crossing]

    def add_pair(self, tail: int, head: int, backward: Bound) -> int:
        self.tail += tail, head
        self.residual += INFINITY, backward
        self.safe += INFINITY, backward
        self.net.append(0)
        return len(self.net) - 1

    def merge(self, removed: int, into: int, accuracy: Amount) -> None:
        nodes = sorted([removed, *self.followers.pop(removed, [])])
        self.followers.setdefault(into, []).extend(nodes)
        for node in nodes:
            self.root[node] = into
            self.shortcut_of_node[node] = pair = self.add_pair(node, into, INFINITY)
            self.accuracy_of_shortcut[pair] = accuracy

    def set_flows(self, flows: Table) -> dict[int, Amount]:
        """Take on the new net flows, and return by how much each one grew."""
        net, tail, residual, excess = self.net, self.tail, self.residual, self.excess
        growth = {}
        for pair, amount in rows(flows["pair"], flows["net"]):
            growth[pair] = change = amount - net[pair]
            net[pair] = amount
            forward = 2 * pair
            backward = forward + 1
            residual[forward] -= change
            residual[backward] += change
            excess[tail[forward]] -= change
            excess[tail[backward]] += change
        return growth

    def is_boundary(self, pair: int) -> bool:
        node = self.tail[2 * pair + 1]
        return pair < 2 * (self.size - 2) and self.root[node] == node

    def ends_name(self, tail: int, head: int) -> str:
        return f"{self.form.name(tail)} -> {self.form.name(head)}"

    def arc_name(self, arc: int) -> str:
        kind = "shortcut" if arc // 2 in self.accuracy_of_shortcut else "arc"
        kind = "extension arc" if arc // 2 in self.entry_of_extension else kind
        return f"the {kind} {self.ends_name(self.tail[arc], self.tail[arc ^ 1])}"

    def entry_name(self, entry: int) -> str:
        ends = self.ends_name(self.witnesses.tail[entry], self.witnesses.head[entry])
        return f"witness {entry} ({ends})"

    def flow_fault(self, arc: int, phrase: str, *numbers: Bound) -> RuleError:
        return RuleError(("flows", arc // 2), self.arc_name(arc), phrase, *numbers)


class Iterate:
    """The arc types of the present iterate, among the pairs that join two components.

    `abundant` lists arcs; `between`, `essential`, `gap` and `stray` list pairs. A stray pair is at
    neither of its bounds, and is neither a gap pair nor a boundary pair.
    """

    def __init__(self, instance: Instance, accuracy: Amount, between: Sequence[int]) -> None:
        self.instance, self.accuracy, self.root = instance, accuracy, instance.root.copy()
        root, tail, residual = self.root, instance.tail, instance.residual
        self.between = between
        threshold, narrowing = instance.gamma * accuracy, instance.gamma**5
        abundant, essential, loose = [], [], []
        largest_small: Bound = 0
        for pair in self.between:
            is_essential = False
            for arc in (2 * pair, 2 * pair + 1):
                room = residual[arc]
                if not room:
                    continue
                if room is INFINITY or room >= threshold:
                    abundant.append(arc)
                elif room * narrowing >= accuracy:
                    is_essential = True
                elif room > largest_small:
                    largest_small = room
            if is_essential:
                essential.append(pair)
            if room and residual[arc - 1]:
                loose.append(pair)
        self.abundant, self.essential, self.largest_small = abundant, essential, largest_small
        self.gap = [p for p in loose if self.has_gap(2 * p) and self.has_gap(2 * p + 1)]
        self.stray = sorted({p for p in loose if not instance.is_boundary(p)}.difference(self.gap))
        instance.links.update(abundant)
        # The roots at the tails of both arcs of each essential pair.
        self.essential_ends = [0] * (2 * len(essential))
        self.essential_ends[::2] = [root[tail[2 * pair]] for pair in essential]
        self.essential_ends[1::2] = [root[tail[2 * pair + 1]] for pair in essential]

    def has_gap(self, arc: int) -> bool:
        """Whether the residual capacity is at least r + 2Γ⁻²ε. An infinite one always is."""
        room, safe = self.instance.residual[arc], self.instance.safe[arc]
        square = self.instance.gamma**2
        return room * square >= safe * square + 2 * self.accuracy


class Auxiliary:
    """The auxiliary instance on roots. Its pairs are the essential pairs, then the cover arcs."""

    def __init__(self, iterate: Iterate, cover: list[int]) -> None:
        instance, root = iterate.instance, iterate.root
        self.instance, self.pairs = instance, iterate.essential
        tails, heads = instance.witnesses.tail, instance.witnesses.head
        self.entries = [entry for entry in cover if root[tails[entry]] != root[heads[entry]]]
        self.tail = iterate.essential_ends + [0] * (2 * len(self.entries))
        self.capacity: list[Bound] = [INFINITY, 0] * (len(self.pairs) + len(self.entries))
        split = 2 * len(self.pairs)
        self.tail[split::2] = [root[tails[entry]] for entry in self.entries]
        self.tail[split + 1 :: 2] = [root[heads[entry]] for entry in self.entries]
        self.capacity[:split:2] = [instance.safe[2 * pair] for pair in self.pairs]
        self.capacity[1:split:2] = [instance.safe[2 * pair + 1] for pair in self.pairs]
        self.head = self.tail.copy()
        self.head[::2], self.head[1::2] = self.tail[1::2], self.tail[::2]
        self.excess: list[Amount] = [0] * instance.size

    def set_flow(self, on_pairs: Table, on_entries: Table) -> None:
        """Take y as the arcs that carry it, with their ends and their positive amounts."""
        pairs, entries = set(on_pairs["pair"]), set(on_entries["entry"])
        used = [pair in pairs for pair in self.pairs] + [entry in entries for entry in self.entries]
        forward = compress(range(0, len(self.tail), 2), used)
        nets = on_pairs["net"] + on_entries["amount"]
        self.carrying = [arc + (net < 0) for arc, net in rows(forward, nets)]
        self.amounts = list(map(magnitude, nets))
        tail, head, excess = self.tail, self.head, self.excess
        self.ends = [tail[arc] for arc in self.carrying], [head[arc] for arc in self.carrying]
        for a, b, amount in rows(*self.ends, self.amounts):
            excess[a] -= amount
            excess[b] += amount

    def fault(self, arc: int, phrase: str, *numbers: Bound) -> RuleError:
        if arc // 2 < len(self.pairs):
            pair = self.pairs[arc // 2]
            subject = self.instance.arc_name(2 * pair + arc % 2)
            return RuleError(("essential-flow", pair), subject, phrase, *numbers)
        entry = self.entries[arc // 2 - len(self.pairs)]
        return RuleError(("cover-flow", entry), self.instance.entry_name(entry), phrase, *numbers)


@dataclass
class Move:
    """A change of flow, after which the flow is said to be within `accuracy` of the maximum."""

    instance: Instance
    accuracy: Amount
    growth: dict[int, Amount]


class Step(Move):
    """An iteration. Its fields fill up as its records are read; a rule sees those read so far."""

    opening: Record
    essential: list[int]
    base: list[int]
    derived: Table
    auxiliary: Auxiliary
    bottleneck: Amount
    small: Amount
    solver: Amount
    extensions: list[int]
    merges: Table
    # For each merge, the roots at the tail and the head of its arc, just before it.
    joined: list[tuple[int, int]]
    safe: Table
    # x̂ - x by pair, and both arcs of each pair that the iteration did not leave alone.
    sent: dict[int, Amount]
    touched: list[int]

    def __init__(self, before: Iterate, number: int) -> None:
        super().__init__(before.instance, before.accuracy, {})
        self.before, self.number = before, number
        self.old_pairs, self.old_entries = len(self.instance.net), len(self.instance.witnesses.arc)
        self.old_value = self.instance.excess[T]
        self.old_shortcut = self.instance.shortcut_of_node.copy()
        # (arc, growth, min(r, ε)) wherever an arc's net flow grew by more than min(r, ε).
        self.overshoots: list[tuple[int, Amount, Bound]] = []
        self.cover: list[int] = []
        self.essential_flow: Table = defaultdict(list)
        self.cover_flow: Table = defaultdict(list)

    def add_witnesses(self) -> None:
        tail, witnesses = self.instance.tail, self.instance.witnesses
        witnesses.arc += self.base
        witnesses.tail += [tail[arc] for arc in self.base]
        witnesses.head += [tail[arc ^ 1] for arc in self.base]
        for first, second in rows(*self.derived.values()):
            entry = len(witnesses.arc)
            witnesses.parts[entry] = first, second
            witnesses.arc.append(None)
            witnesses.tail.append(witnesses.tail[first])
            witnesses.head.append(witnesses.head[second])
            if first in witnesses.not_out_rooted or second in witnesses.parts:
                witnesses.not_out_rooted.add(entry)
            if second in witnesses.not_in_rooted or first in witnesses.parts:
                witnesses.not_in_rooted.add(entry)

    def add_extensions(self) -> None:
        instance, witnesses = self.instance, self.instance.witnesses
        for entry in self.extensions:
            pair = instance.add_pair(witnesses.tail[entry], witnesses.head[entry], 0)
            instance.entry_of_extension[pair] = entry

    def add_shortcuts(self) -> None:
        instance = self.instance
        self.joined = []
        for removed, into, arc in rows(*self.merges.values()):
            ends = instance.tail[arc], instance.tail[arc ^ 1]
            self.joined.append((instance.root[ends[0]], instance.root[ends[1]]))
            instance.merge(removed, into, self.accuracy)
            instance.tree_pairs.add(arc // 2)
            instance.links.update([arc] if into in (S, T) else [arc, arc ^ 1])

    def still_between(self) -> list[int]:
        root, tail = self.instance.root, self.instance.tail
        pairs = chain(self.before.between, range(self.old_pairs, len(self.instance.net)))
        return [pair for pair in pairs if root[tail[2 * pair]] != root[tail[2 * pair + 1]]]

    def set_flows(self, growth: dict[int, Amount]) -> None:
        safe, accuracy = self.instance.safe, self.before.accuracy
        self.growth = growth
        for pair, change in growth.items():
            arc = 2 * pair
            if change < 0:
                arc, change = arc + 1, -change
            if change > accuracy or change > safe[arc]:
                self.overshoots.append((arc, change, min(safe[arc], accuracy)))

    def set_safe_capacities(self) -> None:
        for arc, capacity in rows(*self.safe.values()):
            self.instance.safe[arc] = capacity
        self.sent = self.flow_sent()
        pairs = {*self.growth, *self.sent, *(arc // 2 for arc in self.safe["arc"])}
        self.touched = [arc for pair in sorted(pairs) for arc in (2 * pair, 2 * pair + 1)]

    def flow_sent(self) -> dict[int, Amount]:
        """x̂ - x: y on essential pairs and new extension pairs, and its way over the shortcuts."""
        instance, witnesses = self.instance, self.instance.witnesses
        sent = dict(rows(self.essential_flow["pair"], self.essential_flow["net"]))
        on_cover = dict(rows(self.cover_flow["entry"], self.cover_flow["amount"]))
        uses = [(instance.tail[2 * p], instance.tail[2 * p + 1], net) for p, net in sent.items()]
        uses += [(witnesses.tail[e], witnesses.head[e], net) for e, net in on_cover.items()]
        for tail, head, net in uses:
            for node, towards_root in ((tail, -net), (head, net)):
                if node in self.old_shortcut:
                    pair = self.old_shortcut[node]
                    sent[pair] = sent.get(pair, 0) + towards_root
        sent.update(enumerate((on_cover[entry] for entry in self.extensions), self.old_pairs))
        return sent
