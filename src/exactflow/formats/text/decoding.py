"""The one place that opens, decompresses and decodes an input file."""

from __future__ import annotations

import codecs
import hashlib
import io
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from exactflow.formats import log
from exactflow.formats.text.foreign import foreign_binary
from exactflow.model.errors import InputError
from exactflow.model.numbers import quoted

FilePath: TypeAlias = str | os.PathLike[str]

MAX_BYTES = 2**31
MAX_EXPANSION = 100
"""A compressed file may grow by this factor, or to `FREE_BYTES` if that is more."""
FREE_BYTES = 2**26

_BLOCK = 2**22
# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_BZIP2 = re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)")
_FILLED_LINE = re.compile(rb"\S.*\n")
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w.-]+)""")


@dataclass(frozen=True, eq=False)
class Text:
    name: str
    """What messages call the file."""
    data: bytes
    """The text in UTF-8, with no byte-order mark, and with each line ended by one line feed."""
    sha256: str
    """Of the file as it is stored."""
    guessed: bool = False
    """Whether the file is not Unicode, and Windows-1252 was assumed."""
    held_numbers: frozenset[str] | None = None
    """For a sheet, whose cells are parted by tabs: the numbers with a point that it holds as
    numbers. No choice of decimal mark changes those."""

    @cached_property
    def content(self) -> str:
        return self.data.decode()

    def lines(self) -> Iterator[tuple[int, str, int]]:
        """Each line that is not blank: its number, its trimmed text, and the offset after it."""
        number, offset = 1, 0
        for line in _FILLED_LINE.finditer(self.data):
            number += self.data.count(b"\n", offset, line.start())
            offset = line.end()
            if trimmed := line[0].decode().strip():
                yield number, trimmed, offset
            number += 1

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, self.name, line)

    def note(self, cause: str, line: int | None = None) -> None:
        """Say what was assumed or left out."""
        log.note(str(self.error(cause, line)))


@dataclass(frozen=True, eq=False)
class Stored:
    """A file's bytes as they are stored."""

    name: str
    data: bytes

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()


def name_of(path: FilePath) -> str:
    """What messages call a file."""
    name = "standard input" if path == "-" else os.fsdecode(path)
    return name if name.isprintable() else repr(name)


def load(path: FilePath) -> Stored:
    """Load a file, or standard input for "-"."""
    name = name_of(path)
    try:
        key = "./-" if path != "-" and os.fsdecode(path) == "-" else os.fsdecode(path)
        return Stored(name, log.once(key, lambda: _load(path)))
    except InputError as error:
        raise InputError(error.cause, name) from None


def as_text(stored: Stored, encoding: str | None = None) -> Text:
    """Only the content says how a file is compressed and encoded."""
    try:
        data, guessed = _to_utf8(_decompress(stored.data), encoding)
    except InputError as error:
        raise InputError(error.cause, stored.name, error.line) from None
    return Text(stored.name, _tidy(data), stored.sha256, guessed)


def read_text(path: FilePath, *, encoding: str | None = None) -> Text:
    return as_text(load(path), encoding)


def unpacked_limit(size: int) -> int:
    """The most that a compressed file of this size may hold."""
    return min(MAX_BYTES, max(FREE_BYTES, MAX_EXPANSION * size))


def _load(path: FilePath) -> bytes:
    too_large = f"the file is past the limit of {MAX_BYTES:,} bytes"
    if path == "-":
        return _read_at_most(sys.stdin.buffer, MAX_BYTES, too_large)  # type: ignore[arg-type]
    with open(path, "rb") as stream:
        size = os.fstat(stream.fileno()).st_size
        if size > MAX_BYTES:
            raise InputError(too_large)
        # A pipe has no size.
        return stream.read() if size else _read_at_most(stream, MAX_BYTES, too_large)


def _read_at_most(stream: io.BufferedIOBase, limit: int, refusal: str) -> bytes:
    gathered = io.BytesIO()
    while block := stream.read(_BLOCK):
        if gathered.tell() + len(block) > limit:
            raise InputError(refusal)
        gathered.write(block)
    return gathered.getvalue()


def _decompress(stored: bytes) -> bytes:
    if not (stored.startswith(b"\x1f\x8b") or _BZIP2.match(stored)):
        return stored
    import bz2
    import gzip
    import zlib

    limit = unpacked_limit(len(stored))
    refusal = f"the file unpacks to more than its limit of {limit:,} bytes; unpack it first"
    packed = io.BytesIO(stored)
    try:
        with bz2.open(packed) if stored.startswith(b"BZh") else gzip.open(packed) as stream:
            return _read_at_most(stream, limit, refusal)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the compressed file is damaged or cut short ({error})") from None


def _stated_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark names, or that the places of zero bytes betray."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > min(len(data), 4096) // 16 + 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _to_utf8(data: bytes, encoding: str | None) -> tuple[bytes, bool]:
    if description := foreign_binary(data):
        raise InputError(f"this is not text but {description}")
    encoding = _stated_encoding(data) or encoding
    if encoding is None and (declaration := _XML_ENCODING.match(data)):
        # A declaration that can be read as ASCII is wrong to say UTF-16.
        declared = declaration[1].decode().lower()
        encoding = None if declared.startswith("utf") else declared
    guessed = False
    if encoding is not None:
        data = _recode(data, encoding)
    elif not data.isascii():
        try:
            data.decode()
        except UnicodeDecodeError:
            data, guessed = data.decode("latin-1").translate(_windows_1252()).encode(), True
    if (zero := data.find(0)) >= 0:
        cause = "a zero byte: this is not text, or its encoding needs --encoding"
        raise InputError(cause, line=data.count(b"\n", 0, zero) + 1)
    return data, guessed


def _windows_1252() -> dict[int, str]:
    """Where it differs from Latin-1. Its five unused bytes stay distinct, as Windows keeps them."""
    return {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 160)}


def _recode(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        cause = f"the text is not valid {encoding}; name its encoding with --encoding"
        raise InputError(cause, line=line) from None
    except (LookupError, ValueError):
        raise InputError(f"{quoted(encoding)} is not a known text encoding") from None


def _tidy(data: bytes) -> bytes:
    while data.startswith(codecs.BOM_UTF8):
        data = data[len(codecs.BOM_UTF8) :]
    if b"\r" in data:
        # Text that passed twice through Windows' translation ends its lines with CR CR LF.
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    data = data.removesuffix(b"\x1a")  # the end-of-file mark of DOS
    return data if data.endswith(b"\n") else data + b"\n"
