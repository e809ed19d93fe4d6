"""A user's Python function as a solver."""

from __future__ import annotations

import importlib
import os
import pickle
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from exactflow.audit.results import state_result
from exactflow.formats.solutions.stated import StatedSolution
from exactflow.model.errors import InputError
from exactflow.model.network import Network, network_of
from exactflow.model.numbers import format_exact, quoted
from exactflow.peers.peer import Peer
from exactflow.peers.ranges import Given, NumberRange
from exactflow.workers import Lost, Worker, pack

_IMPORT_SECONDS = 120


@dataclass(frozen=True)
class Function(Peer):
    """A callable that takes a `Network`, and returns anything that `audit_claim` takes."""

    packed: bytes = field(repr=False)
    origin: tuple[str, str]
    """Its module and its name there."""
    loaded: list[Callable[[Network], Any]] = field(default_factory=list, repr=False, compare=False)

    @classmethod
    def of(cls, function: Callable[[Network], Any], numbers: NumberRange) -> Function:
        name = getattr(function, "__name__", type(function).__name__)
        return cls(name, numbers, pack(function), (getattr(function, "__module__", ""), name))

    @classmethod
    def named(cls, spelling: str, numbers: NumberRange) -> Function:
        """The function that `module:name` names. The module may be in the working directory.

        Only other processes import it, so that the caller's path and modules stay as they are.
        """
        module, _, name = spelling.partition(":")
        if callable(function := getattr(sys.modules.get(module), name, None)):
            return cls(spelling, numbers, pack(function), (module, name))
        packed = pickle.dumps(_Import(module, name, os.getcwd()))
        with Worker(_is_function) as worker:
            found = worker.call(packed, _IMPORT_SECONDS)
        if isinstance(found, Lost):
            raise InputError(f"cannot import {quoted(spelling)} ({found.reason})")
        if not found:
            raise InputError(f"{quoted(spelling)} is not a function")
        return cls(spelling, numbers, packed, (module, name))

    def load(self) -> None:
        self.loaded.append(pickle.loads(self.packed))

    def answer(self, given: Given) -> StatedSolution:
        result = self.loaded[0](network_of(given.problem))
        # Text from a solver is a number, never the path of a solution.
        return state_result(given.problem, {"value": result} if isinstance(result, str) else result)

    def script(self, given: Given) -> str:
        problem = given.problem
        columns = problem.tails.tolist(), problem.heads.tolist(), problem.capacities.tolist()
        labels = problem.labels
        arcs = "".join(
            f"    ({labels[tail]!r}, {labels[head]!r}, {format_exact(capacity)!r}),\n"
            for tail, head, capacity in zip(*columns, strict=True)
        )
        terminals = f"{labels[problem.source]!r}, {labels[problem.sink]!r}"
        return (
            "import importlib\nimport sys\n\nfrom exactflow import Network\n\n"
            'sys.path.append("")  # run this where the solver can be imported\n'
            f"solve = getattr(importlib.import_module({self.origin[0]!r}), {self.origin[1]!r})\n"
            f"arcs = [  # tail, head, capacity\n{arcs}]\n"
            f"print(solve(Network(arcs, {terminals}, nodes={list(labels)!r})))\n"
        )


@dataclass(frozen=True)
class _Import:
    """Pickles as an order to import, so that unpickling it gives the function."""

    module: str
    name: str
    folder: str

    def __reduce__(self) -> tuple[Any, ...]:
        return _import_here, (self.module, self.name, self.folder)


def _import_here(module: str, name: str, folder: str) -> Any:
    sys.path.append(folder)
    return getattr(importlib.import_module(module), name)


def _is_function(packed: bytes) -> bool:
    return callable(pickle.loads(packed))
