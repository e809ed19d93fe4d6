"""What every other solver offers to the runner."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

from exactflow.formats.solutions.stated import StatedSolution
from exactflow.model.network import FlowProblem
from exactflow.peers.ranges import Given, NumberRange, give


class RefusalError(Exception):
    """The solver declined the input, and said so."""


class CrashError(Exception):
    """The solver ended without an answer."""


@dataclass(frozen=True)
class Peer(ABC):
    """A picklable description of a solver. `load` and `answer` run in the solver's own process."""

    name: str
    numbers: NumberRange

    def give(self, problem: FlowProblem) -> Given:
        """The problem as this solver gets it. Raises `UnrepresentableError`."""
        return give(problem, self.numbers)

    @property
    def printed_digits(self) -> int | None:
        """How many significant digits of its answer the solver shows, if it is known to round."""
        return None

    def load(self) -> None:  # noqa: B027
        """Do the work, such as imports, that the time limit should not pay for."""

    @abstractmethod
    def answer(self, given: Given) -> StatedSolution: ...

    @abstractmethod
    def script(self, given: Given) -> str:
        """Python that runs the solver on `given` and prints its answer."""
