"""The program z3, in a process of its own.

Inside our process, z3's library would share its state between threads, take Ctrl-C for itself,
and ignore its time limit while it reads a long numeral.
"""

import shutil
import subprocess
import threading
from contextlib import suppress
from functools import cache
from typing import Any

from ..errors import LimitError
from ..syntax.wording import show

# z3 counts its own time limit in 32 bits of milliseconds.
MAX_SECONDS = 4_000_000


@cache
def program() -> str | None:
    """The one that came with the package z3-solver, or else one on the search path."""
    from importlib import metadata  # Loading it would slow every start, and few runs ask z3.

    with suppress(metadata.PackageNotFoundError):
        for file in metadata.files("z3-solver") or ():
            if file.name in ("z3", "z3.exe"):
                return str(file.locate())
    return shutil.which("z3")


class Z3Process:
    """It starts with the first question. A question that it leaves open raises LimitError."""

    def __init__(self, seconds: float) -> None:
        self.seconds = min(seconds, MAX_SECONDS)
        self.process: Any = None

    def is_satisfiable(self, script: str) -> bool:
        process = self.process = self.process or self.start()
        stopped = threading.Event()

        def stop() -> None:
            stopped.set()
            process.kill()

        timer, answer = threading.Timer(self.seconds, stop), ""
        timer.start()
        try:
            with suppress(OSError):  # The pipe breaks when the process is stopped.
                process.stdin.write(f"(reset)\n{script}".encode())
                process.stdin.flush()
                answer = process.stdout.readline().decode(errors="replace").strip()
        finally:
            timer.cancel()
            timer.join()
        if stopped.is_set():
            raise LimitError(f"a query took more than {self.seconds:g} s")
        if answer not in ("sat", "unsat"):
            raise LimitError(f"it answered {show(answer)}")
        return answer == "sat"

    def start(self) -> Any:
        path = program()
        if path is None:
            raise LimitError("the package z3-solver is not installed")
        # Its own, later limit ends it if we are killed first.
        command = [path, "-in", f"-t:{round(1000 * self.seconds) + 1000}"]
        pipe = subprocess.PIPE
        return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT)

    def close(self) -> None:
        if self.process:
            with suppress(OSError), self.process:
                self.process.kill()
