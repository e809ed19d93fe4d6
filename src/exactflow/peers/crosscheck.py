"""Compare other solvers with the certified answer, over many inputs."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from typing import Any, TypeAlias

from exactflow.audit.general import judgeable
from exactflow.audit.tolerance import read_tolerance
from exactflow.formats.reading import ReadOptions, read_flow_problem
from exactflow.model.errors import InputError
from exactflow.model.network import FlowProblem, Network, problem_of, public_number
from exactflow.peers.choice import Solver, choose_peers
from exactflow.peers.comparisons import Comparison, Crosscheck, Failure
from exactflow.peers.ranges import as_plain_network
from exactflow.peers.runner import DEFAULT_TIMEOUT, Oracle, PeerRunner
from exactflow.workers import Lost, run_batch

Input: TypeAlias = Network | str | os.PathLike[str]


def crosscheck(
    inputs: Input | Iterable[Input],
    solvers: Solver | Iterable[Solver] = (),
    *,
    commands: str | Iterable[str] = (),
    numbers: str | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    tolerance: Any = None,
    zero_based: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
) -> Crosscheck:
    """Run solvers on networks or files, each in its own process, and classify their answers.

    Parameters
    ----------
    inputs : one or several of a `Network` and the path of a file.
    solvers : libraries' names, "MODULE:FUNCTION", or callables that take a `Network` and return
        what `audit_claim` takes. With no solvers and no commands, every installed library is run.
    commands : programs that read DIMACS from the file `{}`, or else from standard input.
    numbers : what the commands and callables can hold, such as "int64" or "double".
    timeout : the seconds that a solver has for one input.
    tolerance, zero_based : as for `audit_claim`.
    jobs : how many local processes share the inputs; 0 is one for each core.
    scheduler : the address of a Dask scheduler, in the place of `jobs`.

    Raises `InputError` for a bad option or an unknown solver. A bad file or a failing solver
    raises nothing: it has its outcome among the `comparisons`.

    >>> crosscheck(Network([(0, 1, 3)], 0, 1), lambda network: 4).status
    'disagreed'
    """
    peers = choose_peers(_several(solvers), _several(commands), numbers=numbers)
    limit = read_tolerance(tolerance)
    runners = [
        PeerRunner(peer, timeout=timeout, tolerance=limit, zero_based=zero_based) for peer in peers
    ]
    return compare(_several(inputs), runners, ReadOptions(), jobs=jobs, scheduler=scheduler)


def _several(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def compare(
    inputs: Sequence[Input],
    runners: Sequence[PeerRunner],
    options: ReadOptions,
    *,
    jobs: int,
    scheduler: str | None,
) -> Crosscheck:
    names = [_name(given, place) for place, given in enumerate(inputs, 1)]
    # Files are read here, so that a cluster's workers need not see them.
    batch = run_batch(
        _Panel(runners),
        zip(names, _read(inputs, options), strict=True),
        jobs=jobs,
        scheduler=scheduler,
    )
    comparisons: list[Comparison] = []
    try:
        with closing(batch):
            for name, result in zip(names, batch, strict=True):
                if isinstance(result, Lost):
                    failure: Failure = "internal fault" if result.kind == "raised" else "lost"
                    result = [Comparison(name, None, failure, result.reason)]
                comparisons += result
    finally:
        for runner in runners:
            runner.close()
    return Crosscheck(tuple(comparisons))


def _name(given: Input, place: int) -> str:
    if isinstance(given, Network):
        return f"network {place}"
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"expected a Network or a path, not {type(given).__name__}")
    return os.fsdecode(given)


def _read(inputs: Sequence[Input], options: ReadOptions) -> Iterator[FlowProblem | str]:
    """Each problem, or why it cannot be read."""
    for given in inputs:
        try:
            if isinstance(given, Network):
                yield problem_of(given)
            else:
                problem = judgeable(read_flow_problem(given, options))
                yield (problem if isinstance(problem, FlowProblem) else as_plain_network(problem))
        except InputError as error:
            yield str(InputError(error.cause, None, error.line))
        except OSError as error:
            yield error.strerror or str(error)


class _Panel:
    """Every solver on one input. A process keeps its panel, and so its solvers, between inputs."""

    def __init__(self, runners: Sequence[PeerRunner]) -> None:
        self._runners = runners

    def __call__(self, item: tuple[str, FlowProblem | str]) -> list[Comparison]:
        name, problem = item
        if isinstance(problem, str):
            return [Comparison(name, None, "unreadable", problem)]
        oracle = Oracle(problem)
        comparisons = []
        for runner in self._runners:
            result = runner.run(problem, oracle)
            value = result.value
            comparisons.append(
                Comparison(
                    name,
                    runner.peer.name,
                    result.outcome,
                    result.detail,
                    representable=result.given is not None,
                    optimum=None if result.given is None else public_number(result.optimum),
                    value=value
                    if value is None or isinstance(value, float)
                    else public_number(value),
                    seconds=result.seconds,
                )
            )
        return comparisons
