"""Each bound of a trace rule, exactly: a state on the bound passes, and one step past it fails.

A true run is stopped just before a rule, and the test then sets the few numbers that it reads.
"""

from fractions import Fraction
from itertools import permutations

import pytest

from exactflow_check.errors import RuleError
from exactflow_check.syntax.numbers import INFINITY
from exactflow_check.trace import (
    auxiliary_rules,
    cover_rules,
    growth_rules,
    iterate_rules,
    normal_form,
    rerouting_rules,
)
from exactflow_check.trace.state import Iterate
from tests.checker.support import edited, example, judge, stopped

TINY = Fraction(1, 10**60)


def objection(rule, subject):
    """The place and the numbers of the rule's objection, or None."""
    try:
        rule(subject)
    except RuleError as error:
        assert error.subject + error.phrase.format(*error.numbers)  # noqa: PT017
        return error.place, *error.numbers
    return None


def culprit(rule, subject):
    with pytest.raises(RuleError) as caught:
        rule(subject)
    return caught.value.subject


def sweep(rule, subject, target, key, passing, failing):
    """Set an item or attribute to a value that passes, then to one that fails."""
    put = (
        (lambda v: setattr(target, key, v))
        if isinstance(key, str)
        else (lambda v: target.__setitem__(key, v))
    )
    put(passing)
    assert objection(rule, subject) is None
    put(failing)
    found = objection(rule, subject)
    assert found is not None
    put(passing)
    return found


def test_arc_types():
    iterate = stopped(iterate_rules.free_components)
    instance, accuracy, pair = iterate.instance, iterate.accuracy, iterate.between[-1]
    top, bottom = 4 * instance.size**2 * accuracy, Fraction(accuracy, (4 * instance.size**2) ** 5)

    def kind(forward, backward=0):
        instance.residual[2 * pair : 2 * pair + 2] = forward, backward
        seen = Iterate(instance, accuracy, [pair])
        return seen.abundant, seen.essential, seen.largest_small

    assert kind(top) == kind(INFINITY) == ([2 * pair], [], 0)
    assert kind(top - TINY) == kind(bottom) == kind(0, bottom) == ([], [pair], 0)
    assert kind(bottom - TINY, TINY) == kind(TINY, bottom - TINY) == ([], [], bottom - TINY)


@pytest.mark.parametrize("side", [0, 1])
def test_bound_or_gap(side):
    iterate = stopped(iterate_rules.bound_or_gap)
    instance, accuracy, pair = iterate.instance, iterate.accuracy, iterate.between[-1]
    gap, arc = Fraction(2 * accuracy, instance.gamma**2), 2 * pair + side
    instance.safe[arc], instance.safe[arc ^ 1], instance.residual[arc ^ 1] = 5, INFINITY, INFINITY
    instance.residual[arc] = 5 + gap
    assert Iterate(instance, accuracy, [pair]).gap == [pair]
    instance.residual[arc] -= TINY
    found = objection(iterate_rules.bound_or_gap, Iterate(instance, accuracy, [pair]))
    assert found == (("flows", pair), 5 + gap - TINY, 5)


def test_boundary_pairs_are_the_first_pairs_of_roots():
    instance = stopped(iterate_rules.bound_or_gap).instance
    inner = instance.size - 2
    instance.root[3] = 2
    expected = [pair < 2 * inner and pair % inner != 1 for pair in range(len(instance.net))]
    assert [instance.is_boundary(pair) for pair in range(len(instance.net))] == expected


def test_essential_capacity():
    iterate = stopped(rule := iterate_rules.essential_capacity)
    instance, top = iterate.instance, iterate.instance.gamma * iterate.accuracy
    iterate.stray = iterate.essential = [3]
    instance.residual[6] = 7
    found = sweep(rule, iterate, instance.residual, 7, top - 7 - TINY, top - 7)
    assert found == (("flows", 3), top, top)


def test_one_way_roots():
    iterate = stopped(rule := iterate_rules.one_way_roots)
    residual, inner = iterate.instance.residual, iterate.instance.size - 2
    for pair in range(inner):
        residual[2 * pair] = 5
        assert sweep(rule, iterate, residual, 2 * (inner + pair) + 1, 0, 7) == (
            ("flows", pair),
            5,
            7,
        )


