"""Matrix Market files. The entry in row i and column j, counted from 1, is the arc from i to j."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from exactflow.formats.networks.graph import Graph, number_ids
from exactflow.formats.options import ReadOptions
from exactflow.formats.text.column import Column
from exactflow.formats.text.decoding import Text
from exactflow.formats.text.numerals import option_capacity, read_capacities
from exactflow.formats.text.words import (
    Words,
    chunks,
    fields_of,
    natural,
    numbered_fields,
    read_natural,
    read_naturals,
)
from exactflow.model.amounts import Amounts
from exactflow.model.arrays import IndexArray, indices
from exactflow.model.numbers import quoted

_BANNER = re.compile(r"%%?\s*MatrixMarket\b", re.IGNORECASE)
_FORMS = (
    ("matrix",),
    ("coordinate", "array"),
    ("integer", "unsigned-integer", "real", "double", "pattern"),
    ("general", "symmetric"),
)


def is_matrix_market_banner(line: str) -> bool:
    return _BANNER.match(line) is not None


def read_matrix_market(text: Text, options: ReadOptions) -> Graph:
    """The nodes are those that an entry or an option names. A symmetric entry is two arcs."""
    form, sizes, line, offset = _read_head(text)
    is_dense, is_pattern, is_symmetric = "array" in form, "pattern" in form, "symmetric" in form
    size = sizes[0]
    if size != sizes[1]:
        raise text.error(f"the matrix must be square, not {size} by {sizes[1]}", line)
    shape = ["VALUE"] if is_dense else ["ROW", "COLUMN", "VALUE"][: 3 - is_pattern]
    ids, values, lines = _read_entries(text, offset, line + 1, shape)
    declared = (size * (size + 1) // 2 if is_symmetric else size * size) if is_dense else sizes[2]
    if declared != len(lines) and (is_dense or not options.ignore_counts):
        cause = f"this line declares {declared} entries but the file has {len(lines)}"
        remedy = "" if is_dense else "; if the file is whole, pass --ignore-counts"
        raise text.error(cause + remedy, line)
    if is_pattern:
        capacities = _same_capacity(text, options).take(np.zeros(len(lines), dtype=np.int64))
    else:
        capacities = read_capacities(Column(text, "capacity", values, lines), options)
    if is_dense:  # It is stored column by column.
        places = (
            np.triu_indices(size) if is_symmetric else np.divmod(np.arange(declared), size or 1)
        )
        arcs = np.flatnonzero(capacities.infinite | (capacities.scaled != 0))
        tails, heads, capacities = places[1][arcs] + 1, places[0][arcs] + 1, capacities.take(arcs)
    else:
        tails, heads = ids
        outside = (np.minimum(tails, heads) < 1) | (np.maximum(tails, heads) > size)
        if outside.any() and not options.ignore_counts:
            cause = f"this entry is outside the declared range, 1 to {size}"
            raise text.error(
                f"{cause}; to accept it, pass --ignore-counts", lines[outside.argmax()]
            )
    named = (natural(name) or 0 for name in options.sources + options.sinks)
    terminals = indices([node for node in named if 1 <= node <= size])
    labels, (tails, heads, _) = number_ids(tails, heads, terminals)
    graph = Graph(text, labels, tails, heads, capacities)
    return _mirrored(graph) if is_symmetric else graph


def _same_capacity(text: Text, options: ReadOptions) -> Amounts:
    if options.default_capacity is None:
        text.note("a pattern has no numbers, so each arc has capacity 1; see --default-capacity")
    return Amounts.of([option_capacity("--default-capacity", options.default_capacity or "1")])


def _mirrored(graph: Graph) -> Graph:
    tails, heads = graph.tails, graph.heads
    if (tails < heads).any() and (tails > heads).any():
        pairs = np.maximum(tails, heads) * len(graph.labels) + np.minimum(tails, heads)
        if np.isin(pairs[tails < heads], pairs[tails > heads]).any():
            raise graph.text.error("the matrix is called symmetric, but lists an entry both ways")
    edges = np.flatnonzero(tails != heads)
    return replace(
        graph,
        tails=np.append(tails, heads[edges]),
        heads=np.append(heads, tails[edges]),
        capacities=graph.capacities.take(np.append(np.arange(len(tails)), edges)),
    )


def _read_head(text: Text) -> tuple[list[str], list[int], int, int]:
    """The banner's words; the sizes with their line; and the offset of the entries."""
    form: list[str] = []
    for line, content, offset in text.lines():
        if not form and (banner := _BANNER.match(content)):
            form = fields_of(content[banner.end() :].lower().replace(",", " "))
            for word, known in zip([*form, *[""] * len(_FORMS)], _FORMS, strict=False):
                if word not in known:
                    cause = f"a matrix of capacities is {' or '.join(known)}, not {quoted(word)}"
                    raise text.error(cause, line)
            if {"array", "pattern"} <= set(form):
                raise text.error("an array cannot be a pattern", line)
        elif form and not content.startswith("%") and (words := fields_of(content)):
            shape = ["ROWS", "COLUMNS", "ENTRIES"][: 2 if "array" in form else 3]
            if len(words) != len(shape):
                raise text.error(f"expected '{' '.join(shape)}', not {quoted(content)}", line)
            return form, [read_natural(word, "count", text, line) for word in words], line, offset
    raise text.error("there is no line of sizes" if form else "there is no line '%%MatrixMarket'")


def _read_entries(
    text: Text, offset: int, first_line: int, shape: list[str]
) -> tuple[list[IndexArray], list[str], list[int]]:
    """The columns of ids, if any; the text of each value, if any; and each entry's line."""
    id_places = range(2 if "ROW" in shape else 0)
    ids: list[list[IndexArray]] = [[indices([])] for _ in id_places]
    values: list[str] = []
    lines: list[int] = []
    for chunk, start in chunks(text.data, offset, first_line):
        words = None if b"%" in chunk else Words.split(chunk)
        if words is not None and (words.counts == len(shape)).all():
            found = [words.naturals(words.firsts + place) for place in id_places]
            if all(plain.all() for _, plain in found):
                for column, (numbers, _) in zip(ids, found, strict=True):
                    column.append(numbers)
                values += words.texts(words.firsts + len(shape) - 1) if "VALUE" in shape else []
                lines += (words.lines + start).tolist()
                continue
        rows = [(at, row) for at, row in numbered_fields(chunk, start) if row[0][0] != "%"]
        for line, row in rows:
            if len(row) != len(shape):
                raise text.error(f"expected '{' '.join(shape)}', not {quoted(' '.join(row))}", line)
        at = [line for line, _ in rows]
        for place, column in enumerate(ids):
            column.append(read_naturals(Column(text, "index", [row[place] for _, row in rows], at)))
        values += [row[-1] for _, row in rows] if "VALUE" in shape else []
        lines += at
    return list(map(np.concatenate, ids)), values, lines
