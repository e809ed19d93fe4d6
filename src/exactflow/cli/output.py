"""Users' labels and long numbers, made fit for a terminal."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import Any

from exactflow.formats import log
from exactflow.model.numbers import Exact, format_short
from exactflow.model.shortening import label_text
from exactflow.model.wording import counted, printable

__all__ = ["OutputPath", "brief", "counted", "listing", "print_json", "printable", "show"]

_LONGEST_NUMBER, _LONGEST_LABEL = 80, 120
_MOST_LISTED = 12


class OutputPath(str):
    """The type of every option that names a file to write."""


def show(label: object) -> str:
    return label_text(str(label), _LONGEST_LABEL)


def brief(number: Exact | None) -> str:
    """The number, or where that would fill the screen its leading digits and its size."""
    text = format_short(number, _LONGEST_NUMBER, 20)
    return f"{text[1:]} (rounded)" if text.startswith("~") else text


def listing(items: Sequence[Any]) -> str:
    shown = ", ".join(map(show, items[:_MOST_LISTED]))
    return (
        shown if len(items) <= _MOST_LISTED else f"{shown} and {len(items) - _MOST_LISTED:,} more"
    )


def print_json(result: Mapping[str, Any]) -> None:
    """Whatever was noted about the input and the options goes with the result."""
    notes = log.notes()
    print(json.dumps({**result, "input_notes": notes} if notes else result))
