"""Each bound of a trace rule, exactly: a state on the bound passes, and one step past it fails.

A true run is stopped just before a rule, and the test then sets the few numbers that it reads.
"""

from fractions import Fraction
from itertools import permutations

import pytest

from exactflow_check.answer.network import Claim, Network
from exactflow_check.errors import RuleError
from exactflow_check.run import Run
from exactflow_check.syntax.records import Records
from exactflow_check.trace import (
    auxiliary_rules,
    cover_rules,
    flow_rules,
    growth_rules,
    iterate_rules,
    normal_form,
    rerouting_rules,
    safety_rules,
    successor_rules,
)
from exactflow_check.trace.auxiliary import flow_sent, on_roots
from exactflow_check.trace.bounds import scale_of
from exactflow_check.trace.by_pair import by_pair
from exactflow_check.trace.instance import Instance, Witnesses
from exactflow_check.trace.iterate import ABUNDANT, ESSENTIAL, IDLE, survey
from exactflow_check.trace.phases import Cover, SafeChanges
from exactflow_check.trace.reading import read_move
from tests.checker.support import edited, example, judge, record, stopped

TINY = Fraction(1, 10**60)


def objection(rule, subject):
    """The place and the numbers of the rule's objection, or None."""
    try:
        rule(subject)
    except RuleError as error:
        assert error.subject + error.phrase.format(*error.numbers)  # noqa: PT017
        return error.place, *error.numbers
    return None


def error_of(rule, subject):
    with pytest.raises(RuleError) as caught:
        rule(subject)
    return caught.value


def culprit(rule, subject):
    return error_of(rule, subject).subject


def between(rule, make, passing, failing):
    """`make` gives a subject for each value. Return the objection to the second."""
    assert objection(rule, make(passing)) is None
    found = objection(rule, make(failing))
    assert found is not None
    return found


def sweep(rule, subject, target, key, passing, failing):
    """Set an item to a value that passes, then to one that fails, and then back."""

    def put(value):
        target[key] = value
        return subject

    found = between(rule, put, passing, failing)
    put(passing)
    return found


def vary(rule, subject, name, passing, failing):
    return between(rule, lambda value: subject._replace(**{name: value}), passing, failing)


def moved(move, growth):
    growth = by_pair(growth)
    arcs = [2 * pair + (change < 0) for pair, change in growth.items()]
    return move._replace(growth=growth, arcs=arcs)


def with_kinds(iterate, kinds):
    """All other arcs are idle."""
    return iterate._replace(kinds=bytes(kinds.get(arc, IDLE) for arc in range(len(iterate.kinds))))


def alone(iterate, forward, backward):
    """The iterate in which only the last pair has residual capacities."""
    instance = iterate.instance
    instance.residual = [0] * (len(instance.tail) - 2) + [forward, backward]
    return survey(instance, iterate.scale)


def test_arc_types():
    iterate = stopped(iterate_rules.free_components)
    gamma, accuracy, pair = (
        4 * iterate.instance.size**2,
        iterate.scale.accuracy,
        iterate.pairs() - 1,
    )
    top, bottom = gamma * accuracy, Fraction(accuracy, gamma**5)

    def kind(forward, backward=0):
        seen = alone(iterate, forward, backward)
        return list(seen.abundant()), seen.essential, seen.largest_small

    assert kind(top) == kind(None) == ([2 * pair], [], 0)
    assert kind(top - TINY) == kind(bottom) == kind(0, bottom) == ([], [pair], 0)
    assert kind(bottom - TINY, TINY) == kind(TINY, bottom - TINY) == ([], [], bottom - TINY)


@pytest.mark.parametrize("side", [1, -1])
def test_bound_or_gap(side):
    iterate = stopped(rule := iterate_rules.bound_or_gap)
    gap, pair = Fraction(2 * iterate.scale.accuracy, iterate.scale.gamma**2), iterate.pairs() - 1
    iterate.instance.safe[-2:] = [5, None][::side]
    assert alone(iterate, *[5 + gap, None][::side]).gap == [pair]
    found = between(rule, lambda r: alone(iterate, *[r, None][::side]), 5 + gap, 5 + gap - TINY)
    assert found == (("flows", pair), 5 + gap - TINY, 5)
    iterate.instance.safe[-2:] = [5, 5]
    assert objection(rule, alone(iterate, *[6, 5 + gap][::side])) == (("flows", pair), 6, 5)


def test_boundary_pairs_are_the_first_pairs_of_roots():
    iterate = stopped(iterate_rules.bound_or_gap)._replace(shortcut_of_node={3: 99})
    inner, pairs = iterate.instance.size - 2, range(iterate.pairs())
    expected = [pair < 2 * inner and pair % inner != 1 for pair in pairs]
    assert [iterate.is_boundary(pair) for pair in pairs] == expected


