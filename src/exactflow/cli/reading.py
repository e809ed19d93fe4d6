"""The options of every command that reads a problem."""

from __future__ import annotations

import argparse
from dataclasses import fields
from typing import Any, Literal, TypeAlias, get_args

from exactflow.formats.options import DecimalMark, Format, ReadOptions, Rounding

Kind: TypeAlias = Literal["flow", "closure", "nested", "matching", "over-time", "any"]
"""The problem that a command reads. With "any", it has the options of all and requires none."""

_FORMATS = {
    "flow": tuple(form for form in get_args(Format) if form != "minelib"),
    "over-time": ("table", "tntp", "graphml", "edgelist"),
    "closure": ("minelib", "table"),
    "nested": ("minelib", "table"),
    "any": get_args(Format),
}
_NETWORK_COLUMNS = {"tail": "tails", "head": "heads", "capacity": "capacities", "node": "nodes"}
_CLOSURE_COLUMNS = {
    "node": "nodes",
    "value": "values",
    "tail": "nodes that require another",
    "head": "nodes that are required",
}
_NESTED_COLUMNS = {"revenue": "revenues", "cost": "costs"}
_COLUMNS = {
    "flow": _NETWORK_COLUMNS,
    "over-time": _NETWORK_COLUMNS | {"transit": "transit times"},
    "closure": _CLOSURE_COLUMNS,
    "nested": _CLOSURE_COLUMNS | _NESTED_COLUMNS,
    "matching": _NETWORK_COLUMNS | {"tail": "left nodes", "head": "right nodes"},
    "any": _NETWORK_COLUMNS | {"transit": "transit times", "value": "values"} | _NESTED_COLUMNS,
}
_WITHOUT_CAPACITY = {"matching": "a node", "any": "an arc, or a matching's node,"}


def add_reader_options(parser: argparse.ArgumentParser, kind: Kind) -> None:
    problem = parser.add_argument_group("the problem")
    if kind in ("flow", "over-time", "any"):
        _add_network_options(problem, kind)
    if kind in ("over-time", "any"):
        _add_time_options(problem, kind)
    if kind in ("matching", "any"):
        add = problem.add_argument
        add("--edge-capacity", metavar="N", help="the most that any one edge may be used")
        add("--edge-capacity-column", metavar="NAME", help="the column of each edge's own limit")
    if kind not in ("closure", "nested"):
        meaning = f"the capacity of {_WITHOUT_CAPACITY.get(kind, 'an arc')} that is given none"
        problem.add_argument("--default-capacity", metavar="N", help=meaning)
    _add_file_options(parser.add_argument_group("reading files"), kind)


def reader_options(arguments: argparse.Namespace) -> ReadOptions:
    given: dict[str, Any] = {}
    for field in fields(ReadOptions):
        if (value := getattr(arguments, field.name, None)) is not None:
            given[field.name] = tuple(value) if isinstance(value, list) else value
    return ReadOptions(**given)


def _add_network_options(group: argparse._ArgumentGroup, kind: Kind) -> None:
    add = group.add_argument
    several = "" if kind == "over-time" else "; repeat it for several"
    add("--source", dest="sources", action="append", metavar="ID", help=f"the source{several}")
    add("--sink", dest="sinks", action="append", metavar="ID", help=f"the sink{several}")
    add("--undirected", action="store_true", help="let every arc carry flow either way")
    if kind != "over-time":
        add("--node-capacities", metavar="FILE", help="a table of nodes and their capacities")
        add("--supplies", metavar="TABLE", help="a table of node, supply and demand")
        add("--lower-column", metavar="NAME", help="the column of the arcs' lower bounds")


def _add_time_options(group: argparse._ArgumentGroup, kind: Kind) -> None:
    add = group.add_argument
    required = kind == "over-time"
    add("--horizon", type=int, required=required, metavar="T", help="periods run from 0 to T")
    add("--period", metavar="LENGTH", help="the length of a period, in the unit of transit times")
    add("--round-transit", choices=get_args(Rounding), help="round transit times to whole periods")
    add("--empty-transit", metavar="TIME", help="what an empty transit time means")
    add(
        "--capacity-per",
        metavar="LENGTH",
        help="the time that a capacity is for (default: a period)",
    )
    add("--changes", metavar="FILE", help="a table of tail, head, period and new capacity")
    add("--storage", metavar="FILE", help="a table of nodes and how much may wait at each")
    add("--default-storage", metavar="N", help="how much may wait at any other node (default: inf)")


def _add_file_options(group: argparse._ArgumentGroup, kind: Kind) -> None:
    add = group.add_argument
    if kind in _FORMATS:
        add("--format", choices=_FORMATS[kind], help="the format (default: told by content)")
        add("--ignore-counts", action="store_true", help="accept a header whose counts are wrong")
    sheet = "a workbook's sheet, by name or number; repeat it for each further workbook"
    add("--sheet", dest="sheets", action="append", metavar="NAME", help=sheet)
    add("--encoding", metavar="NAME", help="the text encoding, such as cp1250")
    add("--decimal", choices=get_args(DecimalMark), help="the decimal mark")
    add("--delimiter", metavar="CHAR", help="what parts a table's cells; also 'tab' or 'space'")
    add("--no-header", action="store_true", help="tables have no header; take columns in order")
    add("--no-totals", action="store_true", help="read a row that sums the others as data")
    for name, contents in _COLUMNS[kind].items():
        add(f"--{name}-column", metavar="NAME", help=f"the column of {contents}, by name or number")
    if "graphml" in _FORMATS.get(kind, ()):
        capacities = "GraphML's attribute of capacities"
        add("--capacity-attribute", dest="capacity_column", metavar="NAME", help=capacities)
        add(
            "--label-attribute", metavar="NAME", help="GraphML's attribute of labels (default: ids)"
        )
    if kind not in ("closure", "nested"):
        add("--empty-capacity", metavar="N", help="what an empty capacity means, such as 0 or inf")
        add("--negative-is-infinite", action="store_true", help="read a negative capacity as inf")
