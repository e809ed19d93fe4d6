"""exactflow and its peers as whole processes, from a DIMACS file to the answer."""

import json
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from benchmarks.families import MAIN_FAMILIES
from benchmarks.processes import RUNS, median_of, time_process

PYTHON = sys.executable
PEERS = Path(__file__).with_name("peers.py")
RELEASE = "11df84b"
"""The commit of the checker against which the present one is timed."""
LIMITS = {"networkx": 35, "scipy": 15}
"""Seconds, after which a peer is stopped."""
NO_LIMIT = 1_200
HUGE = 10**7
"""At this size only memory is reported, which one run shows."""
ALGORITHMS = [
    "preflow_push",
    "boykov_kolmogorov",
    "shortest_augmenting_path",
    "dinitz",
    "edmonds_karp",
]

OURS = ("framework", "scaling")
ON_INTEGERS = (*OURS, "networkx", "ortools", "igraph", "scipy", "reader")
PLAN = [
    *(
        (name, 10**power, (*ON_INTEGERS, *extras))
        for name in MAIN_FAMILIES
        for power, extras in ((4, ()), (5, ()), (6, ("audit", "released")))
    ),
    *((name, 10**power, (*OURS, "networkx")) for name in ("doubles", "wide") for power in (4, 5)),
    ("fractions", 10**4, (*OURS, "networkx")),
    ("ak", 4_000, ON_INTEGERS),
    ("grid", HUGE, ("scaling",)),
]


def measure(name, arcs, solvers, earlier):
    """One row: each solver's time and memory, once the values agree. `earlier` has smaller rows."""
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), name, arcs)
        for solver in solvers:
            if solver in OURS:
                bench.ours(solver)
            elif solver == "networkx":
                races = [row["race"] for row in earlier]
                bench.networkx(races[-1] if races else dict.fromkeys(ALGORITHMS, 1))
            elif solver in ("audit", "released"):
                getattr(bench, solver)()
            else:
                bench.peer(solver, median_of([PYTHON, PEERS, solver, bench.file], limit(solver)))
    if len(set(bench.values.values())) != 1:
        raise SystemExit(f"the values for {name} differ: {bench.values}")
    return bench.row


def limit(solver):
    return LIMITS.get(solver, NO_LIMIT)


class Bench:
    def __init__(self, folder, name, arcs):
        self.folder, self.file, self.values = folder, folder / "input.max", {}
        self.runs = 1 if arcs == HUGE else RUNS
        subprocess.run([PYTHON, "-m", "benchmarks.inputs", name, str(arcs), self.file], check=True)
        with open(self.file) as file:
            _, _, nodes, true_arcs = file.readline().split()
        self.row = {"input": name, "target": arcs, "nodes": int(nodes), "arcs": int(true_arcs)}

    def ours(self, method):
        certificate = self.folder / f"{method}.jsonl"
        command = ["solve", self.file, "--method", method, "--certificate", certificate, "--json"]
        solved = median_of([PYTHON, "-m", "benchmarks.timed_engine", *command], NO_LIMIT, self.runs)
        self.row[method] = figures(solved) | {"engine": float(solved.errors)}
        self.values[method] = Fraction(json.loads(solved.output)["value"])
        self._time(f"check {method}", PYTHON, "-m", "exactflow_check", certificate)

    def audit(self):
        solution, ours = self.folder / "claim.sol", [PYTHON, "-m", "exactflow"]
        command = [*ours, "solve", self.file, "--method", "scaling", "--solution", solution]
        time_process(command, NO_LIMIT)
        self._time("audit", *ours, "audit", self.file, solution)

    def released(self):
        """It needs the project's history."""
        command = ["git", "archive", f"{RELEASE}:src", "exactflow_check"]
        archive = subprocess.run(command, capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x", "-C", self.folder], input=archive, check=True)
        start = "import runpy, sys; sys.path[0] = sys.argv.pop(1); "
        start += "runpy.run_module('exactflow_check', run_name='__main__')"
        self._time("released", PYTHON, "-c", start, self.folder, self.folder / "framework.jsonl")

    def networkx(self, last_race):
        """All five algorithms race on the smallest input. Those near the winner go on to the next.

        Past 10⁵ arcs the winner runs alone.
        """
        rivals = sorted(last_race, key=last_race.get)
        rivals = [each for each in rivals if last_race[each] < 1.5 * last_race[rivals[0]]]
        race = self.row["race"] = {}
        if len(rivals) > 1 and self.row["target"] <= 10**5:
            for rival in rivals:
                patience = 1.5 * min(race.values(), default=limit("networkx"))
                command = [PYTHON, PEERS, f"networkx:{rival}", self.file]
                race[rival] = time_process(command, patience).seconds
        winner = self.row["algorithm"] = min(race, key=race.get, default=rivals[0])
        command = [PYTHON, PEERS, f"networkx:{winner}", self.file]
        timing = median_of(command, limit("networkx"))
        race.setdefault(winner, timing.seconds)
        self.peer("networkx", timing)

    def peer(self, solver, timing):
        self.row[solver] = figures(timing)
        if timing.output.strip():
            self.values[solver] = Fraction(timing.output)

    def _time(self, name, *command):
        self.row[name] = figures(median_of(command, NO_LIMIT, self.runs))


def figures(timing):
    names = "seconds", "cpu_seconds", "megabytes", "finished"
    return {name: getattr(timing, name) for name in names}


def start_up():
    commands = {
        "exactflow": [PYTHON, "-m", "exactflow", "solve", "examples/pipes.max"],
        "networkx": [PYTHON, "-c", "import networkx"],
    }
    return {name: figures(median_of(command, NO_LIMIT, 15)) for name, command in commands.items()}