@pytest.mark.parametrize("side", [0, 1])
def test_essential_capacity(side):
    iterate = stopped(rule := iterate_rules.essential_capacity)._replace(stray=[2, 3, 4])
    iterate, residual = with_kinds(iterate, {6 + side: ESSENTIAL}), iterate.instance.residual
    top = iterate.scale.abundance
    residual[4:10] = [top, top, 7, 7, top, top]
    found = sweep(rule, iterate, residual, 7 - side, top - 7 - TINY, top - 7)
    assert found == (("flows", 3), top, top)
    assert sweep(rule, iterate, residual, 7 - side, 1, None) == (("flows", 3), None, top)


def test_one_way_roots():
    iterate = stopped(rule := iterate_rules.one_way_roots)
    residual, inner = iterate.instance.residual, iterate.instance.size - 2
    for pair in range(inner):
        residual[2 * pair] = 5
        found = sweep(rule, iterate, residual, 2 * (inner + pair) + 1, 0, 7)
        assert found == (("flows", pair), 5, 7)


def test_witness_abundant():
    listing = stopped(rule := cover_rules.witness_abundant)
    listing = listing._replace(before=with_kinds(listing.before, {}))  # As inside a component.
    residual, top = listing.before.instance.residual, listing.before.scale.abundance
    found = sweep(rule, listing, residual, listing.base[1], top, top - TINY)
    assert found == (("base-witnesses", 1), top - TINY, top)


@pytest.mark.parametrize("kind", [IDLE, ABUNDANT])
def test_witness_abundant_on_added_pairs(kind):
    rule = cover_rules.witness_abundant
    listing = stopped(rule, "later-witnesses", lambda it: it.before.instance.entry_of_extension)
    instance = listing.before.instance
    assert min(instance.entry_of_extension) == instance.form.pairs
    for arc in range(2 * instance.form.pairs - 2, len(instance.tail)):
        instance.residual[arc] = None
        single = listing._replace(base=[arc], before=with_kinds(listing.before, {arc: kind}))
        allowed = arc < 2 * instance.form.pairs or (
            arc % 2 and arc // 2 in instance.entry_of_extension
        )
        assert objection(rule, single) == (None if allowed else (("base-witnesses", 0),))


@pytest.mark.parametrize("name", ["firsts", "seconds"])
def test_witness_earlier(name):
    listing = stopped(rule := cover_rules.witness_earlier, "later-witnesses", lambda it: it.start)
    listing, entry = (
        listing._replace(firsts=[0, 0], seconds=[0, 0]),
        listing.start + len(listing.base) + 1,
    )
    found = vary(rule, listing, name, [0, entry - 1], [0, entry])
    assert found == (("derived-witnesses", 1), str(entry))


@pytest.mark.parametrize(
    ("rule", "name", "power"),
    [(auxiliary_rules.accuracy_falls, "next", 3), (auxiliary_rules.solver_accurate, "solver", 5)],
)
def test_accuracy_bounds(rule, name, power):
    stated = stopped(rule)
    before = stated.y.before
    bound = Fraction(before.scale.accuracy, (4 * before.instance.size**2) ** power)
    assert vary(rule, stated, name, bound, bound + TINY) == ("accuracy", bound + TINY, bound)


def test_auxiliary_value():
    stated = stopped(rule := auxiliary_rules.auxiliary_value)._replace(missing=10, small=7)
    assert vary(rule, stated, "solver", 3, 2) == ("accuracy", 10, 9)


def test_auxiliary_arcs():
    y = stopped(rule := auxiliary_rules.auxiliary_arcs)
    pair, entry = y.before.essential[1], y.cover[1]
    y = y._replace(pairs=[pair], nets=[1], entries=[entry], amounts=[TINY])
    assert vary(rule, y, "nets", [-1], [0]) == (("essential-flow", pair), 0)
    assert vary(rule, y, "amounts", [TINY], [0]) == (("cover-flow", entry), 0)
    assert vary(rule, y, "cover", [entry], [entry + 1]) == (("cover-flow", entry), TINY)
    for side in (0, 1):
        kinds = ({2 * pair + side: kind} for kind in (ESSENTIAL, ABUNDANT))
        found = vary(rule, y, "before", *(with_kinds(y.before, each) for each in kinds))
        assert found == (("essential-flow", pair), 1)
    joined = y.before._replace(root=[0] * len(y.before.root))
    assert vary(rule, y, "before", y.before, joined) == (("cover-flow", entry), TINY)


