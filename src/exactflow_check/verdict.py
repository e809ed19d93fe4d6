"""The outcome of a check, and the words of a rejection."""

from bisect import bisect_right
from dataclasses import dataclass, field
from itertools import combinations

from .errors import FormatError, Place, RuleError
from .syntax.numbers import write_number
from .syntax.records import Records
from .syntax.wording import difference, readable, show

# Tables that follow each other, any of which may be empty, and the records that can come next.
TABLE_ORDER = {
    "nodes arcs changes": "answer",
    "base shells members path flow cut chosen": "normal-form end",
    "groups": "start",
    "essential base-witnesses derived-witnesses cover essential-flow cover-flow": (
        "approximation accuracy"
    ),
    "extensions merges flows safe": "iteration reroute-shortcuts reroute-extensions end",
}


@dataclass(frozen=True)
class Verdict:
    """The outcome of a check. It is true only if `verdict` is "valid".

    `verdict` is "valid", "rejected" or "undecided", and `message` says why. `level` is the level
    that the certificate claims. A valid one has a `value`: an exact number, "unbounded" or
    "infeasible". A rejected one has the `rule`, the paper's `statement`, the `line`, the
    `iteration` if it was in one, and the `numbers` of the message in full. `applied` counts the
    uses of each rule, and `counts` has the sizes of the network and of the run.

    If the problem was compared with an input, `reader` says whose readers read that: "checker" or
    "solver". `input_notes` has their remarks. If the input names no "source" or no "sink",
    `borrowed` has under that key the labels that were taken from the certificate.
    """

    verdict: str
    message: str
    level: str | None = None
    value: str | None = None
    rule: str | None = None
    statement: str | None = None
    line: int | None = None
    iteration: int | None = None
    numbers: tuple[str, ...] = ()
    applied: dict[str, int] = field(default_factory=dict)
    counts: dict[str, int] = field(default_factory=dict)
    reader: str | None = None
    borrowed: dict[str, list[int | str]] = field(default_factory=dict)
    input_notes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.verdict == "valid"


def rejection(
    error: RuleError, records: Records, level: str | None, iteration: int | None
) -> Verdict:
    if not (isinstance(error, FormatError) or records.parsed):
        error = misplaced_record(records) or error
    numbers = [n if isinstance(n, str) else write_number(n, records.unit) for n in error.numbers]
    message = f"{error.subject} {error.phrase.format(*map(readable, numbers))}"
    for first, second in combinations(numbers, 2):
        if first != second and readable(first) == readable(second):
            message += f"; they differ by {difference(first, second)}"
    return Verdict(
        "rejected",
        message,
        level,
        rule=error.rule,
        statement=error.statement,
        line=line_of(error.place, records),
        iteration=iteration,
        numbers=tuple(numbers),
        applied=dict(+records.applied),
    )


def misplaced_record(records: Records) -> FormatError | None:
    """A misspelt record ends its table early. The fault is then its own, and not the table's."""
    for tables, closers in TABLE_ORDER.items():
        kinds = tables.split()
        if records.ended in kinds:
            found = records.peek().get("record")
            if found not in kinds[kinds.index(records.ended) :] + closers.split():
                subject = "the end of the file" if found is None else show(found)
                return FormatError("record-order", None, subject, "cannot come here")
    return None


def line_of(place: Place, records: Records) -> int:
    if place is None:
        return records.lines + 1
    if isinstance(place, str):
        return records.places[place][0][0]
    lines, starts = records.places[place[0]]
    return lines[bisect_right(starts, place[1])]
