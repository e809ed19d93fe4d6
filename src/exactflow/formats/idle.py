"""No option is ignored without a word.

A reader is handed options that record which of them it looks at. So it must look at an option
only where it obeys it, and then needs no list of the options that it does not take.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from exactflow.formats.log import logged, note
from exactflow.formats.options import FileOptions, ReadOptions, flag, given
from exactflow.formats.text.decoding import FilePath, name_of
from exactflow.model.errors import InputError
from exactflow.model.numbers import quoted

_Arguments = ParamSpec("_Arguments")
_Problem = TypeVar("_Problem")

_NAMES = frozenset(field.name for field in fields(ReadOptions))
_HARMLESS = frozenset(field.name for field in fields(FileOptions))


class _Watched(ReadOptions):
    def __init__(self, options: ReadOptions) -> None:
        self.seen: set[str] = set()
        self.sheets_left = list(options.sheets)
        vars(self).update({name: vars(options)[name] for name in _NAMES})

    def __getattribute__(self, name: str) -> Any:
        if name in _NAMES:
            self.seen.add(name)
        return super().__getattribute__(name)

    def next_sheet(self) -> str | None:
        self.seen.add("sheets")
        return self.sheets_left.pop(0) if self.sheets_left else None


def accounts_for_options(
    problem: str,
) -> Callable[[Callable[_Arguments, _Problem]], Callable[_Arguments, _Problem]]:
    """For the reader of `problem`, such as "a closure". It takes a path first, and `options`."""

    def decorate(read: Callable[_Arguments, _Problem]) -> Callable[_Arguments, _Problem]:
        @wraps(read)
        def read_and_account(*positional: _Arguments.args, **named: _Arguments.kwargs) -> _Problem:
            call = inspect.signature(read).bind(*positional, **named)
            call.apply_defaults()
            watched = call.arguments["options"] = _Watched(call.arguments["options"])
            with logged():
                result = read(*call.args, **call.kwargs)
                _judge(watched, problem, call.args[0])
            return result

        return read_and_account

    return decorate


def _judge(options: _Watched, problem: str, path: FilePath) -> None:
    idle = [name for name in given(options) if name not in options.seen]
    if refused := [flag(name) for name in idle if name not in _HARMLESS]:
        raise InputError(f"{', '.join(refused)} cannot apply to {problem} from this input")
    if options.sheets_left:
        raise InputError(f"no workbook is left for --sheet {quoted(options.sheets_left[0])}")
    for name in idle:
        note(f"{name_of(path)}: {flag(name)} has no effect on this input")
