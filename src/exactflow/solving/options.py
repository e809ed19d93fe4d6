"""How a problem is to be solved."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias, TypedDict, get_args

from exactflow.formats.text.decoding import FilePath
from exactflow.framework.strategy import Strategy
from exactflow.model.errors import InputError
from exactflow.model.solution import CutChoice

Method: TypeAlias = Literal["framework", "scaling"]
CoverChoice: TypeAlias = Literal["auto", "closure", "tree", "ordered"]
EngineChoice: TypeAlias = Literal["auto", "python", "ortools"]
Tree: TypeAlias = FilePath | Mapping[Any, Hashable | None]

CHOICES: Mapping[str, tuple[str, ...]] = {
    "method": get_args(Method),
    "cover": get_args(CoverChoice),
    "engine": get_args(EngineChoice),
    "cut": get_args(CutChoice),
}


class SolveKeywords(TypedDict, total=False):
    """The options that `solve` and the functions for the other problems share."""

    method: Method
    cover: CoverChoice
    tree: Tree | None
    engine: EngineChoice
    cut: CutChoice
    certificate: FilePath | None


def _stay_silent(stage: str) -> None:
    """The progress display of a run that nobody watches."""


@dataclass(frozen=True)
class SolveOptions:
    method: Method = "framework"
    cover: CoverChoice = "auto"
    tree: Tree | None = None
    engine: EngineChoice = "auto"
    cut: CutChoice = "smallest"
    certificate: FilePath | None = None
    progress: Callable[[str], None] = _stay_silent
    strategy: Strategy = field(default_factory=Strategy)

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if (chosen := getattr(self, name)) not in choices:
                raise InputError(f"there is no {name} {chosen!r}; choose {', '.join(choices)}")
        if self.method == "scaling" and (self.cover != "auto" or self.tree is not None):
            raise InputError("the scaling method uses no cover and no tree")
        if self.tree is not None and self.cover not in ("auto", "tree"):
            raise InputError(f"the {self.cover} cover uses no tree")
