"""What a user can tell the readers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from exactflow.formats.text.decoding import FilePath
from exactflow.model.errors import InputError

Format: TypeAlias = Literal[
    "dimacs", "table", "tntp", "graphml", "matrix", "matrix-market", "edgelist", "minelib"
]
DecimalMark: TypeAlias = Literal["point", "comma"]
Rounding: TypeAlias = Literal["up", "down", "nearest"]


@dataclass(frozen=True, kw_only=True)
class FileOptions:
    """How the files are written. One of these that no file has a use for gets a note."""

    format: Format | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: DecimalMark | None = None
    no_header: bool = False
    no_totals: bool = False
    ignore_counts: bool = False
    empty_capacity: str | None = None
    empty_transit: str | None = None
    negative_is_infinite: bool = False

    tail_column: str | None = None
    head_column: str | None = None
    capacity_column: str | None = None
    transit_column: str | None = None
    node_column: str | None = None
    value_column: str | None = None
    label_attribute: str | None = None


@dataclass(frozen=True, kw_only=True)
class ReadOptions(FileOptions):
    """Each field is the command-line option of its name; docs/formats.md describes them.

    Those declared here shape the problem, so one that the reader has no use for is refused.
    """

    sheets: tuple[str, ...] = ()
    sources: tuple[str, ...] = ()
    sinks: tuple[str, ...] = ()
    undirected: bool = False
    node_capacities: FilePath | None = None
    default_capacity: str | None = None
    lower_column: str | None = None
    supplies: FilePath | None = None

    edge_capacity: str | None = None
    edge_capacity_column: str | None = None
    revenue_column: str | None = None
    cost_column: str | None = None

    horizon: int | None = None
    period: str | None = None
    round_transit: Rounding | None = None
    capacity_per: str | None = None
    changes: FilePath | None = None
    storage: FilePath | None = None
    default_storage: str | None = None

    lend: Callable[[str], Sequence[str]] | None = None
    """No flag. It is asked for the labels of the "source" or "sink" that nobody names."""

    def __post_init__(self) -> None:
        for name in "default_capacity", "default_storage", "period", "capacity_per":
            if vars(self)[name] == "":
                raise InputError(f"{flag(name)} is empty")
        for name, kind in ("format", Format), ("decimal", DecimalMark), ("round_transit", Rounding):
            value, choices = vars(self)[name], get_args(kind)
            if value is not None and value not in choices:
                raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")

    def next_sheet(self) -> str | None:
        """The sheet that is named for the next workbook."""
        return self.sheets[0] if self.sheets else None


DEFAULTS = ReadOptions()
TABLE_OPTIONS = ("node_capacities", "supplies", "changes", "storage")
"""Those that name a file."""
_REPEATED = ("sheets", "sources", "sinks")


def flag(name: str) -> str:
    """The command-line option for a field."""
    return "--" + (name[:-1] if name in _REPEATED else name).replace("_", "-")


def given(options: ReadOptions) -> dict[str, object]:
    """The options that the user gave, by the name of their field."""
    usual = vars(DEFAULTS)
    return {
        name: value
        for name, value in vars(options).items()
        if name in usual and name != "lend" and value != usual[name]
    }