def test_witness_abundant():
    step = stopped(rule := cover_rules.witness_abundant)
    instance, top = step.instance, step.instance.gamma * step.before.accuracy
    found = sweep(rule, step, instance.residual, step.base[1], top, top - TINY)
    assert found == (("base-witnesses", 1), top - TINY, top)


def test_witness_abundant_on_added_pairs():
    rule = cover_rules.witness_abundant
    step = stopped(rule, "later-witnesses", lambda step: step.instance.entry_of_extension)
    instance = step.instance
    assert min(instance.entry_of_extension) == instance.form.pairs
    for arc in range(2 * instance.form.pairs - 2, len(instance.tail)):
        instance.residual[arc], step.base = INFINITY, [arc]
        allowed = arc < 2 * instance.form.pairs or (
            arc % 2 and arc // 2 in instance.entry_of_extension
        )
        assert objection(rule, step) == (None if allowed else (("base-witnesses", 0),))


def test_witness_earlier():
    step = stopped(rule := cover_rules.witness_earlier, "later-witnesses", lambda s: s.old_entries)
    entry = step.old_entries + len(step.base) + 1
    for name in step.derived:
        step.derived = {"first": [0, 0], "second": [0, 0]}
        found = sweep(rule, step, step.derived[name], 1, entry - 1, entry)
        assert found == (("derived-witnesses", 1), str(entry))


def test_accuracy_bounds():
    step = stopped(rule := auxiliary_rules.accuracy_falls)
    gamma, accuracy = step.instance.gamma, step.before.accuracy
    bound = Fraction(accuracy, gamma**3)
    assert sweep(rule, step, step, "accuracy", bound, bound + TINY) == (
        "accuracy",
        bound + TINY,
        bound,
    )
    rule, bound = auxiliary_rules.solver_accurate, Fraction(accuracy, gamma**5)
    assert sweep(rule, step, step, "solver", bound, bound + TINY) == (
        "accuracy",
        bound + TINY,
        bound,
    )


def test_auxiliary_value():
    step = stopped(rule := auxiliary_rules.auxiliary_value)
    step.instance.maximum, step.old_value, step.auxiliary.excess[1], step.small = 100, 60, 30, 7
    assert sweep(rule, step, step, "solver", 3, 2) == ("accuracy", 10, 9)


def test_auxiliary_arcs():
    step = stopped(rule := auxiliary_rules.auxiliary_arcs)
    pair, entry = step.auxiliary.pairs[1], step.auxiliary.entries[1]
    step.essential_flow, step.cover_flow = (
        {"pair": [pair], "net": [1]},
        {"entry": [entry], "amount": [1]},
    )
    assert sweep(rule, step, step.essential_flow["net"], 0, -1, 0) == (("essential-flow", pair), 0)
    assert sweep(rule, step, step.cover_flow["amount"], 0, TINY, 0) == (("cover-flow", entry), 0)
    step.auxiliary.entries.remove(entry)
    assert objection(rule, step) == (("cover-flow", entry), TINY)


def test_auxiliary_bottleneck():
    step = stopped(
        rule := auxiliary_rules.auxiliary_bottleneck, "inexact-step", lambda s: s.bottleneck
    )
    true = step.bottleneck
    for wrong in (true - TINY, true + TINY, 0, -1):
        assert sweep(rule, step, step, "bottleneck", true, wrong) == ("approximation", wrong)


def test_auxiliary_bottleneck_uses_reverse_arcs():
    step = stopped(rule := auxiliary_rules.auxiliary_bottleneck)
    auxiliary = step.auxiliary
    auxiliary.tail, auxiliary.head = [0, 2, 3, 2, 3, 1], [2, 0, 2, 3, 1, 3]
    auxiliary.capacity, auxiliary.carrying, auxiliary.amounts = [9, 0, 5, 1, 9, 0], [2], [3]
    sweep(rule, step, step, "bottleneck", 4, 1)
    auxiliary.capacity, auxiliary.carrying = [], []
    auxiliary.tail = auxiliary.head = auxiliary.amounts = []
    sweep(rule, step, step, "bottleneck", 0, -TINY)


def test_extension_count():
    step = stopped(rule := growth_rules.extension_count)
    bound, step.instance.entry_of_extension = 2 * step.instance.size, {0: 0}
    found = sweep(rule, step, step, "extensions", [0] * (bound - 1), [0] * bound)
    assert found == ("extensions", str(bound + 1), str(bound))


