"""The proved rules for a network that is in memory: the way in for the solver and the auditor."""

from array import array
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ..errors import RuleError
from ..syntax.numbers import Amount, write_number
from .network import Hints, Network, Optimum
from .rules import check_hinted, check_optimum, check_unbounded
from .subset import Subject


class RefutedError(Exception):
    """The answer breaks `rule`. The message says where, with amounts as they were given."""

    def __init__(self, rule: str, message: str) -> None:
        super().__init__(rule, message)
        self.rule, self.message = rule, message

    def __str__(self) -> str:
        return f"{self.rule}: {self.message}"


def confirm_optimum(network: Network, flow: list[Any], inside: list[bool], value: Amount) -> None:
    """Return only if `flow` is a maximum flow and `inside` marks a minimum cut, both of `value`.

    The flow may have cycles, and any minimum cut will do. A wrong answer raises RefutedError.
    Columns that are not of ints and Fractions, or not of the network's shape, raise ValueError.
    A node or an arc that does not exist raises IndexError where a rule looks it up.

    >>> pipe = Network(2, 0, 1, [0], [1], [5], str)
    >>> confirm_optimum(pipe, [5], [True, False], 5)
    >>> try:
    ...     confirm_optimum(pipe, [4], [True, False], 4)
    ... except RefutedError as error:
    ...     print(error)
    cut-capacity: the cut has capacity 5, but the flow has value 4
    """
    require_network(network)
    require_flow(network, flow, value)
    if len(inside) != network.size or not {bool}.issuperset(map(type, inside)):
        raise ValueError("the cut needs True or False for each node")
    check_optimum(network, flow, inside, value, None, False, apply)


def confirm_answer(
    network: Network,
    flow: list[Any],
    cut: list[int],
    value: Amount,
    *,
    largest: bool = False,
    hints: Hints | None = None,
) -> None:
    """As `confirm_optimum`, and the flow has no cycle, and the cut is the smallest or largest.

    `cut` lists the nodes of the source side. `hints` save two searches, and wrong ones can only
    make a right answer fail.

    >>> confirm_answer(Network(3, 0, 2, [0, 1], [1, 2], [5, 5], str), [5, 5], [0], 5)
    """
    require_network(network)
    require_flow(network, flow, value)
    require_indices(cut, *hints or ())
    check_hinted(network, Optimum(value, flow, cut, bool(largest)), None, hints, apply)


def confirm_unbounded(network: Network, path: list[int]) -> None:
    """Return only if the arcs of `path` are infinite and lead from the source to the sink.

    >>> confirm_unbounded(Network(2, 0, 1, [0], [1], [None], str), [0])
    """
    require_network(network)
    require_indices(path)
    check_unbounded(network, path, apply)


def apply(subject: Subject, /, *rules: Callable[[Subject], None]) -> None:
    for rule in rules:
        try:
            rule(subject)
        except RuleError as error:
            numbers = (n if isinstance(n, str) else write_number(n) for n in error.numbers)
            message = f"{error.subject} {error.phrase.format(*numbers)}"
            raise RefutedError(rule.__name__.replace("_", "-"), message) from None


# The theorems speak of natural numbers and exact amounts. NumPy's integers wrap, and floats round.


def require_network(network: Network) -> None:
    if not len(network.tail) == len(network.head) == len(network.capacity):
        raise ValueError("the tails, heads and capacities differ in number")
    require_indices([network.size, network.source, network.sink], network.tail, network.head)
    if not {int, Fraction, type(None)}.issuperset(map(type, network.capacity)):
        raise ValueError("each capacity must be an int, a Fraction or None")


def require_flow(network: Network, flow: list[Any], value: Amount) -> None:
    exact = {int, Fraction}.issuperset(map(type, filter(None, flow)))
    if not exact or type(value) not in (int, Fraction) or len(flow) != len(network.tail):
        raise ValueError("the flow needs an int or a Fraction for each arc, and one for its value")


def require_indices(*columns: list[int]) -> None:
    try:
        for column in columns:
            array("L", column)  # The quickest test that each is whole and not negative.
    except (TypeError, OverflowError):
        raise ValueError("nodes and arcs must be numbered by ints from 0") from None
