"""What the rules are shown: one record for each phase of an iteration, in the order of the phases.

A record is complete when it is made, and holds the earlier ones that its rules need.
"""

from typing import NamedTuple

from ..syntax.numbers import Amount, Bound
from ..syntax.records import Table
from .bounds import Scale
from .by_pair import ByPair
from .instance import Instance
from .iterate import Iterate


class Opening(NamedTuple):
    """The start of the iteration that should have `number`."""

    before: Iterate
    number: int
    stated_number: int
    solved: bool
    essential: list[int]


class Listing(NamedTuple):
    """The new witnesses: base ones from entry `start` on, and then derived ones."""

    before: Iterate
    start: int
    base: list[int]
    firsts: list[int]
    seconds: list[int]


class Cover(NamedTuple):
    listing: Listing
    entries: list[int]


class Approximation(NamedTuple):
    """y as it is stated: `nets` on essential `pairs`, and `amounts` on `entries` of the cover."""

    before: Iterate
    cover: list[int]
    pairs: list[int]
    nets: list[Amount]
    entries: list[int]
    amounts: list[Amount]
    bottleneck: Amount


class Auxiliary(NamedTuple):
    """y on roots. A row is an arc that carries it: first the essential ones, then the cover's."""

    stated: Approximation
    tails: list[int]
    heads: list[int]
    amounts: list[Amount]
    capacities: list[Bound]
    excess: list[Amount]


class Accuracy(NamedTuple):
    """δ1, δ2 and the next ε. `missing` is how far x̂ is short of the maximum."""

    y: Approximation
    solved: bool
    missing: Amount
    small: Amount
    solver: Amount
    next: Amount


class Extensions(NamedTuple):
    """The entries of the cover that are to become extension arcs."""

    y: Approximation
    entries: list[int]


class Merges(NamedTuple):
    """The merges that are to be made, on the way to an iterate with this `accuracy`."""

    instance: Instance
    accuracy: Amount
    table: Table


class Additions(NamedTuple):
    """The instance has its new pairs. `joined` has the roots that each merge's arc did join."""

    before: Iterate
    extensions: list[int]
    merges: Table
    joined: list[tuple[int, int]]


class Move(NamedTuple):
    """A change of flow, after which the flow is said to be within the scale's ε of the maximum.

    `growth` is the change by pair. `arcs` has, for each of these pairs, the arc that gains.
    """

    instance: Instance
    scale: Scale
    growth: ByPair
    arcs: list[int]


class Successor(NamedTuple):
    """The flow x' of the next iterate. `loss` is δ, and `sent` is x̂ - x by pair.

    `overshoot` is the most by which an old arc has gained more than min(r, ε).
    """

    before: Iterate
    y: Approximation
    additions: Additions
    move: Move
    loss: Amount
    sent: ByPair
    overshoot: Amount


class SafeChanges(NamedTuple):
    """The safe capacities that are to be set."""

    instance: Instance
    arcs: list[int]
    capacities: list[Bound]


class Safety(NamedTuple):
    """The instance has r'. `touched` has both arcs of each pair that was not left alone."""

    step: Successor
    touched: list[int]


class Iteration(NamedTuple):
    """One that has passed all its rules."""

    number: int
    solved: bool
    step: Successor