def test_extension_carries_once():
    step = stopped(rule := growth_rules.extension_carries, when=lambda step: step.extensions)
    kept = step.extensions
    assert sweep(rule, step, step, "extensions", kept, kept * 2) == (("extensions", len(kept)),)


@pytest.mark.parametrize(("size", "bound"), [(4, 8), (7, 19), (8, 24), (9, 28)])
def test_shortcut_count(size, bound):
    step = stopped(rule := growth_rules.shortcut_count)
    step.instance.size, step.merges = size, {"root": [2], "into": [3], "arc": [0]}
    few, many = dict.fromkeys(range(bound - 1)), dict.fromkeys(range(bound))
    found = sweep(rule, step, step.instance, "accuracy_of_shortcut", few, many)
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
    step = stopped(growth_rules.merge_roots)
    step.instance.root[5], step.merges = 4, {"root": roots, "into": intos, "arc": roots}
    assert objection(growth_rules.merge_roots, step) == (("merges", row),)


def test_merge_sizes():
    step = stopped(rule := growth_rules.merge_sizes)
    step.merges = {"root": [2, 4], "into": [3, 3], "arc": [0, 0]}
    found = sweep(rule, step, step.instance.followers, 4, [5], [5, 6])
    assert found == (("merges", 1), "3", "2")


@pytest.mark.parametrize("terminal", [False, True])
def test_merge_arcs(terminal):
    def rows(step):
        return [row for row, into in enumerate(step.merges["into"]) if (into < 2) == terminal]

    step = stopped(rule := growth_rules.merge_arcs, "many-merges", rows)
    row, top = rows(step)[-1], step.instance.gamma * step.accuracy
    for arc in {step.merges["arc"][row] ^ side for side in (0, not terminal)}:
        found = sweep(rule, step, step.instance.residual, arc, top, top - TINY)
        assert found == (("merges", row), top - TINY, top)


def test_iterate_bounds():
    move = stopped(rule := iterate_rules.abundant_cut)
    instance, top = move.instance, move.instance.gamma * move.accuracy
    arc = instance.leaving[-1]
    assert sweep(rule, move, instance.residual, arc, top - TINY, top) == (
        ("flows", arc // 2),
        top,
        top,
    )
    bound = instance.excess[1] + move.accuracy
    found = sweep(iterate_rules.iterate_optimal, move, instance, "maximum", bound, bound + 1)
    assert found == ("flows", move.accuracy + 1, move.accuracy)


@pytest.mark.parametrize("side", [0, 1])
def test_nailed_arcs(side):
    move = stopped(rule := iterate_rules.nailed_arcs)
    instance = move.instance
    first, last = 2 * (instance.size - 2), instance.form.pairs - 1
    instance.residual += [0, 0]
    for pair in (first - 1, first, last, last + 1):
        instance.residual[2 * pair + side], instance.residual[2 * pair + 1 - side] = 5, INFINITY
        instance.tail, move.growth = [*instance.tail, 2, 3], {pair: 1}
        assert objection(rule, move) == ((("flows", pair), 5, 0) if first <= pair <= last else None)


@pytest.mark.parametrize("side", [0, 1])
def test_abundant_stays(side):
    step = stopped(rule := iterate_rules.abundant_stays)
    residual, gamma, sign = step.instance.residual, step.instance.gamma, (-1) ** side
    old, new = gamma * step.before.accuracy, gamma * step.accuracy
    step.growth = {3: sign * old}
    assert sweep(rule, step, residual, 6 + side, new, new - TINY) == (("flows", 3), new - TINY, new)
    residual[6 + side] = 1
    sweep(rule, step, step.growth, 3, sign * (old - 1 - TINY), sign * (old - 1))


@pytest.mark.parametrize("side", [0, 1])
def test_gap_becomes_free(side):
    step = stopped(rule := iterate_rules.gap_becomes_free, when=lambda step: step.before.gap)
    pair, top = step.before.gap[0], step.instance.gamma * step.accuracy
    step.before.gap, step.instance.residual[2 * pair - 1] = [pair], INFINITY
    found = sweep(rule, step, step.instance.residual, 2 * pair + side, top, top - TINY)
    assert found == (("flows", pair), top - TINY, top)


@pytest.mark.parametrize("sign", [1, -1])
def test_shortcut_flow(sign):
    step = stopped(rule := iterate_rules.shortcut_flow, when=lambda step: step.merges["root"])
    pair, bound = len(step.instance.net) - 1, 4 * step.accuracy
    step.growth = {pair: 1}
    found = sweep(rule, step, step.instance.net, pair, sign * bound, sign * (bound + 1))
    assert found == (("flows", pair), bound + 1, bound)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("rule", "power", "multiple"),
    [(iterate_rules.successor_near, 2, 3), (iterate_rules.successor_nearer, 3, 2)],
)
def test_successor_bounds(rule, power, multiple, sign):
    step = stopped(rule, when=lambda step: step.merges["root"])
    instance, accuracy, pair = step.instance, step.before.accuracy, step.old_pairs - 1
    for safe in (5, INFINITY):
        instance.safe[2 * pair + (sign < 0)] = safe
        bound = min(safe, accuracy) + Fraction(accuracy, instance.gamma**power)
        for gain in (bound, bound + TINY):
            step.overshoots = []
            step.set_flows({pair: sign * gain, pair + 1: 9 * accuracy})
            assert objection(rule, step) == (
                None if gain == bound else (("flows", pair), gain, bound)
            )
    step.overshoots, bound = [], multiple * accuracy
    found = sweep(rule, step, instance.net, pair + 1, sign * bound, sign * (bound + 1))
    assert found == (("flows", pair + 1), bound + 1, bound)


