"""One check from beginning to end: which rules it has applied, and the verdict that it reaches."""

import gc
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeVar

from .errors import RuleError
from .syntax.lines import Record
from .syntax.numbers import LimitError, write_number
from .syntax.records import Records
from .syntax.wording import readable

if TYPE_CHECKING:
    from .answer.problem import Problem
    from .answer.reduction import Reduction
    from .answer.rules import Claim
    from .trace.normal_form import NormalForm
    from .trace.state import Step
    from .z3.second_opinion import SecondOpinion

Subject = TypeVar("Subject")


@dataclass(frozen=True)
class Verdict:
    """The outcome of a check. It is true only if `verdict` is "valid".

    `verdict` is "valid", "rejected" or "undecided", and `message` says why. `level` is the level
    that the certificate claims. A valid one has a `value`: an exact number, or "unbounded". A
    rejected one has the `rule`, the paper's `statement`, the `line`, the `iteration` if it was in
    one, and the `numbers` of the message in full. `applied` counts the uses of each rule, and
    `counts` has the sizes of the network and of the run.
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

    def __bool__(self) -> bool:
        return self.verdict == "valid"


class Observer(Protocol):
    """Is shown each part of a certificate once it has passed its rules, and must change nothing.

    Amounts are the user's numbers times `unit`. A later part may still be rejected.
    """

    def header(self, fields: Record) -> None: ...
    def problem(self, problem: "Problem", reduction: "Reduction", unit: int) -> None: ...
    def optimal(self, claim: "Claim", chosen: list[int]) -> None: ...
    def unbounded(self, path: list[int]) -> None: ...
    def normal_form(self, form: "NormalForm") -> None: ...
    def iteration(self, step: "Step") -> None: ...


class Description(NamedTuple):
    statement: str
    words: str


def rule_name(rule: Callable[..., object]) -> str:
    return rule.__name__.replace("_", "-")


def describe(rule: Callable[..., object]) -> Description:
    """A rule's docstring is its statement, a colon, and what it requires."""
    statement, _, words = (rule.__doc__ or "").partition(": ")
    return Description(statement, words.removesuffix("."))


class RowCount(NamedTuple):
    kind: str
    found: int
    expected: int


def row_count(rows: RowCount) -> None:
    """Format: `flow` has a row for each arc of the network, and `groups` for each node."""
    if rows.found != rows.expected:
        numbers = str(rows.found), write_number(rows.expected)
        raise RuleError(rows.kind, f"`{rows.kind}`", "has {} rows, not {}", *numbers)


class Run:
    def __init__(self, records: Records, observer: Observer | None = None) -> None:
        self.records, self.observer = records, observer
        self.second_opinion: SecondOpinion | None = None
        self.level: str | None = None
        self.value: str | None = None
        self.iteration: int | None = None
        self.counts: dict[str, int] = {}

    def apply(self, subject: Subject, *rules: Callable[[Subject], None]) -> None:
        for rule in rules:
            try:
                rule(subject)
            except RuleError as error:
                error.rule, error.statement = rule_name(rule), describe(rule).statement
                raise
            self.records.applied[rule_name(rule)] += 1

    def ask_z3(self, rule: str, subject: object) -> None:
        if self.second_opinion:
            self.second_opinion.ask(self, rule, subject)

    def judge(self, check: Callable[[], str]) -> Verdict:
        """The only way to "valid" is that `check` returns, with what it established."""
        # A check makes millions of lists and no cycles, so collecting them only takes time.
        collecting = gc.isenabled()
        gc.disable()
        try:
            message = check()
            applied = dict(+self.records.applied)
            return Verdict(
                "valid", message, self.level, self.value, applied=applied, counts=self.counts
            )
        except RuleError as error:
            return self.rejection(error)
        except LimitError as error:
            reason = str(error)
        except RecursionError:  # Only reading or showing nested JSON can recurse deeply.
            reason = "a line is nested too deeply to read"
        except MemoryError:
            reason = "the check ran out of memory"
        finally:
            if collecting:
                gc.enable()
        return Verdict("undecided", reason, self.level)

    def rejection(self, error: RuleError) -> Verdict:
        unit = self.records.unit
        numbers = tuple(n if isinstance(n, str) else write_number(n, unit) for n in error.numbers)
        phrase = error.phrase.format(*map(readable, numbers))
        return Verdict(
            "rejected",
            f"{error.subject} {phrase}",
            self.level,
            rule=error.rule,
            statement=error.statement,
            line=self.records.line_of(error.place),
            iteration=self.iteration,
            numbers=numbers,
            applied=dict(+self.records.applied),
        )
