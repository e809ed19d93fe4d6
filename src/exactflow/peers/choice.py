"""From what a user names to the solvers that are meant."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, TypeAlias

from exactflow.model.errors import InputError
from exactflow.model.network import Network
from exactflow.model.numbers import quoted
from exactflow.peers.adapters import LIBRARIES, libraries_named
from exactflow.peers.commands import Command
from exactflow.peers.functions import Function
from exactflow.peers.peer import Peer
from exactflow.peers.ranges import RANGES, NumberRange

Solver: TypeAlias = str | Callable[[Network], Any]


def choose_peers(
    solvers: Iterable[Solver] = (), commands: Iterable[str] = (), *, numbers: str | None = None
) -> list[Peer]:
    """A solver is a library's name, `module:function` or a callable. With none: every library.

    `numbers` names the range of the commands and functions.
    """
    if numbers is not None and numbers not in RANGES:
        raise InputError(f"numbers must be one of {', '.join(RANGES)}, not {quoted(str(numbers))}")
    stated = RANGES.get(numbers or "")
    peers = [peer for solver in solvers for peer in _peers_for(solver, stated or RANGES["exact"])]
    peers += [Command.parse(command, stated) for command in commands]
    if not peers:
        for message in dict.fromkeys(each.missing for each in LIBRARIES if not each.installed):
            logging.getLogger("exactflow").warning("note: %s", message)
        peers = [library for library in LIBRARIES if library.installed]
    named: dict[str, Peer] = {}
    for peer in dict.fromkeys(peers):
        name = peer.name if peer.name not in named else f"{peer.name} ({len(named) + 1})"
        named[name] = replace(peer, name=name)
    return list(named.values())


def _peers_for(solver: Solver, numbers: NumberRange) -> list[Peer]:
    if callable(solver):
        return [Function.of(solver, numbers)]
    if not isinstance(solver, str):
        raise InputError(f"a solver is a name or a function, not {type(solver).__name__}")
    if found := libraries_named(solver):
        if not found[0].installed:
            raise InputError(found[0].missing)
        return list(found)
    if ":" in solver:
        return [Function.named(solver, numbers)]
    names = ", ".join(["networkx", *(library.name for library in LIBRARIES)])
    raise InputError(f"there is no solver {quoted(solver)}; choose {names}, or MODULE:FUNCTION")
