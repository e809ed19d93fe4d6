"""Names for the nodes and arcs of each kind, its conclusion and its rejections.

No verdict depends on them.
"""

from ...errors import FormatError, RuleError
from ...syntax.numbers import Bound, write_number
from ...syntax.wording import readable, show
from ..blame import Named
from ..subset import Naming

ADDED = ("(source)", "(sink)")
OPTIMA = {
    "max-flow": "the maximum flow",
    "general-flow": "the maximum flow",
    "closure": "the value of the best closed set",
    "matching": "the size of the largest b-matching",
    "over-time": "the maximum flow over time",
    "limited-matching": "the size of the largest b-matching",
    "supply-flow": "the most that can be delivered",
    "bounded-flow": "the maximum flow within the lower bounds",
    "nested-closure": (
        "the shells give a best closed set for every factor, and its value at factor 1"
    ),
}


def conclusion(kind: str, status: str, value: str) -> str:
    if status == "unbounded":
        return "the problem is unbounded"
    if status == "infeasible":
        return f"the problem is infeasible: {readable(value)} more must enter a set than can leave"
    return f"{OPTIMA[kind]} is {readable(value)}"


def added_name(graph: Named, split: list[int], node: int) -> str:
    """The problem's nodes come first, then the added source and sink, then the exits."""
    added = node - graph.size
    if added < 0:
        return graph.name(node)
    return ADDED[added] if added < len(ADDED) else f"{graph.name(split[added - 2])} (exit)"


def feasibility_name(bounded: Named, node: int) -> str:
    return (
        bounded.name(node) if node < bounded.size else ("(surplus)", "(lack)")[node - bounded.size]
    )


def period_name(graph: Named, node: int) -> str:
    return f"{graph.name(node % graph.size)} in period {show(node // graph.size)}"


def negative_error(table: str, amounts: list[Bound], name: Naming) -> RuleError:
    least = min(filter(None, amounts))
    row = amounts.index(least)
    return RuleError((table, row), name(row), "has capacity {}, which is below {}", least, 0)


def count_error(table: str, found: int, expected: int) -> RuleError:
    return RuleError(table, f"`{table}`", "has {} rows, not {}", str(found), write_number(expected))


def range_error(table: str, indices: list[int], limit: int) -> RuleError:
    largest = max(indices)
    # A row of `cut`, whose column increases, is found by its index.
    column, row = ("node", largest) if table == "cut" else ("arc", indices.index(largest))
    return FormatError(
        "index-range", (table, row), f"{column} {show(largest)}", f"is not below {show(limit)}"
    )


def choice_error(listed: list[int], derived: list[int], basis: str, name: Naming) -> RuleError:
    node = min(set(listed) ^ set(derived))
    phrase = "is chosen by {} but not listed" if node in derived else "is not chosen by {}"
    return RuleError(("chosen", node), f"node {name(node)}", phrase.format(basis))
