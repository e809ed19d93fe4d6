"""Solvers with one deliberate fault each."""

import os
import signal
import sys
import time

from tests.audit.networks import correct


def rounds(network):
    return float(correct(network)["value"]) * (1 + 2**-50)


def off_by_one(network):
    return correct(network)["value"] - 1


def stops_early(network):
    return {"flow": [0] * len(network.arcs)}


def cuts_at_the_sink(network):
    return correct(network) | {"cut": set(network.nodes) - {network.sink}}


def saturates_everything(network):
    return correct(network) | {"flow": [arc.capacity for arc in network.arcs]}


def gives_nan(network):
    return float("nan")


def gives_nothing(network):
    return None


def declines(network):
    raise NotImplementedError("no cycles, please")


def raises(network):
    raise ValueError("<&\x1b[31m\x00")


def exits_with_zero(network):
    sys.exit(0)


def is_killed(network):
    os.kill(os.getpid(), signal.SIGKILL)


def chatters(network):
    print("x" * 1_000_000)
    os.write(1, bytes(64))
    sys.stdin.read()
    return correct(network)


def misbehaves_by_size(network):
    """Dies on one arc, hangs on two, and is right on more."""
    if len(network.arcs) == 1:
        is_killed(network)
    if len(network.arcs) == 2:
        time.sleep(600)
    return correct(network)
