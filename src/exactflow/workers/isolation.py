"""Call a function in a process of its own, which may crash or hang without harm to the caller."""

from __future__ import annotations

import contextlib
import importlib.machinery
import os
import pickle
import queue
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import weakref
from collections.abc import Callable
from dataclasses import dataclass
from typing import IO, Any, Generic, Literal, Self, TypeVar

from exactflow.model.errors import InputError
from exactflow.model.wording import printable

Item = TypeVar("Item")
Result = TypeVar("Result")

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import _serve; _serve()"
_START_SECONDS = 120
"""For starting Python and loading the function, which no call's time limit pays for."""
_SCRATCH = "EXACTFLOW_WORKER_SCRATCH"
_KEPT_OUTPUT = 4_096
_LONGEST_WAIT = 10**8
_PACKING = threading.Lock()
"""cloudpickle has one list, for the whole process, of the modules that it sends by value."""


@dataclass(frozen=True)
class Lost:
    """Stands in for the result of a call that gave none."""

    kind: Literal["not loaded", "raised", "died", "timed out"]
    reason: str


def describe_error(error: BaseException) -> str:
    return printable(f"{type(error).__name__}: {error}".removesuffix(": ")[:300])


def describe_ending(status: int, output: bytes) -> str:
    """How a process ended, with the last line that it printed."""
    ending = f"exited with status {status}"
    if status < 0:
        names = {number.value: number.name for number in signal.Signals}
        ending = f"was killed by {names.get(-status, f'signal {-status}')}"
    lines = output[-_KEPT_OUTPUT:].decode(errors="replace").strip().splitlines()
    return f"{ending}: {printable(lines[-1].strip()[:200])}" if lines else ending


def pack(function: Callable[..., Any]) -> bytes:
    """Pickle any callable: lambdas too, and those from modules that a new process cannot import."""
    import cloudpickle  # type: ignore[import-untyped, unused-ignore]

    module = sys.modules.get(getattr(function, "__module__", None) or "")
    with _PACKING:
        hidden = (
            module is not None
            and hasattr(module, "__file__")
            and module.__name__ not in cloudpickle.list_registry_pickle_by_value()
            and not module.__name__.startswith("exactflow.")
            and importlib.machinery.PathFinder.find_spec(module.__name__.partition(".")[0]) is None
        )
        if hidden:
            cloudpickle.register_pickle_by_value(module)
        try:
            return bytes(cloudpickle.dumps(function))
        except Exception as error:
            reason = describe_error(error)
            raise InputError(f"the function cannot be sent to another process ({reason})") from None
        finally:
            if hidden:
                cloudpickle.unregister_pickle_by_value(module)


class Worker(Generic[Item, Result]):
    """Keeps one process alive across calls, and starts another after a crash or a time-out.

    The process loads `function` once. Items and results must be picklable.
    """

    def __init__(self, function: Callable[[Item], Result]) -> None:
        self._function = pack(function)
        self._child: _Child | None = None
        self._cancelled = False

    def call(self, item: Item, seconds: float | None = None) -> Result | Lost:
        request = pickle.dumps((item, seconds))
        child = self._child
        if child is None or not child.running:
            self._child = child = _Child()
            if self._cancelled:
                child.stop()
            if isinstance(failure := child.exchange(self._function, _START_SECONDS), Lost):
                self.close()
                return Lost("not loaded", failure.reason)
        result: Result | Lost = child.exchange(request, seconds)
        return result

    def close(self) -> None:
        if self._child:
            self._child.stop()

    def cancel(self) -> None:
        """From another thread, end the call that is under way and any that is about to start."""
        self._cancelled = True
        self.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class _Child:
    """A process that leads its own group, so that stopping it stops whatever it started."""

    def __init__(self) -> None:
        # Its temporary files are ours to remove, since it may be killed at any moment.
        scratch = tempfile.mkdtemp(prefix="exactflow-")
        self._process = process = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={**os.environ, "TMPDIR": scratch, _SCRATCH: scratch},
            start_new_session=True,
        )
        self.stop = weakref.finalize(self, _stop, process, scratch)
        self._replies: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._output = bytearray()
        in_background(_relay, process.stdout, self._replies)
        self._listener = in_background(_keep_tail, process.stderr, self._output)

    @property
    def running(self) -> bool:
        if self.stop.alive and self._process.poll() is not None:
            self.stop()
        return self.stop.alive

    def exchange(self, request: bytes, seconds: float | None) -> Any:
        self._output.clear()
        try:
            with contextlib.suppress(OSError, ValueError):  # if it is dead, the reply says so
                _send(self._process.stdin, request)
            reply = self._replies.get(timeout=seconds and min(seconds, _LONGEST_WAIT))
        except queue.Empty:
            self.stop()
            return Lost("timed out", f"no answer within {seconds:g} s")
        except BaseException:
            self.stop()
            raise
        if reply:
            return pickle.loads(reply)
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(1)
        self.stop()
        self._listener.join(1)
        ending = describe_ending(self._process.wait(), bytes(self._output))
        return Lost("died", f"its process {ending}")


