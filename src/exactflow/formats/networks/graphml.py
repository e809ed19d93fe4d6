"""GraphML. Attributes are read from their text, whatever type their key declares."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from exactflow.formats.networks.graph import Graph
from exactflow.formats.options import ReadOptions
from exactflow.formats.tables.headers import Field, capacity_field, header_key, transit_field
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import Text
from exactflow.formats.text.labels import Labels, number_labels
from exactflow.formats.text.numerals import FREE_EXPONENT, read_capacities
from exactflow.model.arrays import Mask
from exactflow.model.errors import InputError
from exactflow.model.numbers import quoted

MAX_DEPTH = 100

_FIRST_TAG = re.compile(r"^[^\S\n]*(?=<)", re.MULTILINE)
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
_DIRECTED = {
    "true": True,
    "1": True,
    "directed": True,
    "false": False,
    "0": False,
    "undirected": False,
}


@dataclass
class _Key:
    name: str
    domain: str
    default: str = ""


@dataclass(slots=True)
class _Element:
    """A node or an edge. `data` holds the text of each key's value, with its line."""

    line: int
    attributes: dict[str, str]
    data: dict[str, tuple[str, int]] = field(default_factory=dict)


class _Document(ContentHandler):
    def __init__(self, text: Text) -> None:
        super().__init__()
        self.text = text
        self.keys: dict[str, _Key] = {}
        self.graph: _Element | None = None
        self.elements: dict[str, list[_Element]] = {"node": [], "edge": []}
        self._open: list[tuple[str, _Element]] = [("", _Element(0, {}))]
        self._characters: list[str] = []
        self._parser = create_parser(forbid_dtd=True)
        self._parser.setContentHandler(self)
        first_tag = _FIRST_TAG.search(text.content)
        start = first_tag.end() if first_tag else 0
        self._title_lines = text.content.count("\n", 0, start)
        try:
            self._parser.feed(text.content[start:])
            self._parser.close()
        except DefusedXmlException:
            cause = "a DOCTYPE is refused, because it can declare entities; remove it"
            raise text.error(cause, self._line()) from None
        except SAXParseException as error:
            line = (error.getLineNumber() or 1) + self._title_lines
            raise text.error(f"the XML is broken: {error.getMessage()}", line) from None

    def _line(self) -> int:
        return int(self._parser.getLineNumber()) + self._title_lines

    def startElement(self, name: str, attrs: AttributesImpl) -> None:  # noqa: N802
        element = _Element(
            self._line(), {key.lower(): value.strip() for key, value in attrs.items()}
        )
        tag, parent = name.rpartition(":")[2].lower(), self._open[-1][0]
        if len(self._open) > MAX_DEPTH:
            raise self.text.error(f"elements nest past the limit of {MAX_DEPTH}", element.line)
        if parent in ("data", "default", "desc", "foreign") or (
            ":" in name and tag not in _PARENTS
        ):
            tag = "foreign"  # another program's extension, such as a drawing
        elif parent not in _PARENTS.get(tag, ()) or (tag == "graph" and self.graph):
            raise self.text.error(_misplaced(tag, parent), element.line)
        if tag == "graph":
            self.graph = element
        elif tag == "key":
            self._declare(element)
        elif tag in self.elements:
            self.elements[tag].append(element)
        if tag == "foreign":
            self._characters.append(f"<{name}>")  # so that the digits around it make no number
        else:
            self._characters.clear()
        self._open.append((tag, element))

    def _declare(self, element: _Element) -> None:
        key = element.attributes.get("id", "")
        if key in self.keys:
            raise self.text.error(f"the key {quoted(key)} is declared twice", element.line)
        name, domain = (
            element.attributes.get("attr.name", key),
            element.attributes.get("for", "all"),
        )
        self.keys[key] = _Key(name, domain.lower())

    def characters(self, content: str) -> None:
        self._characters.append(content)

    def endElement(self, name: str) -> None:  # noqa: N802
        tag, element = self._open.pop()
        owner = self._open[-1][1]
        if tag == "default":
            self.keys[owner.attributes.get("id", "")].default = "".join(self._characters).strip()
        elif tag == "data":
            key = element.attributes.get("key", "")
            if key in owner.data:
                raise self.text.error(f"a second value for the key {quoted(key)}", element.line)
            self.keys.setdefault(key, _Key(key, "all"))
            owner.data[key] = "".join(self._characters).strip(), element.line

    def attribute(self, kind: str, name: str) -> Column:
        """An XML attribute of each node or edge."""
        elements = self.elements[kind]
        cells = [element.attributes.get(name, "") for element in elements]
        return Column(self.text, f"{kind}'s {name}", cells, [element.line for element in elements])

    def values(self, kind: str, wanted: Field) -> Column:
        """A GraphML attribute of each node or edge."""
        keys = self._keys_of(kind, wanted)
        defaults = {self.keys[key].default for key in keys} - {""}
        if len(defaults) > 1 or any(len(default) > FREE_EXPONENT for default in defaults):
            cause = f"needs one default at most, of up to {FREE_EXPONENT} characters"
            raise self.text.error(f"the {wanted.meaning} {cause}")
        default = "".join(defaults)
        cells, lines = [], []
        for element in self.elements[kind]:
            given = [value for key, value in element.data.items() if key in keys]
            if len(given) > 1:
                raise self.text.error(f"this {kind} has a second {wanted.meaning}", given[1][1])
            cell, line = given[0] if given else (default, element.line)
            cells.append(cell)
            lines.append(line)
        return Column(self.text, wanted.meaning, cells, lines)

    def _keys_of(self, kind: str, wanted: Field) -> set[str]:
        """Several keys can share a name: NetworkX declares one for each type of value."""
        keys = {name: key for name, key in self.keys.items() if key.domain in (kind, "all")}
        names = list(dict.fromkeys(key.name for key in keys.values()))
        if wanted.chosen in keys and wanted.chosen not in names:
            return {wanted.chosen}
        if not (places := wanted.locate(names)):
            if not self.elements[kind]:
                return set()
            raise self.text.error(wanted.missing(names, f"{kind} attribute"))
        try:
            chosen = names[wanted.only(places, names)]
        except InputError as error:
            raise self.text.error(error.cause) from None
        if wanted.chosen is None and header_key(chosen) == "weight":
            self.text.note(f"the attribute {quoted(chosen)} is read as the {wanted.meaning}")
        return {name for name, key in keys.items() if key.name == chosen}


