"""Statements about networks of any size, by inductions whose base and step z3 proves.

Nodes, arcs and entries are integers, and their data are unknown functions. A sum is a function of
how many terms it has so far. Every premise is an instance of a definition, of an assumption or of
a claim proved just before, so z3 never meets a quantifier.
"""

import pytest
import z3

from exactflow.framework.rerouting import pass_on
from proofs.smt.faults import refuted_with
from proofs.smt.prover import greatest, induct, least, prove
from proofs.smt.scopes import ALL_SIZES, proves

INT, REAL = z3.IntSort(), z3.RealSort()
tail, head = z3.Function("tail", INT, INT), z3.Function("head", INT, INT)


def numbers(names, arity=1):
    return [z3.Function(name, *[INT] * arity, REAL) for name in names.split()]


def when(condition, amount):
    return z3.If(condition, amount, z3.RealVal(0))


def delivered(arc, amount, node):
    """What an amount on an arc adds to a node's excess."""
    return when(head(arc) == node, amount) - when(tail(arc) == node, amount)


@proves("Theorem 2.1", ALL_SIZES)
def test_weak_duality():
    """No flow has a larger value than any cut has capacity."""
    flow, capacity, cut_capacity = numbers("flow capacity cut_capacity")
    # excess(k, v) counts the first k arcs; total(k, j) adds it up over the cut's nodes below j.
    excess, total = numbers("excess total", arity=2)
    inside = z3.Function("inside", INT, z3.BoolSort())
    nodes, arcs, source, sink, some_arc = z3.Ints("nodes arcs source sink some_arc")

    def total_grows(k, j):
        return total(k, j + 1) == total(k, j) + when(inside(j), excess(k, j))

    def empty_without_arcs(j):
        return total(0, j) == 0

    induct(
        empty_without_arcs,
        {"empty": total(0, 0) == 0},
        lambda j: {"sum": total_grows(0, j), "no_arcs": excess(0, j) == 0},
    )

    def one_more_arc(k, j):
        enters, leaves = (z3.And(v >= 0, v < j, inside(v)) for v in (head(k), tail(k)))
        return total(k + 1, j) == total(k, j) + when(enters, flow(k)) - when(leaves, flow(k))

    k = some_arc
    induct(
        lambda j: one_more_arc(k, j),
        {"empty": z3.And(total(k, 0) == 0, total(k + 1, 0) == 0)},
        lambda j: {
            "sums": z3.And(total_grows(k, j), total_grows(k + 1, j)),
            "excess": excess(k + 1, j) == excess(k, j) + delivered(k, flow(k), j),
        },
    )

    def outflow_fits(k):
        return -total(k, nodes) <= cut_capacity(k)

    def is_node(v):
        return z3.And(v >= 0, v < nodes)

    def cut_grows(k):
        leaves = z3.And(inside(tail(k)), z3.Not(inside(head(k))))
        return cut_capacity(k + 1) == cut_capacity(k) + when(leaves, capacity(k))

    induct(
        outflow_fits,
        {"empty": cut_capacity(0) == 0, "lemma": empty_without_arcs(nodes)},
        lambda k: {
            "lemma": one_more_arc(k, nodes),
            "ends": z3.And(is_node(tail(k)), is_node(head(k))),
            "cut": cut_grows(k),
            "not_negative": flow(k) >= 0,
            "within_capacity": flow(k) <= capacity(k),
        },
    )

    def only_the_source_counts(j):
        return total(arcs, j) == when(z3.And(source >= 0, source < j), excess(arcs, source))

    induct(
        only_the_source_counts,
        {"empty": total(arcs, 0) == 0},
        lambda j: {
            "sum": total_grows(arcs, j),
            "conserved": z3.Or(j == source, j == sink, excess(arcs, j) == 0),
            "holds_source": inside(source),
            "lacks_sink": z3.Not(inside(sink)),
        },
    )

    prove(
        -excess(arcs, source) <= cut_capacity(arcs),
        is_node(source),
        outflow=outflow_fits(arcs),
        value=only_the_source_counts(nodes),
    )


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


