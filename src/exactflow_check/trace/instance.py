"""The one thing that changes while a trace is read. Nothing here decides anything; the rules do."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ..columns import picked, rows
from ..errors import RuleError
from ..syntax.numbers import Amount, Bound
from .by_pair import ByPair
from .normal_form import NormalForm, S, T


@dataclass
class Witnesses:
    """The witness list by columns. `arc` is None in a derived entry, which has `parts` instead."""

    tail: list[int] = field(default_factory=list)
    head: list[int] = field(default_factory=list)
    arc: list[int | None] = field(default_factory=list)
    parts: dict[int, tuple[int, int]] = field(default_factory=dict)
    # The ends (a, b) of the first so many entries, as a·n + b.
    listed: set[int] = field(default_factory=set)
    not_out_rooted: set[int] = field(default_factory=set)
    not_in_rooted: set[int] = field(default_factory=set)


class Instance:
    """The normal form with the pairs added so far, its flow x, and its safe capacities r.

    The head of an arc is `tail[arc ^ 1]`. `residual[2p]` is always its capacity less `net[p]`, and
    None if that is infinite. Added pairs extend the form's own `tail`.
    """

    def __init__(self, form: NormalForm) -> None:
        self.form, self.size = form, form.size
        self.terminal_arcs = 4 * (form.size - 2)  # The first so many join s or t to another node.
        self.tail, self.residual = form.tail, form.capacity.copy()
        self.safe: list[Bound] = []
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
        # Abundant arcs that connect each component strongly.
        self.links: list[int] = []

    def missing(self) -> Amount:
        """How far the flow is short of the maximum."""
        return self.form.maximum - self.excess[T]

    def set_flows(self, flows: ByPair) -> tuple[ByPair, list[int]]:
        """Take on the new net flows. Return by how much each one grew, and the arcs that gained."""
        net, tail, residual, excess = self.net, self.tail, self.residual, self.excess
        growth, gaining = [], []
        for pair, amount in flows.items():
            change = amount - net[pair] if net[pair] else amount  # It spares a copy of the number.
            growth.append(change)
            net[pair] = amount
            arc, reverse = 2 * pair, 2 * pair + 1
            gaining.append(reverse if change < 0 else arc)
            excess[tail[arc]] -= change
            excess[tail[reverse]] += change
            if (room := residual[arc]) is not None:
                residual[arc] = room - change
            if (room := residual[reverse]) is not None:
                residual[reverse] = room + change
        return ByPair(flows.pairs, growth), gaining

    def add_witnesses(self, base: list[int], derived: Iterable[tuple[int, int]]) -> None:
        tail, witnesses = self.tail, self.witnesses
        witnesses.arc += base
        witnesses.tail += picked(tail, base)
        witnesses.head += [tail[arc ^ 1] for arc in base]
        for entry, (first, second) in enumerate(derived, len(witnesses.arc)):
            witnesses.parts[entry] = first, second
            witnesses.arc.append(None)
            witnesses.tail.append(witnesses.tail[first])
            witnesses.head.append(witnesses.head[second])
            if first in witnesses.not_out_rooted or second in witnesses.parts:
                witnesses.not_out_rooted.add(entry)
            if second in witnesses.not_in_rooted or first in witnesses.parts:
                witnesses.not_in_rooted.add(entry)

    def distinct_witnesses(self) -> int:
        """How many different ends the entries have, if they all differed at the last call."""
        size, witnesses, start = self.size, self.witnesses, len(self.witnesses.listed)
        ends = rows(witnesses.tail[start:], witnesses.head[start:])
        witnesses.listed.update([a * size + b for a, b in ends])
        return len(witnesses.listed)

    def add_pair(self, tail: int, head: int, backward: Bound) -> int:
        self.tail += tail, head
        self.residual += None, backward
        self.safe += None, backward
        self.net.append(0)
        return len(self.net) - 1

    def add_extension(self, entry: int) -> None:
        pair = self.add_pair(self.witnesses.tail[entry], self.witnesses.head[entry], 0)
        self.entry_of_extension[pair] = entry

    def merge(self, removed: int, into: int, arc: int, accuracy: Amount) -> tuple[int, int]:
        """Return the roots that were at the tail and at the head of the tree arc."""
        joined = self.root[self.tail[arc]], self.root[self.tail[arc ^ 1]]
        nodes = sorted([removed, *self.followers.pop(removed, [])])
        self.followers.setdefault(into, []).extend(nodes)
        for node in nodes:
            self.root[node] = into
            self.shortcut_of_node[node] = pair = self.add_pair(node, into, None)
            self.accuracy_of_shortcut[pair] = accuracy
        self.tree_pairs.add(arc // 2)
        # The way back is the infinite arc to s or from t, or else the tree arc's reverse.
        back = {S: 2 * (removed - 2) + 1, T: 2 * (self.size + removed - 4)}
        self.links += arc, back.get(into, arc ^ 1)
        return joined

    def is_at_terminal(self, pair: int) -> bool:
        """Whether it is one of the normal form's pairs that join s or t to another node."""
        return 2 * pair < self.terminal_arcs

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


def directed(pair: int, amount: Amount) -> tuple[int, Amount]:
    """A pair's net amount, as the arc that it runs along and its size."""
    return (2 * pair + 1, -amount) if amount < 0 else (2 * pair, amount)
