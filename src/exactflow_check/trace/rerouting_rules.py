"""After the last iteration: the flow leaves the added pairs, and becomes the answer's flow."""

from collections import defaultdict
from heapq import heappop, heappush
from itertools import compress

from ..columns import rows
from ..syntax.numbers import Amount
from .flow_rules import iterate_capacity, iterate_conservation, iterate_optimal
from .instance import Instance
from .phases import Move


def rerouted_maximum(move: Move) -> None:
    """Lemma 6.9: each rerouting leaves a feasible maximum flow."""
    iterate_capacity(move)
    iterate_conservation(move)
    iterate_optimal(move)


def shortcuts_emptied(move: Move) -> None:
    """Algorithm 3: after RerouteShortcut no shortcut carries flow."""
    instance = move.instance
    for pair in instance.accuracy_of_shortcut:
        if instance.net[pair]:
            raise instance.flow_fault(2 * pair, "still carries {}, not {}", instance.net[pair], 0)


def shortcuts_along_trees(move: Move) -> None:
    """Algorithm 3: their flow moves to tree arcs, and to arcs between s or t and its component."""
    instance = move.instance
    for pair, change in move.growth.items():
        terminal, node = instance.tail[2 * pair : 2 * pair + 2]
        own = instance.is_at_terminal(pair) and instance.root[node] == terminal
        if not (own or pair in instance.tree_pairs or pair in instance.accuracy_of_shortcut):
            raise instance.flow_fault(2 * pair, "is on no tree, but gains {}, not {}", change, 0)


def witness_routing(move: Move) -> None:
    """Lemma 6.8: the flow of the extension arcs moves along their witnesses, as in WitRoute."""
    instance, arcs = move.instance, move.instance.witnesses.arc
    load: dict[int, Amount] = {}
    latest_first: list[int] = []

    def add_load(entry: int, amount: Amount) -> None:
        if entry not in load:
            heappush(latest_first, -entry)
        load[entry] = load.get(entry, 0) + amount

    expected: defaultdict[int, Amount] = defaultdict(int)
    for pair, entry in instance.entry_of_extension.items():
        expected[pair] = move.growth.on(pair) - instance.net[pair]
        add_load(entry, -expected[pair])
    # Each load is final when its turn comes, because an entry passes its load to earlier ones.
    while latest_first:
        entry = -heappop(latest_first)
        arc = arcs[entry]
        if arc is None:
            for part in instance.witnesses.parts[entry]:
                add_load(part, load[entry])
        elif arc // 2 in instance.entry_of_extension:
            add_load(instance.entry_of_extension[arc // 2], -load[entry])
        else:
            expected[arc // 2] += -load[entry] if arc % 2 else load[entry]
    for pair in sorted({*expected, *move.growth.pairs}):
        if move.growth.on(pair) != expected[pair]:
            phrase = "gains {} in net flow, but WitRoute gives it {}"
            raise instance.flow_fault(2 * pair, phrase, move.growth.on(pair), expected[pair])


def answer_follows(instance: Instance) -> None:
    """Lemma 6.9: the answer's flow is the rerouted flow without its cycles."""
    answer = instance.form.answer
    nets = instance.net[: len(answer)]
    for amount, net in compress(rows(answer, nets), answer):
        if not (0 < amount <= net or net <= amount < 0):
            pair = list(rows(answer, nets)).index((amount, net))
            phrase = "has net flow {} in the answer, which is not between 0 and the rerouted {}"
            raise instance.flow_fault(2 * pair, phrase, amount, net)
