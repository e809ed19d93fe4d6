"""Which column holds what, told from the names alone. Files and DataFrames share these rules."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from exactflow.model.errors import InputError
from exactflow.model.numbers import quoted

MAX_NAMED = 30
"""The most columns that one message lists."""

_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]\s*$")
_PUNCTUATION = re.compile(r"[\W_]+")
_WORD_BREAK = re.compile(r"[\W\d_]+|(?<=[a-z])(?=[A-Z])")
_COUNTER = re.compile(r"[\W_]*\d+$|[\W_]+[A-Za-z]$")
_PLAIN_NAME = re.compile(r"[\w.%/()\[\] -]{1,40}")
# Beside a role's own word, these leave its meaning as it is, or make it another role.
_NEUTRAL = frozenset(["max", "maximum", "edge", "arc", "link", "line", "forward"])
_LOWER = frozenset(["min", "minimum", "lower"])
_REVERSE = frozenset(["reverse", "rev", "backward", "back"])


def header_key(cell: str) -> str:
    """A name without its case, punctuation and unit: `From-Node (id)` → fromnode."""
    return _PUNCTUATION.sub("", _UNIT.sub("", cell[:200])).casefold()


def _words(cell: str) -> set[str]:
    return {word.casefold() for word in _WORD_BREAK.split(_UNIT.sub("", cell[:200])) if word}


@dataclass(frozen=True)
class Field:
    """A column that a reader wants. Its names are lower-case words, parted by spaces."""

    meaning: str
    names: str
    vague_names: str = ""
    """These count only where no column has one of `names`."""
    option: str | None = None
    """How the user chooses another column, as messages should call it."""
    chosen: str | None = None
    """The name, or number from 1, that the user gave with `option`."""
    numeric: bool = False
    required: bool = True
    incidental: bool = False
    """Its names often mean something else, so a column that is in doubt is passed over."""
    stem: str = ""
    """A pattern. A name that holds it, as `max_capacity` does, is as plausible as a vague one."""
    repeats: bool = False
    """Whether it may fill several columns, such as `requires` and `requires 2`."""
    reverses: str | None = None
    """Another field. This one's name is that column's name with a word such as `reverse`."""

    def named(self, chosen: str | None, option: str) -> Field:
        """This field, in the column that the user chose with `option`, if any."""
        return replace(self, chosen=chosen, option=option)

    def or_usual(self) -> Field:
        """For a second table, which may use the name chosen for the first, or a usual one."""
        names = f"{self.names} {header_key(self.chosen or '')}"
        return replace(self, names=names, option=None, chosen=None)

    @property
    def number(self) -> int | None:
        """The column's number, from 1, if the user chose it so."""
        digits = (self.chosen or "").removeprefix("+")
        return int(digits) or None if re.fullmatch("[0-9]{1,18}", digits) else None

    def locate(self, header: Sequence[str]) -> list[int]:
        """The places in `header` that could be this field."""
        keys = [header_key(cell) for cell in header]
        if self.chosen is None:
            if self.repeats:
                keys = self._without_counters(header, keys)
            return _places(keys, self.names.split()) or self._plausible(header, keys)
        key = header_key(self.chosen)
        places = _places(header, [self.chosen]) or _places(keys, [key] if key else [])
        if not places and self.number is not None and self.number <= len(header):
            return [self.number - 1]
        return places

    def _without_counters(self, header: Sequence[str], keys: list[str]) -> list[str]:
        stripped = (header_key(_COUNTER.sub("", cell[:200])) for cell in header)
        names = self.names.split()
        return [bare if bare in names else key for key, bare in zip(keys, stripped, strict=True)]

    def _plausible(self, header: Sequence[str], keys: list[str]) -> list[int]:
        vague = _places(keys, self.vague_names.split())
        rivals = [place for place in self.related(header) if place not in vague]
        if not vague and len(rivals) == 1:  # `used_capacity` is never taken unasked
            others = _words(header[rivals[0]]) - _NEUTRAL
            return rivals if others <= {*self.names.split(), *self.vague_names.split()} else []
        return sorted(vague + rivals)

    def related(self, header: Sequence[str]) -> list[int]:
        """The places whose names hold the stem, and are no lower bound or reverse of it."""
        return [
            place
            for place, words in enumerate(map(_words, header) if self.stem else ())
            if any(re.search(self.stem, word) for word in words) and not words & (_LOWER | _REVERSE)
        ]

    def missing(self, header: Sequence[str], noun: str = "column") -> str:
        found = ", ".join(map(quoted, header[:MAX_NAMED])) or "none"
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


@dataclass(frozen=True)
class Choice:
    places: dict[str, int]
    """By meaning. The further columns of a field that repeats are "MEANING 2", "MEANING 3"."""
    notes: list[str]
    """What was assumed, for the user."""


def choose_columns(header: Sequence[str], fields: Sequence[Field], noun: str = "column") -> Choice:
    """Find each field among the names. A field that is not `required` may be absent.

    Raises `InputError` where a needed column is missing, or two could be the same field.

    >>> choose_columns(["Target", "Source", "cost", "Capacity (MW)"], [TAIL, HEAD, CAPACITY]).places
    {'tail': 1, 'head': 0, 'capacity': 3}
    """
    choice = Choice({}, [])
    for field in fields:
        candidates = _candidates(field, header, choice.places)
        if not candidates:
            if field.required or field.chosen is not None:
                raise InputError(field.missing(header, noun))
            continue
        if field.incidental and (len(candidates) > 1 or candidates[0] in choice.places.values()):
            continue
        if not (field.repeats and _are_numbered_alike(candidates, header)):
            field.only(candidates, header)
        for count, place in enumerate(candidates, 1):
            name = quoted(header[place])
            for meaning, taken in choice.places.items():
                if taken == place:
                    raise InputError(f"{name} cannot be both the {meaning} and the {field.meaning}")
            choice.places[field.meaning if count == 1 else f"{field.meaning} {count}"] = place
        if field.stem and not field.chosen and _is_a_guess(field, header[candidates[0]]):
            choice.notes.append(f"the {noun} {name} is read as the {field.meaning}")
    return choice