@proves("Definition 2.5", ALL_SIZES)
def test_safety_across_a_cut():
    """Under the safety rule, r' across a cut is at least what x' misses of the maximum.

    The sums run over the arcs that leave the cut, parallel ones included. An infinite capacity
    acts as any real one that is large enough. `undone` is x̂ - x'.
    """
    safe, room, undone = numbers("safe room undone")
    safe_sum, room_sum, undone_sum = sums = numbers("safe_sum room_sum undone_sum")
    delta, eps, missing, dropped = z3.Reals("delta eps missing dropped")
    count, detour = z3.Ints("count detour")

    def has_detour_below(i):
        return z3.And(detour >= 0, detour < i, safe(detour) >= eps)

    def suffices(i):
        r, gain = safe_sum(i), undone_sum(i)
        tight = z3.And(r >= gain, z3.Or(r == room_sum(i), r >= gain + delta))
        return z3.And(r >= 0, z3.Or(r >= eps, z3.And(tight, z3.Not(has_detour_below(i)))))

    induct(
        suffices,
        {"empty": z3.And([total(0) == 0 for total in sums])},
        lambda i: {
            "sums": z3.And(
                [s(i + 1) == s(i) + f(i) for s, f in zip(sums, (safe, room, undone), strict=True)]
            ),
            "bounds": z3.And(safe(i) >= 0, safe(i) <= room(i), delta >= 0),
            "feasible": undone(i) <= room(i),
            "rule": safe(i) >= least(room(i), greatest(delta, least(eps, undone(i) + delta))),
        },
    )
    # `dropped` is the net flow of x̂ out of the cut on the cover arcs that were not kept. If one
    # of them leaves the cut, so does an abundant arc, and the rule gives that an r' of ε'.
    prove(
        safe_sum(count) >= missing,
        lemma=suffices(count),
        weak_duality=room_sum(count) >= missing,
        next_is_optimal=missing <= eps,
        sum_was_optimal=undone_sum(count) + dropped + delta >= missing,
        detours=z3.Implies(dropped > 0, has_detour_below(count)),
    )


@proves("Lemma 6.7", ALL_SIZES)
def test_extension_count():
    """A run adds at most 2n extension arcs, as each joins two components within two iterations."""
    added, total, components = numbers("added total components")
    n, last = z3.Real("n"), z3.Int("last")

    def is_paid_for(i):
        return total(i) + components(i) + components(i + 1) <= 2 * n

    induct(
        is_paid_for,
        {"start": z3.And(total(0) == 0, components(0) <= n, components(1) <= n)},
        lambda i: {
            "sum": total(i + 1) == total(i) + added(i),
            "forest_becomes_free": components(i + 2) <= components(i) - added(i),
        },
    )
    # Past the last iterate the count is taken as 2, as a forest with s and t apart allows.
    prove(
        total(last) <= 2 * n,
        lemma=is_paid_for(last),
        two_remain=z3.And(components(last) >= 2, components(last + 1) >= 2),
    )


@proves("Lemma 6.7", ALL_SIZES)
def test_shortcut_count():
    """A run adds at most n log₂ n shortcuts, in whatever order the merges are taken.

    By induction over merges, an inner component of k nodes has cost at most (k/2) log₂ k.
    """
    small, large, small_cost, large_cost, n = z3.Reals("small large small_cost large_cost n")
    log_small, log_large, log_both, log_n = z3.Reals("log_small log_large log_both log_n")
    prove(small_cost <= small * log_small / 2, small_cost == 0, small == 1, log=log_small == 0)
    prove(
        small_cost + large_cost + small <= (small + large) * log_both / 2,
        small >= 1,
        large >= small,
        hypothesis=z3.And(small_cost <= small * log_small / 2, large_cost <= large * log_large / 2),
        doubles=log_both >= log_small + 1,
        by_test_logarithms=log_both >= log_large + small / large,
    )
    # Each node may then move once more, into the component of s or t.
    prove(n * log_n / 2 + n <= n * log_n, n >= 4, log=log_n >= 2)
