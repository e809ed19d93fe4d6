"""The ways in which a check ends early."""

from fractions import Fraction

# The latest record or table of a kind, perhaps with a row of it (or an index in its increasing
# column). None is the line that is about to be read.
Place = str | tuple[str, int] | None


class RuleError(Exception):
    """The certificate breaks a rule.

    The message is `subject`, then `phrase` with `numbers` in its braces. Amounts are shown in the
    user's units, so a count is passed as text. Only `subject` may hold text from the certificate.
    """

    rule, statement = "", "Format"

    def __init__(
        self, place: Place, subject: str, phrase: str, *numbers: int | Fraction | str | None
    ):
        self.place, self.subject, self.phrase, self.numbers = place, subject, phrase, numbers


class FormatError(RuleError):
    """The certificate breaks one of the rules of its syntax."""

    def __init__(self, rule: str, place: Place, subject: str, phrase: str, *numbers: str):
        super().__init__(place, subject, phrase, *numbers)
        self.rule = rule


class LimitError(Exception):
    """A stated limit stops the check, which is then undecided."""


class UnreadableProblemError(ValueError):
    """The file to compare the certificate with is not a plain DIMACS max-flow file."""
