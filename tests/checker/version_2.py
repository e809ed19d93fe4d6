"""Certificates of the kinds of version 2 that are small enough to work out on paper."""

from tests.checker.support import certificate, edited, optimal, record, unbounded


def texts(*numbers):
    return [str(number) for number in numbers]


def version_2(*records):
    return edited(certificate(*records), "header", version=2)


def bounded_problem(*arcs):
    """From s to t by way of a. An arc is its ends, its lower bound and its capacity."""
    ends, lower, capacity = zip(*arcs, strict=True)
    tail, head = (["sat".index(pair[end]) for pair in ends] for end in (0, 1))
    return [
        record("problem", kind="bounded-flow"),
        record(
            "nodes",
            label=list("sat"),
            capacity=["inf"] * 3,
            supply=texts("inf", 0, 0),
            demand=texts(0, 0, "inf"),
            role=["source", "inner", "sink"],
        ),
        record(
            "arcs",
            tail=tail,
            head=head,
            lower=texts(*lower),
            capacity=texts(*capacity),
            undirected=[False] * len(arcs),
        ),
    ]


def with_hints(answer, *hints):
    return [answer[0], *hints, *answer[1:]]


def base(*amounts):
    return record("base", amount=texts(*amounts))


def infeasible(*answer):
    first, *tables = optimal(*answer)
    return [first | {"status": "infeasible"}, *tables]


LIMITED = version_2(
    record("problem", kind="limited-matching", left=2),
    record("nodes", label=["Ada", "Bo", "P", "Q"], capacity=texts(3, 1, 3, 3)),
    record("arcs", tail=[0, 0, 1], head=[2, 3, 3], capacity=texts(1, 1, "inf")),
    *optimal(3, [1, 1, 1, 2, 1, 1, 2], [0, 4], [1]),
)
SUPPLY = version_2(
    record("problem", kind="supply-flow"),
    record(
        "nodes",
        label=["plant", "a", "b"],
        capacity=texts("inf", 6, "inf"),
        supply=texts(9, 0, 0),
        demand=texts(0, 2, 5),
    ),
    record("arcs", tail=[0, 2], head=[1, 1], capacity=texts(10, 10), undirected=[False, True]),
    *optimal(6, [6, 0, 4, 6, 6, 2, 4], [0, 1, 3], [1]),
)
BOUNDED = version_2(
    *bounded_problem(("sa", 0, 5), ("at", 2, 3), ("ts", 1, 1)),
    *with_hints(optimal(2, [1, 1, 0, 1, 1, 0, 0] + [0] * 7, [0, 1, 3]), base(2, 2, 1, 1, 1, 0, 0)),
)
NEGATIVE = version_2(
    *bounded_problem(("ta", 2, 3), ("as", 0, 5)),
    *with_hints(optimal(-2, [0] * 12, [0, 1, 3]), base(2, 2, 0, 0, 2, 2)),
)
LIMITLESS = version_2(
    *bounded_problem(("sa", 0, "inf"), ("at", 2, "inf")),
    *with_hints(unbounded(2, 0, 1, 3), base(2, 2, 2, 2, 0, 0)),
)
INFEASIBLE = version_2(
    *bounded_problem(("sa", 0, 2), ("at", 3, 5)),
    *infeasible(1, [2, 0, 2, 2, 0, 0, 0, 2, 2, 2], [0, 2, 3, 4, 5], [0, 2]),
)
NESTED = version_2(
    record("problem", kind="nested-closure"),
    record(
        "nodes",
        label=["gift", "rock", "ore", "deep", "waste"],
        revenue=texts(0, 0, 4, 1, 0),
        cost=texts(-1, 2, 1, 3, 5),
    ),
    record("arcs", tail=[2, 3], head=[1, 2]),
    *with_hints(
        optimal(2, [8, 0, 8, 8, 0], [0, 5], [0, 1, 2]),
        record("shells", factor=texts(0, "3/4", 3, "inf")),
        record("members", shell=[0, 1, 1, 2, 3]),
    ),
)
