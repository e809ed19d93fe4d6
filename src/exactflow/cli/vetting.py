"""What is asked of every command's arguments before it runs.

The options of the readers are judged by `formats.idle`, as the files are read.
"""

from __future__ import annotations

import argparse
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from exactflow.cli.output import OutputPath
from exactflow.formats.log import note
from exactflow.formats.text.output import refuse_overwriting


class _Idle(NamedTuple):
    """Options that have no effect `when` this holds of the arguments."""

    options: str
    reason: str
    when: Callable[[Mapping[str, Any]], object]


_IDLE = (
    _Idle("z3_nodes z3_seconds", "without --z3", lambda got: not (got["z3"] or got["smtlib"])),
    _Idle("verbose", "with --json, which has everything", lambda got: got.get("json")),
    _Idle("max_nodes keep_going", "with --replay", lambda got: got.get("replay")),
    _Idle(
        "numbers",
        "on a library, whose numbers are known",
        lambda got: not got["command"] and ":" not in "".join(got["solver"]),
    ),
)


def vet(arguments: argparse.Namespace) -> None:
    """Refuse an output that would destroy another file, and note the options that cannot act."""
    inputs: list[str] = []
    outputs: list[str] = []
    given = {}
    for action in arguments.parser._actions:
        value = getattr(arguments, action.dest, action.default)
        if value == action.default:
            continue
        values = value if isinstance(value, list) else [value]
        if action.type is OutputPath or action.metavar == "OUT":
            outputs += values
        elif not action.option_strings or action.metavar in ("FILE", "TABLE"):
            inputs += values
        if action.option_strings:
            given[action.dest] = action.option_strings[0]
    refuse_overwriting(inputs, *outputs)
    for idle in _IDLE:
        for name in idle.options.split():
            if name in given and idle.when(vars(arguments)):
                note(f"{given[name]} has no effect {idle.reason}")
