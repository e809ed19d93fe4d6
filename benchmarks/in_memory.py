"""Calls from Python on data that is in memory, in CPU seconds. It prints one row as JSON.

python -m benchmarks.in_memory arrays grid 1000000
python -m benchmarks.in_memory bits levels 10000 4096 framework networkx
"""

import gc
import json
import math
import random
import signal
import sys
import time
from statistics import median

import networkx as nx
import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

import exactflow.networkx
from benchmarks.families import FAMILIES, SINK, SOURCE, spread
from benchmarks.inputs import build
from benchmarks.processes import RUNS
from exactflow import Network, audit_claim, solve

LIMIT = 20
"""CPU seconds, after which a call is stopped and not made again."""
MOST_RUNS = 25
"""Short calls vary most, so a row is repeated up to this often, until it has taken `LIMIT`."""
GRAPHS = {
    "regular": lambda: nx.random_regular_graph(6, 150, seed=1),
    "random": lambda: nx.gnp_random_graph(150, 0.1, seed=1),
    "small-world": lambda: nx.connected_watts_strogatz_graph(150, 8, 0.2, seed=1),
}


def timed(calls):
    """The calls take turns, so that a busy moment hits them all. Their results must be equal."""
    times, results = {name: [] for name in calls}, {}
    for run in range(MOST_RUNS):
        if run >= RUNS and run % 2 and sum(map(sum, times.values())) > LIMIT:
            break
        for name in [name for name in calls if LIMIT not in times[name]]:
            gc.collect()  # No call pays for the garbage of the one before.
            start = time.process_time()
            signal.setitimer(signal.ITIMER_PROF, LIMIT)
            try:
                results[name] = calls[name]()
                times[name].append(time.process_time() - start)
            except TimeoutError:
                times[name].append(LIMIT)
            signal.setitimer(signal.ITIMER_PROF, 0)
    if len(set(results.values())) > 1:
        raise SystemExit(f"the results differ: {results}")
    return {
        name: {"seconds": median(seconds), "finished": median(seconds) != LIMIT}
        for name, seconds in times.items()
    }


def stop(*_):
    raise TimeoutError


def arrays(name, arcs):
    """OR-Tools has no infinity, so all get the same stand-in for it."""
    family = FAMILIES[name](int(arcs))
    enough = sum(filter(None, family.capacities)) + 1
    ends = np.array(family.tails, np.int32), np.array(family.heads, np.int32)
    capacities = np.array([enough if each is None else each for each in family.capacities])
    solver = SimpleMaxFlow()
    numbers = solver.add_arcs_with_capacity(*ends, capacities)
    solver.solve(SOURCE, SINK)
    network, flow = Network.from_arrays(*ends, capacities, SOURCE, SINK), solver.flows(numbers)
    doubles = flow * (1 + np.random.default_rng(1).uniform(-1, 1, len(flow)) * 2**-51)

    def ortools():
        fresh = SimpleMaxFlow()
        fresh.add_arcs_with_capacity(*ends, capacities)
        fresh.solve(SOURCE, SINK)
        return fresh.optimal_flow()

    def scaling():
        solution = solve(Network.from_arrays(*ends, capacities, SOURCE, SINK), method="scaling")
        return int(solution.flow_numerators[ends[1] == SINK].sum())

    def audit(status, **claim):
        # Each call is given a new object, so that none profits from what an earlier one kept.
        verdict = audit_claim(network.with_terminals(SOURCE, SINK), **claim)
        return solver.optimal_flow() if verdict.status == status else verdict.status

    audits = {
        "audit": lambda: audit("exact", flow=flow),
        "object": lambda: audit("exact", result=solver),
        "doubles": lambda: audit("rounding", flow=doubles),
    }
    return timed({"ortools": ortools, "scaling": scaling} | audits)


def calls(name, function):
    graph, rng = GRAPHS[name](), random.Random(1)
    for _, _, data in graph.edges(data=True):
        data["capacity"] = rng.randint(1, 100)

    def call(flow_func):
        result = getattr(nx, function)(graph, flow_func=flow_func)
        return result if isinstance(result, int) else result.size("weight")

    return timed(
        {"default": lambda: call(None), "ours": lambda: call(exactflow.networkx.flow_func)}
    )


def tiny():
    """A thousand calls on three nodes."""
    arcs = [(0, 1, 2), (1, 2, 3), (0, 2, 1)]
    graph = nx.DiGraph((tail, head, {"capacity": capacity}) for tail, head, capacity in arcs)
    once = {
        "networkx": lambda: nx.maximum_flow_value(graph, 0, 2),
        "ours": lambda: exactflow.networkx.maximum_flow_value(graph, 0, 2),
        "scaling": lambda: solve(Network(arcs, 0, 2), method="scaling").value,
        "framework": lambda: solve(Network(arcs, 0, 2)).value,
    }
    return timed({name: lambda f=f: [f() for _ in range(1_000)].pop() for name, f in once.items()})


def bits(name, arcs, length, *solvers):
    """From lists to the value. With a `length` of 0 the input keeps its own capacities."""
    family = build(name, int(arcs))
    family = spread(family, int(length)) if int(length) else family
    capacities = [math.inf if each is None else each for each in family.capacities]
    row = {}

    def ours(**options):
        network = Network.from_arrays(family.tails, family.heads, capacities, SOURCE, SINK)
        solution = solve(network, **options)
        row["iterations"] = solution.iterations or row.get("iterations")
        return solution.value

    def networkx(algorithm):
        graph = nx.DiGraph()
        # NetworkX cannot compare `math.inf` with a long integer, so it is given no capacity there.
        graph.add_edges_from(
            (tail, head, {} if capacity is None else {"capacity": capacity})
            for tail, head, capacity in zip(*family[3:], strict=True)
        )
        return nx.maximum_flow_value(graph, SOURCE, SINK, flow_func=getattr(nx.flow, algorithm))

    known = {
        cover: lambda cover=cover: ours(cover=cover) for cover in ("closure", "tree", "ordered")
    }
    known |= {"framework": ours, "scaling": lambda: ours(method="scaling")}
    known |= {"networkx": lambda: networkx("preflow_push")}
    known |= {"boykov_kolmogorov": lambda: networkx("boykov_kolmogorov")}
    times = timed({solver: known[solver] for solver in solvers})
    rival = times.pop("boykov_kolmogorov", None)
    if rival and rival["seconds"] < times["networkx"]["seconds"]:
        times["networkx"] = rival
    return times | row


if __name__ == "__main__":
    signal.signal(signal.SIGPROF, stop)
    task = {each.__name__: each for each in (arrays, calls, tiny, bits)}[sys.argv[1]]
    print(json.dumps(task(*sys.argv[2:])))
