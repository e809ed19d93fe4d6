"""What a user can tell the readers."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from exactflow.formats.text.decoding import FilePath
from exactflow.model.errors import InputError

Format: TypeAlias = Literal["dimacs", "table", "tntp", "graphml", "minelib"]
DecimalMark: TypeAlias = Literal["point", "comma"]
Rounding: TypeAlias = Literal["up", "down", "nearest"]


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Each field is the command-line option of its name; docs/formats.md describes them."""

    format: Format | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: DecimalMark | None = None
    no_header: bool = False
    ignore_counts: bool = False
    empty_capacity: str | None = None
    negative_is_infinite: bool = False

    tail_column: str | None = None
    head_column: str | None = None
    capacity_column: str | None = None
    transit_column: str | None = None
    node_column: str | None = None
    value_column: str | None = None
    label_attribute: str | None = None

    sources: tuple[str, ...] = ()
    sinks: tuple[str, ...] = ()
    undirected: bool = False
    node_capacities: FilePath | None = None
    default_capacity: str | None = None

    horizon: int | None = None
    period: str | None = None
    round_transit: Rounding | None = None
    empty_transit: str | None = None
    capacity_per: str | None = None
    changes: FilePath | None = None
    storage: FilePath | None = None
    default_storage: str | None = None

    def __post_init__(self) -> None:
        for name, kind in ("format", Format), ("decimal", DecimalMark), ("round_transit", Rounding):
            value, choices = getattr(self, name), get_args(kind)
            if value is not None and value not in choices:
                raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


DEFAULTS = ReadOptions()
