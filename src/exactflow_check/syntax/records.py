"""Records and tables in their order, with exactly the fields and forms that the caller asks for."""

from collections import Counter
from collections.abc import Iterator
from itertools import compress, count, islice
from operator import ge
from typing import Any, NamedTuple

from ..errors import FormatError
from .lines import Record
from .numbers import read_amounts
from .wording import show

Table = dict[str, list[Any]]


class Form(NamedTuple):
    """What a field, or each row of a column, may hold."""

    name: str
    types: tuple[type, ...] = (str,)
    choices: tuple[str, ...] = ()
    limit: int | None = None
    increasing: bool = False


TEXT = Form("a string")
NUMBER = Form("a number in a string")
CAPACITY = Form("a capacity in a string")
COUNT = Form("an integer", (int,))
BOOLEAN = Form("true or false", (bool,))
LABEL = Form("a string or an integer", (str, int))
ARRAY = Form("an array", (list,))


def index(limit: int, *, increasing: bool = False) -> Form:
    return COUNT._replace(limit=limit, increasing=increasing)


def choice(*choices: str) -> Form:
    return Form(" or ".join(map(show, choices)), choices=choices)


class Records:
    """A cursor over records. With `parsed`, they hold Python values, whose types are trusted."""

    def __init__(self, source: Iterator[Record], *, parsed: bool = False) -> None:
        self.source, self.parsed = source, parsed
        self.unit = 1
        self.taken = self.lines = 0
        self.ahead: Record | None = None
        self.applied: Counter[str] = Counter()
        # For messages. The latest table of each kind has its lines, and the rows at which the later
        # ones start. `ended` is the table, if any, that the record ahead has just ended.
        self.places: dict[str, tuple[list[int], list[int]]] = {}
        self.ended: str | None = None

    def peek(self) -> Record:
        """The next record, or an empty one when there is none."""
        if self.ahead is None:
            while (record := next(self.source, None)) == {}:
                self.lines += 1
            self.ahead = record or {}
            self.applied["json-line"] += bool(record)
        return self.ahead

    def variant(self, kind: str, field: str, form: Form) -> str:
        """The field of the next record that decides which other fields it has."""
        self.expect(kind)
        self.places[kind] = ([self.lines + 1], [])
        value: str = self.column(kind, field, [self.peek().get(field)], form)[0]
        return value

    def one(self, kind: str, /, **forms: Form) -> Record:
        self.expect(kind)
        self.places[kind] = ([self.lines + 1], [])
        self.check_fields(self.peek(), forms)
        record = self.take()
        return {name: self.column(kind, name, [record[name]], forms[name])[0] for name in forms}

    def table(self, kind: str, /, **forms: Form) -> Table:
        self.peek()
        lines, starts = self.places[kind] = [self.lines + 1], list[int]()
        table: Table = {name: [] for name in forms}
        first = next(iter(forms))
        while self.peek().get("record") == kind:
            if table[first]:
                lines.append(self.lines + 1)
                starts.append(len(table[first]))
            self.check_columns(self.peek(), forms)
            record = self.take()
            for name in forms:
                table[name] += record[name]
        self.ended = kind
        table = {name: self.column(kind, name, table[name], forms[name]) for name in forms}
        if forms[first].increasing:
            starts[:] = [table[first][row] for row in starts]
        return table

    def expect(self, kind: str | None) -> None:
        """The next record must be of this kind. None stands for the end of the file."""
        found = self.peek().get("record")
        if found is None and not self.taken:
            raise FormatError("record-order", None, "the file", "is empty")
        if found != kind:
            subject, wanted = (
                show(k) if k is not None else "the end of the file" for k in (found, kind)
            )
            raise FormatError("record-order", None, subject, f"comes in place of {wanted}")

    def take(self) -> Record:
        record, self.ahead, self.ended = self.peek(), None, None
        self.taken += 1
        self.lines += 1
        self.applied.update(("record-order", "record-fields"))
        return record

    def check_fields(self, record: Record, forms: dict[str, Form]) -> None:
        for name in sorted(record.keys() ^ {"record", *forms}):
            phrase = "is missing" if name in forms else "does not belong here"
            raise FormatError("record-fields", None, f"the field {show(name)}", phrase)

    def check_columns(self, record: Record, forms: dict[str, Form]) -> None:
        self.check_fields(record, forms)
        first = next(iter(forms))
        for name in forms:
            subject, column = f"the column {show(name)}", record[name]
            if not (self.parsed or (isinstance(column, list) and column)):
                raise FormatError("record-fields", None, subject, "is not an array with rows")
            if len(column) != len(record[first]):
                sizes = str(len(column)), str(len(record[first]))
                raise FormatError("record-fields", None, subject, "has {} rows, not {}", *sizes)

    def column(self, kind: str, name: str, values: list[Any], form: Form) -> list[Any]:
        """Check a whole column at once, and look for the offending row only if there is one."""

        def fault(rule: str, row: int, phrase: str) -> FormatError:
            return FormatError(rule, (kind, row), f"{name} {show(values[row])}", phrase)

        if not self.parsed and not set(map(type, values)).issubset(form.types):
            row = next(row for row, value in enumerate(values) if type(value) not in form.types)
            raise fault("record-fields", row, f"is not {form.name}")
        if form.choices:
            for row in compress(count(), (value not in form.choices for value in values)):
                raise fault("record-fields", row, f"is not {form.name}")
        if form.types == COUNT.types and values:
            self.applied["index-range"] += 1
            if min(values) < 0:
                raise fault("index-range", values.index(min(values)), "is negative")
            if form.limit is not None and max(values) >= form.limit:
                phrase = f"is not below {show(form.limit)}"
                raise fault("index-range", values.index(max(values)), phrase)
        if form.increasing and values:
            self.applied["index-order"] += 1
            for row in compress(count(1), map(ge, values, islice(values, 1, None))):
                raise fault("index-order", row, f"comes after {values[row - 1]}")
        if form in (NUMBER, CAPACITY) and values and not self.parsed:
            self.applied["number-form"] += 1
            if form == NUMBER and "inf" in values:
                raise fault("number-form", values.index("inf"), "must be finite")
            try:
                return read_amounts(values, self.unit)
            except ValueError as error:
                phrase = "is not an integer or a fraction in its plainest form"
                raise fault("number-form", values.index(error.args[0]), phrase) from None
        return values
