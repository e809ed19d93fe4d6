"""The PACE challenge's files for a tree-depth forest (2020) and a tree decomposition (2016).

Both number vertices and bags from 1 and allow comment lines that start with `c`. The classes here
number them from 0.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from exactflow.covers.decomposition import split_at_centroids
from exactflow.covers.nodes import checked_size
from exactflow.formats.text.decoding import FilePath, read_text
from exactflow.model.arrays import IndexArray, indices
from exactflow.model.errors import InputError
from exactflow.model.numbers import quoted

_MAX_DIGITS = 18


@dataclass(frozen=True)
class DepthTree:
    """A forest as the parent of each vertex, with -1 for a root."""

    parents: list[int]
    name: str = field(default="", compare=False)

    @property
    def size(self) -> int:
        return len(self.parents)


@dataclass(frozen=True)
class TreeDecomposition:
    """Bags of the vertices below `size`, and the edges between the bags."""

    size: int
    bags: list[list[int]]
    bag_edges: list[tuple[int, int]]
    name: str = field(default="", compare=False)


def read_tree(path: FilePath, size: int) -> IndexArray:
    """The parent array for `size` nodes from a PACE tree-depth or `.td` file.

    The file's vertex v is node v - 1. Raises `InputError` for a malformed file or another size.

    >>> read_tree("examples/formats/chain.td", 3).tolist()
    [-1, 0, 1]
    """
    content = read_tree_file(path)
    if content.size != checked_size(size):
        cause = f"the tree is for {content.size:,} nodes, but the graph has {size:,}"
        raise InputError(cause, content.name)
    return parents_of(content)


def parents_of(content: DepthTree | TreeDecomposition) -> IndexArray:
    """The parent array for a PACE file's content. It allocates for the size that is declared."""
    if isinstance(content, DepthTree):
        return indices(content.parents)
    try:
        return split_at_centroids(content.size, content.bags, content.bag_edges, first_number=1)
    except InputError as error:
        raise InputError(error.cause, content.name) from None


class _Line(NamedTuple):
    file: str
    number: int
    words: list[str]

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.file, self.number)

    def unexpected(self, expected: str) -> InputError:
        return self.error(f"expected {expected}, found {quoted(' '.join(self.words))}")

    def whole(self, word: str, what: str) -> int:
        if not (word.isascii() and word.isdigit()):
            raise self.error(f"{what} must be written in digits alone, not as {quoted(word)}")
        if len(word) > _MAX_DIGITS:
            raise self.error(f"{what} {quoted(word)} has more than {_MAX_DIGITS} digits")
        return int(word)

    def position(self, word: str, what: str, count: int) -> int:
        number = self.whole(word, f"a {what}")
        if not 1 <= number <= count:
            raise self.error(f"there is no {what} {number}: the 's td' line allows 1 to {count}")
        return number - 1


def read_tree_file(path: FilePath) -> DepthTree | TreeDecomposition:
    """Read either kind of file. Its first line tells which."""
    text = read_text(path)
    lines = (
        _Line(text.name, number, line.split())
        for number, line, _ in text.lines()
        if line[0] not in "cC"
    )
    header = next(lines, None)
    if header is None:
        raise text.error("the file holds no tree")
    if header.words[0].lower() == "s":
        return _read_decomposition(header, lines)
    if header.words[0].lower() == "p":
        raise header.error("this is a graph, not a tree for it")
    if len(header.words) != 1:
        raise header.unexpected("the depth of a tree, or the 's td' line of a decomposition")
    return _read_depth_tree(header, lines)


def _read_depth_tree(header: _Line, rest: Iterator[_Line]) -> DepthTree:
    declared = header.whole(header.words[0], "the depth")
    lines = list(rest)
    parents = []
    for line in lines:
        if len(line.words) != 1:
            raise line.unexpected("one parent")
        parent = line.whole(line.words[0], "a parent")
        if parent > len(lines):
            raise line.error(f"there is no vertex {parent}: the file ends after {len(lines)}")
        parents.append(parent - 1)
    depth, vertex_on_cycle = _depth(parents)
    if vertex_on_cycle is not None:
        raise lines[vertex_on_cycle].error(f"vertex {vertex_on_cycle + 1} is its own ancestor")
    if depth != declared:
        raise header.error(
            f"the depth is given as {declared}, but the longest path from a root has {depth} "
            "vertices"
        )
    return DepthTree(parents, header.file)


def _depth(parents: list[int]) -> tuple[int, int | None]:
    """The depth of the forest, or else a vertex on a cycle."""
    unknown, climbing = -1, -2
    depths = [unknown] * len(parents) + [0]
    for vertex in range(len(parents)):
        path = []
        while depths[vertex] == unknown:
            depths[vertex] = climbing
            path.append(vertex)
            vertex = parents[vertex]
        if depths[vertex] == climbing:
            return 0, vertex
        for depth, below in enumerate(reversed(path), depths[vertex] + 1):
            depths[below] = depth
    return max(depths), None


def _read_decomposition(header: _Line, lines: Iterator[_Line]) -> TreeDecomposition:
    if len(header.words) != 5 or header.words[1].lower() != "td":
        raise header.unexpected("'s td BAGS LARGEST-BAG VERTICES'")
    count, largest, size = (header.whole(word, "a count") for word in header.words[2:])
    bags: dict[int, list[int]] = {}
    edges = []
    for line in lines:
        if line.words[0].lower() == "b" and len(line.words) > 1:
            bag = line.position(line.words[1], "bag", count)
            if bag in bags:
                raise line.error(f"bag {bag + 1} is given twice")
            bags[bag] = [line.position(word, "vertex", size) for word in line.words[2:]]
            if len(set(bags[bag])) > largest:
                raise line.error(f"the 's td' line allows at most {largest} vertices in a bag")
        elif len(line.words) == 2:
            first, second = (line.position(word, "bag", count) for word in line.words)
            edges.append((first, second))
        else:
            raise line.unexpected("a bag ('b NUMBER VERTICES') or an edge between two bags")
    if len(bags) < count:
        missing = next(bag for bag in range(count) if bag not in bags)
        raise header.error(f"bag {missing + 1} of {count} is missing")
    if len(edges) != max(count - 1, 0):
        raise header.error(f"a tree of {count} bags has {count - 1} edges, not {len(edges)}")
    return TreeDecomposition(size, [bags[bag] for bag in range(count)], edges, header.file)


def format_tree_file(tree: DepthTree | TreeDecomposition) -> str:
    """The text that `read_tree_file` reads back as `tree`."""
    rows: Iterator[list[object]]
    if isinstance(tree, DepthTree):
        rows = chain([[_depth(tree.parents)[0]]], ([parent + 1] for parent in tree.parents))
    else:
        rows = chain(
            [["s td", len(tree.bags), max(map(len, tree.bags), default=0), tree.size]],
            (["b", number, *(v + 1 for v in bag)] for number, bag in enumerate(tree.bags, 1)),
            ([first + 1, second + 1] for first, second in tree.bag_edges),
        )
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)
