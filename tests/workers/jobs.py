"""Functions for workers, which hang, die or raise."""

import os
import signal
import subprocess


def hang_with_a_child(path):
    child = subprocess.Popen(["sleep", "600"])
    with open(path, "w") as file:
        file.write(str(child.pid))
    child.wait()


def square_or_fail(number):
    if number == 2:
        os.kill(os.getpid(), signal.SIGKILL)
    if number == 4:
        raise ValueError("four")
    return number * number
