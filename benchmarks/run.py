"""Measure exactflow beside its peers, and rewrite the figures in docs/benchmarks.md.

make bench                         everything
make bench BENCH='arrays calls'    these parts only; the others keep their results in build/
"""

import argparse
import json
import subprocess
import sys
from pathlib import Path

from benchmarks import files
from benchmarks.families import MAIN_FAMILIES, SPREAD_FAMILIES

RESULTS = Path("build/benchmarks.json")
LENGTHS = (64, 256, 1_024, 4_096, 16_384, 65_536)
CALLERS = ("node_connectivity", "edge_connectivity", "gomory_hu_tree")


def in_memory(*words):
    command = [sys.executable, "-m", "benchmarks.in_memory", *map(str, words)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def start(_):
    yield files.start_up()


def from_files(chosen):
    rows = []
    for name, arcs, solvers in files.PLAN:
        if name in (chosen.inputs or [name]) and arcs <= chosen.most_arcs:
            rows.append(files.measure(name, arcs, solvers, rows))
            yield rows[-1]


def arrays(_):
    for name in MAIN_FAMILIES:
        yield {"input": name} | in_memory("arrays", name, 10**6)


def calls(_):
    yield {"input": "three nodes"} | in_memory("tiny")
    for function in CALLERS:
        for graph in ("regular", "random", "small-world"):
            yield {"input": graph, "function": function} | in_memory("calls", graph, function)


def covers(_):
    solvers = "framework", "closure", "tree", "networkx"
    for name in SPREAD_FAMILIES:
        # On the grid, Boykov and Kolmogorov's algorithm takes twenty times as long as push-relabel.
        rival = () if name == "grid" else ("boykov_kolmogorov",)
        yield {"input": name} | in_memory("bits", name, 10**4, 32_768, *solvers, *rival)
    for name in ("rmf", "matching"):
        yield {"input": name} | in_memory("bits", name, 10**4, 32_768, *solvers)
    for name in ("tiers-30", "tiers-100"):
        yield {"input": name} | in_memory("bits", name, 4_000, 0, *solvers, "ordered")


def lengths(_):
    """A solver that was stopped is not tried on longer numbers."""
    for arcs in (10**4, 10**5):
        solvers = ["framework", "scaling", "networkx"]
        for length in LENGTHS:
            row = in_memory("bits", "grid", arcs, length, *solvers)
            solvers = [solver for solver in solvers if row[solver]["finished"]]
            yield {"input": "grid", "target": arcs, "bits": length} | row


PARTS = {
    part.__name__.removeprefix("from_"): part
    for part in (start, arrays, calls, covers, lengths, from_files)
}


def shown(row):
    named = (str(value) for value in row.values() if isinstance(value, str | int))
    timed = {
        key: at["seconds"] for key, at in row.items() if isinstance(at, dict) and "seconds" in at
    }
    return (
        f"{' '.join(named)}: {', '.join(f'{key} {seconds:.2f}' for key, seconds in timed.items())}"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"among {', '.join(PARTS)}")
    parser.add_argument("--inputs", nargs="+", help="of the files, only print these")
    parser.add_argument("--most-arcs", type=int, default=10**7, help="only print files up to this")
    chosen = parser.parse_args()
    if unknown := set(chosen.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()!r}")
    sys.set_int_max_str_digits(0)
    RESULTS.parent.mkdir(exist_ok=True)
    results = json.loads(RESULTS.read_text()) if RESULTS.exists() else {}
    for part in chosen.parts or PARTS:
        rows = []
        for row in PARTS[part](chosen):
            rows.append(row)
            print(part, shown(row), flush=True)
        if part != "files" or (not chosen.inputs and chosen.most_arcs >= 10**7):
            results[part] = rows
            RESULTS.write_text(json.dumps(results, indent=1))
    if results.keys() == PARTS.keys():
        # In a process of its own: a child's peak memory starts from its parent's.
        subprocess.run([sys.executable, "-m", "benchmarks.page", RESULTS], check=True)


if __name__ == "__main__":
    main()
