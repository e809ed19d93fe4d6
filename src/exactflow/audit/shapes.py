"""Read a flow or a set of nodes from Python's containers, NumPy's, SciPy's and pandas'.

Whatever has labels is matched by them. A shape that is not known here is refused by its name, and
is never taken for a list. No library is imported: types are told by their attributes.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, ValuesView
from typing import Any

import numpy as np

from exactflow.formats.solutions.stated import Names, StatedAmounts, StatedFlow
from exactflow.formats.solutions.tables import FLOW
from exactflow.model.array_input import Column, column
from exactflow.model.columns import HEAD, TAIL, Field, choose_columns
from exactflow.model.errors import InputError
from exactflow.model.numbers import FloatReading
from exactflow.model.wording import counted


def is_frame(given: Any) -> bool:
    return hasattr(given, "columns") and getattr(given, "ndim", 2) == 2


def is_series(given: Any) -> bool:
    return hasattr(getattr(given, "index", None), "nlevels") and not is_frame(given)


def is_matrix(given: Any) -> bool:
    """Whether it has rows and columns, and no labels on them."""
    return hasattr(given, "tocoo") or (isinstance(given, np.ndarray) and given.ndim == 2)


def described(given: Any) -> str:
    shape = f" and shape {given.shape}" if isinstance(given, np.ndarray) else ""
    return f"an object of type {type(given).__name__}{shape}"


def read_flow(
    flow: Any, arcs: int, floats: FloatReading, fields: Sequence[Field] = (TAIL, HEAD, FLOW)
) -> StatedFlow:
    """`arcs` is how many amounts a flow without labels needs. `fields` name a table's columns."""
    ends: tuple[Names, Names] | None = None
    if is_matrix(flow):
        ends, values = _cells(flow)
    elif is_frame(flow):
        ends, values = _of_frame(flow, fields)
    elif is_series(flow):
        ends, values = _of_series(flow, fields)
    elif isinstance(flow, Mapping):
        ends, values = _of_triples(list(_mapping_entries(flow)))
    else:
        values = _listed(flow)
        if len(values) and _is_triple(values[0]):
            if len(values) == 3 and all(isinstance(row, list) for row in values):
                cause = "three lists of three could be a matrix or rows of (tail, head, amount)"
                raise InputError(f"{cause}; pass an array for the first, or tuples for the second")
            ends, values = _of_triples(values)
    if ends is None and len(values) != arcs:
        raise InputError(
            f"the flow has {counted(len(values), 'amount')} for {counted(arcs, 'arc')}"
        )
    is_net = is_matrix(flow) or _is_labelled_matrix(flow)
    return StatedFlow(StatedAmounts.of_values(values, floats, "a flow"), ends, is_net)


def _listed(flow: Any) -> Column:
    is_array = hasattr(flow, "__array__") and np.ndim(flow) == 1 and not hasattr(flow, "coords")
    is_list = isinstance(flow, Sequence | Iterator | ValuesView)
    if not (is_array or is_list) or isinstance(flow, str | bytes):
        cause = "a flow is one amount for each arc, a mapping, a table or a matrix"
        raise InputError(f"{cause}, not {described(flow)}")
    return column(flow, "a flow")


def _is_triple(row: Any) -> bool:
    return isinstance(row, tuple | list) and len(row) == 3


def _of_triples(rows: Column) -> tuple[tuple[Names, Names], Column]:
    if not all(map(_is_triple, rows)):
        raise InputError("some rows of the flow are (tail, head, amount), and some are not")
    tails, heads, amounts = ([row[at] for row in rows] for at in range(3))
    return (tails, heads), amounts


def _mapping_entries(flow: Mapping[Any, Any]) -> Iterator[tuple[Hashable, Hashable, Any]]:
    """From `flow[tail, head]`, `flow[tail][head]` or a multigraph's `flow[tail][head][key]`."""
    for key, inner in flow.items():
        if isinstance(inner, Mapping):
            for head, amounts in inner.items():
                for amount in amounts.values() if isinstance(amounts, Mapping) else [amounts]:
                    yield key, head, amount
        elif isinstance(key, tuple) and len(key) == 2:
            yield key[0], key[1], inner
        else:
            raise InputError("a flow's keys are (tail, head) pairs, or tails that map heads")


def _cells(matrix: Any) -> tuple[tuple[Names, Names], Column]:
    if hasattr(matrix, "tocoo") and len(matrix.shape) == 2:
        # Repeated cells stay apart, since SciPy would add them in a type that wraps or rounds.
        cells = matrix.tocoo()
        return (cells.row, cells.col), cells.data
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"a matrix of flows must be square, not of shape {matrix.shape}")
    dense = np.asarray(matrix.filled(0) if np.ma.isMaskedArray(matrix) else matrix)
    rows, columns = (dense != 0).nonzero()
    return (rows, columns), dense[rows, columns]


