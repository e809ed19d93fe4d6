"""The lines of a solution that are no records: banners, comments, and results put into words."""

from __future__ import annotations

import re

from exactflow.formats.options import ReadOptions
from exactflow.formats.solutions.stated import StatedAmounts, the_one_value
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import Text
from exactflow.model.numbers import quoted
from exactflow.model.wording import counted

COMMENT = re.compile(r"c\b|[#%]", re.IGNORECASE)

_BEST = r"(?:(?:max|maximum|maximal|total|optimal|optimum|final)[ _.-]*)"
_SUBJECT = r"(?:flow|objective|matching|closure|pit|profit|npv)"
# hi_pr prints `c flow: 7.0`, and Boykov and Kolmogorov's example `Flow = 7`.
_VALUE_IN_WORDS = re.compile(
    rf"(?:(?:c |[#%]+) ?)?(?:the )?(?:value of (?:the )?)?"
    rf"(?:{_BEST}?(?:{_SUBJECT}(?:[ _-]?value)?|value)|optimum)(?: is:? | ?[:=] ?)"
    r"([-+−]?(?:[.,]?\d+(?:[.,]\d+)*(?:e[-+]?\d+|/\d+)?|nan|inf|infinity|∞))\.?",
    re.IGNORECASE,
)
_RESULT_WORD = re.compile(rf"{_SUBJECT}\b|cut\b|value\b|optim|answer|result", re.IGNORECASE)
_OTHER_TOPIC = re.compile(r"time|version|seconds", re.IGNORECASE)
_SINK_SIDE = re.compile(r"c nodes on the sink side:?", re.IGNORECASE)
_LISTED_NODE = re.compile(r"c (\d+)", re.IGNORECASE)


def states_a_value(record: str) -> bool:
    return _VALUE_IN_WORDS.fullmatch(record) is not None


class Remarks:
    """Nothing that could be a result is passed over without a word."""

    def __init__(self, text: Text) -> None:
        self.text = text
        self.values: list[tuple[str, int]] = []
        """Each numeral, with its line."""
        self.sink_side: list[str] | None = None
        """hi_pr lists it in comments, below a heading."""
        self.has_unread_columns = False
        self._listing = False
        self._unread: list[tuple[int, str]] = []

    def take(self, record: str, line: int) -> None:
        """`record` is a line with single spaces between its words."""
        if (
            self._listing
            and self.sink_side is not None
            and (node := _LISTED_NODE.fullmatch(record))
        ):
            self.sink_side.append(node[1])
            return
        self._listing = _SINK_SIDE.fullmatch(record) is not None
        if self._listing:
            self.sink_side = self.sink_side or []
        elif value := _VALUE_IN_WORDS.fullmatch(record):
            self.values.append((value[1], line))
        elif not COMMENT.match(record) or _may_be_a_result(record):
            self.pass_over(record, line)

    def pass_over(self, record: str, line: int) -> None:
        self._unread.append((line, record))

    def value(self, options: ReadOptions, cells: Column | None = None) -> StatedAmounts | None:
        """The value in the remarks, and in a table's `cells`."""
        found = [*self.values, *(zip(cells.cells, cells.lines, strict=True) if cells else ())]
        numerals, lines = [cell for cell, _ in found], [line for _, line in found]
        column = Column(self.text, "value", numerals, lines, bool(cells and cells.semicolons))
        return the_one_value(StatedAmounts.of_text(column, options), column)

    def notes(self) -> list[str]:
        notes = [f"line {line} is read as the claimed value" for _, line in self.values[:1]]
        if self._unread:
            line, record = min(self._unread)
            verb, which = ("was", "it") if len(self._unread) == 1 else ("were", "the first")
            lines = f"{counted(len(self._unread), 'line')} of the solution {verb} not understood"
            notes.append(f"{lines}; {which} is line {line}, {quoted(record)}")
        return notes


def _may_be_a_result(comment: str) -> bool:
    if _LISTED_NODE.fullmatch(comment):
        return True
    has_number = re.search(r"\d", comment) is not None
    return has_number and bool(_RESULT_WORD.search(comment)) and not _OTHER_TOPIC.search(comment)
