"""An input as text, whether it is a text file or a sheet of a workbook."""

from __future__ import annotations

from collections.abc import Sequence

from exactflow.formats.options import ReadOptions, given
from exactflow.formats.text.decoding import FilePath, Text, as_text, load
from exactflow.formats.text.foreign import foreign_text
from exactflow.model.columns import Field

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def open_input(path: FilePath, options: ReadOptions, fields: Sequence[Field] = ()) -> Text:
    """Among several sheets, that which `--sheet` names, or else the only one with `fields`."""
    stored = load(path)
    if stored.data.startswith(_WORKBOOKS):
        from exactflow.formats.tables.layout import has_header
        from exactflow.formats.tables.workbook import read_sheet

        needed = [field for field in fields if field.required]
        return read_sheet(
            stored, options.next_sheet(), lambda text: bool(needed) and has_header(text, needed)
        )
    text = as_text(stored, options.encoding)
    if "format" not in given(options) and (refusal := foreign_text(text.data)):
        raise text.error(refusal)
    return text
