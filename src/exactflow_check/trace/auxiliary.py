"""The auxiliary instance on roots, and what its flow y means for the instance itself."""

from typing import NamedTuple

from ..columns import picked, rows
from ..syntax.numbers import Amount, Bound
from .by_pair import ByPair, by_pair
from .iterate import Iterate
from .phases import Approximation, Auxiliary


class AuxiliaryInstance(NamedTuple):
    """Its pairs are the essential pairs, and then the `entries` of the cover between components.

    Arc 2p leaves `tail[2p]`, and arc 2p + 1 is its reverse.
    """

    entries: list[int]
    tail: list[int]
    capacity: list[Bound]


def auxiliary_instance(before: Iterate, cover: list[int]) -> AuxiliaryInstance:
    """It is as large as the network, so it is built only where a rule needs all of it."""
    instance, root, witnesses = before.instance, before.root, before.instance.witnesses
    arcs = [2 * pair + end for pair in before.essential for end in (0, 1)]
    entries = [entry for entry in cover if joins_components(before, entry)]
    tail = [before.ends[arc] for arc in arcs]
    tail += [root[ends[entry]] for entry in entries for ends in (witnesses.tail, witnesses.head)]
    capacity = [instance.safe[arc] for arc in arcs] + [None, 0] * len(entries)
    return AuxiliaryInstance(entries, tail, capacity)


def joins_components(before: Iterate, entry: int) -> bool:
    root, witnesses = before.root, before.instance.witnesses
    return root[witnesses.tail[entry]] != root[witnesses.head[entry]]


def on_roots(y: Approximation) -> Auxiliary:
    before, instance = y.before, y.before.instance
    root, ends, safe, witnesses = before.root, before.ends, instance.safe, instance.witnesses
    arcs = [2 * pair + (net < 0) for pair, net in rows(y.pairs, y.nets)]
    tails = [*picked(ends, arcs), *(root[witnesses.tail[entry]] for entry in y.entries)]
    heads = [ends[arc ^ 1] for arc in arcs] + [root[witnesses.head[entry]] for entry in y.entries]
    amounts = [-net if net < 0 else net for net in y.nets] + y.amounts
    capacities = [*picked(safe, arcs), *[None] * len(y.entries)]
    excess: list[Amount] = [0] * instance.size
    for tail, head, amount in rows(tails, heads, amounts):
        excess[tail] -= amount
        excess[head] += amount
    return Auxiliary(y, tails, heads, amounts, capacities, excess)


def flow_sent(y: Approximation, extensions: list[int]) -> ByPair:
    """x̂ - x: y on essential pairs and new extension pairs, and its way over the shortcuts."""
    before, tail, witnesses = y.before, y.before.instance.tail, y.before.instance.witnesses
    if not (before.shortcut_of_node or extensions):
        return ByPair(y.pairs, y.nets)
    sent, on_cover = dict(rows(y.pairs, y.nets)), dict(rows(y.entries, y.amounts))
    if shortcut_of := before.shortcut_of_node:
        uses = [(tail[2 * pair], tail[2 * pair + 1], net) for pair, net in sent.items()]
        uses += [(witnesses.tail[e], witnesses.head[e], net) for e, net in on_cover.items()]
        for a, b, net in uses:
            for node, towards_root in ((a, -net), (b, net)):
                if node in shortcut_of:
                    sent[shortcut_of[node]] = sent.get(shortcut_of[node], 0) + towards_root
    sent.update(enumerate((on_cover[entry] for entry in extensions), before.pairs()))
    return by_pair(sent)