def _is_labelled_matrix(frame: Any) -> bool:
    if not (is_frame(frame) and hasattr(frame, "index")) or frame.shape[0] != frame.shape[1]:
        return False
    return set(frame.index) == set(frame.columns)


def frame_columns(frame: Any, fields: Sequence[Field], *, others: bool = True) -> dict[str, Column]:
    """The column of each field, by its meaning. A named level of the index counts as one.

    Without `others`, a further column could change what the rows mean, and is refused.
    """
    levels = [level for level in getattr(getattr(frame, "index", None), "names", ()) if level]
    if levels and not set(levels) & set(frame.columns):
        frame = frame.reset_index()
    names = list(frame.columns)
    try:
        places = choose_columns(list(map(str, names)), fields).places
    except InputError as error:
        raise InputError(f"in the {type(frame).__name__}, {error}") from None
    spare = [each for at, each in enumerate(names) if at not in places.values()]
    if spare and not others:
        cause = f"the {type(frame).__name__} has a column {spare[0]!r}"
        raise InputError(f"{cause}; drop it, or if it holds the amounts, call it 'amount'")
    return {meaning: column(frame[names[at]], f"the {meaning}") for meaning, at in places.items()}


def _of_frame(frame: Any, fields: Sequence[Field]) -> tuple[tuple[Names, Names] | None, Column]:
    if _is_labelled_matrix(frame):
        # Column by column, since one array would round integers that stand beside floats.
        tails = list(frame.index)
        cells = (
            zip(tails, [head] * len(tails), frame[head], strict=True) for head in frame.columns
        )
        return _of_triples([cell for each in cells for cell in each if cell[2] != 0])
    tail, head, amount = fields
    names = list(map(str, frame.columns))
    # Its other columns may be labels under unknown names, unless the index is the labels.
    is_indexed = hasattr(frame, "index") and (len(names) == 1 or frame.index.nlevels > 1)
    if is_indexed and not tail.locate(names) and len(places := amount.locate(names)) == 1:
        return _of_series(frame[frame.columns[places[0]]], fields)
    columns = frame_columns(frame, fields)
    return (columns[tail.meaning], columns[head.meaning]), columns[amount.meaning]


def _of_series(series: Any, fields: Sequence[Field]) -> tuple[tuple[Names, Names] | None, Column]:
    index = series.index
    if index.nlevels == 3 and index.get_level_values(2).dtype.kind in "iu":
        # A multigraph's keys count its parallel arcs.
        series = series.iloc[np.argsort(np.asarray(index.get_level_values(2)), kind="stable")]
    values = column(series, "a flow")
    if index.nlevels in (2, 3):
        names = [str(name) for name in index.names[:2]]
        is_reversed = (fields[0].locate(names), fields[1].locate(names)) == ([1], [0])
        order = (1, 0) if is_reversed else (0, 1)
        tails, heads = (column(series.index.get_level_values(at), "a label") for at in order)
        return (tails, heads), values
    names_nodes = any(field.locate([str(index.name)]) for field in fields[:2])
    is_rising = index.dtype.kind in "iu" and index.is_monotonic_increasing and index.is_unique
    if is_rising and not names_nodes:
        return None, values
    if index.nlevels == 1 and all(isinstance(key, tuple) and len(key) == 2 for key in index):
        return ([key[0] for key in index], [key[1] for key in index]), values
    raise InputError(
        f"the index of the {type(series).__name__} holds neither (tail, head) pairs nor rising"
        " positions; if the amounts are in the order of the arcs, pass them with .to_numpy()"
    )


def read_nodes(given: Any, labels: Sequence[Hashable], what: str) -> Names:
    """A collection of nodes. `what` says what it is, such as "a cut lists the nodes on ..."."""
    if is_series(given) and given.dtype.kind == "b":
        return list(given.index[given.to_numpy(dtype=bool)])
    is_table = is_frame(given) or is_matrix(given) or isinstance(given, Mapping)
    if is_table or isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InputError(f"{what}, in a collection; not {described(given)}")
    nodes = given if isinstance(given, np.ndarray) and given.ndim == 1 else list(given)
    if _has_truths(nodes, labels) or _is_mask(nodes, labels):
        raise InputError(f"{what}, not a truth value for each")
    return nodes


def _has_truths(nodes: Names, labels: Sequence[Hashable]) -> bool:
    """True and False would pass for the nodes 1 and 0."""
    truths = {bool, np.bool_}
    kinds = {nodes.dtype.type} if isinstance(nodes, np.ndarray) else set(map(type, nodes))
    return bool(kinds & truths) and not truths & set(map(type, labels))


def _is_mask(nodes: Names, labels: Sequence[Hashable]) -> bool:
    """Whether there is a 0 or a 1 for each node. As a list of nodes it would repeat itself."""
    if len(nodes) != len(labels) or len(nodes) <= 2:
        return False
    return all(isinstance(node, int | float | np.number) and node in (0, 1) for node in nodes)
