"""Statements about whole networks, for all real capacities on a bounded count of nodes."""

import z3

from exactflow.framework import constants
from proofs.smt.networks import Complete, S, T, leaving
from proofs.smt.prover import greatest, least, prove
from proofs.smt.scopes import each_size, proves, up_to

FLOW_NODES = 7
PATH_NODES = 6
AUXILIARY_NODES = 5

maximum, remaining, eps, delta = z3.Reals("maximum remaining eps delta")


def flow_in(net):
    """Unknown capacities, an unknown net flow, and its residual capacities."""
    capacity, flow = net.unknown("u"), net.net_flow("x")
    return capacity, flow, net.residual(capacity, flow)


def abundant_arcs(net, residual):
    return {arc: residual[arc] >= constants.abundance(net.size) * eps for arc in net.arcs}


@proves("Lemma 2.4", up_to(FLOW_NODES))
def test_residual_value():
    """ν is a flow's value plus the maximum of its residual network."""
    net = Complete(FLOW_NODES)
    capacity, flow, residual = flow_in(net)
    prove(
        net.is_maximum(maximum - net.value(flow), residual),
        net.each(lambda arc: z3.And(capacity[arc] >= 0, residual[arc] >= 0)),
        maximum=net.is_maximum(maximum, capacity),
        conserved=net.is_conserved(flow),
    )


@proves("Lemma 2.6", up_to(FLOW_NODES))
def test_safe_capacities():
    """r is safe exactly if a maximum flow is within r in net flow; it is full on a minimum cut."""
    net = Complete(FLOW_NODES)
    capacity, flow, residual = flow_in(net)
    safe, best, rest = net.unknown("r"), net.net_flow("best"), net.net_flow("rest")
    given = net.is_maximum(maximum, capacity), net.is_flow(flow, capacity)
    bounded = net.each(lambda arc: z3.And(safe[arc] >= 0, safe[arc] <= residual[arc]))
    is_safe = net.is_maximum(maximum - net.value(flow), safe)

    def is_best_within_safe(other):
        near = net.each(lambda arc: other[arc] - flow[arc] <= safe[arc])
        return z3.And(net.is_flow(other, capacity), net.value(other) == maximum, near)

    prove(is_safe, *given, bounded=bounded, exists=is_best_within_safe(best))
    # Conversely, a safe r has a flow of the whole remaining value, by Theorem 2.1.
    prove(
        is_best_within_safe({arc: flow[arc] + rest[arc] for arc in net.arcs}),
        *given,
        net.is_flow(rest, safe),
        bounded=bounded,
        safe=net.value(rest) == maximum - net.value(flow),
    )
    full = [
        z3.Implies(
            net.across(cut, capacity) == maximum,
            z3.And([safe[arc] == residual[arc] for arc in leaving(cut, net.size)]),
        )
        for cut in net.cuts
    ]
    prove(z3.And(full), *given, bounded=bounded, safe=is_safe)


def nearly_maximum(net):
    """The capacities, the residual capacities, and the premises of an ε-optimal flow."""
    capacity, flow, residual = flow_in(net)
    premises = {
        "maximum": net.is_maximum(maximum, capacity),
        "feasible": net.is_flow(flow, capacity),
        "optimal": net.value(flow) >= maximum - eps,
        "positive": eps > 0,
    }
    return capacity, residual, premises


@proves("Proposition 4.2", up_to(PATH_NODES))
@each_size(PATH_NODES)
def test_abundant_cut(size):
    """For ε > 0 no abundant arc leaves a nearly minimum cut, and none make an s-t path."""
    net = Complete(size)
    capacity, residual, premises = nearly_maximum(net)
    abundant, slack = abundant_arcs(net, residual), z3.Real("slack")
    claims = [z3.Not(net.closure(abundant)[S, T])]
    for cut in net.cuts:
        room = net.across(cut, residual)
        claims += [
            z3.Implies(
                room < constants.abundance(net.size) * eps, z3.Not(net.crosses(cut, abundant))
            ),
            z3.Implies(net.across(cut, capacity) <= maximum + slack, room <= slack + eps),
        ]
    prove(z3.And(claims), eps >= 0, **premises)


@proves("Lemma 4.4", up_to(PATH_NODES))
@each_size(PATH_NODES)
def test_admissible_extension(size):
    """For ε > 0 an arc along an abundant path leaves no minimum cut, so adding any keeps ν."""
    net = Complete(size)
    capacity, residual, premises = nearly_maximum(net)
    path, added = net.closure(abundant_arcs(net, residual)), net.unknown("added")
    stays = [
        z3.Implies(net.across(cut, capacity) == maximum, z3.Not(net.crosses(cut, path)))
        for cut in net.cuts
    ]
    given = premises.pop("maximum")
    prove(z3.And(stays), eps >= 0, given, **premises)
    prove(
        net.is_maximum(maximum, {arc: capacity[arc] + added[arc] for arc in net.arcs}),
        given,
        net.each(lambda arc: added[arc] >= 0),
        lemma=z3.And(stays),
        along_paths=net.each(lambda arc: z3.Implies(added[arc] > 0, path[arc])),
    )


@proves("Lemma A.2", up_to(PATH_NODES))
def test_widest_path():
    """The widest s-t path has a capacity between ν/m and ν, where m counts the arcs above 0."""
    net = Complete(PATH_NODES)
    capacity, widest = net.unknown("u"), z3.Real("widest")
    given = net.each(lambda arc: capacity[arc] >= 0), net.is_maximum(maximum, capacity), widest >= 0
    as_wide = net.closure({arc: capacity[arc] >= widest for arc in net.arcs})
    wider = net.closure({arc: capacity[arc] > widest for arc in net.arcs})
    prove(widest <= maximum, *given, reached=as_wide[S, T])
    # A cut that no wider arc leaves holds at most `widest` for each of its arcs above 0.
    share = {arc: z3.If(capacity[arc] > 0, widest, 0) for arc in net.arcs}
    prove(
        z3.Or([maximum <= net.across(cut, share) for cut in net.cuts]),
        *given,
        not_exceeded=z3.Not(wider[S, T]),
    )


