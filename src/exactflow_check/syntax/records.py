"""Records and tables in their order, with exactly the fields and forms that the caller asks for."""

from collections import Counter
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from ..columns import rises
from . import faults
from .lines import Record, Source
from .meter import Meter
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


def has_types(values: list[Any], types: tuple[type, ...]) -> bool:
    if types != TEXT.types:
        return set(map(type, values)).issubset(types)
    try:
        "".join(values)  # The quickest test that each is a string.
    except TypeError:
        return False
    return True


class Records:
    """A cursor over records. With `parsed`, they hold Python values, whose types are trusted."""

    def __init__(self, source: Source | Iterator[Record], *, parsed: bool = False) -> None:
        self.source = source.records() if isinstance(source, Source) else source
        self.meter = Meter(lambda: source.taken if isinstance(source, Source) else 0)
        self.parsed = parsed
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
        record = self.take(forms)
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
            record = self.take(forms, has_columns=True)
            for name in forms:
                table[name] += record[name]
        self.ended = kind
        table = {name: self.column(kind, name, table[name], forms[name]) for name in forms}
        if forms[first].increasing:
            starts[:] = [table[first][row] for row in starts]
        return table

    def expect(self, kind: str | None) -> None:
        """The next record must be of this kind. None stands for the end of the file."""
        if (found := self.peek().get("record")) != kind:
            raise faults.unexpected(found, kind, self.taken)

    def take(self, fields: Collection[str], has_columns: bool = False) -> Record:
        record = self.peek()
        if record.keys() != {"record", *fields}:
            raise faults.wrong_fields(record, fields)
        for name in fields if has_columns else ():
            column, first = record[name], record[next(iter(fields))]
            is_array = self.parsed or (isinstance(column, list) and column)
            if not is_array or len(column) != len(first):
                raise faults.wrong_column(name, column, first)
        self.ahead = self.ended = None
        self.taken, self.lines = self.taken + 1, self.lines + 1
        self.applied.update(("record-order", "record-fields"))
        return record

    def column(self, kind: str, name: str, values: list[Any], form: Form) -> list[Any]:
        """Check a whole column at once, and read its numbers."""
        column = kind, name, values
        if not self.parsed and not has_types(values, form.types):
            raise faults.wrong_type(column, form.types, form.name)
        if form.choices and not set(values).issubset(form.choices):
            raise faults.wrong_choice(column, form.choices, form.name)
        if form.types == COUNT.types and values:
            self.applied.update(["index-range"] + ["index-order"] * form.increasing)
            least, most = (values[0], values[-1]) if form.increasing else (min(values), max(values))
            disordered = form.increasing and not rises(values)
            if disordered or least < 0 or (form.limit is not None and most >= form.limit):
                raise faults.wrong_index(column, form.limit)
        if form in (NUMBER, CAPACITY) and values and not self.parsed:
            self.applied["number-form"] += 1
            if form == NUMBER and "inf" in values:
                raise faults.wrong_number(column, "inf")
            try:
                return read_amounts(values, self.unit, self.meter)
            except ValueError as error:
                raise faults.wrong_number(column, error.args[0]) from None
        return values
