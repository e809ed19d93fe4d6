"""Incremental transitive covers: reachability among chosen nodes of a growing graph.

They need no flow problem. docs/covers.md describes the names below; each is imported on first use.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from exactflow.covers.closure import ClosureCover as ClosureCover
    from exactflow.covers.decomposition import tree_from_decomposition as tree_from_decomposition
    from exactflow.covers.dissection import nested_dissection_tree as nested_dissection_tree
    from exactflow.covers.interface import TransitiveCover as TransitiveCover
    from exactflow.covers.ordered import OrderedCover as OrderedCover
    from exactflow.covers.tree_depth import TreeCover as TreeCover
    from exactflow.covers.witness_list import WitnessList as WitnessList
    from exactflow.formats.pace import read_tree as read_tree

_MODULES = {
    "ClosureCover": "covers.closure",
    "OrderedCover": "covers.ordered",
    "TransitiveCover": "covers.interface",
    "TreeCover": "covers.tree_depth",
    "WitnessList": "covers.witness_list",
    "nested_dissection_tree": "covers.dissection",
    "read_tree": "formats.pace",
    "tree_from_decomposition": "covers.decomposition",
}
__all__ = list(_MODULES)


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"exactflow.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_MODULES})
