"""Statements about networks of any size, by inductions whose base and step z3 proves.

Nodes, arcs and entries are integers, and their data are unknown functions. A sum is a function of
how many terms it has so far. Every premise is an instance of a definition, of an assumption or of
a claim proved just before, so z3 never meets a quantifier.
"""

import pytest
import z3

from exactflow.framework.rerouting import pass_on
from proofs.smt.faults import refuted_with
from proofs.smt.prover import induct, prove
from proofs.smt.scopes import ALL_SIZES, proves

INT, REAL = z3.IntSort(), z3.RealSort()
tail, head = z3.Function("tail", INT, INT), z3.Function("head", INT, INT)


def numbers(names):
    return [z3.Function(name, INT, REAL) for name in names.split()]


def when(condition, amount):
    return z3.If(condition, amount, z3.RealVal(0))


def delivered(arc, amount, node):
    """What an amount on an arc adds to a node's excess."""
    return when(head(arc) == node, amount) - when(tail(arc) == node, amount)


def witness_step_keeps_excess(kind):
    load, before, after = numbers("load before after")
    entry, first, second, opposite, node, length = z3.Ints("entry first second opposite v length")
    if kind == "derived":
        earlier = [first, second]
        ends = [
            tail(first) == tail(entry),
            head(first) == tail(second),
            head(second) == head(entry),
        ]
        shares = pass_on(load(entry), (first, second), -1)
    else:
        earlier = [opposite]
        ends = [tail(opposite) == head(entry), head(opposite) == tail(entry)]
        shares = pass_on(load(entry), None, opposite)
    changes = [(entry, -load(entry)), *shares]

    def new_load(i):
        return load(i) + z3.Sum([when(i == changed, share) for changed, share in changes])

    def differs_by_the_changes(i):
        seen = [when(z3.And(e >= 0, e < i), delivered(e, share, node)) for e, share in changes]
        return after(i) == before(i) + z3.Sum(seen)

    # before(i) and after(i) are the node's excess from the loads on the first i entries.
    induct(
        differs_by_the_changes,
        {"empty": z3.And(before(0) == 0, after(0) == 0)},
        lambda i: {
            "before": before(i + 1) == before(i) + delivered(i, load(i), node),
            "after": after(i + 1) == after(i) + delivered(i, new_load(i), node),
        },
    )
    prove(
        z3.And(after(length) == before(length), new_load(entry) == 0),
        entry < length,
        lemma=differs_by_the_changes(length),
        listed_earlier=z3.And([z3.And(e >= 0, e < entry) for e in earlier]),
        ends_match=z3.And(ends),
    )


@proves("Lemma 6.8", ALL_SIZES)
@pytest.mark.parametrize(
    ("kind", "old", "new"),
    [("derived", "parts[1]", "parts[0]"), ("reversed", "-load", "load")],
)
def test_witness_step(kind, old, new):
    """The shipped step of WitRoute empties its entry, and keeps every node's excess."""
    witness_step_keeps_excess(kind)
    with refuted_with(pass_on, old, new):
        witness_step_keeps_excess(kind)
