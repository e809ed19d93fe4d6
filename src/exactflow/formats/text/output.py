"""Write a file whole or not at all."""

from __future__ import annotations

import errno
import io
import os
import stat
import unicodedata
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
    sources = [os.fsdecode(path) for path in inputs if path]
    if sources.count("-") > 1:
        raise InputError("only one of the files can be standard input")
    taken = [path for path in sources if path != "-"]
    for path in map(os.fsdecode, filter(None, outputs)):
        if path in STANDARD_OUTPUT:
            if any(_is_open_as(1, other) for other in taken):
                raise InputError("standard output goes to a file that is named too")
            continue
        if any(_is_same_file(path, other) for other in taken):
            raise InputError("this file is named twice, and writing would destroy it", path)
        if "-" in sources and _is_open_as(0, path):
            cause = "standard input comes from this file, and writing would destroy it"
            raise InputError(cause, path)
        if _is_open_as(1, path) and not set(STANDARD_OUTPUT).isdisjoint(outputs):
            raise InputError("standard output goes to this file too", path)
        if not os.path.isdir(os.path.dirname(os.path.abspath(path))):
            raise OSError(errno.ENOENT, os.strerror(errno.ENOENT), path)
        taken.append(path)


def _is_same_file(first: str, second: str) -> bool:
    """By the file system's own judgement, also of names that do not exist yet."""
    first, second = os.path.realpath(first), os.path.realpath(second)
    with suppress(OSError):
        return first == second or os.path.samefile(first, second)
    (folder, name), (other_folder, other_name) = os.path.split(first), os.path.split(second)
    if _folded(name) != _folded(other_name):
        return False
    with suppress(OSError):
        return os.path.samefile(folder, other_folder) and _are_one_name(folder, name, other_name)
    return False


def _folded(name: str) -> str:
    """What macOS or Windows may take a name for."""
    return unicodedata.normalize("NFD", name).casefold().rstrip(". ")


def _are_one_name(folder: str, name: str, other_name: str) -> bool:
    import tempfile

    with tempfile.TemporaryDirectory(".partial", ".exactflow-", folder) as trial:
        open(os.path.join(trial, name), "xb").close()
        return os.path.exists(os.path.join(trial, other_name))


def _is_open_as(descriptor: int, path: str) -> bool:
    with suppress(OSError):
        return os.path.isfile(path) and os.path.samestat(os.fstat(descriptor), os.stat(path))
    return False
