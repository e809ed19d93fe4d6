"""Map a function over items, here, on local cores or on a Dask cluster. No failure spreads."""

from __future__ import annotations

import copy
import os
import queue
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from exactflow.model.errors import InputError
from exactflow.model.numbers import quoted
from exactflow.workers.isolation import Item, Lost, Result, Worker, describe_error

_AHEAD = 8
"""Items under way for each worker, so that one slow item does not idle the others."""
_CONNECT_SECONDS = 10
_NO_WORKER_SECONDS = 120


def run_batch(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    *,
    jobs: int = 1,
    scheduler: str | None = None,
) -> Generator[Result | Lost, None, None]:
    """Yield `function(item)` for each item in order, or `Lost` if it raised or its process died.

    With one job the function runs in this process; 0 jobs means one for each core. `scheduler` is
    the address of a Dask scheduler. Closing the generator early stops the work.
    """
    if type(jobs) is not int or jobs < 0:
        raise InputError("the number of jobs must be a whole number, or 0 for one a core")
    if scheduler is not None:
        if jobs != 1:
            raise InputError("give either a number of jobs or a scheduler")
        return _on_cluster(function, items, scheduler)
    if jobs == 1:
        return (_here(function, item) for item in items)
    return _on_cores(function, items, jobs or os.cpu_count() or 1)


def _here(function: Callable[[Item], Result], item: Item) -> Result | Lost:
    try:
        return function(item)
    except Exception as error:
        return Lost("raised", describe_error(error))


def _on_cores(
    function: Callable[[Item], Result], items: Iterable[Item], jobs: int
) -> Generator[Result | Lost, None, None]:
    # A process pool would fail every pending item when one process dies.
    workers = [Worker(function) for _ in range(jobs)]
    idle: queue.LifoQueue[Worker[Item, Result]] = queue.LifoQueue()
    for worker in workers:
        idle.put(worker)

    def call(item: Item) -> Result | Lost:
        worker = idle.get()
        try:
            return _here(worker.call, item)
        finally:
            idle.put(worker)

    pending: deque[Future[Result | Lost]] = deque()
    threads = ThreadPoolExecutor(jobs)
    try:
        for item in items:
            pending.append(threads.submit(call, item))
            if len(pending) >= _AHEAD * jobs:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for worker in workers:
            worker.cancel()
        threads.shutdown()


def _isolated(worker: Worker[Item, Result], item: Item) -> Result | Lost:
    """Dask blames every task on a worker that dies, so no item gets to kill one."""
    with copy.copy(worker) as own:
        return own.call(item)


def _on_cluster(
    function: Callable[[Item], Result], items: Iterable[Item], address: str
) -> Generator[Result | Lost, None, None]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'dask[distributed]'") from None
    worker = Worker(function)
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        reason = describe_error(error)
        raise InputError(f"no Dask scheduler answers at {quoted(address)} ({reason})") from None
    with client:
        cluster = _Cluster(client)
        pending: deque[Any] = deque()
        for item in items:
            pending.append(cluster.submit(worker, item))
            if len(pending) >= _AHEAD * cluster.threads:
                yield cluster.result(pending.popleft())
        while pending:
            yield cluster.result(pending.popleft())


class _Cluster:
    """A Dask client whose every failure is the loss of one item, and which never waits for good."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._last_worker_seen = time.monotonic()
        self.threads = 1
        self._count_threads()

    def _count_threads(self) -> None:
        if threads := sum(self._client.nthreads().values()):
            self.threads, self._last_worker_seen = threads, time.monotonic()

    def submit(self, worker: Worker[Item, Result], item: Item) -> Any:
        try:
            # In a closure, the item is not searched for tasks and futures.
            return self._client.submit(lambda: _isolated(worker, item), pure=False)
        except Exception as error:
            return Lost("died", describe_error(error))

    def result(self, future: Any) -> Any:
        if isinstance(future, Lost):
            return future
        try:
            while not future.done():
                self._count_threads()
                if time.monotonic() - self._last_worker_seen > _NO_WORKER_SECONDS:
                    return Lost("died", f"the cluster had no worker for {_NO_WORKER_SECONDS} s")
                try:
                    return future.result(timeout=2)
                except TimeoutError:
                    continue
            return future.result(timeout=_NO_WORKER_SECONDS)
        except Exception as error:
            return Lost("died", describe_error(error))