def test_a_cycle_of_y_is_blamed_on_one_of_its_arcs():
    auxiliary = stopped(rule := auxiliary_rules.auxiliary_acyclic)
    looped = auxiliary._replace(tails=[2, 0], heads=[2, 1], amounts=[7, 9])
    assert objection(rule, looped)[1:] == (7,)


def test_auxiliary_bottleneck():
    rule = auxiliary_rules.auxiliary_bottleneck
    y = stopped(rule, "inexact-step", lambda it: it.stated.bottleneck).stated
    for wrong in (y.bottleneck - TINY, y.bottleneck + TINY, 0, -1):
        found = between(rule, lambda b: on_roots(y._replace(bottleneck=b)), y.bottleneck, wrong)
        assert found == ("approximation", wrong)


@pytest.mark.parametrize("on_cover", [False, True])
def test_auxiliary_bottleneck_uses_reverse_arcs(on_cover):
    """The path is s, 2, 3, t. y carries 3 against its middle arc."""
    y = stopped(rule := auxiliary_rules.auxiliary_bottleneck).stated
    instance = y.before.instance
    instance.safe[:6], instance.witnesses = [9, 0, None, 0, 5, 1], Witnesses([3], [2])
    before = y.before._replace(ends=[0, 2, 3, 1, 3, 2], essential=[0, 1, 2][: 3 - on_cover])
    flows = ([], [], [0], [3]) if on_cover else ([2], [3], [], [])

    def stating(bottleneck):
        return on_roots(type(y)(before, [0] * on_cover, *flows, bottleneck))

    between(rule, stating, 4 - on_cover, 1)
    before, flows = before._replace(essential=[]), ([], [], [], [])
    between(rule, stating, 0, -TINY)
    before = before._replace(missing=0)
    between(rule, stating, 0, 1)


def test_extension_count():
    extensions = stopped(rule := growth_rules.extension_count)
    instance = extensions.y.before.instance
    bound, instance.entry_of_extension = 2 * instance.size, {0: 0}
    found = vary(rule, extensions, "entries", [0] * (bound - 1), [0] * bound)
    assert found == ("extensions", str(bound + 1), str(bound))


def test_extension_carries_once():
    extensions = stopped(rule := growth_rules.extension_carries, when=lambda it: it.entries)
    kept = extensions.entries
    assert vary(rule, extensions, "entries", kept, kept * 2) == (("extensions", len(kept)),)


@pytest.mark.parametrize(("size", "bound"), [(4, 8), (7, 19), (8, 24), (9, 28)])
def test_shortcut_count(size, bound):
    merges = stopped(rule := growth_rules.shortcut_count)
    merges.instance.size, merges = (
        size,
        merges._replace(table={"root": [2], "into": [3], "arc": [0]}),
    )
    few, many = dict.fromkeys(range(bound - 1)), dict.fromkeys(range(bound))
    found = sweep(rule, merges, vars(merges.instance), "accuracy_of_shortcut", few, many)
    assert found == ("merges", str(bound + 1), str(bound))


@pytest.mark.parametrize(
    ("roots", "intos", "row"),
    [
        ([2, 0], [3, 3], 1),
        ([1], [2], 0),
        ([2], [2], 0),
        ([2, 2], [3, 4], 1),
        ([2, 4], [3, 2], 1),
        ([5], [2], 0),
        ([2], [5], 0),
    ],
)
def test_merge_roots(roots, intos, row):
    merges = stopped(rule := growth_rules.merge_roots)
    merges.instance.root[5], table = 4, {"root": roots, "into": intos, "arc": roots}
    assert objection(rule, merges._replace(table=table)) == (("merges", row),)


def test_merge_sizes():
    merges = stopped(rule := growth_rules.merge_sizes)
    merges = merges._replace(table={"root": [2, 4], "into": [3, 3], "arc": [0, 0]})
    found = sweep(rule, merges, merges.instance.followers, 4, [5], [5, 6])
    assert found == (("merges", 1), "3", "2")


@pytest.mark.parametrize("terminal", [False, True])
def test_merge_arcs(terminal):
    def rows(step):
        intos = step.additions.merges["into"]
        return [row for row, into in enumerate(intos) if (into < 2) == terminal]

    step = stopped(rule := growth_rules.merge_arcs, "many-merges", rows)
    row, top = rows(step)[-1], step.move.scale.abundance
    for arc in {step.additions.merges["arc"][row] ^ side for side in (0, not terminal)}:
        found = sweep(rule, step, step.move.instance.residual, arc, top, top - TINY)
        assert found == (("merges", row), top - TINY, top)