def free_components(net, abundant):
    """For each two nodes, whether they share a component (Definition 4.5)."""
    path = net.closure(abundant)
    joined = {
        (i, j): z3.Or(
            z3.And(abundant[i, j], abundant[j, i]),
            *(path[arc] for arc in ((i, j), (j, i)) if arc[0] == S or arc[1] == T),
        )
        for i, j in net.arcs
    }
    return net.closure(joined)


@proves("Lemma 6.3", up_to(AUXILIARY_NODES))
@each_size(AUXILIARY_NODES)
def test_auxiliary_value(size):
    """With any cover, the auxiliary instance on roots has a value within δ1 below what remains."""
    net = Complete(size)
    room, safe, cover = net.unknown("room"), net.unknown("r"), net.unknown("cover", z3.Bool)
    largest_small = z3.Real("largest_small")
    # The arcs (i, s) and (t, i) are infinite, which here is any capacity that is abundant.
    abundant = abundant_arcs(net, room)
    infinite = z3.And([abundant[i, j] for i, j in net.arcs if j == S or i == T])
    together, path = free_components(net, abundant), net.closure(abundant)
    small = {arc: room[arc] * constants.band_depth(net.size) < eps for arc in net.arcs}
    in_band = {arc: z3.Not(z3.Or(small[arc], abundant[arc], together[arc])) for arc in net.arcs}
    essential = {(i, j): z3.Or(in_band[i, j], in_band[j, i]) for i, j in net.arcs}
    is_end = [z3.Or([essential[arc] for arc in net.arcs if arc[0] == v]) for v in net.nodes]
    is_queried = [
        z3.Or(is_end[v], *(z3.And(together[i, j], is_end[j]) for i, j in net.arcs if i == v))
        for v in net.nodes
    ]
    # A cut of the instance on roots is finite if it splits no component and no cover arc leaves.
    unbounded = {arc: z3.Or(cover[arc], together[arc]) for arc in net.arcs}
    covered = net.closure(unbounded)
    capacity = {arc: z3.If(essential[arc], safe[arc], 0) for arc in net.arcs}
    given = [
        eps > 0,
        largest_small >= 0,
        infinite,
        net.each(lambda arc: z3.And(safe[arc] >= 0, safe[arc] <= room[arc])),
        net.is_maximum(remaining, room),
        remaining <= eps,
    ]
    at_most = [
        z3.And(z3.Not(net.crosses(cut, unbounded)), net.across(cut, capacity) <= remaining)
        for cut in net.cuts
    ]
    prove(z3.Or(at_most), *given, sound=net.each(lambda arc: z3.Implies(cover[arc], path[arc])))

    lost = constants.small_loss(net.size, largest_small)
    at_least = [
        z3.Or(net.crosses(cut, unbounded), net.across(cut, capacity) >= remaining - lost)
        for cut in net.cuts
    ]
    prove(
        z3.If(z3.And(is_queried[S], is_queried[T]), z3.And(at_least), remaining <= lost),
        *given,
        safe=z3.And(
            [z3.Or(net.crosses(c, together), net.across(c, safe) >= remaining) for c in net.cuts]
        ),
        largest=net.each(
            lambda arc: z3.Or(together[arc], z3.Not(small[arc]), room[arc] <= largest_small)
        ),
        complete=net.each(
            lambda arc: z3.Implies(
                z3.And(is_queried[arc[0]], is_queried[arc[1]], path[arc]), covered[arc]
            )
        ),
    )


@proves("Definition 2.5", up_to(AUXILIARY_NODES))
def test_safety_rule():
    """The safety rule of docs/certificates.md makes r' safe, also where cover arcs were dropped.

    The nodes stand for the next iterate's components, since shortcuts are infinite both ways.
    """
    net = Complete(AUXILIARY_NODES)
    capacity, flow, residual = flow_in(net)
    safe, summed, dropped = net.unknown("r"), net.net_flow("summed"), net.unknown("dropped")
    was_abundant = net.unknown("was_abundant", z3.Bool)
    path = net.closure(was_abundant)
    whole = {(i, j): summed[i, j] + dropped[i, j] - dropped[j, i] for i, j in net.arcs}

    def needed(arc):
        return least(residual[arc], greatest(delta, least(eps, summed[arc] - flow[arc] + delta)))

    prove(
        net.is_maximum(maximum - net.value(flow), safe),
        z3.And(delta >= 0, eps >= delta),
        net.is_maximum(maximum, capacity),
        net.is_flow(flow, capacity),
        net.each(lambda arc: z3.And(capacity[arc] >= 0, safe[arc] <= residual[arc])),
        net.each(lambda arc: z3.And(summed[arc] <= capacity[arc], dropped[arc] >= 0)),
        net.is_conserved(whole),
        net.each(lambda arc: z3.Implies(dropped[arc] > 0, path[arc])),
        net.each(lambda arc: z3.Implies(was_abundant[arc], residual[arc] >= eps)),
        sum_is_optimal=net.value(whole) >= maximum - delta,
        next_is_optimal=net.value(flow) >= maximum - eps,
        rule=net.each(lambda arc: safe[arc] >= needed(arc)),
        detours=net.each(lambda arc: z3.Implies(was_abundant[arc], safe[arc] >= eps)),
    )
