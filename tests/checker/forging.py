"""Seeded networks that take several iterations, and plausible forgeries of their traces."""

import math
from unittest.mock import patch

from exactflow_check.checking import Observer
from exactflow_check.run import Run
from exactflow_check.trace.auxiliary import auxiliary_instance
from exactflow_check.trace.auxiliary_rules import auxiliary_arcs
from tests.checker.support import columns, judge, read, tidied, with_empty_tables


def spread_trace(rng, path, nodes=(4, 10), **options):
    """Solve a bounded network whose capacities have widely spread bit lengths."""
    import exactflow

    while True:
        size = rng.randint(*nodes)
        bits = rng.randint(8, 20) * (4 * size * size).bit_length()
        arcs = [
            (*rng.sample(range(size), 2), rng.getrandbits(rng.randint(1, bits)))
            for _ in range(rng.randint(size, 3 * size))
        ]
        arcs = [(a, b, math.inf if rng.random() < 0.15 else capacity) for a, b, capacity in arcs]
        exactflow.solve(
            exactflow.Network(arcs, 0, size - 1, nodes=range(size)), certificate=path, **options
        )
        records = read(path)
        if records[0]["level"] == "trace":
            return records


class Watcher(Observer):
    """Keeps what a forger needs to know of a true run: the graph of each table of flows."""

    def __init__(self):
        self.steps, self.solved = [], []

    def normal_form(self, form):
        self.form, self.tail, self.capacity = form, form.tail, form.capacity

    def iteration(self, iteration):
        step, instance = iteration.step, iteration.step.move.instance
        self.steps.append((step, len(instance.net)))
        self.tail = instance.tail
        signed = [side * net for net in instance.net for side in (1, -1)]
        self.capacity = [
            None if room is None else room + net
            for room, net in zip(instance.residual, signed, strict=True)
        ]