def test_abundant_cut():
    move = stopped(rule := flow_rules.abundant_cut)
    instance, top, inside = move.instance, move.scale.abundance, move.instance.form.inside
    instance.excess[1] = instance.form.maximum - top
    for arc, tail in enumerate(instance.tail):
        if inside[tail] > inside[instance.tail[arc ^ 1]]:
            found = sweep(rule, move, instance.residual, arc, top - TINY, top)
            assert found == (("flows", arc // 2), top, top)


def test_iterate_optimal():
    move = stopped(rule := flow_rules.iterate_optimal)
    accuracy, least = move.scale.accuracy, move.instance.form.maximum - move.scale.accuracy
    found = sweep(rule, move, move.instance.excess, 1, least, least - TINY)
    assert found == ("flows", accuracy + TINY, accuracy)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("side", [0, 1])
def test_nailed_arcs(side, sign):
    move = stopped(rule := flow_rules.nailed_arcs)
    instance = move.instance
    first, last = 2 * (instance.size - 2), instance.form.pairs - 1
    instance.add_pair(2, 3, 0)
    for pair in (first - 1, first, last, last + 1):
        instance.residual[2 * pair + side], instance.residual[2 * pair + 1 - side] = 5, None
        found = objection(rule, moved(move, {pair: sign}))
        assert found == ((("flows", pair), 5, 0) if first <= pair <= last else None)


@pytest.mark.parametrize("side", [0, 1])
def test_abundant_stays(side):
    step = stopped(rule := successor_rules.abundant_stays)
    residual, sign = step.move.instance.residual, (-1) ** side
    old, new = step.before.scale.abundance, step.move.scale.abundance
    step = step._replace(move=moved(step.move, {3: sign * old}))
    assert sweep(rule, step, residual, 6 + side, new, new - TINY) == (("flows", 3), new - TINY, new)
    residual[6 + side] = 1
    sweep(rule, step, step.move.growth.amounts, 0, sign * (old - 1 - TINY), sign * (old - 1))


@pytest.mark.parametrize("side", [0, 1])
def test_gap_becomes_free(side):
    step = stopped(rule := successor_rules.gap_becomes_free, when=lambda step: step.before.gap)
    pair, top, residual = step.before.gap[0], step.move.scale.abundance, step.move.instance.residual
    step, residual[2 * pair - 1] = step._replace(before=step.before._replace(gap=[pair])), None
    found = sweep(rule, step, residual, 2 * pair + side, top, top - TINY)
    assert found == (("flows", pair), top - TINY, top)


def has_merges(step):
    return step.additions.joined


@pytest.mark.parametrize("sign", [1, -1])
def test_shortcut_flow(sign):
    step = stopped(rule := successor_rules.shortcut_flow, when=has_merges)
    net, bound = step.move.instance.net, 4 * step.move.scale.accuracy
    step = step._replace(move=moved(step.move, {len(net) - 1: 1}))
    found = sweep(rule, step, net, -1, sign * bound, sign * (bound + 1))
    assert found == (("flows", len(net) - 1), bound + 1, bound)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("rule", "power", "multiple"),
    [(successor_rules.successor_near, 2, 3), (successor_rules.successor_nearer, 3, 2)],
)
def test_successor_bounds(rule, power, multiple, sign):
    step = stopped(rule, when=has_merges)
    instance, scale, pair = step.move.instance, step.before.scale, step.before.pairs() - 1

    def gaining(gain):
        move = moved(step.move, {0: TINY, pair: sign * gain, pair + 1: 9 * scale.accuracy})
        overshoot = max(successor_rules.overshoots(step.before, move))
        return step._replace(move=move, overshoot=overshoot)

    for safe in (TINY, 2 * scale.accuracy, None):
        instance.safe[2 * pair + (sign < 0)] = safe
        least = TINY if safe == TINY else scale.accuracy
        bound = least + Fraction(scale.accuracy, scale.gamma**power)
        assert between(rule, gaining, bound, bound + TINY) == (("flows", pair), bound + TINY, bound)
    assert next(successor_rules.overshoots(step.before, moved(step.move, {pair: sign * TINY}))) == (
        TINY - scale.accuracy
    )
    bound = multiple * scale.accuracy
    found = sweep(rule, step, instance.net, pair + 1, sign * bound, sign * (bound + 1))
    assert found == (("flows", pair + 1), bound + 1, bound)


def following(growth, sent=(), dropped=(), merges=0):
    """A step with δ = 50 and ε' = 1,000, in which the last two old pairs are essential and full."""
    step = stopped(successor_rules.successor_follows, when=has_merges)
    instance, end = step.move.instance, len(step.before.kinds)
    instance.residual[end - 6 : end] = [0] * 6
    names = {"boundary": 0, "idle": end // 2 - 3, "one": end // 2 - 2, "other": end // 2 - 1}
    names["shortcut"] = len(instance.net) - 1
    growth, sent = ({names[name]: x for name, x in dict(part).items()} for part in (growth, sent))
    return step._replace(
        before=with_kinds(step.before, {end - 1: ESSENTIAL, end - 4: ESSENTIAL}),
        y=step.y._replace(entries=list(range(len(dropped) + 1)), amounts=[10**9, *dropped]),
        additions=step.additions._replace(extensions=[0], joined=[(2, 3)] * merges),
        move=moved(step.move, growth)._replace(scale=scale_of(instance.size, 1000)),
        loss=50,
        sent=by_pair(sent),
    )


@pytest.mark.parametrize("sign", [1, -1])
def test_post_process_fills_only_essential_arcs_with_little_room(sign):
    rule = successor_rules.successor_follows
    found = between(rule, lambda x: following({"one": 7 + sign * x}, {"one": 7}), 100 - TINY, 100)
    assert found[1:] == (100, 50)
    assert between(rule, lambda x: following({}, {"one": sign * x}), 99, 100)[1:] == (100, 50)
    between(rule, lambda name: following({name: sign * TINY}), "other", "idle")
    step = following({"one": sign * 5, "idle": 9}, {"idle": 9})
    arc = len(step.before.kinds) - 4 + (sign < 0)
    for room in (TINY, None):
        found = sweep(rule, step, step.move.instance.residual, arc, 0, room)
        assert found == (("flows", arc // 2), 5, 50)


def test_a_cover_arc_is_dropped_only_if_it_carries_little():
    rule = successor_rules.successor_follows
    found = between(rule, lambda x: following({}, dropped=[x]), 100 - TINY, 100)
    assert found == (("cover-flow", 1), 100, 50)
    words = "is not kept, but carries {} of y, which is not below 2δ, for δ = {}"
    assert error_of(rule, following({}, dropped=[100])).phrase == words


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("name", ["boundary", "shortcut"])
def test_only_what_was_filled_is_balanced(name, sign):
    def balancing(amount):
        return following({"one": 30, "other": -4, name: sign * amount}, (), [60, 70], merges=3)

    bound = 30 + 4 + 60 + 70 + 3 * 4 * 1000
    found = between(successor_rules.successor_follows, balancing, bound, bound + TINY)
    assert found[1:] == (bound + TINY, bound)
    words = "gains {} more than y gives it, but Saturate has moved at most {}"
    assert error_of(successor_rules.successor_follows, balancing(2 * bound)).phrase == words


def test_the_loss_of_a_step_is_both_deltas():
    step = stopped(growth_rules.extension_flow, "inexact-step", lambda step: step.y.bottleneck)
    assert 2 * step.move.instance.size**2 * step.loss == step.move.scale.accuracy


def test_the_smallest_change_has_a_direction():
    flows = record("flows", pair=[0, 1], net=["1/9", "-1/9"])
    instance = Instance(stopped(normal_form.one_way_infinite))
    assert read_move(Run(Records(iter([flows]))), instance, 0).arcs == [0, 3]


def test_parallel_arcs_add_up_in_the_normal_form():
    network = Network(4, 0, 1, [2, 3, 2, 2], [3, 2, 3, 3], [5, 6, 7, 8], str)
    claim = Claim(network, [4, 1, 7, 0], [], 0, False, None, [])
    _, tail, capacity, net = normal_form.merged_arcs(claim, [0, 1, 2, 3], 4)
    assert (tail[8:], capacity[8:], net[4:]) == ([2, 3], [20, 6], [10])


def test_safe_bounds():
    safety = stopped(rule := safety_rules.safe_bounds)
    arc, instance = safety.touched[1], safety.step.move.instance
    instance.residual[arc] = 5
    for passing, failing in (0, -TINY), (5, 5 + TINY), (5, None):
        assert sweep(rule, safety, instance.safe, arc, passing, failing) == (
            ("safe", arc),
            failing,
            5,
        )


def test_safe_changes():
    changes = stopped(rule := safety_rules.safe_changes)
    arc, old = changes.arcs[0], changes.instance.safe[changes.arcs[0]]
    assert sweep(rule, changes, changes.capacities, 0, -1, old) == (("safe", arc), old, old)


@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize(
    ("sent", "gained", "needed"),
    [(0, 0, 10), (9, 0, 19), (0, -9, 19), (2, 9, 10), (50, 20, 40), (500, 1, 100)],
)
def test_safe_enough(side, sent, gained, needed):
    safety = stopped(rule := safety_rules.safe_enough)
    arc, sign, step, instance = 8 + side, (-1) ** side, safety.step, safety.step.move.instance
    sent, growth = ({4: sign * amount} if amount else {} for amount in (sent, gained))
    move = moved(step.move, growth)._replace(scale=scale_of(instance.size, 100))
    safety = safety._replace(
        step=step._replace(loss=10, sent=by_pair(sent), move=move), touched=[arc]
    )
    for room in (None, 8, 999):
        instance.residual[arc], bound = room, 8 if room == 8 else needed
        found = sweep(rule, safety, instance.safe, arc, bound, bound - TINY)
        assert found == (("safe", arc), bound - TINY, bound)


def test_safe_detours():
    safety = stopped(rule := safety_rules.safe_detours)
    step, instance, accuracy = (
        safety.step,
        safety.step.move.instance,
        safety.step.move.scale.accuracy,
    )
    before, new = with_kinds(step.before, {7: ABUNDANT, 9: ABUNDANT}), len(step.before.kinds)
    safety = safety._replace(step=step._replace(before=before), touched=[6, 7, new])
    instance.root = list(range(instance.size))
    instance.safe[6] = instance.safe[9] = instance.safe[new] = 0
    found = sweep(rule, safety, instance.safe, 7, accuracy, accuracy - TINY)
    assert found == (("safe", 7), accuracy - TINY, accuracy)
    instance.safe[7], instance.root[instance.tail[7]] = 0, instance.tail[6]
    assert objection(rule, safety) is None


def test_what_y_sends_goes_over_the_shortcuts_at_both_ends():
    y = stopped(safety_rules.safe_enough).step.y
    instance, before = y.before.instance, y.before._replace(shortcut_of_node={4: 40, 5: 50})
    instance.tail[6:8], instance.witnesses = [4, 5], Witnesses([5, 6], [6, 4])
    y = y._replace(before=before, pairs=[3], nets=[-7], entries=[0, 1], amounts=[100, 20])
    assert flow_sent(y, [1]) == ([3, before.pairs(), 40, 50], [-7, 20, 7 + 20, -7 - 100])


@pytest.mark.parametrize("name", ["gap-arc", "many-merges", "shortcut-flow"])
def test_an_arc_is_touched_by_its_flow_or_its_safe_capacity(name):
    listed = stopped(safety_rules.safe_changes, name).arcs
    step, touched = stopped(safety_rules.safe_enough, name)
    pairs = {*step.move.growth.pairs, *step.sent.pairs, *(arc // 2 for arc in listed)}
    assert touched == [arc for arc in range(len(step.move.instance.tail)) if arc // 2 in pairs]


def test_an_infinite_safe_capacity_is_read_as_one():
    verdict = judge(edited(example("gap-arc-trace"), "safe", arc=[0], capacity=["inf"]))
    assert (verdict.rule, verdict.numbers[0]) == ("safe-bounds", "inf")


@pytest.mark.parametrize("sign", [1, -1])
def test_the_smallest_flow_has_a_direction(sign):
    step = stopped(successor_rules.shortcut_flow, when=has_merges)
    instance, first = step.move.instance, step.before.pairs()
    pair = len(instance.net) - 1
    arc = 2 * pair + (sign < 0)
    name = instance.arc_name(arc)
    assert name.startswith("the shortcut ")
    assert culprit(safety_rules.safe_changes, SafeChanges(instance, [arc], [5])) == name
    instance.accuracy_of_shortcut[pair], instance.residual[arc] = 0, -TINY
    instance.net[first:] = [0] * (pair - first) + [sign * TINY]
    before = step.before._replace(scale=scale_of(instance.size, 0))
    step = step._replace(before=before, move=moved(step.move, {pair: sign * TINY}), overshoot=0)
    assert culprit(flow_rules.iterate_capacity, step.move) == name
    for rule in (successor_rules.abundant_stays, *successor_rules.SUCCESSOR_RULES):
        assert culprit(rule, step) == name


@pytest.mark.parametrize("sign", [1, -1])
def test_the_smallest_y_has_a_direction(sign):
    y = stopped(rule := auxiliary_rules.auxiliary_capacity).stated
    instance = y.before.instance
    for pair in y.before.essential:
        arc = 2 * pair + (sign < 0)
        instance.safe = [0 if other == arc else 1 for other in range(len(instance.safe))]
        auxiliary = on_roots(y._replace(pairs=[pair], nets=[sign * TINY], entries=[], amounts=[]))
        assert culprit(rule, auxiliary) == instance.arc_name(arc)


@pytest.mark.parametrize(
    ("ends", "abundant", "blamed"),
    [
        ((0, 2), [6], 6),
        ((2, 1), [6], 6),
        ((2, 0), [4, 7], 7),
        ((2, 3), [6, 7], 7),
        ((1, 2), [7], 7),
        ((0, 2), [4, 5, 6], 5),
        ((2, 1), [4, 5, 6], 5),
        ((2, 3), [6], None),
        ((0, 2), [7], None),
        ((2, 1), [7], None),
        ((2, 3), [7, 8], None),
    ],
)
def test_free_components(ends, abundant, blamed):
    iterate = stopped(rule := iterate_rules.free_components)
    iterate.ends[4:10] = 4, 5, *ends, 4, 5
    iterate.instance.residual[:] = range(len(iterate.ends))
    found = objection(rule, with_kinds(iterate, dict.fromkeys(abundant, ABUNDANT)))
    assert found == (blamed and ("merges", blamed, iterate.scale.abundance))


@pytest.mark.parametrize("added", [None, (0, 2), (2, 1)])
def test_free_components_sees_every_arc_from_s_or_to_t(added):
    iterate = stopped(rule := iterate_rules.free_components)
    instance = iterate.instance
    assert iterate.pairs() == instance.form.pairs
    if added:
        instance.add_pair(*added, 0)
        iterate = survey(instance, iterate.scale)
    for arc, tail in enumerate(instance.tail):
        found = objection(rule, with_kinds(iterate, {arc: ABUNDANT}))
        assert bool(found) == (tail == 0 or instance.tail[arc ^ 1] == 1)


def with_witnesses(ends, derived=()):
    """A cover after two older witnesses, whose new base witnesses have these ends."""
    listing = stopped(cover_rules.witness_earlier)
    instance = listing.before.instance
    instance.tail = [node for arc in [(6, 0), (0, 6), *ends] for node in arc]
    instance.size = 7
    instance.add_witnesses([0, 2], [])
    base = list(range(4, len(instance.tail), 2))
    instance.add_witnesses(base, [(2 + a, 2 + b) for a, b in derived])
    return Cover(listing._replace(start=2, base=base), [])


def test_witness_distinct():
    rule, pairs = cover_rules.witness_distinct, list(permutations(range(6), 2))
    assert objection(rule, with_witnesses(pairs)) is None
    assert objection(rule, with_witnesses([*pairs, (3, 2)])) == (("base-witnesses", 30),)
    assert objection(rule, with_witnesses([(1, 2), (6, 0)])) == (("base-witnesses", 1),)
    with pytest.raises(RuleError) as caught:
        rule(with_witnesses([(2, 3), (3, 2), (3, 4)], [(0, 2), (0, 1)]))
    assert (caught.value.place, caught.value.phrase) == (("derived-witnesses", 1), "is a loop")


@pytest.mark.parametrize("through_an_added_pair", [False, True])
def test_the_first_witnesses_are_distinct_too(through_an_added_pair):
    listing = stopped(cover_rules.witness_earlier)
    instance, base = listing.before.instance, [1, 1]
    assert (listing.start, listing.before.pairs()) == (0, instance.form.pairs)
    if through_an_added_pair:
        base[1] = 2 * instance.add_pair(*instance.tail[:2], None) + 1
    instance.add_witnesses(base, [])
    listing = listing._replace(before=survey(instance, listing.before.scale), base=base)
    assert objection(cover_rules.witness_distinct, Cover(listing, [])) == (("base-witnesses", 1),)


@pytest.mark.parametrize(
    ("derived", "rooted"),
    [
        ([(0, 1), (4, 2), (5, 3)], True),
        ([(2, 3), (1, 4), (0, 5)], True),
        ([(0, 1), (2, 3), (4, 5)], False),
        ([(1, 2), (0, 4), (5, 3)], False),
        ([(1, 2), (4, 3), (0, 5)], False),
    ],
)
def test_witness_rooted(derived, rooted):
    cover = with_witnesses([(0, 1), (1, 2), (2, 3), (3, 4)], derived)
    assert objection(cover_rules.witness_walk, cover) is None
    assert objection(cover_rules.witness_rooted, cover) == (
        None if rooted else (("derived-witnesses", 2),)
    )


def test_witness_used():
    cover = with_witnesses([(0, 1), (1, 2), (2, 3)], [(0, 1)])
    cover = cover._replace(listing=cover.listing._replace(firsts=[2], seconds=[3]))
    found = vary(cover_rules.witness_used, cover, "entries", [4, 5], [0, 2, 5])
    assert found == (("base-witnesses", 2),)


def test_links_keep_each_component_strongly_connected():
    instance = stopped(growth_rules.merge_roots).instance
    for removed, into, arc in (2, 3, 11), (4, 0, 20), (5, 1, 25):
        instance.merge(removed, into, arc, 1)
    assert instance.links[:3] + instance.links[4:5] == [11, 10, 20, 25]
    back = [(instance.tail[arc], instance.tail[arc ^ 1]) for arc in instance.links[3::2]]
    assert back == [(4, 0), (1, 5)]


def test_the_quick_case_of_a_cover_needs_every_link_but_extension_arcs():
    cover = stopped(cover_rules.cover_complete)
    before, instance = cover.listing.before, cover.listing.before.instance
    instance.witnesses.arc, instance.entry_of_extension = [4, 5, None, 9, 13], {6: 0}
    listing = cover.listing._replace(before=with_kinds(before, dict.fromkeys((4, 12), ABUNDANT)))

    def is_quick(links, entries):
        instance.links = links
        return cover_rules.has_abundant_arcs(Cover(listing, entries))

    assert is_quick([9, 12], [0, 2, 3])
    assert not any([is_quick([9], [0, 1, 2]), is_quick([9], [1, 3]), is_quick([13], [0])])


def test_witness_routing():
    move = stopped(rule := rerouting_rules.witness_routing)
    instance, witnesses = move.instance, move.instance.witnesses
    # Entry 2 is made of 0 and 1. Entry 3 is the reverse of its extension, and entry 5 rests on it.
    witnesses.arc, witnesses.parts = [2, 5, None, 15, 4, None], {2: (0, 1), 5: (3, 4)}
    instance.entry_of_extension, instance.net[6:9] = {6: 0, 7: 2, 8: 5}, [0, 0, 0]
    true = {6: -1000, 7: -100, 8: -10, 1: 1090, 2: -80}

    def without(pair):
        return moved(move, {other: change for other, change in true.items() if other != pair})

    assert between(rule, without, None, 1) == (("flows", 1), 0, 1090)
    instance.net[6] = 1000
    assert objection(rule, without(6)) == (("flows", 6), 0, -1000)
    instance.net[6] = 0
    assert objection(rule, moved(move, {7: -100, 8: -10, 1: 90, 2: -80})) is None


def test_nodes_of_the_normal_form_go_by_the_users_labels():
    form = stopped(normal_form.one_way_infinite, "no-iteration")
    form = form._replace(original=form.original | {2: 2})
    assert list(map(form.name, range(4))) == ['"s"', '"t"', '"a"', "(padding 3)"]
    form.tail[6:8], form.capacity[6:8], form.tail[5] = [2, 3], [None] * 2, 0
    assert culprit(normal_form.one_way_infinite, form) == 'nodes "a" and (padding 3)'


def test_shortcuts_along_trees():
    move = stopped(rule := rerouting_rules.shortcuts_along_trees)
    instance, inner = move.instance, move.instance.size - 2
    instance.tree_pairs, instance.root = set(), [0, 1, 0, 1, *range(4, instance.size - 1), 1]
    instance.tail[4 * inner : 4 * inner + 2] = [0, 2]
    for pair in range(2 * inner + 1):
        assert objection(rule, moved(move, {pair: 5})) == (
            None if pair in (0, inner + 1, 2 * inner - 1) else (("flows", pair), 5, 0)
        )


@pytest.mark.parametrize("sign", [1, -1])
def test_answer_follows(sign):
    instance = stopped(rule := rerouting_rules.answer_follows)
    instance.form.answer[:] = [0, 0, 0, sign * TINY]
    for wrong in (0, -sign * TINY, sign * TINY / 2):
        found = sweep(rule, instance, instance.net, 3, sign * TINY, wrong)
        assert found == (("flows", 3), sign * TINY, wrong)
    instance.net[3] = 0
    assert culprit(rule, instance) == instance.arc_name(6)


@pytest.mark.parametrize("bits", [1, 40])
def test_cover_complete_in_blocks(bits, monkeypatch):
    monkeypatch.setattr(cover_rules, "MASK_BITS", bits)
    listing, whole = stopped(rule := cover_rules.cover_complete, "tree-cover")
    instance, roots = listing.before.instance, set(listing.before.essential_roots())

    def joined(cover):
        reach = {
            (instance.witnesses.tail[entry], instance.witnesses.head[entry]) for entry in cover
        }
        for middle in range(instance.size):
            reach |= {(a, d) for a, b in reach for c, d in reach if b == c == middle}
        return {(a, b) for a, b in reach if a != b and {a, b} <= roots}

    outcomes = set()
    for entry in whole:
        entries = [other for other in whole if other != entry]
        outcomes.add(complete := joined(entries) == joined(whole))
        assert (objection(rule, Cover(listing, entries)) is None) == complete
    assert outcomes == {False, True}


def test_a_source_outside_its_group_is_blamed_before_what_it_reaches():
    network = Network(3, 2, 1, [2], [0], [None], str)
    grouping = normal_form.grouping_of(network, [2, 1, 3])
    assert objection(normal_form.terminal_groups, grouping) == (("groups", 2), "0")
