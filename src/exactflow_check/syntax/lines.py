"""From bytes to JSON objects, one line at a time and within the stated limits."""

import gzip
import io
import json
import zlib
from collections.abc import Iterator
from typing import IO, Any

from ..errors import FormatError
from .numbers import LimitError
from .wording import show

MAX_LINE_BYTES = 32 << 20
MAX_BYTES = 16 << 30
# A compressed file may expand to FREE_BYTES, plus MAX_EXPANSION times its own size.
FREE_BYTES = 256 << 20
MAX_EXPANSION = 200

MISTAKEN_STARTS = {
    (
        b"\xef\xbb\xbf",
        b"\xff\xfe",
        b"\xfe\xff",
    ): "starts with a byte order mark; save it as plain UTF-8",
    (b"BZh", b"\xfd7zXZ", b"PK"): "is compressed, and not with gzip; unpack the file",
    (b"c ", b"p max"): "is from a DIMACS file, not from a certificate",
}

Record = dict[str, Any]


class CountedStream(io.RawIOBase):
    """Counts the bytes taken from a stream, and leaves it open."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream, self.taken = stream, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self.stream.read(len(buffer))
        buffer[: len(data)] = data
        self.taken += len(data)
        return len(data)


def read_lines(stream: IO[bytes]) -> Iterator[bytes]:
    counted = CountedStream(stream)
    plain = io.BufferedReader(counted, 1 << 16)
    source = gzip.GzipFile(fileobj=plain) if plain.peek().startswith(b"\x1f\x8b") else plain
    size = 0
    try:
        while line := source.readline(MAX_LINE_BYTES + 1):
            size += len(line)
            if len(line) > MAX_LINE_BYTES:
                raise LimitError(f"a line is longer than {MAX_LINE_BYTES:,} bytes")
            limit = min(MAX_BYTES, FREE_BYTES + MAX_EXPANSION * counted.taken)
            if size > limit:
                raise LimitError(f"the certificate expands to more than {limit:,} bytes")
            yield line
    except (EOFError, gzip.BadGzipFile, zlib.error):
        raise malformed("the compressed data", "is damaged or cut short") from None


def parse_line(line: bytes) -> Record:
    try:
        record = json.loads(
            line.decode(),
            object_pairs_hook=distinct_fields,
            parse_float=refuse_inexact,
            parse_constant=refuse_inexact,
        )
    except ValueError:
        raise malformed("the line", why_not_json(line)) from None
    if not isinstance(record, dict) or not isinstance(record.get("record"), str):
        raise malformed("the line", "is not an object that names its kind of record")
    return record


def why_not_json(line: bytes) -> str:
    for start, phrase in MISTAKEN_STARTS.items():
        if line.startswith(start):
            return phrase
    if line.isspace():
        return "is blank"
    if line.startswith(b"{") and not line.rstrip().endswith(b"}"):
        return "is cut short"
    return "is not JSON in UTF-8"


def distinct_fields(fields: list[tuple[str, Any]]) -> Record:
    record: Record = {}
    for name, value in fields:
        if name in record:
            raise malformed(f"the field {show(name)}", "is repeated")
        record[name] = value
    return record


def refuse_inexact(text: str) -> None:
    raise malformed(f"the JSON number {show(text)}", "is not an integer")


def malformed(subject: str, phrase: str) -> FormatError:
    return FormatError("json-line", None, subject, phrase)