def _misplaced(tag: str, parent: str) -> str:
    if tag == "graph" and parent:
        if parent == "graphml":
            return "this is a second graph; keep one in each file"
        return "a nested graph has no meaning as a flow network; flatten it"
    if tag == "hyperedge":
        return "a hyperedge has no meaning in a flow network; replace it by a node with edges"
    return f"GraphML has no element {quoted(tag)} " + (f"in <{parent}>" if parent else "at its top")


def read_graphml(text: Text, options: ReadOptions, *, timed: bool = False) -> Graph:
    document = _Document(text)
    if document.graph is None:
        raise text.error("there is no <graph>")
    ends = document.attribute("edge", "source"), document.attribute("edge", "target")
    if document.elements["node"]:
        ids = _distinct_labels(document.attribute("node", "id"))
        known = Labels(ids)
        labels, (tails, heads) = ids, map(known.find_all, ends)
        if options.label_attribute is not None:
            wanted = Field("label", "", option="--label-attribute", chosen=options.label_attribute)
            labels = _distinct_labels(document.values("node", wanted))
        else:
            _suggest_label_attribute(document, known, options)
    else:
        labels, (tails, heads) = number_labels(*ends)
    if options.node_capacities is None and any(
        key.domain == "node" and header_key(key.name) == "capacity"
        for key in document.keys.values()
    ):
        text.note("the capacities of nodes are not read; give them with --node-capacities")
    capacity = replace(capacity_field(options), option="--capacity-attribute")
    return Graph(
        text,
        labels,
        tails,
        heads,
        read_capacities(document.values("edge", capacity), options),
        undirected=None if options.undirected else ~_directed(document, document.graph),
        transits=document.values("edge", transit_field(options)) if timed else None,
    )


def _suggest_label_attribute(document: _Document, ids: Labels, options: ReadOptions) -> None:
    """igraph, for one, numbers its nodes n0, n1, ... and keeps their names in an attribute."""
    unknown = {name for name in options.sources + options.sinks if ids.get(name) is None}
    for node in document.elements["node"] if unknown else ():
        for key, (value, line) in node.data.items():
            if value in unknown:
                cause = f"{quoted(value)} is not the id of a node, but an attribute's value"
                remedy = f"pass --label-attribute {quoted(document.keys[key].name)}"
                raise document.text.error(f"{cause}; {remedy}", line)


def _distinct_labels(column: Column) -> list[str]:
    labels, (places,) = number_labels(column)
    column.refuse_repeats(places)
    return labels


def _directed(document: _Document, graph: _Element) -> Mask:
    column = document.attribute("edge", "directed")
    default = graph.attributes.get("edgedefault", "")
    if "" in column.cells and default.lower() not in _DIRECTED:
        cause = 'the graph gives its edges no direction; add edgedefault="directed"'
        raise document.text.error(f"{cause} or pass --undirected", graph.line)
    return replace(column, cells=[cell or default for cell in column.cells]).choices(_DIRECTED)
