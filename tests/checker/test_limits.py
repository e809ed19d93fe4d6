"""Oversized certificates meet the real limits, in a process that has 1 GB."""

# ruff: noqa: E501  (a table row holds a whole case)

import gzip
import json
import subprocess
import sys

import pytest

from tests.checker.fuzz_parser import exercise
from tests.checker.support import SMALL, certificate, edited, encoded, example, max_flow, optimal

resource = pytest.importorskip("resource")
HEADER = encoded(SMALL[:2])


def packed(*parts):
    """Gzip members may follow each other, so a bomb takes no time to make."""
    return b"".join(gzip.compress(data) * times for data, times in parts)


def parallel(capacities):
    problem = max_flow("st", *[("s", "t", capacity) for capacity in capacities])
    flow = [0] * len(problem[2]["tail"])
    return gzip.compress(encoded(certificate(*problem, *optimal(0, flow, [0]))), 1)


OVERSIZED = {
    "digits": (lambda: encoded(edited(SMALL, "answer", value="9" * 10**7)), 3, "more than 250,000 digits"),
    "denominator": (lambda: encoded(edited(SMALL, "arcs", capacity=["1/" + "7" * 10**6] * 4)), 3, "250,000 digits"),
    "denominators": (lambda: parallel(f"1/1{k:0249999}" for k in range(4)), 3, "its fractions"),
    "many denominators": (lambda: parallel(f"1/1{k:0999}" for k in range(5000)), 3, "its fractions"),
    "json integer": (lambda: HEADER.replace(b"3}", b"9" * 10**7 + b"}"), 1, "is not JSON"),
    "line": (lambda: packed((b" " * 2**20, 10_000)), 3, "longer than 33,554,432 characters"),
    "nesting": (lambda: b'{"a":' * 10**6, 3, "nested too deeply"),
    "expansion": (lambda: packed((HEADER, 1), (b'{"record":"nodes","label":[1]}' + b" " * 2**23 + b"\n", 100)), 3, "expands to more than"),
    "nodes": (lambda: encoded(edited(example("max-flow-trace"), "normal-form", nodes=10**12, pairs=10**12)), 1, "stated as 1000000000000"),
    "group": (lambda: encoded(edited(example("max-flow-trace"), "groups", group=[0, 2, 10**12, 1])), 1, "opens group"),
    "horizon": (lambda: encoded(edited(example("over-time-answer"), "problem", horizon=10**4000)), 1, "has 24 rows"),
}  # fmt: skip


@pytest.mark.parametrize(("make", "status", "words"), OVERSIZED.values(), ids=OVERSIZED)
def test_a_clear_refusal(make, status, words):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    command = [sys.executable, "-m", "exactflow_check", "-", "--json"]
    finished = subprocess.run(
        command, input=make(), capture_output=True, preexec_fn=cap, check=False
    )
    assert (finished.returncode, finished.stderr) == (status, b"")
    assert words in json.loads(finished.stdout)["message"]


def test_no_depth_of_nesting_crashes():
    """Just under the depth that JSON refuses, a value could be read but not shown."""
    depths = range(sys.getrecursionlimit() - 150, sys.getrecursionlimit() + 1)
    lines = (HEADER.replace(b":1,", b":" + b"[" * depth + b"]" * depth + b",") for depth in depths)
    assert {exercise(line).verdict for line in lines} <= {"rejected", "undecided"}
