"""Write a file whole or not at all."""

from __future__ import annotations

import errno
import io
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, TextIO

from exactflow.formats.text.decoding import FilePath
from exactflow.model.errors import InputError

STANDARD_OUTPUT = ("-", "/dev/stdout")
_OPEN_STREAMS = ("/dev/stderr", "/dev/fd/", "/proc/self/fd/")


@contextmanager
def replacing(path: FilePath) -> Iterator[BinaryIO]:
    """A stream whose content takes the place of `path` only if the block completes."""
    name = os.fsdecode(path)
    if name in STANDARD_OUTPUT:
        with open(1, "wb", closefd=False) as output:
            yield output
        return
    if name.startswith(_OPEN_STREAMS) or (os.path.exists(name) and not os.path.isfile(name)):
        # A pipe, a device or an open stream must be written to, not replaced. A folder fails here.
        with open(name, "ab") as special:
            yield special
        return
    target = os.path.realpath(name)
    temporary = os.path.join(os.path.dirname(target), f".exactflow-{os.urandom(6).hex()}.partial")
    try:
        with open(temporary, "xb") as stream:
            with suppress(FileNotFoundError):
                os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(temporary, target)
    except OSError as error:
        if error.filename in (None, temporary):
            raise OSError(error.errno, error.strerror, name) from None
        raise
    finally:
        with suppress(OSError):
            os.unlink(temporary)


@contextmanager
def replacing_text(path: FilePath) -> Iterator[TextIO]:
    """Like `replacing`, for UTF-8 text whose line ends are written as they are."""
    with replacing(path) as stream:
        text = io.TextIOWrapper(stream, encoding="utf-8", errors="backslashreplace", newline="")
        try:
            yield text
        finally:
            text.detach()


def refuse_overwriting(inputs: Iterable[FilePath | None], *outputs: FilePath | None) -> None:
    """Before any work, refuse an output that has no folder, and a file that cannot serve twice."""
    sources = [path for path in inputs if path]
    if sources.count("-") > 1:
        raise InputError("only one of the files can be standard input")
    taken = {os.path.realpath(path) for path in sources if path != "-"}
    for path in filter(None, outputs):
        if path in STANDARD_OUTPUT:
            continue
        if os.path.realpath(path) in taken:
            raise InputError("this file is named twice, and writing would destroy it", str(path))
        if "-" in sources and _is_standard_input(path):
            cause = "standard input comes from this file, and writing would destroy it"
            raise InputError(cause, str(path))
        if not os.path.isdir(os.path.dirname(os.path.abspath(path))):
            raise OSError(errno.ENOENT, os.strerror(errno.ENOENT), os.fspath(path))
        taken.add(os.path.realpath(path))


def _is_standard_input(path: FilePath) -> bool:
    with suppress(OSError):
        return os.path.isfile(path) and os.path.samestat(os.fstat(0), os.stat(path))
    return False
