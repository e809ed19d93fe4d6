"""Measure exactflow beside its peers, and rewrite the figures in docs/benchmarks.md.

make bench                              everything
make bench BENCH='arrays files:grid'    these only; the others keep their results in build/
"""

import argparse
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks import files
from benchmarks.families import MAIN_FAMILIES, SPREAD_FAMILIES

RESULTS = Path("build/benchmarks")
LENGTHS = (64, 256, 1_024, 4_096, 16_384, 65_536)
CALLERS = ("node_connectivity", "edge_connectivity", "gomory_hu_tree")


def in_memory(*words):
    command = [sys.executable, "-m", "benchmarks.in_memory", *map(str, words)]
    # After a matrix product, idle BLAS threads spin, and the next call would be charged for them.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    return json.loads(subprocess.check_output(command, env=environment))


def start(_):
    yield files.start_up()


def from_files(name):
    rows = []
    for _, arcs, solvers in (step for step in files.PLAN if step[0] == name):
        rows.append(files.measure(name, arcs, solvers, rows))
        yield rows[-1]


def arrays(name):
    yield {"input": name} | in_memory("arrays", name, 10**6)


def calls(function):
    if function == "three-nodes":
        yield {"input": function} | in_memory("tiny")
        return
    for graph in ("regular", "random", "small-world"):
        yield {"input": graph, "function": function} | in_memory("calls", graph, function)


def covers(name):
    solvers = ["framework", "closure", "tree", "networkx"]
    if name.startswith("tiers"):
        yield {"input": name} | in_memory("bits", name, 4_000, 0, *solvers, "ordered")
        return
    # On the grid, Boykov and Kolmogorov's algorithm takes twenty times as long as push-relabel.
    solvers += ["boykov_kolmogorov"] if name in ("levels", "pit") else []
    yield {"input": name} | in_memory("bits", name, 10**4, 32_768, *solvers)


def lengths(arcs):
    """A solver that was stopped is not tried on longer numbers."""
    solvers = ["framework", "scaling", "networkx"]
    for length in LENGTHS:
        row = in_memory("bits", "grid", arcs, length, *solvers) if solvers else {}
        solvers = [solver for solver in solvers if row[solver]["finished"]]
        yield {"input": "grid", "target": int(arcs), "bits": length} | row


PARTS = {
    "files": (from_files, list(dict.fromkeys(name for name, _, _ in files.PLAN))),
    "lengths": (lengths, ["10000", "100000"]),
    "arrays": (arrays, MAIN_FAMILIES),
    "covers": (covers, [*SPREAD_FAMILIES, "rmf", "matching", "tiers-30", "tiers-100"]),
    "calls": (calls, ["three-nodes", *CALLERS]),
    "start": (start, ["pipes"]),
}
TASKS = [f"{part}:{name}" for part, (_, names) in PARTS.items() for name in names]


def result_file(task):
    return RESULTS / f"{task.replace(':', '-')}.json"


def measure(task):
    part, name = task.split(":")
    rows = []
    for row in PARTS[part][0](name):
        rows.append(row)
        named = [value for value in row.values() if isinstance(value, str | int)]
        timed = {key: at for key, at in row.items() if isinstance(at, dict) and "seconds" in at}
        times = ", ".join(f"{key} {at['seconds']:.2f}" for key, at in timed.items())
        print(part, *named, "|", times, flush=True)
    result_file(task).write_text(json.dumps(rows, indent=1))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("tasks", nargs="*", help=f"a part, or one of {', '.join(TASKS)}")
    parser.add_argument("--jobs", type=int, default=1, help="how many tasks run at a time")
    chosen = parser.parse_args()
    if unknown := set(chosen.tasks) - {*PARTS, *TASKS}:
        parser.error(f"there is no part or task {unknown.pop()!r}")
    sys.set_int_max_str_digits(0)
    RESULTS.mkdir(parents=True, exist_ok=True)
    tasks = [
        task
        for name in chosen.tasks or PARTS
        for task in TASKS
        if name in (task, task.split(":")[0])
    ]
    with ThreadPoolExecutor(chosen.jobs) as pool:
        for done in [pool.submit(measure, task) for task in tasks]:
            done.result()
    if all(result_file(task).exists() for task in TASKS):
        from benchmarks.page import rewrite  # Only now: a child's peak memory starts from ours.

        results = {part: [] for part in PARTS}
        for task in TASKS:
            results[task.split(":")[0]] += json.loads(result_file(task).read_text())
        rewrite(results)


if __name__ == "__main__":
    main()
