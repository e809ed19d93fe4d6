"""From bytes to JSON objects, one line at a time and within the stated limits."""

import gzip
import io
import json
import zlib
from collections.abc import Callable, Iterator, Mapping
from typing import IO, Any

from ..errors import LimitError
from .faults import malformed, not_json
from .wording import show

MAX_LINE = 32 << 20
MAX_TEXT = 16 << 30
# A file may expand to FREE_TEXT characters, plus MAX_EXPANSION for each of its bytes. A line
# counts as at least LEAST_LINE, since even an empty one takes time.
FREE_TEXT, MAX_EXPANSION, LEAST_LINE = 256 << 20, 200, 128

Record = dict[str, Any]
Unpackers = Mapping[bytes, Callable[[Any], Any]]

# What a file is, by its first bytes. Editors and shells save a text again in any of these.
UNPACKERS: Unpackers = {b"\x1f\x8b": gzip.open}
ENCODINGS = {
    (b"\xff\xfe\0\0", b"\0\0\xfe\xff"): ("utf-32", "surrogatepass"),
    (b"\xff\xfe", b"\xfe\xff"): ("utf-16", "surrogatepass"),
    (b"",): ("utf-8-sig", "surrogateescape"),
}


class Source(io.RawIOBase):
    """A stream of text, perhaps compressed. It counts the bytes taken, and closes nothing."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream, self.taken = stream, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self.stream.read(len(buffer))
        buffer[: len(data)] = data
        self.taken += len(data)
        return len(data)

    def lines(self, unpackers: Unpackers = UNPACKERS) -> Iterator[str]:
        """A byte that is not UTF-8 comes as a lone surrogate, so that its own line is blamed."""
        file, size = io.BufferedReader(self, 1 << 16), 0
        for start, unpack in unpackers.items():
            if file.peek(4).startswith(start):
                file = unpack(file)
        encoding = next(ENCODINGS[marks] for marks in ENCODINGS if file.peek(4).startswith(marks))
        text = io.TextIOWrapper(file, *encoding)
        while line := text.readline(MAX_LINE + 1):
            if len(line) > MAX_LINE:
                raise LimitError(f"a line is longer than {MAX_LINE:,} characters")
            size += max(len(line), LEAST_LINE)
            if size > (limit := min(MAX_TEXT, FREE_TEXT + MAX_EXPANSION * self.taken)):
                raise LimitError(f"the file expands to more than {limit:,} characters")
            yield line

    def records(self) -> Iterator[Record]:
        try:
            yield from map(parse_line, self.lines())
        except (EOFError, gzip.BadGzipFile, zlib.error):
            raise malformed("the compressed data", "is damaged or cut short") from None
        except UnicodeError:
            raise malformed(
                "the text", "is not in the encoding that its first bytes name"
            ) from None


def parse_line(line: str) -> Record:
    """A blank line gives an empty record."""
    if not line.strip(" \t\n"):
        return {}
    try:
        line.encode()  # This refuses a lone surrogate.
        record = DECODER.decode(line)
    except ValueError:
        raise not_json(line) from None
    if not isinstance(record, dict) or not isinstance(record.get("record"), str):
        raise malformed("the line", "is not an object that names its kind of record")
    return record


def distinct_fields(fields: list[tuple[str, Any]]) -> Record:
    record: Record = {}
    for name, value in fields:
        if name in record:
            raise malformed(f"the field {show(name)}", "is repeated")
        record[name] = value
    return record


def refuse_inexact(text: str) -> None:
    raise malformed(f"the JSON number {show(text)}", "is not an integer")


DECODER = json.JSONDecoder(
    object_pairs_hook=distinct_fields, parse_float=refuse_inexact, parse_constant=refuse_inexact
)
