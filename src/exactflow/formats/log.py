"""What one command has read, and what it has said about it.

Inside `logged()`, a file that is asked for twice is loaded once, so its digest and every reader
see the same bytes, even from a pipe. The notes are kept for the JSON and the report.
"""

from __future__ import annotations

import os
import stat
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from exactflow.model.wording import printable

_KEPT_FILES = 8
"""More than any one problem has. Only a batch of problems lets a regular file go."""


@dataclass
class _Log:
    notes: dict[str, None] = field(default_factory=dict)
    files: dict[Hashable, bytes] = field(default_factory=dict)
    streams: dict[Hashable, bytes] = field(default_factory=dict)


_CURRENT: ContextVar[_Log | None] = ContextVar("exactflow reading log", default=None)


@contextmanager
def logged() -> Iterator[None]:
    """Keep a log for this thread during the block, or go on with the one that is open."""
    token = _CURRENT.set(_CURRENT.get() or _Log())
    try:
        yield
    finally:
        _CURRENT.reset(token)


def note(text: str) -> None:
    """Say what was assumed or left out. Unless the host sets up logging, it goes to stderr."""
    import logging

    text = printable(text)
    if log := _CURRENT.get():
        if text in log.notes:
            return
        log.notes[text] = None
    logging.getLogger("exactflow").warning("note: %s", text)


def notes() -> list[str]:
    """The notes of the open log, in order."""
    log = _CURRENT.get()
    return list(log.notes) if log else []


def once(path: str, load: Callable[[], bytes]) -> bytes:
    """The bytes that `load` gave for this file, under whichever name, or now gives."""
    log = _CURRENT.get()
    if log is None:
        return load()
    identity, store = _identity(path), log.streams
    if path != "-" and stat.S_ISREG(os.stat(path).st_mode):
        store = log.files
    data = store[identity] = store.pop(identity) if identity in store else load()
    if len(log.files) > _KEPT_FILES:
        del log.files[next(iter(log.files))]
    return data


def _identity(path: str) -> Hashable:
    if path == "-":
        return path
    status = os.stat(path)
    # Some file systems number no file.
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path)
