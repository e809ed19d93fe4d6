"""What a campaign tries, what comes of it, and what it needs from the solver under test."""

from __future__ import annotations

import random
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from typing import NamedTuple, Protocol, TypeAlias

from exactflow.fuzz.adversary import Adversary
from exactflow.fuzz.sketch import Sketch
from exactflow.solving.options import CoverChoice, EngineChoice, SolveOptions


class Settings(NamedTuple):
    """How exactflow runs an example. The defaults are the simplest."""

    cover: CoverChoice = "closure"
    engine: EngineChoice = "python"
    adversary: bool = False
    compare: str | None = None
    seed: int = 0
    """For the adversary and the changed copy."""
    problem: str | None = None
    """The kind of problem that the sketch is read as, if not a plain maximum flow."""

    def options(self) -> SolveOptions:
        if self.adversary:
            return SolveOptions(cover=self.cover, engine=self.engine, strategy=Adversary(self.seed))
        return SolveOptions(cover=self.cover, engine=self.engine)


class Case(NamedTuple):
    sketch: Sketch
    settings: Settings = Settings()


class Violation(NamedTuple):
    case: Case
    """It shows the violation by itself. It may be a changed copy of the case that was tried."""
    rule: str
    """The checker's rule, a comparison, "crash", or another solver's outcome."""
    message: str
    statement: str | None = None
    iteration: int | None = None
    undecided: bool = False
    """A time-out or a limit, which proves no fault."""


class Trial(NamedTuple):
    reached: tuple[str, ...]
    violation: Violation | None = None


Judge: TypeAlias = Callable[[Case], Trial]


class Evidence(NamedTuple):
    sketch: Sketch
    files: Mapping[str, bytes]
    """By the suffix of their names."""
    options: list[str]
    """What `exactflow fuzz --replay FILE` needs."""


class Target(Protocol):
    """A picklable description of what is fuzzed."""

    @property
    def name(self) -> str: ...

    @property
    def branches(self) -> tuple[str, ...]:
        """What a campaign reports even if no example reached it."""

    @property
    def batch_size(self) -> int:
        """How many examples share a corpus and a process."""

    def fresh(self, rng: random.Random, max_nodes: int) -> Case: ...

    def varied(self, rng: random.Random, case: Case) -> Case:
        """Make a case of the corpus, whose network has just been changed, ready to run."""

    def judging(self) -> AbstractContextManager[Judge]: ...

    def evidence(self, violation: Violation) -> Evidence: ...
