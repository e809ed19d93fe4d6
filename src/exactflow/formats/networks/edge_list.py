"""NetworkX's edge list: on each line two nodes, and the edge's attributes as Python prints them.

Nothing is evaluated. A number is read from its text, as in any other file.
"""

from __future__ import annotations

import re

from exactflow.formats.networks.arcs import arc_fields, attribute_table, graph_of
from exactflow.formats.networks.graph import Graph
from exactflow.formats.options import ReadOptions
from exactflow.formats.tables.rows import DELIMITERS, MAX_COLUMNS, NUMBER
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import Text
from exactflow.formats.text.labels import number_labels
from exactflow.model.numbers import quoted

_EDGE = re.compile(r"""([^{]++)(\{(?:\}|['"0-9].*\}))""")
_TUPLES = re.compile(r"(\([^()]*\))[\s,;|]+(\([^()]*\))")
_TOKEN = re.compile(r"""'(?:[^'\\]|\\.)*+'?|"(?:[^"\\]|\\.)*+"?|[^'"\[\](){}:,]++|.""")
_WRAPPED = re.compile(r"(?:np\.\w+|Decimal|Fraction)\((.*)\)")


def is_edge_line(line: str) -> bool:
    edge = _EDGE.fullmatch(line)
    return edge is not None and _ends(edge[1]) is not None and _attributes(edge[2]) is not None


def read_edge_list(text: Text, options: ReadOptions, *, timed: bool = False) -> Graph:
    """The file does not say whether the graph is directed, so it is read as a table would be."""
    tails, heads, lines, edges = [], [], [], []
    parsed: dict[str, dict[str, str] | None] = {}
    for line, content, _ in text.lines():
        edge = _EDGE.fullmatch(content)
        ends = _ends(edge[1]) if edge else None
        if edge and edge[2] not in parsed:
            parsed[edge[2]] = _attributes(edge[2])
        if edge and ends and (attributes := parsed[edge[2]]) is not None and content[0] != "#":
            tails.append(ends[0])
            heads.append(ends[1])
            lines.append(line)
            edges.append(attributes)
        elif content[0] == "#":
            continue
        elif lines or "{" in content or NUMBER.fullmatch(content.split()[-1]):
            cause = "expected 'TAIL HEAD {ATTRIBUTES}', with no space in a label"
            raise text.error(f"{cause}, not {quoted(content)}", line)
        else:
            text.note("this line is skipped as a title", line)
    names = list(dict.fromkeys(name for attributes in parsed.values() for name in attributes or ()))
    if len(names) > MAX_COLUMNS:
        raise text.error(f"the edges are past the limit of {MAX_COLUMNS:,} attributes")

    def values(name: str, meaning: str) -> Column:
        return Column(text, meaning, [edge.get(name, "") for edge in edges], lines)

    table = attribute_table(text, names, values, arc_fields(options, timed=timed), options)
    if not options.undirected:
        text.note("an edge list has no directions, so each line is an arc; see --undirected")
    labels, places = number_labels(
        Column(text, "tail", tails, lines), Column(text, "head", heads, lines)
    )
    return graph_of(table, labels, places, None, options, timed=timed)


def _ends(before: str) -> list[str] | None:
    """The character before the attributes is the delimiter."""
    before = before.rstrip(" ")
    delimiter = before[-1] if before[-1:] in DELIMITERS else None
    before = before[:-1] if delimiter else before
    ends = before.split(delimiter)
    if len(ends) == 2:
        return [end.strip() for end in ends] if delimiter else ends
    tuples = _TUPLES.fullmatch(before.strip())
    return list(tuples.groups()) if tuples else None


def _attributes(printed: str) -> dict[str, str] | None:
    """The text of each value in a printed dictionary, or None if it is not one."""
    parts, marks, depth = [[""]], "", 0
    for token in _TOKEN.findall(printed, 1, len(printed) - 1):
        if not depth and token in (":", ","):
            parts.append([])
            marks += token
        else:
            depth += (token in ("(", "[", "{")) - (token in (")", "]", "}"))
            parts[-1].append(token)
    words = ["".join(part).strip() for part in parts]
    if words == [""]:
        return {}
    if depth or marks != ",".join(":" * (len(words) // 2)) or len(words) % 2:
        return None
    attributes = dict(zip(map(_bare, words[0::2]), map(_bare, words[1::2]), strict=True))
    return attributes if 2 * len(attributes) == len(words) else None


def _bare(value: str) -> str:
    """`np.float64(0.5)` is 0.5, `Fraction(1, 3)` is 1/3, and `'7'` is 7."""
    if value[-1:] == ")" and (wrapped := _WRAPPED.fullmatch(value)):
        value = wrapped[1].replace(", ", "/") if value[0] == "F" else wrapped[1]
    return value[1:-1] if value[:1] in ("'", '"') and value[-1] == value[0] else value
