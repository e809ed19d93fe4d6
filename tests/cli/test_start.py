"""A short run is mostly imports, so what it loads is tested in place of its time."""

import subprocess
import sys
from pathlib import Path

PIPES = Path(__file__).parents[2] / "examples" / "pipes.max"
SLOW_TO_LOAD = {
    "exactflow.certificate.writer",
    "exactflow.formats.tables.rows",
    "exactflow_check.certificate",
    "exactflow_check.trace",
    "importlib.metadata",
    "logging",
    "ortools",
    "rich",
    "sortedcontainers",
}


def test_a_small_dimacs_file_is_solved_without_the_slow_modules():
    program = "import sys, exactflow.cli as c; c.main(['solve', sys.argv[1]]); print(*sys.modules)"
    command = [sys.executable, "-c", program, PIPES]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    loaded = set(lines[-1].split())
    assert lines[0] == "Maximum flow: 0.85"
    assert "exactflow_check.answer.rules" in loaded
    assert loaded & SLOW_TO_LOAD == set()