def test_safe_bounds():
    step = stopped(rule := iterate_rules.safe_bounds)
    arc = step.touched[1]
    step.instance.residual[arc] = 5
    assert sweep(rule, step, step.instance.safe, arc, 0, -TINY) == (("safe", arc), -TINY, 5)
    assert sweep(rule, step, step.instance.safe, arc, 5, 5 + TINY) == (("safe", arc), 5 + TINY, 5)


def test_safe_changes():
    step = stopped(rule := iterate_rules.safe_changes)
    arc, old = step.safe["arc"][0], step.instance.safe[step.safe["arc"][0]]
    assert sweep(rule, step, step.safe["capacity"], 0, -1, old) == (("safe", arc), old, old)


@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize(
    ("sent", "gained", "needed"),
    [(0, 0, 10), (9, 0, 19), (0, -9, 19), (2, 9, 10), (50, 20, 40), (500, 1, 100)],
)
def test_safe_enough(side, sent, gained, needed):
    step = stopped(rule := iterate_rules.safe_enough)
    arc, sign, instance = 8 + side, (-1) ** side, step.instance
    step.small, step.solver, step.accuracy, step.touched = 7, 3, 100, [arc]
    step.sent, step.growth = ({4: sign * amount} if amount else {} for amount in (sent, gained))
    for room in (INFINITY, 8):
        instance.residual[arc], bound = room, min(room, needed)
        found = sweep(rule, step, instance.safe, arc, bound, bound - TINY)
        assert found == (("safe", arc), bound - TINY, bound)


def test_safe_detours():
    step = stopped(rule := iterate_rules.safe_detours)
    instance = step.instance
    instance.root, step.touched, step.before.abundant = list(range(instance.size)), [6, 7], [7, 9]
    instance.safe[6] = instance.safe[9] = 0
    assert sweep(rule, step, instance.safe, 7, step.accuracy, 0) == (("safe", 7), 0, step.accuracy)
    instance.safe[7], instance.root[instance.tail[7]] = 0, instance.tail[6]
    assert objection(rule, step) is None


def test_what_y_sends_goes_over_the_shortcuts_at_both_ends():
    step = stopped(iterate_rules.safe_enough)
    instance, witnesses = step.instance, step.instance.witnesses
    instance.tail[6:8], witnesses.tail[:2], witnesses.head[:2] = [4, 5], [5, 6], [6, 4]
    step.old_shortcut, step.extensions, step.old_pairs = {4: 40, 5: 50}, [1], 60
    step.essential_flow, step.cover_flow = (
        {"pair": [3], "net": [-7]},
        {"entry": [0, 1], "amount": [100, 20]},
    )
    assert step.flow_sent() == {3: -7, 40: 7 + 20, 50: -7 - 100, 60: 20}


def test_an_arc_is_touched_by_its_flow_or_its_safe_capacity():
    step = stopped(iterate_rules.safe_enough)
    step.growth, step.safe, step.extensions = {1: 5}, {"arc": [7], "capacity": [0]}, []
    step.essential_flow, step.cover_flow = {"pair": [5], "net": [1]}, {"entry": [], "amount": []}
    step.set_safe_capacities()
    assert step.touched == [2, 3, 6, 7, 10, 11]