class Forger:
    """Each forgery makes a change that passes the cheap rules, so that it meets the deep ones."""

    def __init__(self, records, rng):
        self.true, self.rng, self.seen = records, rng, Watcher()
        apply = Run.apply

        def note_auxiliary(run, subject, *rules):
            if rules == (auxiliary_arcs,):  # Later, the safe capacities have moved on.
                self.seen.solved.append(
                    (subject, auxiliary_instance(subject.before, subject.cover))
                )
            apply(run, subject, *rules)

        with patch.object(Run, "apply", note_auxiliary):
            assert judge(records, observer=self.seen)
        self.accuracies = [step.before.scale.accuracy for step, _ in self.seen.steps] or [1]

    def forgery(self):
        self.records = with_empty_tables(self.true)
        changes = [self.change_cell, self.drop_row, self.add_row, self.push_flow, self.push_flow]
        if self.seen.solved:
            changes += [self.push_auxiliary_flow, self.derive_witnesses]
        self.rng.choice(changes)()
        return tidied(self.records)

    def all(self, *kinds):
        return [record for record in self.records if record["record"] in kinds]

    def amount(self):
        rng, scale = self.rng, self.rng.choice(self.accuracies)
        part = scale >> rng.randint(0, 40)
        return max(1, rng.choice([1, part, scale + part, scale * rng.randint(1, 9) // 2]))

    def other(self, value):
        if isinstance(value, bool):
            return not value
        if isinstance(value, int):
            return self.rng.choice([value + 1, abs(value - 1), self.rng.randrange(2 * value + 8)])
        if not value.lstrip("-").isdigit():
            return self.rng.choice(["1", "largest"])
        value = int(value)
        return str(self.rng.choice([value + 1, value - 1, -value, 0, value // 2, self.amount()]))

    def change_cell(self):
        record = self.rng.choice(
            [r for r in self.records[3:-1] if len(r) > 1 and all(columns(r).values())]
        )
        name = self.rng.choice(list(record)[1:])
        if name in columns(record):
            row = self.rng.randrange(len(record[name]))
            record[name][row] = self.other(record[name][row])
        else:
            record[name] = self.other(record[name])

    def drop_row(self):
        table = self.rng.choice([t for t in map(columns, self.records[4:]) if any(t.values())])
        size = len(next(iter(table.values())))
        start = self.rng.randrange(size)
        stop = self.rng.choice([start + 1, size])
        for column in table.values():
            del column[start:stop]

    def add_row(self):
        table = self.rng.choice([t for t in map(columns, self.records[6:]) if t])
        row = {}
        for name in table:
            limit = self.seen.form.size if name in ("root", "into") else len(self.seen.tail)
            is_number = name in ("net", "amount", "capacity")
            row[name] = str(self.amount()) if is_number else self.rng.randrange(limit)
        name, column = next(iter(table.items()))
        position = len(column) if name == "root" else sum(cell < row[name] for cell in column)
        for name, column in table.items():
            column.insert(position, row[name])

    def walk(self, tail, room):
        """Arcs with room that form a cycle, or a path between s and t. There may be none."""
        join_terminals = self.rng.random() < 0.5
        node, arcs, seen = self.rng.choice(tail), [], []
        while (0 if join_terminals and node == 1 else node) not in seen:
            seen.append(0 if join_terminals and node == 1 else node)
            onward = [
                a for a, v in enumerate(tail) if v == node and room[a] != 0 and [a ^ 1] != arcs[-1:]
            ]
            if not onward:
                return []
            arcs.append(self.rng.choice(onward))
            node = tail[arcs[-1] ^ 1]
        return arcs[seen.index(0 if join_terminals and node == 1 else node) :]

    def pushed(self, tail, capacity, net):
        """The net flows after some more is sent along a walk."""
        room = [None if u is None else u - (-1) ** a * net[a // 2] for a, u in enumerate(capacity)]
        arcs, net = self.walk(tail, room), list(net)
        finite = [room[arc] for arc in arcs if isinstance(room[arc], int)]
        amount = (
            min([*finite, self.amount()]) if self.rng.random() < 0.7 else min(finite, default=1)
        )
        for arc in arcs:
            net[arc // 2] += (-1) ** arc * amount
        return net

    def push_flow(self):
        tables = self.all("flows")
        sizes = [self.seen.form.pairs, *(pairs for _, pairs in self.seen.steps)]
        position = self.rng.randrange(len(tables))
        pairs = sizes[min(position, len(sizes) - 1)]
        old = net = [0] * pairs
        for table in tables[: position + 1]:
            old, net = net, list(net)
            for pair, amount in zip(table["pair"], table["net"], strict=True):
                net[pair] = int(amount)
        net = self.pushed(self.seen.tail[: 2 * pairs], self.seen.capacity[: 2 * pairs], net)
        table["pair"] = [pair for pair in range(pairs) if net[pair] != old[pair]]
        table["net"] = [str(net[pair]) for pair in table["pair"]]

    def push_auxiliary_flow(self):
        position = self.rng.randrange(len(self.seen.solved))
        y, auxiliary = self.seen.solved[position]
        net, split = [0] * (len(auxiliary.tail) // 2), len(y.before.essential)
        if self.rng.random() < 0.7:
            for pair, amount in zip(y.pairs, y.nets, strict=True):
                net[y.before.essential.index(pair)] = amount
            for entry, amount in zip(y.entries, y.amounts, strict=True):
                net[split + auxiliary.entries.index(entry)] = amount
        net = self.pushed(auxiliary.tail, auxiliary.capacity, net)
        parts = (
            ("essential-flow", y.before.essential, net[:split]),
            ("cover-flow", auxiliary.entries, net[split:]),
        )
        for kind, keys, amounts in parts:
            first, second = columns(self.all(kind)[position]).values()
            first[:] = [key for key, amount in zip(keys, amounts, strict=True) if amount]
            second[:] = [str(amount) for amount in amounts if amount]

    def derive_witnesses(self):
        witnesses = self.seen.solved[0][0].before.instance.witnesses
        table = self.all("derived-witnesses")[0]
        size = len(self.all("base-witnesses")[0]["arc"]) + len(table["first"])
        ends = list(zip(witnesses.tail[:size], witnesses.head[:size], strict=True))
        for _ in range(self.rng.randint(1, 4)):
            joins = [
                (first, second)
                for first, (a, b) in enumerate(ends)
                for second, (c, d) in enumerate(ends)
                if b == c and a != d and (a, d) not in ends
            ]
            if joins:
                first, second = self.rng.choice(joins)
                table["first"].append(first)
                table["second"].append(second)
                ends.append((ends[first][0], ends[second][1]))
