"""GraphML. Attributes are read from their text, whatever type their key declares."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from exactflow.formats.networks.arcs import arc_fields, attribute_table, graph_of
from exactflow.formats.networks.graph import Graph
from exactflow.formats.networks.graphml_document import Document, Key
from exactflow.formats.options import ReadOptions
from exactflow.formats.tables.table import Table
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import Text
from exactflow.formats.text.labels import Labels, number_labels
from exactflow.formats.text.numerals import FREE_EXPONENT
from exactflow.model.arrays import IndexArray, Mask
from exactflow.model.columns import Field, choose_columns, header_key, shown_name
from exactflow.model.errors import InputError
from exactflow.model.numbers import quoted
from exactflow.model.wording import counted

_DIRECTED = {
    "true": True,
    "1": True,
    "directed": True,
    "false": False,
    "0": False,
    "undirected": False,
}


def read_graphml(text: Text, options: ReadOptions, *, timed: bool = False) -> Graph:
    document = Document(text)
    if not document.elements["graph"].lines:
        raise text.error("there is no <graph>")
    labels, ends, label_name = _read_nodes(document, options)
    fields = [_by_name(document, "edge", field) for field in arc_fields(options, timed=timed)]
    if document.elements["edge"].lines:
        names = _names(document, "edge")
        table = attribute_table(text, names, partial(_values, document, "edge"), fields, options)
        blank = {shown_name(name) for name in set(names) - _filled_names(document, "edge")}
        table.unread = [name for name in table.unread if name not in blank]
    else:
        none = {
            field.meaning: Column(text, field.meaning, [], []) for field in fields if field.required
        }
        table = Table(text, none, {meaning: meaning for meaning in none})
    for kind in ("node", "port", "graph", "graphml"):
        others = sorted(_filled_names(document, kind) - {label_name if kind == "node" else None})
        table.unread += (f"{shown_name(name)} ({kind})" for name in others)
    table.unread += document.unread
    node_keys = map(header_key, _filled_names(document, "node"))
    if not timed and "capacity" in node_keys and options.node_capacities is None:
        text.note("the capacities of nodes are not read; give them with --node-capacities")
    undirected = None if options.undirected else ~_directed(document)
    if undirected is not None:
        _note_arrows(document, undirected)
    return graph_of(table, labels, ends, undirected, options, timed=timed)


def _read_nodes(
    document: Document, options: ReadOptions
) -> tuple[list[str], list[IndexArray], str | None]:
    """The labels, the ends of the edges, and the name of the attribute that gave the labels."""
    ends = _attribute(document, "edge", "source"), _attribute(document, "edge", "target")
    if not document.elements["node"].lines:
        return *number_labels(*ends), None
    ids = _distinct_labels(_attribute(document, "node", "id"))
    known = Labels(ids)
    places = list(map(known.find_all, ends))
    if options.label_attribute is None:
        _suggest_label_attribute(document, known, options)
        return ids, places, None
    wanted = Field("label", "").named(options.label_attribute, "--label-attribute")
    names = _names(document, "node")
    try:
        choice = choose_columns(names, [_by_name(document, "node", wanted)], "node attribute")
    except InputError as error:
        raise document.text.error(error.cause) from None
    name = names[choice.places["label"]]
    return _distinct_labels(_values(document, "node", name, "label")), places, name


def _attribute(document: Document, kind: str, name: str) -> Column:
    """An XML attribute of each node or edge."""
    elements = document.elements[kind]
    cells = [attributes.get(name, "").strip() for attributes in elements.attributes]
    return Column(document.text, f"{kind}'s {name}", cells, elements.lines)


def _keys(document: Document, kind: str) -> dict[str, Key]:
    used = document.elements[kind].values
    return {
        name: key
        for name, key in document.keys.items()
        if name in used or not {kind, "all"}.isdisjoint(key.domain.split())
    }


def _names(document: Document, kind: str) -> list[str]:
    return list(dict.fromkeys(key.name for key in _keys(document, kind).values()))


def _filled_names(document: Document, kind: str) -> set[str]:
    """The attributes that hold something for some element of this kind."""
    elements = document.elements[kind]
    return {
        key.name
        for name, key in _keys(document, kind).items()
        if any(value.text for value in elements.values.get(name, ()))
        or (key.defaults and elements.lines and (kind in key.domain.split() or kind == "edge"))
    }


def _by_name(document: Document, kind: str, field: Field) -> Field:
    """The user may choose an attribute by the id of its key, which then stands for it alone."""
    keys = _keys(document, kind)
    if field.chosen in keys and field.chosen not in _names(document, kind):
        keys[field.chosen].name = field.chosen
    return field


def _values(document: Document, kind: str, name: str, meaning: str) -> Column:
    """A GraphML attribute of each node or edge. Several keys can share its name."""
    text, elements = document.text, document.elements[kind]
    keys = {key_id: key for key_id, key in _keys(document, kind).items() if key.name == name}
    defaults = {default for key in keys.values() for default in key.defaults}
    if len(defaults) > 1 or any(len(default) > FREE_EXPONENT for default in defaults):
        cause = f"needs one default at most, within the limit of {FREE_EXPONENT} characters"
        raise text.error(f"the {meaning} {cause}")
    cells, lines = ["".join(defaults)] * len(elements.lines), list(elements.lines)
    is_given = bytearray(len(cells))
    for owner, cell, line in (value for key in keys for value in elements.values.get(key, ())):
        if is_given[owner]:
            raise text.error(f"this {kind} has a second {meaning}", line)
        cells[owner], lines[owner], is_given[owner] = cell, line, True
    return Column(text, meaning, cells, lines)


def _suggest_label_attribute(document: Document, ids: Labels, options: ReadOptions) -> None:
    """igraph, for one, numbers its nodes n0, n1, ... and keeps their names in an attribute."""
    unknown = {name for name in options.sources + options.sinks if ids.get(name) is None}
    for key, values in document.elements["node"].values.items() if unknown else ():
        for _, value, line in values:
            if value in unknown:
                cause = f"{quoted(value)} is not the id of a node, but an attribute's value"
                remedy = f"pass --label-attribute {quoted(document.keys[key].name)}"
                raise document.text.error(f"{cause}; {remedy}", line)


def _distinct_labels(column: Column) -> list[str]:
    labels, (places,) = number_labels(column, declared=True)
    column.refuse_repeats(places)
    return labels


def _directed(document: Document) -> Mask:
    column, graph = _attribute(document, "edge", "directed"), document.elements["graph"]
    default = graph.attributes[0].get("edgedefault", "").strip()
    if "" in column.cells and default.lower() not in _DIRECTED:
        cause = 'the graph gives its edges no direction; add edgedefault="directed"'
        raise document.text.error(f"{cause} or pass --undirected", graph.lines[0])
    return replace(column, cells=[cell or default for cell in column.cells]).choices(_DIRECTED)


def _note_arrows(document: Document, undirected: Mask) -> None:
    """yEd calls every edge directed, whatever its drawing shows."""
    edges = np.fromiter(document.odd_arrows, dtype=np.int64)
    if len(odd := edges[~undirected[edges]]):
        source, target, line = document.odd_arrows[int(odd[0])]
        drawn = "an arrow at its source" if source != "none" else "no arrow"
        cause = f"this edge is drawn with {drawn}, but is read as leading from source to target"
        others = f", as are {counted(len(odd) - 1, 'other')} drawn so" * (len(odd) > 1)
        remedy = "; see --undirected" * ((source == "none") == (target == "none"))
        document.text.note(cause + others + remedy, line)
