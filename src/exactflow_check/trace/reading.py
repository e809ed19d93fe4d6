"""Reads a trace in the order of its records, and applies each rule as soon as it can be."""

from collections import Counter
from collections.abc import Callable

from ..answer.kinds.stated import RowCount, row_count
from ..answer.network import Claim
from ..columns import rows
from ..run import Run
from ..syntax.numbers import Amount
from ..syntax.records import BOOLEAN, CAPACITY, COUNT, NUMBER, choice, index
from . import (
    auxiliary_rules,
    cover_rules,
    flow_rules,
    growth_rules,
    iterate_rules,
    phases,
    rerouting_rules,
    safety_rules,
    successor_rules,
)
from .auxiliary import flow_sent, on_roots
from .bounds import scale_of
from .by_pair import ByPair
from .instance import Instance
from .iterate import Iterate, survey
from .normal_form import (
    GROUP_RULES,
    NORMAL_FORM_RULES,
    NormalForm,
    T,
    grouping_of,
    normal_form_of,
)


def read_normal_form(run: Run, claim: Claim) -> NormalForm:
    cover = choice("closure", "tree", "ordered")
    stated = run.records.one("normal-form", nodes=COUNT, pairs=COUNT, direct=NUMBER, cover=cover)
    group = run.records.table("groups", group=COUNT)["group"]
    run.apply(RowCount("groups", len(group), claim.network.size), row_count)
    grouping = grouping_of(claim.network, group)
    run.apply(grouping, *GROUP_RULES)
    form = normal_form_of(claim, grouping, stated)
    run.apply(form, *NORMAL_FORM_RULES)
    return form


def read_run(run: Run, form: NormalForm, passed: Callable[[phases.Iteration], None]) -> None:
    """The rest of the trace. `passed` is shown each iteration once it has kept all its rules."""
    instance = Instance(form)
    totals = Counter(dict.fromkeys(("iterations", "essential arcs", "gap arcs", "cover arcs"), 0))
    iterate = read_start(run, instance)
    while iterate:
        run.iteration = totals["iterations"] = totals["iterations"] + 1
        totals["essential arcs"] += 2 * len(iterate.essential)
        totals["gap arcs"] += 2 * len(iterate.gap)
        iteration, iterate = read_iteration(run, iterate, run.iteration)
        totals["cover arcs"] += len(iteration.step.y.cover)
        passed(iteration)
        del iteration  # Its tables are large, and nothing needs them now.
    run.iteration = None
    read_rerouting(run, instance)
    capacitated = len(list(filter(None, form.capacity)))
    run.counts |= {"n": form.size, "m": 2 * form.pairs, "m_c": form.size + capacitated, **totals}
    run.counts["extension arcs"] = len(instance.entry_of_extension)
    run.counts["shortcuts"] = len(instance.accuracy_of_shortcut)
    run.counts["witnesses"] = len(instance.witnesses.arc)


def read_move(run: Run, instance: Instance, accuracy: Amount) -> phases.Move:
    flows = run.records.table("flows", pair=index(len(instance.net), increasing=True), net=NUMBER)
    growth, arcs = instance.set_flows(ByPair(flows["pair"], flows["net"]))
    return phases.Move(instance, scale_of(instance.size, accuracy), growth, arcs)


def checked_iterate(run: Run, move: phases.Move) -> Iterate:
    iterate = survey(move.instance, move.scale)
    run.apply(iterate, *iterate_rules.ITERATE_RULES)
    return iterate


def read_start(run: Run, instance: Instance) -> Iterate | None:
    move = read_move(run, instance, run.records.one("start", accuracy=NUMBER)["accuracy"])
    run.apply(move, flow_rules.start_accuracy, *flow_rules.FLOW_RULES)
    if not move.scale.accuracy:
        return None
    instance.safe = instance.residual.copy()
    run.apply(move, flow_rules.nailed_arcs)
    return checked_iterate(run, move)


def read_iteration(
    run: Run, before: Iterate, number: int
) -> tuple[phases.Iteration, Iterate | None]:
    """Also return the next iterate, unless it is the last."""
    solved = read_opening(run, before, number)
    accuracy = read_accuracy(run, before, solved)
    additions = read_additions(run, accuracy)
    step = read_successor(run, accuracy, additions)
    after = None
    if accuracy.next:
        run.apply(step, *successor_rules.ARC_TYPE_RULES)
        run.apply(step.move, flow_rules.nailed_arcs)
        run.apply(step, *successor_rules.SUCCESSOR_RULES, growth_rules.merge_arcs)
        read_safe_capacities(run, step)
        after = checked_iterate(run, step.move)
    else:
        run.apply(step, *successor_rules.SUCCESSOR_RULES)
    run.apply(step, successor_rules.successor_follows)
    return phases.Iteration(number, solved, step), after


def read_opening(run: Run, before: Iterate, number: int) -> bool:
    """Return whether the auxiliary instance is solved."""
    stated = run.records.one("iteration", number=COUNT, solved=BOOLEAN)
    essential = run.records.table("essential", pair=index(before.pairs(), increasing=True))["pair"]
    opening = phases.Opening(before, number, stated["number"], stated["solved"], essential)
    run.apply(opening, *cover_rules.OPENING_RULES)
    return opening.solved


