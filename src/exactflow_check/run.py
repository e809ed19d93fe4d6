"""One check from beginning to end: which rules it has applied, and the verdict that it reaches."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from .errors import LimitError, RuleError
from .syntax.records import Records
from .verdict import Verdict, rejection

Judged = TypeVar("Judged")


class Description(NamedTuple):
    statement: str
    words: str


def rule_name(rule: Callable[..., object]) -> str:
    return rule.__name__.replace("_", "-")


def describe(rule: Callable[..., object]) -> Description:
    """A rule's docstring is its statement, a colon, and what it requires."""
    statement, _, words = (rule.__doc__ or "").partition(": ")
    return Description(statement, words.removesuffix("."))


class Run:
    def __init__(self, records: Records) -> None:
        self.records = records
        self.level: str | None = None
        self.value: str | None = None
        self.iteration: int | None = None
        self.counts: dict[str, int] = {}

    def apply(self, subject: Judged, *rules: Callable[[Judged], None]) -> None:
        for rule in rules:
            try:
                rule(subject)
            except RuleError as error:
                error.rule, error.statement = rule_name(rule), describe(rule).statement
                raise
            self.records.applied[rule_name(rule)] += 1

    def judge(self, check: Callable[[], str]) -> Verdict:
        """The only way to "valid" is that `check` returns, with what it established."""
        try:
            message = check()
            applied = dict(+self.records.applied)
            return Verdict(
                "valid", message, self.level, self.value, applied=applied, counts=self.counts
            )
        except RuleError as error:
            return rejection(error, self.records, self.level, self.iteration)
        except LimitError as error:
            reason = str(error)
        except RecursionError:  # Only reading or showing nested JSON can recurse deeply.
            reason = "a line is nested too deeply to read"
        except MemoryError:
            reason = "the check ran out of memory"
        return Verdict("undecided", reason, self.level)