def in_background(function: Callable[..., None], *arguments: Any) -> threading.Thread:
    thread = threading.Thread(target=function, args=arguments, daemon=True)
    thread.start()
    return thread


def _stop(process: subprocess.Popen[bytes], scratch: str) -> None:
    _kill_group(process.pid)
    process.kill()  # The wait must end even if the group could not be reached.
    process.wait()
    if process.stdin:
        with contextlib.suppress(OSError):
            process.stdin.close()
    shutil.rmtree(scratch, ignore_errors=True)


def _kill_group(leader: int) -> None:
    with contextlib.suppress(OSError):
        if sys.platform == "win32":
            # No signal reaches a group there, but this program follows the tree of processes.
            program = os.path.join(os.environ.get("SYSTEMROOT", ""), "System32", "taskkill.exe")
            subprocess.run([program, "/F", "/T", "/PID", str(leader)], capture_output=True)
        else:
            os.killpg(leader, signal.SIGKILL)


def _send(pipe: Any, message: bytes) -> None:
    pipe.write(len(message).to_bytes(8))
    pipe.write(message)
    pipe.flush()


def _relay(pipe: IO[bytes], messages: queue.SimpleQueue[bytes]) -> None:
    """Queue each message from the pipe, and an empty one when it closes."""
    with pipe:
        while size := int.from_bytes(pipe.read(8)):
            if len(message := pipe.read(size)) < size:
                break
            messages.put(message)
    messages.put(b"")


def _keep_tail(pipe: Any, kept: bytearray) -> None:
    with pipe:
        while chunk := pipe.read1():
            kept += chunk
            del kept[:-_KEPT_OUTPUT]


def _serve() -> None:
    """The child's whole life: load a function, then answer calls until the parent goes away."""
    incoming, outgoing = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
    # Whatever the function reads or prints must not touch the messages.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    in_background(_end_with_parent, incoming, requests, os.environ.pop(_SCRATCH))
    function = None
    while request := requests.get():
        try:
            if function is None:
                function, reply = pickle.loads(request), pickle.dumps(None)
            else:
                item, seconds = pickle.loads(request)
                _set_alarm(seconds)
                reply = pickle.dumps(function(item))
        except Exception as error:
            reply = pickle.dumps(Lost("raised", describe_error(error)))
        _set_alarm(None)
        _send(outgoing, reply)
    threading.Event().wait()


def _end_with_parent(incoming: IO[bytes], requests: queue.SimpleQueue[bytes], scratch: str) -> None:
    _relay(incoming, requests)
    shutil.rmtree(scratch, ignore_errors=True)
    _kill_group(os.getpid())
    os._exit(1)


def _set_alarm(seconds: float | None) -> None:
    """If the parent is killed while compiled code holds the GIL, only a signal can end us."""
    if sys.platform != "win32":
        signal.alarm(0 if seconds is None else int(min(seconds, _LONGEST_WAIT)) + 10)