def read_cover(run: Run, before: Iterate) -> list[int]:
    records, instance = run.records, before.instance
    base = records.table("base-witnesses", arc=index(2 * before.pairs()))["arc"]
    firsts, seconds = records.table("derived-witnesses", first=COUNT, second=COUNT).values()
    listing = phases.Listing(before, len(instance.witnesses.arc), base, firsts, seconds)
    run.apply(listing, *cover_rules.WITNESS_RULES)
    instance.add_witnesses(base, rows(firsts, seconds))
    entry = index(len(instance.witnesses.arc), increasing=True)
    cover = phases.Cover(listing, records.table("cover", entry=entry)["entry"])
    run.apply(cover, *cover_rules.COVER_RULES)
    return cover.entries


def read_approximation(run: Run, before: Iterate) -> tuple[phases.Approximation, Amount]:
    """The records that only a solved iteration has. Return y, and its value."""
    records, cover = run.records, read_cover(run, before)
    pair = index(before.pairs(), increasing=True)
    entry = index(len(before.instance.witnesses.arc), increasing=True)
    pairs, nets = records.table("essential-flow", pair=pair, net=NUMBER).values()
    entries, amounts = records.table("cover-flow", entry=entry, amount=NUMBER).values()
    bottleneck = records.one("approximation", bottleneck=NUMBER)["bottleneck"]
    y = phases.Approximation(before, cover, pairs, nets, entries, amounts, bottleneck)
    run.apply(y, auxiliary_rules.auxiliary_arcs)
    auxiliary = on_roots(y)
    run.apply(auxiliary, *auxiliary_rules.AUXILIARY_RULES)
    return y, auxiliary.excess[T]


def read_accuracy(run: Run, before: Iterate, solved: bool) -> phases.Accuracy:
    nothing = phases.Approximation(before, [], [], [], [], [], 0)
    y, value = read_approximation(run, before) if solved else (nothing, 0)
    stated = run.records.one("accuracy", small=NUMBER, solver=NUMBER, next=NUMBER)
    accuracy = phases.Accuracy(y, solved, before.missing - value, **stated)
    run.apply(accuracy, *auxiliary_rules.ACCURACY_RULES)
    return accuracy


def read_additions(run: Run, accuracy: phases.Accuracy) -> phases.Additions:
    before, instance = accuracy.y.before, accuracy.y.before.instance
    entries = run.records.table("extensions", entry=index(len(instance.witnesses.arc)))["entry"]
    run.apply(phases.Extensions(accuracy.y, entries), *growth_rules.EXTENSION_RULES)
    for entry in entries:
        instance.add_extension(entry)
    node = index(instance.size)
    merges = run.records.table("merges", root=node, into=node, arc=index(len(instance.tail)))
    run.apply(phases.Merges(instance, accuracy.next, merges), *growth_rules.MERGE_RULES)
    joined = [
        instance.merge(removed, into, arc, accuracy.next)
        for removed, into, arc in rows(*merges.values())
    ]
    additions = phases.Additions(before, entries, merges, joined)
    run.apply(additions, growth_rules.admissible_arcs)
    return additions


def read_successor(
    run: Run, accuracy: phases.Accuracy, additions: phases.Additions
) -> phases.Successor:
    y, before = accuracy.y, accuracy.y.before
    move = read_move(run, before.instance, accuracy.next)
    run.apply(move, *flow_rules.FLOW_RULES)
    loss, sent = accuracy.small + accuracy.solver, flow_sent(y, additions.extensions)
    overshoot = max(successor_rules.overshoots(before, move), default=0)
    step = phases.Successor(before, y, additions, move, loss, sent, overshoot)
    run.apply(step, growth_rules.extension_flow)
    return step


def read_safe_capacities(run: Run, step: phases.Successor) -> None:
    instance = step.move.instance
    any_arc = index(len(instance.safe), increasing=True)
    arcs, capacities = run.records.table("safe", arc=any_arc, capacity=CAPACITY).values()
    run.apply(phases.SafeChanges(instance, arcs, capacities), safety_rules.safe_changes)
    for arc, capacity in rows(arcs, capacities):
        instance.safe[arc] = capacity
    pairs = {*step.move.growth.pairs, *step.sent.pairs, *(arc // 2 for arc in arcs)}
    touched = [2 * pair + end for pair in sorted(pairs) for end in (0, 1)]
    run.apply(phases.Safety(step, touched), *safety_rules.SAFETY_RULES)


def read_rerouting(run: Run, instance: Instance) -> None:
    shortcut_rules = rerouting_rules.shortcuts_emptied, rerouting_rules.shortcuts_along_trees
    for kind, rules in (
        ("reroute-shortcuts", shortcut_rules),
        ("reroute-extensions", (rerouting_rules.witness_routing,)),
    ):
        run.records.one(kind)
        move = read_move(run, instance, 0)
        run.apply(move, flow_rules.flows_change, rerouting_rules.rerouted_maximum, *rules)
    run.apply(instance, rerouting_rules.answer_follows)