def _candidates(field: Field, header: Sequence[str], places: dict[str, int]) -> list[int]:
    if field.reverses is None:
        return field.locate(header)
    if field.reverses not in places:
        return []
    forward = header_key(header[places[field.reverses]])
    forward = forward.removeprefix("forward").removesuffix("forward")
    stems = ["capacity", "cap"] if forward in ("capacity", "cap") else [forward]
    names = [name for word in _REVERSE for stem in stems for name in (word + stem, stem + word)]
    return _places([header_key(cell) for cell in header], names)


def _are_numbered_alike(places: list[int], header: Sequence[str]) -> bool:
    return len({header_key(_COUNTER.sub("", header[place][:200])) for place in places}) == 1


def _is_a_guess(field: Field, name: str) -> bool:
    key = header_key(name)
    known = key in f"{field.names} {field.vague_names}".split()
    return not known or (key == "weight" and field.meaning == "capacity")


def account(read: Iterable[str], unread: Iterable[str]) -> str:
    """The note on how an input was read.

    >>> account(["from", "to", "capacity"], ["cost", "gain"])
    'read from, to, capacity; not read: cost, gain'
    """
    return f"read {_listed(list(read))}; not read: {_listed(list(unread))}"


def shown_name(name: str) -> str:
    """A user's name for a column, as an item of `account`."""
    return name if _PLAIN_NAME.fullmatch(name) else quoted(name)


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - MAX_NAMED:,} more" if len(names) > MAX_NAMED else ""
    return ", ".join(names[:MAX_NAMED]) + more


def _ends(words: str) -> str:
    suffixes = ("", "node", "id", "nodeid", "bus", "vertex")
    return " ".join(word + suffix for word in words.split() for suffix in suffixes)


def _also(field: Field, meaning: str, names: str) -> Field:
    return replace(field, meaning=meaning, names=f"{field.names} {names}")


_CAPACITY_STEM = "[ck]apa[cz]i|^cap$"

TAIL = Field(
    "tail",
    f"{_ends('tail from source src origin init')} bus0 fbus anode nodefrom",
    f"{_ends('start')} u i node1 nodea",
)
HEAD = Field(
    "head",
    f"{_ends('head to target dst dest destination term')} bus1 tbus bnode nodeto",
    f"{_ends('end sink')} v j node2 nodeb",
)
CAPACITY = Field(
    "capacity",
    "capacity",
    "cap capacities maxflow upper upperbound limit snom pnom ratea bandwidth weight",
    numeric=True,
    stem=_CAPACITY_STEM,
)
REVERSE_CAPACITY = Field("reverse capacity", "", numeric=True, required=False, reverses="capacity")
"""As pgRouting has it. Beside this column, a negative number in either means no arc."""
DIRECTIONS = (
    Field("directed", "directed", required=False),
    Field("undirected", "undirected", required=False),
    Field("type", "type", required=False, incidental=True),
)
"""The first two hold truth values. Gephi's `Type` holds Directed or Undirected."""
TRUTH = {"true": True, "false": False, "yes": True, "no": False, "1": True, "0": False}
TRUTH |= {"t": True, "f": False}  # as PostgreSQL and R write them
GEPHI_TYPES = {"directed": False, "undirected": True, "mutual": True}
LOWER_BOUND = Field(
    "lower bound",
    "lower lowerbound lb min minimum mincapacity mincap capacitymin minflow lowercapacity",
    numeric=True,
)
"""Read only where the user names it. Its usual names serve to point that out."""
TRANSIT = Field(
    "transit time",
    "transit transittime traveltime freeflowtime",
    "time delay duration tau fft fftt ftime periods",
    numeric=True,
    stem="^transit",
)
NODE = Field("node", "node nodeid vertex", "id name label bus block blockid item project task")
VALUE = Field(
    "value", "value", "profit netvalue netprofit npv weight gain", numeric=True, stem="^value$"
)
REVENUE = Field("revenue", "revenue revenues", "income", numeric=True, stem="^revenue")
COST = Field("cost", "cost costs", "expense expenses", numeric=True, stem="^costs?$")
SUPPLY = Field("supply", "supply supplies", numeric=True, required=False, stem="^suppl(y|ies)$")
DEMAND = Field("demand", "demand demands", numeric=True, required=False, stem="^demands?$")
STORAGE = Field("storage", "storage", "capacity holdover waiting limit", numeric=True)
PERIOD = Field("period", "period fromperiod", "time", numeric=True)
DEPENDENT = replace(
    _also(TAIL, "node", "successor dependent"),
    vague_names=f"{TAIL.vague_names} {NODE.names} {NODE.vague_names}",
)
REQUIRED = replace(
    _also(
        HEAD,
        "required node",
        "requires required requirement needs dependson predecessor prerequisite",
    ),
    repeats=True,
)
LEFT = _also(TAIL, "left node", "left leftnode worker applicant supplier")
RIGHT = _also(HEAD, "right node", "right rightnode job position customer")
