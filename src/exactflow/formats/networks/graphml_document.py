"""The elements of a GraphML file, gathered as columns. Names and namespaces are exact."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.parsers import expat

from exactflow.formats.text.decoding import Text
from exactflow.model.numbers import quoted

MAX_DEPTH = 100

_FIRST_TAG = re.compile(r"^[^\S\n]*(?=<)", re.MULTILINE)
_NAMESPACE = "http://graphml.graphdrawing.org/xmlns"
_PARENTS = {
    "graphml": {""},
    "key": {"graphml"},
    "default": {"key"},
    "graph": {"graphml"},
    "node": {"graph"},
    "edge": {"graph"},
    "port": {"node", "port"},
    "data": {"graphml", "graph", "node", "edge", "port"},
    "desc": {"graphml", "key", "graph", "node", "edge", "port"},
}
_ATTRIBUTES = {
    "node": {"id"},
    "edge": {"id", "source", "target", "directed", "sourceport", "targetport"},
}
_HOLD_ANYTHING = frozenset(["data", "default", "desc", "foreign", "label"])
_LABEL_KEY = "yEd label"


@dataclass
class Key:
    name: str
    domain: str
    defaults: set[str] = field(default_factory=set)
    """NetworkX declares a key once for each type of its values, so there can be several."""


class Value(NamedTuple):
    owner: int
    text: str
    line: int


@dataclass
class Elements:
    """The nodes, or the edges, or whatever else has data."""

    lines: list[int] = field(default_factory=list)
    attributes: list[dict[str, str]] = field(default_factory=list)
    values: dict[str, list[Value]] = field(default_factory=dict)
    """By the id of their key."""


class _Open(NamedTuple):
    tag: str
    attributes: dict[str, str]
    line: int
    namespaces: Mapping[str, str]
    text_start: int = 0


class Document:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.keys: dict[str, Key] = {}
        self.elements = {kind: Elements() for kind in ("graphml", "graph", "node", "edge", "port")}
        self.unread: dict[str, None] = {}
        """Other programs' elements and XML attributes, as a note names them."""
        self.odd_arrows: dict[int, tuple[str, str, int]] = {}
        """By edge: yEd's arrows at its source and target, and their line, unless as is usual."""
        self._open = [_Open("", {}, 0, {})]
        self._characters: list[str] = []
        self._own_namespace = ""
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters.append
        parser.StartDoctypeDeclHandler = self._refuse_doctype
        first_tag = _FIRST_TAG.search(text.content)
        start = first_tag.end() if first_tag else 0
        self._title_lines = text.content.count("\n", 0, start)
        try:
            parser.Parse(text.content[start:], True)
        except expat.ExpatError as error:
            cause = f"the XML is broken: {expat.ErrorString(error.code)}"
            raise text.error(cause, error.lineno + self._title_lines) from None

    def _refuse_doctype(self, *_: object) -> None:
        cause = "a DOCTYPE is refused, because it can declare entities; remove it"
        raise self.text.error(cause, self._parser.CurrentLineNumber + self._title_lines)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        parent, line = self._open[-1], self._parser.CurrentLineNumber + self._title_lines
        if len(self._open) > MAX_DEPTH:
            raise self.text.error(f"elements nest past the limit of {MAX_DEPTH}", line)
        namespaces = parent.namespaces
        prefix, _, tag = name.rpartition(":")
        if parent.tag in _HOLD_ANYTHING:
            if tag == "Arrows":
                self._see_arrows(attributes, line)
            tag = "label" if tag in ("NodeLabel", "EdgeLabel") else "foreign"
        else:
            if "xmlns" in "".join(attributes):
                namespaces = self._with_namespaces(namespaces, attributes, line)
            tag = self._place(tag, namespaces.get(prefix, prefix), name, parent.tag, line)
        if tag in ("foreign", "label"):
            self._characters.append("<element>")  # so that the digits around it make no number
        else:
            self._characters.clear()
        if tag == "key":
            self._declare(attributes, line)
        elif elements := self.elements.get(tag):
            elements.lines.append(line)
            elements.attributes.append(attributes)
            if tag in _ATTRIBUTES and not attributes.keys() <= _ATTRIBUTES[tag]:
                for other in attributes:
                    if other not in _ATTRIBUTES[tag] and not other.startswith(("xml", "parse.")):
                        self.unread[f"the {tag}s' XML attribute {quoted(other)}"] = None
        self._open.append(_Open(tag, attributes, line, namespaces, len(self._characters)))

    def _with_namespaces(
        self, outer: Mapping[str, str], attributes: dict[str, str], line: int
    ) -> Mapping[str, str]:
        declared = {
            name[len("xmlns:") :]: value
            for name, value in attributes.items()
            if name.partition(":")[0] == "xmlns"
        }
        if len(outer) + len(declared) > MAX_DEPTH:
            raise self.text.error(f"the namespaces are past the limit of {MAX_DEPTH}", line)
        return {**outer, **declared}

    def _place(self, tag: str, namespace: str, name: str, parent: str, line: int) -> str:
        """The tag of an element of GraphML in its proper place, or else "foreign"."""
        if not parent:
            self._own_namespace = namespace
        if namespace != self._own_namespace and not namespace.startswith(_NAMESPACE):
            self.unread[f"the element {quoted(name)} of another namespace"] = None
            return "foreign"
        if parent not in _PARENTS.get(tag, ()) or (tag == "graph" and self.elements[tag].lines):
            raise self.text.error(_misplaced(tag, parent), line)
        return tag

    def _declare(self, attributes: dict[str, str], line: int) -> None:
        key = attributes.get("id", "").strip()
        name, domain = (
            attributes.get("attr.name", key).strip(),
            attributes.get("for", "all").strip(),
        )
        if "attr.name" not in attributes and "yfiles.type" in attributes:
            name = f"yEd {attributes['yfiles.type']}"
        known = self.keys.setdefault(key, Key(name, domain))
        if known.name != name:
            raise self.text.error(f"the key {quoted(key)} is declared twice", line)
        if known.domain != domain:  # NetworkX, for a name that both nodes and edges have
            known.domain += f" {domain}" * (domain not in known.domain.split())

    def _see_arrows(self, attributes: dict[str, str], line: int) -> None:
        source, target = (attributes.get(end, "none") for end in ("source", "target"))
        if (source != "none" or target == "none") and any(at.tag == "edge" for at in self._open):
            self.odd_arrows[len(self.elements["edge"].lines) - 1] = source, target, line

    def _see_label(self, label: _Open) -> None:
        """The first text that yEd draws on a node or an edge serves as one more attribute."""
        kind = next((at.tag for at in self._open if at.tag in _ATTRIBUTES), None)
        drawn = "".join(self._characters[label.text_start :]).partition("<element>")[0].strip()
        if kind and drawn:
            self.keys.setdefault(_LABEL_KEY, Key(_LABEL_KEY, "all"))
            values = self.elements[kind].values.setdefault(_LABEL_KEY, [])
            owner = len(self.elements[kind].lines) - 1
            if not values or values[-1].owner != owner:
                values.append(Value(owner, drawn, label.line))

    def _end(self, _: str) -> None:
        closed = self._open.pop()
        if closed.tag == "data":
            key, owners = (
                closed.attributes.get("key", "").strip(),
                self.elements[self._open[-1].tag],
            )
            if key not in self.keys:
                self.keys[key] = Key(key, "all")
            values, owner = owners.values.setdefault(key, []), len(owners.lines) - 1
            if values and values[-1].owner == owner and self._open[-1].tag != "port":
                raise self.text.error(f"a second value for the key {quoted(key)}", closed.line)
            values.append(Value(owner, "".join(self._characters).strip(), closed.line))
        elif closed.tag == "label":
            self._see_label(closed)
        elif closed.tag == "default" and (default := "".join(self._characters).strip()):
            self.keys[self._open[-1].attributes.get("id", "").strip()].defaults.add(default)


def _misplaced(tag: str, parent: str) -> str:
    if tag == "graph" and parent:
        if parent == "graphml":
            return "this is a second graph; keep one in each file"
        return "a nested graph has no meaning as a flow network; flatten it"
    if tag == "hyperedge":
        return "a hyperedge has no meaning in a flow network; replace it by a node with edges"
    cause = f"GraphML has no element {quoted(tag)} " + (
        f"in <{parent}>" if parent else "at its top"
    )
    return cause + "; its names are in lower case" * (
        tag not in _PARENTS and tag.lower() in _PARENTS
    )
