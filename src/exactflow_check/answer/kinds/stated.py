"""An answer as a certificate states it, and the rules that tie it to a derived network."""

# In the proved subset.

from itertools import compress
from typing import NamedTuple

from ...errors import RuleError
from ...syntax.numbers import Amount
from ..network import Claim, Network, Optimum
from ..rules import check_network, check_unbounded, excesses
from ..subset import Apply, Naming
from .wording import choice_error, count_error, range_error


class RowCount(NamedTuple):
    kind: str
    found: int
    expected: int


class Choice(NamedTuple):
    """The `chosen` table, and for each node whether `basis` puts it there."""

    listed: list[int]
    derived: list[bool]
    basis: str
    name: Naming


class Total(NamedTuple):
    stated: Amount
    derived: Amount


def row_count(rows: RowCount) -> None:
    """Format: `flow` and `base` have a row for each arc, `members` and `groups` for each node."""
    if rows.found != rows.expected:
        raise count_error(rows.kind, rows.found, rows.expected)


def chosen_nodes(choice: Choice) -> None:
    """Format: the chosen nodes are the ones that the minimum cut gives, or the shells."""
    derived = list(compress(range(len(choice.derived)), choice.derived))
    if choice.listed != derived:
        raise choice_error(choice.listed, derived, choice.basis, choice.name)


def answer_total(total: Total) -> None:
    """Format: with a base or with shells, the stated value is the one that follows from them."""
    if total.stated != total.derived:
        phrase = "is stated as {}, but the answer's tables give {}"
        raise RuleError("answer", "the value", phrase, total.stated, total.derived)


def require_below(table: str, indices: list[int], limit: int) -> None:
    """The range of these columns is known only once the network is."""
    if any(index >= limit for index in indices):
        raise range_error(table, indices, limit)


def check_flow(network: Network, optimum: Optimum, profit: Amount | None, apply: Apply) -> Claim:
    """For a kind whose value is the flow's, or `profit` less that."""
    apply(RowCount("flow", len(optimum.flow), len(network.tail)), row_count)
    require_below("cut", optimum.cut, network.size)
    return check_network(network, optimum, profit, apply)


def check_flow_alone(network: Network, optimum: Optimum, apply: Apply) -> Claim:
    """For a kind that checks the stated value itself. The claim has the flow's own value."""
    value = excesses(network, optimum.flow)[network.sink]
    own = Optimum(value, optimum.flow, optimum.cut, optimum.largest)
    return check_flow(network, own, None, apply)


def check_path(network: Network, path: list[int], apply: Apply) -> Network:
    require_below("path", path, len(network.tail))
    check_unbounded(network, path, apply)
    return network
