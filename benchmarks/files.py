"""exactflow and its peers as whole processes, from a DIMACS file to the answer."""

import json
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from benchmarks.families import MAIN_FAMILIES
from benchmarks.processes import RUNS, medians, time_process

PYTHON = sys.executable
PEERS = Path(__file__).with_name("peers.py")
RELEASE = "11df84b"
"""The commit of the checker against which the present one is timed."""
LIMITS = {"networkx": 60, "scipy": 15}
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
OTHERS = ("ortools", "reader", "igraph", "scipy", "networkx")
ON_INTEGERS = (*OURS, *OTHERS)
AT_A_MILLION = ("framework", "released", "scaling", "audit", *OTHERS)
PLAN = [
    *(
        (name, 10**power, solvers)
        for name in MAIN_FAMILIES
        for power, solvers in ((4, ON_INTEGERS), (5, ON_INTEGERS), (6, AT_A_MILLION))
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
                bench.commands[solver] = [PYTHON, PEERS, solver, bench.file]
        commands = {step: (command, limit(step)) for step, command in bench.commands.items()}
        timings = medians(commands, 1 if arcs == HUGE else RUNS)
    row, values = bench.row | {step: figures(timing) for step, timing in timings.items()}, {}
    for step, timing in timings.items():
        if step in OURS:
            row[step]["engine"] = float(timing.errors)
            values[step] = Fraction(json.loads(timing.output)["value"])
        elif step in OTHERS and timing.output.strip():
            values[step] = Fraction(timing.output)
    if len(set(values.values())) != 1:
        raise SystemExit(f"the values for {name} differ: {values}")
    return row


def limit(solver):
    return LIMITS.get(solver, NO_LIMIT)


class Bench:
    """An input, and the commands to time on it. Each comes after those whose files it reads."""

    def __init__(self, folder, name, arcs):
        self.folder, self.file, self.commands = folder, folder / "input.max", {}
        subprocess.run([PYTHON, "-m", "benchmarks.inputs", name, str(arcs), self.file], check=True)
        with open(self.file) as file:
            _, _, nodes, true_arcs = file.readline().split()
        self.row = {"input": name, "target": arcs, "nodes": int(nodes), "arcs": int(true_arcs)}

    def ours(self, method):
        certificate = self.folder / f"{method}.jsonl"
        command = ["solve", self.file, "--method", method, "--certificate", certificate, "--json"]
        self.commands[method] = [PYTHON, "-m", "benchmarks.timed_engine", *command]
        self.commands[f"check {method}"] = [PYTHON, "-m", "exactflow_check", certificate]

    def audit(self):
        solution, ours = self.folder / "claim.sol", [PYTHON, "-m", "exactflow"]
        command = [*ours, "solve", self.file, "--method", "scaling", "--solution", solution]
        time_process(command, NO_LIMIT)
        self.commands["audit"] = [*ours, "audit", self.file, solution]

    def released(self):
        """It needs the project's history."""
        command = ["git", "archive", f"{RELEASE}:src", "exactflow_check"]
        archive = subprocess.run(command, capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x", "-C", self.folder], input=archive, check=True)
        start = "import runpy, sys; sys.path[0] = sys.argv.pop(1); "
        start += "runpy.run_module('exactflow_check', run_name='__main__')"
        trace = self.folder / "framework.jsonl"
        self.commands["released"] = [PYTHON, "-c", start, self.folder, trace]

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
        race.setdefault(winner, 1)  # Alone, its time does not matter.
        self.commands["networkx"] = [PYTHON, PEERS, f"networkx:{winner}", self.file]


def figures(timing):
    names = "seconds", "cpu_seconds", "megabytes", "finished"
    return {name: getattr(timing, name) for name in names}


def start_up():
    commands = {
        "exactflow": [PYTHON, "-m", "exactflow", "solve", "examples/pipes.max"],
        "networkx": [PYTHON, "-c", "import networkx"],
    }
    timings = medians({name: (command, NO_LIMIT) for name, command in commands.items()}, 41)
    return {name: figures(timing) for name, timing in timings.items()}
