"""Read a problem from files in any supported format."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from exactflow.formats.kinds import check_file_count
from exactflow.formats.options import DEFAULTS, DecimalMark, Format, ReadOptions
from exactflow.formats.problems.closure import read_closure, read_nested
from exactflow.formats.problems.flow import read_flow_problem, read_plain_network
from exactflow.formats.problems.matching import read_matching
from exactflow.formats.problems.over_time import read_over_time
from exactflow.formats.text.decoding import FilePath
from exactflow.model.network import Network
from exactflow.model.problems import Problem

__all__ = [
    "ReadOptions",
    "read_closure",
    "read_flow_problem",
    "read_matching",
    "read_nested",
    "read_network",
    "read_over_time",
    "read_problem",
]

_READERS: dict[str, Callable[..., Problem]] = {
    "flow": read_flow_problem,
    "closure": read_closure,
    "nested": read_nested,
    "matching": read_matching,
    "over-time": read_over_time,
}


def read_problem(kind: str, files: Sequence[FilePath], options: ReadOptions = DEFAULTS) -> Problem:
    """A problem of any kind that `--problem` names."""
    check_file_count(kind, len(files))
    return _READERS[kind](*files, options=options)


def read_network(
    path: FilePath,
    *,
    source: str | int | None = None,
    sink: str | int | None = None,
    undirected: bool = False,
    format: Format | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: DecimalMark | None = None,
    no_header: bool = False,
    no_totals: bool = False,
    tail_column: str | int | None = None,
    head_column: str | int | None = None,
    capacity_column: str | int | None = None,
    label_attribute: str | None = None,
    default_capacity: object = None,
    empty_capacity: str | int | None = None,
    negative_is_infinite: bool = False,
    ignore_counts: bool = False,
) -> Network:
    """Read a network exactly from DIMACS, a table, a workbook, a matrix, TNTP or GraphML.

    `path` names the file, and each keyword is the command-line option of its name. An undirected
    edge becomes its arc and an opposite one, listed after the file's arcs. Arcs that leave a TNTP
    zone other than the source or sink get capacity 0. What was assumed or left unread is a warning
    of the `exactflow` logger.

    Raises `InputError` for bad content or a keyword that cannot apply, and `OSError` for a file
    that cannot be read.

    >>> read_network("examples/formats/rail.csv", source="Basel", sink="Lugano").arcs[0]
    Arc(tail='Basel', head='Zürich', capacity=Fraction(2501, 2))
    """
    options = ReadOptions(
        sources=() if source is None else (str(source),),
        sinks=() if sink is None else (str(sink),),
        sheets=() if sheet is None else (str(sheet),),
        undirected=undirected,
        format=format,
        encoding=encoding,
        delimiter=delimiter,
        decimal=decimal,
        no_header=no_header,
        no_totals=no_totals,
        tail_column=_as_typed(tail_column),
        head_column=_as_typed(head_column),
        capacity_column=_as_typed(capacity_column),
        label_attribute=label_attribute,
        default_capacity=_as_typed(default_capacity),
        empty_capacity=_as_typed(empty_capacity),
        negative_is_infinite=negative_is_infinite,
        ignore_counts=ignore_counts,
    )
    return read_plain_network(path, options)


def _as_typed(value: object) -> str | None:
    return None if value is None else str(value)
