"""The path from a certificate's bytes to the verdict on its answer."""

import re
from collections.abc import Callable
from fractions import Fraction
from types import NoneType
from typing import IO, NamedTuple

from .answer.kinds.stated import RowCount
from .answer.problem import (
    AMOUNTS,
    FORMS,
    KINDS,
    Problem,
    problem_labels,
    read_amounts_of,
    read_problem,
)
from .answer.reading import read_answer
from .errors import FormatError, RuleError
from .run import Run
from .syntax.lines import Record, Source
from .syntax.records import ARRAY, CAPACITY, COUNT, NUMBER, Records, choice
from .syntax.wording import show
from .verdict import Verdict

LEVELS = ("answer", "trace")


class Header(NamedTuple):
    fields: Record
    demanded: str | None
    kind: object


def header_fields(header: Header) -> None:
    """Format: the header names the version that its kind needs, and its inputs by their SHA-256."""
    for digest in header.fields["inputs"]:
        if not (isinstance(digest, str) and re.fullmatch("[0-9a-f]{64}", digest)):
            raise RuleError("header", f"the input {show(digest)}", "is not a SHA-256")
    version = header.fields["version"]
    if version not in (1, 2):
        phrase = "has version {}, but this checker reads 1 and 2"
        raise RuleError("header", "the certificate", phrase, str(version))
    for name, kind in KINDS.items():
        if name == header.kind and version != kind.version:
            phrase = f"has version {{}}, but {show(name)} is a kind of version {{}}"
            raise RuleError("header", "the certificate", phrase, str(version), str(kind.version))


def level_demanded(header: Header) -> None:
    """Format: a certificate of an answer does not pass where a trace is demanded."""
    if header.demanded == "trace" and header.fields["level"] != "trace":
        phrase = "has level {}, not {}"
        raise RuleError("header", "the certificate", phrase, header.fields["level"], "trace")


def end_count(rows: RowCount) -> None:
    """Format: the end record counts the lines before it."""
    if rows.found != rows.expected:
        numbers = str(rows.found), str(rows.expected)
        raise RuleError(rows.kind, "the end record", "counts {} lines, not {}", *numbers)


def read_header(run: Run, demanded: str | None) -> Record:
    name, level = choice("exactflow-certificate"), choice(*LEVELS)
    header = run.records.one("header", format=name, version=COUNT, level=level, inputs=ARRAY)
    run.level, kind = header["level"], run.records.peek().get("kind")
    run.apply(
        Header(header, demanded, kind), header_fields, *([level_demanded] if demanded else [])
    )
    return header


def read_stated_problem(run: Run, compare: Callable[[Problem], None] | None = None) -> Problem:
    """`compare` is shown the problem with its numbers as text, and may object to it."""
    text = read_problem(run.records)
    problem = read_amounts_of(text, run.records)
    run.apply(problem, problem_labels)
    if compare:
        compare(text)
    return problem


def read_end(run: Run) -> None:
    before = run.records.taken
    run.apply(RowCount("end", run.records.one("end", records=COUNT)["records"], before), end_count)
    run.records.expect(None)


def check_answer_only(stream: IO[bytes]) -> Verdict:
    """Check the answer of a certificate of either level. A trace is passed over."""
    run = Run(Records(Source(stream)))

    def check_records() -> str:
        read_header(run, None)
        established = read_answer(run, read_stated_problem(run)).established
        if run.level == "trace":
            established += "; the trace was not checked"
            while run.records.peek().get("record", "end") != "end":
                run.records.take(run.records.peek())
        read_end(run)
        return established

    return run.judge(check_records)


def require_exact(record: Record) -> None:
    """The theorems speak of exact numbers. Floats round, and NumPy's integers wrap."""
    forms = FORMS | AMOUNTS | {"amount": NUMBER, "factor": CAPACITY}
    exact = {NUMBER: (int, Fraction), CAPACITY: (int, Fraction, NoneType)}
    for name in sorted(record.keys() - {"record", "kind", "label", "status", "cut"}):
        form, field = forms.get(name, COUNT), record[name]
        found = set(map(type, field)) if isinstance(field, list) else {type(field)}
        if not found.issubset(exact.get(form, form.types)):
            raise FormatError("record-fields", None, show(name), "is not of an exact type")


def check_answer(records: list[Record]) -> Verdict:
    """Check an answer in memory: the records from `problem` on, with numbers already read."""
    run = Run(Records(iter(records), parsed=True))
    run.level = "answer"

    def check_records() -> str:
        for record in records:
            require_exact(record)
        read_answer(run, read_problem(run.records))
        run.records.expect(None)
        return "the answer is proved"

    return run.judge(check_records)
