"""Finds and words the fault in a record that has been refused. No verdict depends on this."""

from collections.abc import Collection
from itertools import pairwise
from typing import Any

from ..errors import FormatError
from .wording import show

MISTAKEN_STARTS = {
    ("BZh", "\udcfd7zXZ", "PK"): "is compressed, and not with gzip; unpack the file",
    ("c ", "p max"): "is from a DIMACS file, not from a certificate",
}

# A record's kind, a field's name, and its values.
Column = tuple[str, str, list[Any]]


def malformed(subject: str, phrase: str) -> FormatError:
    return FormatError("json-line", None, subject, phrase)


def not_json(line: str) -> FormatError:
    for start, phrase in MISTAKEN_STARTS.items():
        if line.startswith(start):
            return malformed("the line", phrase)
    is_cut = line.startswith("{") and not line.rstrip().endswith("}")
    return malformed("the line", "is cut short" if is_cut else "is not JSON in UTF-8")


def unexpected(found: str | None, wanted: str | None, taken: int) -> FormatError:
    if found is None and not taken:
        return FormatError("record-order", None, "the file", "is empty")
    subject, other = (show(k) if k is not None else "the end of the file" for k in (found, wanted))
    return FormatError("record-order", None, subject, f"comes in place of {other}")


def wrong_fields(found: Collection[str], wanted: Collection[str]) -> FormatError:
    name = min(set(found) ^ {"record", *wanted})
    phrase = "is missing" if name in wanted else "does not belong here"
    return FormatError("record-fields", None, f"the field {show(name)}", phrase)


def wrong_column(name: str, column: object, first: list[object]) -> FormatError:
    subject = f"the column {show(name)}"
    if not (isinstance(column, list) and column):
        return FormatError("record-fields", None, subject, "is not an array with rows")
    sizes = str(len(column)), str(len(first))
    return FormatError("record-fields", None, subject, "has {} rows, not {}", *sizes)


def cell_fault(rule: str, column: Column, row: int, phrase: str) -> FormatError:
    kind, name, values = column
    return FormatError(rule, (kind, row), f"{name} {show(values[row])}", phrase)


def wrong_type(column: Column, types: tuple[type, ...], wanted: str) -> FormatError:
    row = next(row for row, value in enumerate(column[2]) if type(value) not in types)
    return cell_fault("record-fields", column, row, f"is not {wanted}")


def wrong_choice(column: Column, choices: tuple[str, ...], wanted: str) -> FormatError:
    row = next(row for row, value in enumerate(column[2]) if value not in choices)
    return cell_fault("record-fields", column, row, f"is not {wanted}")


def wrong_index(column: Column, limit: int | None) -> FormatError:
    values = column[2]
    if min(values) < 0:
        return cell_fault("index-range", column, values.index(min(values)), "is negative")
    if limit is not None and max(values) >= limit:
        row = values.index(max(values))
        return cell_fault("index-range", column, row, f"is not below {show(limit)}")
    row = next(row for row, (a, b) in enumerate(pairwise(values), 1) if a >= b)
    return cell_fault("index-order", column, row, f"comes after {show(values[row - 1])}")


def wrong_number(column: Column, text: str) -> FormatError:
    phrase = "is not an integer or a fraction in its plainest form"
    row = column[2].index(text)
    return cell_fault("number-form", column, row, "must be finite" if text == "inf" else phrase)
