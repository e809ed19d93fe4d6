"""The exceptions that exactflow raises."""

from __future__ import annotations


class ExactFlowError(Exception):
    """The root of every exception that exactflow raises."""


class InputError(ExactFlowError, ValueError):
    """Input that is broken, ambiguous or past a stated limit."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = [self.file] if self.file else []
        if self.line is not None:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.cause}" if place else self.cause


class InternalError(ExactFlowError):
    """exactflow caught a fault of its own, and withheld the answer."""