def test_an_infinite_safe_capacity_is_read_as_one():
    verdict = judge(edited(example("gap-arc-trace"), "safe", arc=[0], capacity=["inf"]))
    assert (verdict.rule, verdict.numbers[0]) == ("safe-bounds", "inf")


@pytest.mark.parametrize("sign", [1, -1])
def test_the_smallest_flow_has_a_direction(sign):
    step = stopped(iterate_rules.shortcut_flow, when=lambda step: step.merges["root"])
    instance, pair, side = step.instance, len(step.instance.net) - 1, sign < 0
    arc, name = 2 * pair + side, instance.arc_name(2 * pair + side)
    assert name.startswith("the shortcut ")
    step.safe = {"arc": [arc], "capacity": [5]}
    assert culprit(iterate_rules.safe_changes, step) == name
    step.before.accuracy = instance.accuracy_of_shortcut[pair] = 0
    instance.net[step.old_pairs :] = [0] * (pair - step.old_pairs) + [sign * TINY]
    instance.residual[arc], step.overshoots = -TINY, []
    step.set_flows({pair: sign * TINY})
    assert step.overshoots == [(arc, TINY, 0)]
    for rule in (
        iterate_rules.iterate_capacity,
        iterate_rules.abundant_stays,
        iterate_rules.shortcut_flow,
        iterate_rules.successor_near,
    ):
        assert culprit(rule, step) == name


@pytest.mark.parametrize("sign", [1, -1])
def test_the_smallest_y_has_a_direction(sign):
    step = stopped(rule := auxiliary_rules.auxiliary_capacity)
    auxiliary = step.auxiliary
    auxiliary.capacity = [0] * len(auxiliary.capacity)
    for pair in auxiliary.pairs:
        auxiliary.set_flow({"pair": [pair], "net": [sign * TINY]}, {"entry": [], "amount": []})
        assert culprit(rule, step) == step.instance.arc_name(2 * pair + (sign < 0))


@pytest.mark.parametrize(
    ("ends", "abundant", "merged"),
    [
        ((0, 2), [6], True),
        ((2, 1), [6], True),
        ((2, 3), [6, 7], True),
        ((2, 3), [6], False),
        ((0, 2), [7], False),
        ((2, 1), [7], False),
        ((2, 3), [7, 8], False),
    ],
)
def test_free_components(ends, abundant, merged):
    iterate = stopped(rule := iterate_rules.free_components)
    iterate.instance.tail[6:10], iterate.abundant = [*ends, 4, 5], abundant
    assert (objection(rule, iterate) is not None) == merged


def with_witnesses(ends, derived=()):
    """A later iteration, whose new base witnesses have these ends."""
    step = stopped(cover_rules.witness_earlier, "later-witnesses", lambda step: step.old_entries)
    instance, first = step.instance, step.old_entries
    instance.size, instance.witnesses.listed = 6, set()
    instance.tail, step.base = (
        [node for arc in ends for node in arc],
        list(range(0, 2 * len(ends), 2)),
    )
    step.derived = {
        "first": [first + a for a, _ in derived],
        "second": [first + b for _, b in derived],
    }
    step.add_witnesses()
    return step


def test_witness_distinct():
    rule, pairs = cover_rules.witness_distinct, list(permutations(range(6), 2))
    step = with_witnesses(pairs)
    assert objection(rule, step) is None
    assert step.instance.witnesses.listed == {6 * a + b for a, b in pairs}
    assert objection(rule, with_witnesses([*pairs, (3, 2)])) == (("base-witnesses", 30),)
    with pytest.raises(RuleError) as caught:
        rule(with_witnesses([(2, 3), (3, 2), (3, 4)], [(0, 2), (0, 1)]))
    assert (caught.value.place, caught.value.phrase) == (("derived-witnesses", 1), "is a loop")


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
    step = with_witnesses([(0, 1), (1, 2), (2, 3), (3, 4)], derived)
    assert objection(cover_rules.witness_walk, step) is None
    assert objection(cover_rules.witness_rooted, step) == (
        None if rooted else (("derived-witnesses", 2),)
    )


def test_links_keep_each_component_strongly_connected():
    step = stopped(growth_rules.merge_roots)
    instance = step.instance
    instance.links, step.merges = set(), {"root": [2, 4, 5], "into": [3, 0, 1], "arc": [11, 20, 25]}
    step.add_shortcuts()
    assert instance.links == {10, 11, 20, 25}


