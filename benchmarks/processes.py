"""Time one whole process, and take its peak memory."""

import os
import subprocess
import tempfile
import threading
import time
from typing import NamedTuple

RUNS = 5
LONG_SECONDS, LONG_RUNS = 15, 3


class Timing(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    finished: bool
    output: str
    errors: str


def time_process(command, limit):
    """A process that is still running after `limit` seconds is stopped, and has not finished."""
    # Everyone starts from cached bytecode, as an installed package does.
    environment = {name: v for name, v in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        child = subprocess.Popen(
            list(map(str, command)), stdout=output, stderr=errors, env=environment
        )
        timer = threading.Timer(limit, child.kill)
        timer.start()
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0), errors.seek(0)
        megabytes = usage.ru_maxrss * 1024 / 1e6
        cpu, finished = usage.ru_utime + usage.ru_stime, child.returncode == 0
        timing = Timing(seconds, cpu, megabytes, finished, output.read(), errors.read())
    if not timing.finished and seconds < limit:
        raise SystemExit(f"{child.args} failed with status {child.returncode}:\n{timing.errors}")
    return timing


def medians(commands, runs=RUNS):
    """For each name of a (command, limit), the run of median time.

    The commands take turns, in their order, so that a busy minute hits them all.
    """
    timings = {name: [] for name in commands}
    for _ in range(runs):
        for name, done in timings.items():
            if not done or is_worth_repeating(done[0].seconds, done[0].finished, len(done)):
                done.append(time_process(*commands[name]))
    return {name: sorted(done)[len(done) // 2] for name, done in timings.items()}


def is_worth_repeating(seconds, finished, runs_made):
    return finished and (seconds < LONG_SECONDS or runs_made < LONG_RUNS)
