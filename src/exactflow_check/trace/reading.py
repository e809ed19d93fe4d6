"""Reads a trace in the order of its records, and applies each rule as soon as it can be."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ..answer.kinds.stated import RowCount, row_count
from ..answer.network import Claim
from ..run import Run
from ..syntax.numbers import INFINITY, Amount
from ..syntax.records import BOOLEAN, CAPACITY, COUNT, NUMBER, choice, index
from . import auxiliary_rules, cover_rules, growth_rules, iterate_rules, rerouting_rules
from .normal_form import GROUP_RULES, NORMAL_FORM_RULES, Grouping, NormalForm
from .state import Auxiliary, Instance, Iterate, Move, Step


def check_trace(run: Run, claim: Claim) -> Iterator[NormalForm | Step]:
    instance = read_normal_form(run, claim)
    yield instance.form
    totals = Counter(dict.fromkeys(("iterations", "essential arcs", "gap arcs", "cover arcs"), 0))
    iterate = read_start(run, instance)
    while iterate:
        run.iteration = totals["iterations"] = totals["iterations"] + 1
        step = Step(iterate, run.iteration)
        iterate = read_iteration(run, step)
        totals["essential arcs"] += 2 * len(step.essential)
        totals["gap arcs"] += 2 * len(step.before.gap)
        totals["cover arcs"] += len(step.cover)
        yield step
        del step  # Its tables are large, and nothing needs them now.
    run.iteration = None
    read_rerouting(run, instance)
    form = instance.form
    capacitated = sum(map(bool, form.finite_capacities()))
    run.counts |= {"n": form.size, "m": 2 * form.pairs, "m_c": form.size + capacitated, **totals}
    run.counts["extension arcs"] = len(instance.entry_of_extension)
    run.counts["shortcuts"] = len(instance.accuracy_of_shortcut)
    run.counts["witnesses"] = len(instance.witnesses.arc)


def read_normal_form(run: Run, claim: Claim) -> Instance:
    cover = choice("closure", "tree", "ordered")
    stated = run.records.one("normal-form", nodes=COUNT, pairs=COUNT, direct=NUMBER, cover=cover)
    group = run.records.table("groups", group=COUNT)["group"]
    run.apply(RowCount("groups", len(group), claim.network.size), row_count)
    # One object for each node, in place of one for each mention, saves 64 bytes an arc.
    nodes = list(range(claim.network.size))
    for ends in (claim.network.tail, claim.network.head):
        ends[:] = map(nodes.__getitem__, ends)
    grouping = Grouping(claim, group)
    run.apply(grouping, *GROUP_RULES)
    form = NormalForm(grouping, stated)
    run.apply(form, *NORMAL_FORM_RULES)
    return Instance(form)


def read_flows(run: Run, instance: Instance) -> dict[int, Amount]:
    pair = index(len(instance.net), increasing=True)
    return instance.set_flows(run.records.table("flows", pair=pair, net=NUMBER))


def check_flow(run: Run, move: Move) -> None:
    run.apply(move, *iterate_rules.FEASIBILITY_RULES)
    run.apply(move, *iterate_rules.OPTIMALITY_RULES)


def survey(run: Run, move: Move, between: Sequence[int]) -> Iterate:
    iterate = Iterate(move.instance, move.accuracy, between)
    run.apply(iterate, *iterate_rules.ITERATE_RULES)
    return iterate


def read_start(run: Run, instance: Instance) -> Iterate | None:
    accuracy = run.records.one("start", accuracy=NUMBER)["accuracy"]
    move = Move(instance, accuracy, read_flows(run, instance))
    run.apply(move, iterate_rules.start_accuracy)
    check_flow(run, move)
    if not accuracy:
        return None
    instance.safe = instance.residual.copy()
    run.apply(move, iterate_rules.nailed_arcs)
    return survey(run, move, range(len(instance.net)))


def read_iteration(run: Run, step: Step) -> Iterate | None:
    """Return the next iterate, unless it is the last."""
    records, instance = run.records, step.instance
    step.opening = records.one("iteration", number=COUNT, solved=BOOLEAN)
    step.essential = records.table("essential", pair=index(step.old_pairs, increasing=True))["pair"]
    run.apply(step, *cover_rules.OPENING_RULES)
    step.essential = step.before.essential  # They are equal, and one copy takes less memory.
    if step.opening["solved"]:
        read_cover(run, step)
    else:
        step.auxiliary, step.bottleneck = Auxiliary(step.before, []), 0
    stated = records.one("accuracy", small=NUMBER, solver=NUMBER, next=NUMBER)
    step.small, step.solver, step.accuracy = stated.values()
    run.apply(step, *auxiliary_rules.ACCURACY_RULES)
    read_added_pairs(run, step)
    step.set_flows(read_flows(run, instance))
    check_flow(run, step)
    run.apply(step, growth_rules.extension_flow)
    if not step.accuracy:
        run.apply(step, *iterate_rules.SUCCESSOR_RULES)
        return None
    run.apply(step, *iterate_rules.ARC_TYPE_RULES, *iterate_rules.SUCCESSOR_RULES)
    run.apply(step, growth_rules.merge_arcs)
    read_safe_capacities(run, step)
    return survey(run, step, step.still_between())


def read_cover(run: Run, step: Step) -> None:
    """The records that only a solved iteration has."""
    records = run.records
    step.base = records.table("base-witnesses", arc=index(2 * step.old_pairs))["arc"]
    step.derived = records.table("derived-witnesses", first=COUNT, second=COUNT)
    run.apply(step, *cover_rules.WITNESS_RULES)
    step.add_witnesses()
    entry = index(len(step.instance.witnesses.arc), increasing=True)
    step.cover = records.table("cover", entry=entry)["entry"]
    step.auxiliary = Auxiliary(step.before, step.cover)
    run.apply(step, *cover_rules.COVER_RULES)
    pair = index(step.old_pairs, increasing=True)
    step.essential_flow = records.table("essential-flow", pair=pair, net=NUMBER)
    step.cover_flow = records.table("cover-flow", entry=entry, amount=NUMBER)
    step.bottleneck = records.one("approximation", bottleneck=NUMBER)["bottleneck"]
    run.apply(step, auxiliary_rules.auxiliary_arcs)
    step.auxiliary.set_flow(step.essential_flow, step.cover_flow)
    run.apply(step, *auxiliary_rules.AUXILIARY_RULES)


def read_added_pairs(run: Run, step: Step) -> None:
    instance = step.instance
    entry = index(len(instance.witnesses.arc))
    step.extensions = run.records.table("extensions", entry=entry)["entry"]
    run.apply(step, *growth_rules.EXTENSION_RULES)
    step.add_extensions()
    node, arc = index(instance.size), index(len(instance.tail))
    step.merges = run.records.table("merges", root=node, into=node, arc=arc)
    run.apply(step, *growth_rules.MERGE_RULES)
    step.add_shortcuts()
    run.apply(step, growth_rules.admissible_arcs)


def read_safe_capacities(run: Run, step: Step) -> None:
    safe = step.instance.safe
    step.safe = run.records.table("safe", arc=index(len(safe), increasing=True), capacity=CAPACITY)
    step.safe["capacity"] = [INFINITY if c is None else c for c in step.safe["capacity"]]
    run.apply(step, iterate_rules.safe_changes)
    step.set_safe_capacities()
    run.apply(step, iterate_rules.safe_bounds)
    run.apply(step, *iterate_rules.SAFETY_RULES)


def read_rerouting(run: Run, instance: Instance) -> None:
    shortcut_rules = rerouting_rules.shortcuts_emptied, rerouting_rules.shortcuts_along_trees
    phases = {
        "reroute-shortcuts": shortcut_rules,
        "reroute-extensions": (rerouting_rules.witness_routing,),
    }
    for kind, rules in phases.items():
        run.records.one(kind)
        move = Move(instance, 0, read_flows(run, instance))
        run.apply(move, iterate_rules.flows_change, rerouting_rules.rerouted_maximum, *rules)
    run.apply(instance, rerouting_rules.answer_follows)
