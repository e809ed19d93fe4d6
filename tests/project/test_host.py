"""Public functions are safe to call from threads, and leave the process as they found it."""

import csv
import ctypes
import decimal
import gc
import logging
import os
import platform
import random
import signal
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import cloudpickle
import numpy as np
import pytest

import exactflow
from tests.support import ROOT

CHAIN = exactflow.Network([(0, 2, 3), (2, 3, 2), (3, 4, 2), (4, 1, 5)], 0, 1)
EXAMPLES = ROOT / "examples"


def process_state():
    return {
        "path": list(sys.path),
        "environment": dict(os.environ),
        "folder": os.getcwd(),
        "collector": (gc.isenabled(), gc.get_threshold()),
        "limits": (sys.getrecursionlimit(), sys.get_int_max_str_digits(), csv.field_size_limit()),
        "random": (random.getstate(), np.random.get_state()[1].tolist()),
        "arithmetic": (np.geterr(), repr(decimal.getcontext())),
        "signals": [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)],
        "warnings": list(warnings.filters),
        "logging": list(logging.getLogger().handlers),
        "pickled by value": cloudpickle.list_registry_pickle_by_value(),
    }


def use_the_library(_):
    ring = exactflow.read_network(EXAMPLES / "audit" / "ring.max")
    return (
        exactflow.solve(CHAIN, cover="tree").value,
        exactflow.solve(CHAIN, method="scaling", engine="ortools").value,
        exactflow.solve_closure({"a": 3, "b": -1}, [("a", "b")]).value,
        exactflow.solve_matching([(1, 1), (2, 2)]).value,
        exactflow.solve_over_time([(0, 1, 1, 1)], 0, 1, horizon=2).value,
        exactflow.audit_claim(CHAIN, flow=[2.5] * 4).solution.value,
        exactflow.audit_claim(ring, EXAMPLES / "audit" / "short.csv").status,
    )


def test_threads_get_their_answers_and_change_nothing():
    use_the_library(0)  # Other libraries may set themselves up when they are first imported.
    before, interval = process_state(), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as threads:
            checks = [threads.submit(exactflow.crosscheck, CHAIN, lambda _: 2) for _ in range(2)]
            answers = set(threads.map(use_the_library, range(24)))
    finally:
        sys.setswitchinterval(interval)
    assert answers == {(2, 2, 2, 2, 2, 2, "short")}
    assert [check.result().status for check in checks] == ["agreed"] * 2
    assert process_state() == before


if platform.libc_ver()[0] == "glibc":

    @pytest.mark.parametrize("seed", [5, 6])
    def test_metis_leaves_the_random_numbers_of_c_alone(seed):
        library = ctypes.CDLL(None)
        library.srand(seed)
        expected = library.rand()
        library.srand(seed)
        exactflow.solve(CHAIN, cover="tree")
        assert library.rand() == expected

    def test_a_handler_still_interrupts_system_calls_after_metis():
        def flags():
            action = ctypes.create_string_buffer(256)
            ctypes.CDLL(None).sigaction(signal.SIGTERM, None, action)
            return action.raw[136:140]  # after the handler and the mask of 1,024 signals

        usual = signal.signal(signal.SIGTERM, lambda *_: None)
        try:
            before = flags()
            exactflow.solve(CHAIN, cover="tree")
            assert flags() == before
        finally:
            signal.signal(signal.SIGTERM, usual)
