import itertools
from collections import Counter
from fractions import Fraction

import pytest

from exactflow import InputError, InternalError, solve_closure, solve_nested
from exactflow.reductions import nested
from exactflow.reductions.shells import Shells
from tests.problems import generate

NEEDS = [("o1", "w1"), ("o1", "w2"), ("o2", "w2"), ("o2", "w3")]
PITS = {"o1": 12, "o2": 5}, {"w1": 2, "w2": 2, "w3": 2, "o1": 1, "o2": 1}, NEEDS


def closed_sets(revenues, costs, precedences):
    """Each with its revenue and its cost."""
    return {
        frozenset(part): (sum(map(revenues.get, part)), sum(map(costs.get, part)))
        for part in generate.subsets(revenues)
        if all(needed in part for item, needed in precedences if item in part)
    }


def test_agrees_with_enumeration(tmp_path):
    seen = Counter()
    for seed in range(90):
        draw = generate.Draw(seed)
        problem, cut = generate.nested(draw), draw.choice(["smallest", "largest"])
        solution, verdict = generate.solve_and_check(
            solve_nested, problem, tmp_path / "c", cover=draw.cover, cut=cut
        )
        lines, factors = closed_sets(**problem), [shell.factor for shell in solution.shells]
        bends = [factor for factor in factors if factor]
        # The best value is convex. If it agrees at and between the bends, it does everywhere.
        marks = [0, *bends, 2**2000]
        between = [Fraction(a + b, 2) for a, b in itertools.pairwise(marks)]
        for factor in (Fraction(1, 2**2000), *bends, *between):
            values = {part: factor * revenue - cost for part, (revenue, cost) in lines.items()}
            most = max(values.values())
            best = [part for part, value in values.items() if value == most]
            assert solution.value_at(factor) == most, seed
            if factor in bends:
                assert len({lines[part] for part in best}) > 1
            else:
                assert solution.selected_at(factor) == (min if cut == "smallest" else max)(
                    best, key=len
                )
        listed = [*solution.never, *(node for shell in solution.shells for node in shell.nodes)]
        assert sorted(listed) == sorted(problem["revenues"])
        assert factors == sorted(set(factors))
        seen.update(always=0 in factors, never=bool(solution.never), many=len(bends) > 2)
        seen["long"] += verdict.counts.get("iterations", 0) > 1
    assert all(seen[case] >= 3 for case in ("always", "never", "many", "long")), seen


def test_the_shells_between_the_steps_of_a_sweep():
    solution = solve_nested(*PITS)
    assert solution.shells == (
        (Fraction(5, 12), ("o1", "w1", "w2"), 12, 5),
        (Fraction(3, 5), ("o2", "w3"), 5, 3),
    )
    assert solution.selected_at("5/12") == frozenset()
    assert repr(solution) == "<NestedSolution: 2 shells>"


@pytest.mark.parametrize("engine", ["python", "ortools"])
def test_a_pit_agrees_with_single_closures(engine):
    draw = generate.Draw(0)
    blocks = list(itertools.product(range(30), range(12)))
    revenues = {
        block: draw.randrange(900) // (1 + block[1] + abs(block[0] - 15)) for block in blocks
    }
    costs = {block: draw.randrange(1, 30) for block in blocks}
    needs = [(b, (b[0] + dx, b[1] - 1)) for b in blocks for dx in (-1, 0, 1)]
    needs = [pair for pair in needs if pair[1] in costs]
    solution = solve_nested(revenues, costs, needs, engine=engine)
    assert len(solution.shells) > 10
    for shell in solution.shells[::4]:
        factor = shell.factor + Fraction(1, 10**9)
        values = {block: factor * revenues[block] - costs[block] for block in blocks}
        assert solution.selected_at(factor) == solve_closure(values, needs).selected


def test_denominators_with_nothing_in_common():
    revenues = {item: Fraction(item, 2**3000 + item) for item in range(1, 6)}
    solution = solve_nested(revenues, {item: Fraction(1, 3**2000) for item in revenues}, [(5, 1)])
    assert [shell.nodes for shell in solution.shells] == [(4,), (3,), (1, 5), (2,)]


def test_no_items():
    solution = solve_nested({}, {}, [])
    assert (solution.shells, solution.never, solution.value_at(3)) == ((), (), 0)


def test_a_missed_shell_is_not_returned(monkeypatch):
    def one_shell(revenues, costs, *_):
        return Shells([Fraction(int(costs.sum()), int(revenues.sum()))], 0 * costs)

    monkeypatch.setattr(nested, "find_shells", one_shell)
    with pytest.raises(InternalError, match="the checker refused the answer"):
        solve_nested(*PITS)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: solve_nested({"a": -1}, {}, []), r"revenues\['a'\]: a revenue cannot be negative"),
        (lambda: solve_nested({}, {"a": "inf"}, []), r"costs\['a'\]: a value must be finite"),
        (lambda: solve_nested({"a": 1}, {}, [("a", "b")]), "names 'b', which has no value"),
        (lambda: solve_nested(*PITS).value_at(0), "a factor must be positive"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