def test_the_quick_case_of_a_cover_needs_every_link_but_extension_arcs(monkeypatch):
    monkeypatch.setattr(cover_rules, "successors_of", lambda *graph: {}["the general case"])
    step = stopped(rule := cover_rules.cover_complete)
    instance = step.instance
    instance.entry_of_extension = {70: 0}
    instance.links = {instance.witnesses.arc[entry] for entry in step.cover} - {None} | {140}
    assert objection(rule, step) is None
    instance.links.add(141)
    with pytest.raises(KeyError, match="the general case"):
        rule(step)


def test_witness_routing():
    move = stopped(rule := rerouting_rules.witness_routing)
    instance, witnesses = move.instance, move.instance.witnesses
    # Entry 2 is made of 0 and 1. Entry 3 is the reverse of its extension, and entry 5 rests on it.
    witnesses.arc, witnesses.parts = [2, 5, None, 15, 4, None], {2: (0, 1), 5: (3, 4)}
    instance.entry_of_extension, instance.net[6:9] = {6: 0, 7: 2, 8: 5}, [0, 0, 0]
    true = {6: -1000, 7: -100, 8: -10, 1: 1090, 2: -80}
    move.growth = dict(true)
    assert objection(rule, move) is None
    move.growth = {pair: change for pair, change in true.items() if pair != 1}
    assert objection(rule, move) == (("flows", 1), 0, 1090)
    instance.net[6], move.growth = (
        1000,
        {pair: change for pair, change in true.items() if pair != 6},
    )
    assert objection(rule, move) == (("flows", 6), 0, -1000)
    instance.net[6], move.growth = 0, {7: -100, 8: -10, 1: 90, 2: -80}
    assert objection(rule, move) is None


def test_nodes_of_the_normal_form_go_by_the_users_labels():
    form = stopped(normal_form.one_way_infinite, "no-iteration")
    form.first = {0: 1, 1: 2, 2: 2}
    assert list(map(form.name, range(4))) == ['"s"', '"t"', '"a"', "(padding 3)"]
    form.tail[6:8], form.capacity[6:8], form.tail[5] = [2, 3], [INFINITY] * 2, 0
    assert culprit(normal_form.one_way_infinite, form) == 'nodes "a" and (padding 3)'


def test_shortcuts_along_trees():
    move = stopped(rule := rerouting_rules.shortcuts_along_trees)
    instance, inner = move.instance, move.instance.size - 2
    instance.tree_pairs, instance.root = set(), [0, 1, 0, 1, *range(4, instance.size - 1), 1]
    for pair in range(2 * inner + 1):
        instance.tail[4 * inner : 4 * inner + 2], move.growth = [0, 2], {pair: 5}
        assert objection(rule, move) == (
            None if pair in (0, inner + 1, 2 * inner - 1) else (("flows", pair), 5, 0)
        )


@pytest.mark.parametrize("sign", [1, -1])
def test_answer_follows(sign):
    instance = stopped(rule := rerouting_rules.answer_follows)
    arc = 6 + (sign < 0)
    instance.form.claim.flow[:], instance.form.image = [3 * TINY, 5, 2 * TINY], [arc, None, arc ^ 1]
    for wrong in (0, -sign * TINY, sign * TINY / 2):
        found = sweep(rule, instance, instance.net, 3, sign * TINY, wrong)
        assert found == (("flows", 3), sign * TINY, wrong)
    instance.net[3] = 0
    assert culprit(rule, instance) == instance.arc_name(6)


@pytest.mark.parametrize("bits", [1, 40])
def test_cover_complete_in_blocks(bits, monkeypatch):
    monkeypatch.setattr(cover_rules, "MASK_BITS", bits)
    step = stopped(rule := cover_rules.cover_complete, "tree-cover")
    witnesses, roots, whole = step.instance.witnesses, set(step.before.essential_ends), step.cover

    def joined(cover):
        reach = {(witnesses.tail[entry], witnesses.head[entry]) for entry in cover}
        for middle in range(step.instance.size):
            reach |= {(a, d) for a, b in reach for c, d in reach if b == c == middle}
        return {(a, b) for a, b in reach if a != b and {a, b} <= roots}

    outcomes = set()
    for entry in whole:
        step.cover = [other for other in whole if other != entry]
        outcomes.add(complete := joined(step.cover) == joined(whole))
        assert (objection(rule, step) is None) == complete
    assert outcomes == {False, True}
