"""The coordinates for the plots of nested closures against the factor."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from exactflow.model.numbers import Exact
from exactflow.report.figures import Figure, figure, logarithm

LEFT, RIGHT = 96, 850
_TITLE, _HEIGHT, _GAP = 26, 116, 16
_WIDEST_LINEAR_RANGE = 25
_TICK_WIDTH = 10


class Stage(NamedTuple):
    """The best closed set from just above `factor` on."""

    factor: Exact
    size: int
    revenue: Exact
    cost: Exact


class Panel(NamedTuple):
    title: str
    top: float
    bottom: float
    ticks: list[tuple[float, Figure]]
    points: list[tuple[float, float]]


class Curves(NamedTuple):
    panels: list[Panel]
    ticks: list[tuple[float, Figure]]
    one: float
    """Where the factor is 1."""
    is_logarithmic: bool
    left: int = LEFT
    right: int = RIGHT


_MEASURES: list[tuple[str, Callable[[Exact, Stage], Exact]]] = [
    ("Value of the best set", lambda factor, at: factor * at.revenue - at.cost),
    ("Value of the best set, if the factor turns out to be 1", lambda _, at: at.revenue - at.cost),
    ("Size of the best set, in nodes", lambda _, at: at.size),
]


def curves(stages: Sequence[Stage]) -> Curves:
    factors = [stage.factor for stage in stages]
    spanned = [*filter(None, factors), 1]
    is_logarithmic = max(spanned) > _WIDEST_LINEAR_RANGE * min(spanned)
    start, end, ticks, x = (_logarithmic if is_logarithmic else _linear)(min(spanned), max(spanned))
    # Of the shells within one pixel, the last is enough.
    marks = sorted({start, end, *{round(x(each)): each for each in factors if each}.values()})
    states = [Stage(0, 0, 0, 0), *stages]
    path = [
        (mark, states[find(factors, mark)])
        for mark in marks
        for find in ((bisect_left, bisect_right) if mark else (bisect_right,))
    ]
    # Over a wide range, the first measure would show nothing but its end.
    measures = _MEASURES[1:] if is_logarithmic else _MEASURES
    panels = [
        _panel(place, title, [(x(mark), measure(mark, stage)) for mark, stage in path])
        for place, (title, measure) in enumerate(measures)
    ]
    labelled = [(x(tick), _label(tick)) for tick in ticks]
    return Curves(panels, labelled, x(1), is_logarithmic)


class _Axis(NamedTuple):
    start: Exact
    end: Exact
    ticks: Sequence[Exact]
    place: Callable[[Exact], float]


def _linear(_: Exact, most: Exact) -> _Axis:
    ticks = _round_ticks(0, most * Fraction(11, 10), 8)
    end = ticks[-1]
    return _Axis(0, end, ticks, lambda factor: LEFT + (RIGHT - LEFT) * float(Fraction(factor, end)))


def _logarithmic(least: Exact, most: Exact) -> _Axis:
    margin = Fraction(6, 5) ** math.ceil((logarithm(most) - logarithm(least)) / 2)
    start, end = least / margin, most * margin
    low, high = logarithm(start), logarithm(end)
    step = math.ceil((high - low) / 8)
    powers = range(math.floor(low / step) * step, math.floor(high) + 1, step)
    digits = (1, 2, 5) if high - low < 5 else (1,)
    ticks = [digit * Fraction(10) ** power for power in powers for digit in digits]
    return _Axis(
        start,
        end,
        [tick for tick in ticks if start <= tick <= end],
        lambda factor: LEFT + (RIGHT - LEFT) * (logarithm(factor) - low) / (high - low),
    )


def _panel(place: int, title: str, points: list[tuple[float, Exact]]) -> Panel:
    amounts = [0, *(amount for _, amount in points)]
    ticks = _round_ticks(
        min(amounts), max(amounts), 4, whole=all(a.denominator == 1 for a in amounts)
    )
    top = _TITLE + place * (_TITLE + _HEIGHT + _GAP)

    def y(amount: Exact) -> float:
        return top + _HEIGHT * float(Fraction(ticks[-1] - amount, ticks[-1] - ticks[0]))

    labelled = [(y(tick), _label(tick)) for tick in ticks]
    return Panel(title, top, top + _HEIGHT, labelled, [(x, y(amount)) for x, amount in points])


def _label(tick: Exact) -> Figure:
    shown = figure(tick, 1, _TICK_WIDTH)
    return shown if shown.exponent or tick.denominator > 1 else Figure(f"{int(tick):,}")


def _round_ticks(low: Exact, high: Exact, most: int, *, whole: bool = False) -> list[Exact]:
    """Multiples of 1, 2 or 5 times a power of ten, which span the range in about `most` steps."""
    least = max(Fraction(high - low, most), 1 if whole else 0) or 1
    power = Fraction(10) ** math.floor(logarithm(least))
    step = next(digit * power for digit in (1, 2, 5, 10, 20) if digit * power >= least)
    first = math.floor(low / step)
    return [step * at for at in range(first, max(math.ceil(high / step), first + 1) + 1)]
