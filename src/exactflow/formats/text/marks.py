"""Decimal commas and thousands separators: which is which, and when nobody can tell."""

from __future__ import annotations

import re

from exactflow.formats.options import DecimalMark
from exactflow.formats.text.column import Column
from exactflow.model.numbers import quoted

_SPACES = " '’\u00a0\u2009\u202f"
_TWO_POINTS = re.compile(r"\.[0-9]{3}\.")
_ACCOUNTING = re.compile(r"\(([0-9][^()]*)\)|([0-9][^-]*)-")
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_SIGNS: dict[DecimalMark, str] = {"point": ".", "comma": ","}
_OTHER: dict[DecimalMark, DecimalMark] = {"point": "comma", "comma": "point"}
_SETTLE = "settle it with --decimal point or --decimal comma"


def _spelling(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = f"[1-9][0-9]{{0,2}}(?P<by>[{thousands}{_SPACES}])[0-9]{{3}}(?:(?P=by)[0-9]{{3}})*"
    return re.compile(
        f"[+-]?(?:{grouped}|[0-9]*)(?P<places>[{decimal}][0-9]*)?(?:[eE][+-]?[0-9]+)?"
    )


_SPELLINGS = {mark: _spelling(_SIGNS[mark], _SIGNS[_OTHER[mark]]) for mark in _SIGNS}


def with_decimal_points(cells: list[str], column: Column, mark: DecimalMark | None) -> list[str]:
    """Respell the distinct `cells` of `column` with decimal points and no separators.

    A cell that is a number under neither mark is left for the parser to refuse.
    """
    held = column.text.held_numbers or frozenset()
    typed = [cell for cell in cells if cell not in held] if held else cells
    if mark != "comma" and not column.semicolons and _is_plain("\n".join(typed) + "\n"):
        return cells
    mark = mark or _infer(typed, column)
    respelt = []
    for cell in cells:
        number = _with_leading_minus(cell)
        if cell in held:
            number = cell
        elif match := _SPELLINGS[mark].fullmatch(number):
            number = number.replace(match["by"] or " ", "").replace(",", ".")
        elif _SPELLINGS[_OTHER[mark]].fullmatch(number):
            raise column.error(f"{quoted(cell)} is not a number with a decimal {mark}", cell)
        elif "/" not in number:
            number = cell
        respelt.append(number)
    return respelt


def _is_plain(lines: str) -> bool:
    signs = (",", " ", "'", "(", "-\n")
    return (
        lines.isascii()
        and not any(sign in lines for sign in signs)
        and not _TWO_POINTS.search(lines)
    )


def _with_leading_minus(cell: str) -> str:
    """Accounts write a negative number as (5) or 5-, and typesetters as −5."""
    if match := _ACCOUNTING.fullmatch(cell):
        return "-" + (match[1] or match[2])
    return cell.replace("−", "-")


def _infer(cells: list[str], column: Column) -> DecimalMark:
    proofs: dict[DecimalMark, str] = {}  # a cell that can be read with only this decimal mark
    doubts: dict[str, str] = {}  # a cell such as 1,234, by its sign
    separators = set()  # the signs that some cell surely uses to part thousands
    for cell in cells:
        number = _with_leading_minus(cell)
        if either := _EITHER.fullmatch(number):
            doubts.setdefault(either[1], cell)
        elif "." in number or "," in number:
            for mark, spelling in _SPELLINGS.items():
                if match := spelling.fullmatch(number):
                    proofs.setdefault(mark, cell)
                    separators.add(match["by"])
    if len(proofs) > 1:
        first, second = proofs.values()
        cause = f"{quoted(second)} and {quoted(first)} on line {column.line_of(first)}"
        raise column.error(f"{cause} use different decimal marks; write them alike", second)
    mark = next(iter(proofs), "comma" if column.semicolons else "point")
    thousands = _SIGNS[_OTHER[mark]]
    if thousands in separators:
        return mark
    # Semicolons suggest a decimal comma, but a guess could be wrong by a factor of 1,000.
    if cell := doubts.get(thousands) or ("" if proofs else doubts.get(",", "")):
        readings = f"{cell.replace(',', '').replace('.', '')} or {cell.replace(',', '.')}"
        raise column.error(f"{quoted(cell)} could mean {readings}; {_SETTLE}", cell)
    return mark
