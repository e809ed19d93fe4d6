"""The arcs of a capacity matrix: dense, sparse or labelled."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exactflow.model.arrays import Mask
from exactflow.model.converters import Graph
from exactflow.model.errors import InputError
from exactflow.model.frames import is_frame
from exactflow.model.numbers import FloatReading, to_exact


def from_matrix(matrix: Any, floats: FloatReading) -> Graph:
    if hasattr(matrix, "tocoo"):
        return _from_sparse(matrix)
    if is_frame(matrix):
        return _from_frame(matrix, floats)
    if not isinstance(matrix, list | tuple | np.ndarray):
        raise InputError(f"expected a sparse or dense matrix, not {type(matrix).__name__}")
    # As objects, the numbers of a list keep their own types.
    cells = np.asarray(matrix) if isinstance(matrix, np.ndarray) else np.array(matrix, dtype=object)
    nodes = _nodes_of_square(cells.shape)
    if np.ma.is_masked(matrix):
        raise InputError("the matrix has masked entries; if they mean no arc, pass .filled(0)")
    tails, heads = _not_zero(cells, floats).nonzero()
    return Graph(tails, heads, _counted(cells[tails, heads]), nodes)


def _from_sparse(matrix: Any) -> Graph:
    nodes = _nodes_of_square(matrix.shape)
    # Repeated numbers stay apart as parallel arcs: SciPy would round or overflow their sum.
    # Repeated truth values are one entry, as they are to SciPy.
    entries = matrix.tocoo(copy=matrix.dtype == bool)
    if entries.dtype == bool and entries.tocsr().nnz < entries.nnz:
        entries.sum_duplicates()
    return Graph(entries.row, entries.col, _counted(entries.data), nodes)


def _from_frame(frame: Any, floats: FloatReading) -> Graph:
    tails, heads = frame.index.tolist(), frame.columns.tolist()
    for kind, labels in ("rows", tails), ("columns", heads):
        if len(set(labels)) < len(labels):
            raise InputError(f"two {kind} of the matrix have the same label")
    if frame.isna().to_numpy().any():
        raise InputError("the matrix has empty cells; if they mean no arc, pass .fillna(0)")
    tails, heads = _matched(tails, heads)
    # Column by column, since one array for all would round integers that stand beside floats.
    arcs = []
    for place, head in enumerate(heads):
        cells = frame.iloc[:, place].to_numpy()
        rows = _not_zero(cells, floats).nonzero()[0]
        entries = zip(rows.tolist(), _counted(cells[rows]), strict=True)
        arcs += [(row, head, entry) for row, entry in entries]
    arcs.sort(key=lambda arc: arc[0])
    return Graph(
        [tails[row] for row, _, _ in arcs],
        [head for _, head, _ in arcs],
        [entry for _, _, entry in arcs],
        [*tails, *heads],
    )


def _matched(
    rows: list[Hashable], columns: list[Hashable]
) -> tuple[list[Hashable], list[Hashable]]:
    """The node of each row and of each column."""
    # pandas reads a CSV file's header as text, and its first column as numbers.
    known, by_text = set(rows), {str(label): label for label in rows}
    columns = [label if label in known else by_text.get(str(label), label) for label in columns]
    unlabelled = [side == list(range(len(side))) for side in (rows, columns)]
    if not any(unlabelled) or set(columns) == known:
        return rows, columns
    if len(rows) != len(columns) or not known.isdisjoint(columns):
        raise InputError(
            "the rows and the columns of the matrix name different nodes, and one of them only"
            " counts from 0; give both the same labels, as with .set_index or .reindex"
        )
    labels = columns if unlabelled[0] else rows
    return labels, labels


def _nodes_of_square(shape: tuple[int, ...]) -> range:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"the matrix must be square, not of shape {shape}")
    return range(shape[0])


def _not_zero(cells: NDArray[Any], floats: FloatReading) -> Mask:
    """What is no number counts too, so that it is refused as a capacity and not dropped."""

    def is_arc(cell: object) -> bool:
        try:
            return cell is not False and to_exact(cell, floats) != 0
        except InputError:
            return True

    numeric = cells.dtype.kind in "biuf"
    present: Mask = cells != 0 if numeric else np.vectorize(is_arc, otypes=[bool])(cells)
    return present


def _counted(entries: NDArray[Any]) -> NDArray[Any]:
    """In a matrix of truth values, each arc has capacity 1."""
    return entries.astype(np.int64) if entries.dtype == bool else entries
