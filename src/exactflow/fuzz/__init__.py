"""Hypothesis strategies for networks and problems that are hard on a maximum-flow solver.

The names here are public. The rest of the package, which `exactflow fuzz` runs, is private.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from exactflow.fuzz.strategies import (
        bipartite_networks,
        bounded_flow_problems,
        closure_networks,
        decimal_networks,
        infinite_networks,
        limited_matching_problems,
        near_tie_networks,
        nested_problems,
        networks,
        shallow_tree_networks,
        spread_networks,
        supply_problems,
        threshold_networks,
        word_size_networks,
    )

__all__ = [
    "bipartite_networks",
    "bounded_flow_problems",
    "closure_networks",
    "decimal_networks",
    "infinite_networks",
    "limited_matching_problems",
    "near_tie_networks",
    "nested_problems",
    "networks",
    "shallow_tree_networks",
    "spread_networks",
    "supply_problems",
    "threshold_networks",
    "word_size_networks",
]

if not TYPE_CHECKING:
    # A campaign never loads Hypothesis, which is slow to import and writes a folder of its own.

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'exactflow.fuzz' has no attribute {name!r}")
        from exactflow.fuzz import strategies

        return getattr(strategies, name)

    def __dir__() -> list[str]:
        return __all__
