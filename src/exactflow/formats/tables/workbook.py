"""A sheet of an Excel or OpenDocument workbook, as a table whose lines are the sheet's rows."""

from __future__ import annotations

import io
import json
import subprocess
import sys
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from exactflow.formats.text.decoding import Stored, Text, unpacked_limit
from exactflow.formats.text.foreign import foreign_binary
from exactflow.model.columns import MAX_NAMED, account
from exactflow.model.errors import InputError
from exactflow.model.numbers import quoted

MAX_CELLS = 20_000_000
"""In the rectangles around the filled cells of all the sheets that are read."""
FREE_MEMORY = 2**29
MEMORY_PER_BYTE = 16
"""The library may take `FREE_MEMORY`, and this much for each byte of the unpacked workbook."""

_FAR_CELLS = "clear any cell that lies far from the table, or save the table as CSV"
_MAIN_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


def read_sheet(stored: Stored, name: str | None, fits: Callable[[Text], bool]) -> Text:
    """The sheet of that name or number; or else the only one with data, or that `fits`."""
    book = _convert(stored, name)
    sheets = {sheet["name"]: sheet for sheet in book["sheets"]}
    texts = {title: _as_text(stored, sheet) for title, sheet in sheets.items() if sheet["rows"]}
    listed = ", ".join(map(quoted, book["names"][:MAX_NAMED]))
    if name is not None and not sheets:
        raise InputError(f"no sheet is called {quoted(name)}; found {listed}", stored.name)
    if not texts:
        raise InputError(f"the {'workbook' if name is None else 'sheet'} is empty", stored.name)
    fitting = [title for title, text in texts.items() if len(texts) == 1 or fits(text)]
    if len(fitting) != 1:
        raise InputError(f"choose one of the sheets {listed} with --sheet", stored.name)
    chosen = fitting[0]
    if others := [title for title in (book["names"] if name else texts) if title != chosen]:
        Text(stored.name, b"", "").note(account([_called(chosen)], map(_called, others)))
    if line := sheets[chosen]["merged"]:
        texts[chosen].note("cells of several rows are merged; all but the first are empty", line)
    return texts[chosen]


def _called(title: str) -> str:
    return f"sheet {quoted(title)}"


def _as_text(stored: Stored, sheet: dict[str, Any]) -> Text:
    name, data = f"{stored.name}, {_called(sheet['name'])}", sheet["rows"].encode(errors="replace")
    return Text(name, data, stored.sha256, held_numbers=frozenset(sheet["numbers"]))


def _convert(stored: Stored, name: str | None) -> Any:
    """The library aborts its process when memory runs out, so it gets a process of its own."""
    memory = FREE_MEMORY + MEMORY_PER_BYTE * _unpacked_size(stored)
    limits = {"memory": memory, "cells": MAX_CELLS, "characters": memory // MEMORY_PER_BYTE}
    request = json.dumps({"sheet": name, "path": sys.path, **limits}, default=str)
    program = Path(__file__).with_name("workbook_process.py")
    done = subprocess.run(
        [sys.executable, "-P", program],
        input=request.encode() + b"\n" + stored.data,
        capture_output=True,
        check=False,
    )
    if done.returncode == 0:
        book = json.loads(done.stdout)
        if "refusal" in book:
            raise InputError(book["refusal"], stored.name)
        return book
    if b"memory" in done.stderr.lower():
        cause = f"the workbook is past its limit of {memory:,} bytes of memory"
        raise InputError(f"{cause}; {_FAR_CELLS}", stored.name)
    if b"Cell limit" in done.stderr:
        cause = f"the workbook is past its limit of {MAX_CELLS:,} cells"
        raise InputError(f"{cause}; {_FAR_CELLS}", stored.name)
    if b"Cannot detect" in done.stderr:  # also for an OpenDocument sheet that is too large
        cause = f"it is damaged, or past its limit of {MAX_CELLS:,} cells"
        raise InputError(f"the workbook could not be read: {cause}", stored.name)
    last_words = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
    raise InputError(f"the workbook could not be read ({last_words[:200]})", stored.name)


def _unpacked_size(stored: Stored) -> int:
    """As the archive declares it. Unpacking stops there, so a false size gains nothing."""
    if not stored.data.startswith(b"PK"):
        return len(stored.data)
    try:
        with zipfile.ZipFile(io.BytesIO(stored.data)) as archive:
            parts = archive.infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        parts = []
    if _MAIN_PARTS.isdisjoint(part.filename for part in parts):
        if parts and all(part.filename.endswith(".npy") for part in parts):
            cause = "NumPy arrays (.npz); write them with numpy.savetxt or scipy.io.mmwrite"
            raise InputError(f"this is not text but {cause}", stored.name)
        raise InputError(f"this is not text but {foreign_binary(stored.data)}", stored.name)
    size, limit = sum(part.file_size for part in parts), unpacked_limit(len(stored.data))
    if size > limit:
        cause = f"the workbook unpacks to more than its limit of {limit:,} bytes; save it as CSV"
        raise InputError(cause, stored.name)
    return size
