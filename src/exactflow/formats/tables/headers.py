"""Which column holds what: the usual names, and the options that choose others."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from exactflow.formats.options import ReadOptions
from exactflow.formats.text.words import natural
from exactflow.model.errors import InputError
from exactflow.model.numbers import quoted

_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]\s*$")
_PUNCTUATION = re.compile(r"[\W_]+")


@dataclass(frozen=True)
class Field:
    """A column that a reader wants. Its names are lower-case words, parted by spaces."""

    meaning: str
    names: str
    vague_names: str = ""
    """These count only where no column has one of `names`."""
    option: str | None = None
    chosen: str | None = None
    """The name or number that the user gave with `option`."""
    numeric: bool = False
    required: bool = True
    incidental: bool = False
    """Its names often mean something else, so a column that is in doubt is passed over."""

    def locate(self, header: Sequence[str]) -> list[int]:
        """The places in `header` that could be this field."""
        keys = [header_key(cell) for cell in header]
        if self.chosen is None:
            places = _places(keys, self.names.split()) or _places(keys, self.vague_names.split())
        else:
            key = header_key(self.chosen)
            places = _places(header, [self.chosen]) or _places(keys, [key] if key else [])
        if not places and self.number is not None and self.number <= len(header):
            return [self.number - 1]
        return places

    @property
    def number(self) -> int | None:
        """The column's number, from 1, if the user chose it so."""
        return natural(self.chosen or "") or None

    def or_usual(self) -> Field:
        """For a second table, which may use the name chosen for the first, or a usual one."""
        names = f"{self.names} {header_key(self.chosen or '')}"
        return replace(self, names=names, option=None, chosen=None)

    def missing(self, header: Sequence[str], noun: str = "column") -> str:
        found = ", ".join(map(quoted, header[:30])) or "none"
        if self.chosen is not None:
            return f"no {noun} is called {quoted(self.chosen)}; found {found}"
        remedy = f"name it with {self.option}" if self.option else f"call it {self.meaning!r}"
        return f"no {noun} is recognised as the {self.meaning}; found {found}; {remedy}"

    def only(self, places: list[int], header: Sequence[str]) -> int:
        if len(places) > 1:
            rivals = " and ".join(f"{quoted(header[at])} (number {at + 1})" for at in places[:2])
            remedy = f"choose with {self.option}" if self.option else "rename one"
            raise InputError(f"both {rivals} could be the {self.meaning}; {remedy}")
        return places[0]


def _places(cells: Sequence[str], wanted: list[str]) -> list[int]:
    return [place for place, cell in enumerate(cells) if cell in wanted]


def header_key(cell: str) -> str:
    """A name without its case, punctuation and unit: `From-Node (id)` → fromnode."""
    return _PUNCTUATION.sub("", _UNIT.sub("", cell[:200])).casefold()


def _ends(words: str) -> str:
    suffixes = ("", "node", "id", "nodeid", "bus", "vertex")
    return " ".join(word + suffix for word in words.split() for suffix in suffixes)


def tail_field(options: ReadOptions, more: str = "", meaning: str = "tail") -> Field:
    names = f"{_ends('tail from source src origin init')} bus0 fbus anode nodefrom {more}"
    vague = f"{_ends('start')} u i node1 nodea"
    return Field(meaning, names, vague, "--tail-column", options.tail_column)


def head_field(options: ReadOptions, more: str = "", meaning: str = "head") -> Field:
    names = f"{_ends('head to target dst dest destination term')} bus1 tbus bnode nodeto {more}"
    vague = f"{_ends('end sink')} v j node2 nodeb"
    return Field(meaning, names, vague, "--head-column", options.head_column)


def capacity_field(options: ReadOptions) -> Field:
    vague = "cap capacities maxflow upper upperbound limit snom pnom ratea bandwidth weight"
    return Field("capacity", "capacity", vague, "--capacity-column", options.capacity_column, True)


def transit_field(options: ReadOptions) -> Field:
    names = "transit transittime traveltime freeflowtime"
    vague = "time delay duration tau fft fftt ftime periods"
    return Field("transit time", names, vague, "--transit-column", options.transit_column, True)


def node_field(options: ReadOptions) -> Field:
    vague = "id name label bus block blockid item project task"
    return Field("node", "node nodeid vertex", vague, "--node-column", options.node_column)
