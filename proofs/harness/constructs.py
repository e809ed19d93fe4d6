"""Every construct of the subset, for test_meaning.py to run in CPython and in Coq."""

# In the proved subset.

from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

from exactflow_check.answer.subset import Apply, Naming
from exactflow_check.syntax.numbers import Amount, Bound

LIMIT = 3


class Pair(NamedTuple):
    count: int
    bound: Bound


@dataclass(frozen=True)
class Shelf:
    pairs: list[Pair]
    label: str
    name: Naming


def whole_numbers(a: int, b: int) -> list[int]:
    return [a + b, a * b, a**2, max(0, a - b), min(a, b), max(a, b)]


def amounts(x: Amount, y: Amount, n: int) -> list[Amount]:
    return [x + n, x - y, n - 2, x * y, -x, x**3, x**0, min(x, y), max(x, n), max(0, x - n)]


def fractions(x: Amount, y: Amount) -> list[Amount]:
    return [(x * y).numerator, (x + y).denominator, LIMIT]


def comparisons(x: Amount, y: Amount, a: int, b: int) -> list[bool]:
    of_amounts = [x < y, x <= y, x > y, x >= y, x == y, x != y, x < a]
    return [*of_amounts, *[a < b, a <= b, a > b, a >= b, a == b, a != b, (a < b) == (x < y)]]


def chains(a: int, b: int, items: list[int]) -> bool:
    return a <= b < items[a]


def membership(a: int, b: int, items: list[int]) -> list[bool]:
    seen = {a}
    for item in items:
        seen.add(item)
    return [a in items, a not in (b, 2), b in seen, items == [a], items != [b, a]]


def truths(x: Amount, a: int, flag: bool) -> list[int]:
    return [
        1 if x else 0,
        2 if not a else 3,
        4 if (x and a) or flag else 5,
        6 if not (x or a) else 7,
    ]


def short_circuits(flags: list[bool], a: int, b: int) -> bool:
    return (a < len(flags) and flags[a]) or flags[b] or not flags[0]


def narrowing(bound: Bound, other: Bound, x: Amount) -> Bound:
    if bound is None or x < bound:
        return other
    if other is not None and other > bound:
        return other - bound
    return None if x else bound


def none_tests(pair: Pair, bound: Bound) -> list[bool]:
    return [
        pair.bound is None,
        pair.bound is not None,
        bound is not None and bound > 0 and pair.count > 0,
    ]


def widening(items: list[int], x: Amount, flag: bool) -> list[Bound]:
    bounds: list[Bound] = [None] * 2
    return bounds + items + [x if flag else None, 1] + [*items, *[x]]


def slices(items: list[Amount], a: int) -> tuple[list[Amount], list[Amount], int]:
    return items[:a], items[a:], len(items)


def loose_zip(one: list[int], other: list[Amount], marks: list[Amount]) -> list[Amount]:
    rows = [n * x for n, x in compress(zip(one, other, strict=False), marks)]
    return rows + list(compress(other, one)) + [at + x for at, x in enumerate(marks)]


def strict_zip(one: list[int], other: list[bool], third: list[int]) -> list[int]:
    return [
        at + a + b for at, (a, flag, b) in enumerate(zip(one, other, third, strict=True)) if flag
    ]


def comprehensions(rows: list[list[int]], items: list[Amount]) -> list[Amount]:
    return [items[n] for row in rows if len(row) > 1 for n in row if n] + [items[0] for _ in rows]


def folds(
    items: list[int], others: list[Amount], marks: list[bool]
) -> tuple[int, Amount, bool, bool]:
    return (
        sum(items),
        sum(others[n] for n in compress(items, marks)),
        all(marks),
        any(x < 0 for x in others),
    )


def changes(items: list[int], x: Amount) -> list[Amount]:
    totals: list[Amount] = [0] * 3
    for item in items:
        totals[item] += x
        if totals[item] > 1:
            totals[0] = item
            totals.append(len(totals))
        elif item:
            totals.extend(range(item))
    return totals


def buckets(items: list[int], count: int) -> list[list[int]]:
    rows: list[list[int]] = [[] for _ in range(count)]
    for at, item in enumerate(items):
        rows[item].append(at)
    return rows


def rebinding(items: list[int], x: Amount, bound: Bound) -> tuple[int, Amount, Bound]:
    last, total = 0, x
    for item in items:
        items = [item]
        for _ in range(item):
            total *= 2
        if bound is not None:
            bound = bound + last
        last = item + len(items)
    return last, total, bound


def is_small(pair: Pair) -> None:
    if pair.count > LIMIT:
        phrase = f"{pair} is large"
        raise ValueError(phrase)


def is_finite(pair: Pair) -> None:
    if pair.bound is None:
        raise ValueError


def records(pairs: list[Pair], apply: Apply) -> Shelf:
    is_small(pairs[0])
    apply(pairs[max(0, len(pairs) - 1)], is_small, is_finite)
    return Shelf(
        [Pair(pair.count + 1, pair.count) for pair in pairs], "shelf", lambda node: str(node)
    )
