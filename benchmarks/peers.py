"""The other solvers, each as a whole program from a DIMACS file to the value.

    python benchmarks/peers.py networkx:preflow_push network.max

Each has the quickest reader that suits it, and is asked for the value alone, which is the least
that it can do. `reader` only reads, line by line, as the checker must.
"""

import sys
from fractions import Fraction
from itertools import islice
from math import inf


def read(path):
    """A plain Python reader. An infinite capacity is None."""
    tails, heads, capacities, ends = [], [], [], {}
    with open(path) as file:
        for line in file:
            words = line.split()
            if words[0] == "a":
                tails.append(int(words[1]) - 1)
                heads.append(int(words[2]) - 1)
                text = words[3]
                capacities.append(
                    None if text == "inf" else Fraction(text) if "/" in text else int(text)
                )
            elif words[0] == "n":
                ends[words[2]] = int(words[1]) - 1
            elif words[0] == "p":
                size = int(words[2])
    return size, ends["s"], ends["t"], tails, heads, capacities


def terminals(head):
    """The count of nodes, s and t, from the words of the three lines that open our inputs."""
    return int(head[2]), int(head[5]) - 1, int(head[8]) - 1


def read_arrays(path):
    """By NumPy's compiled parser, with a stand-in for infinity."""
    import numpy as np

    with open(path, "rb") as file:
        head, body = b"".join(islice(file, 3)).split(), file.read()
    numbers = body.replace(b"inf", b"-1").translate(None, b"a")
    tails, heads, capacities = np.fromstring(numbers, dtype=np.int64, sep=" ").reshape(-1, 3).T
    capacities = np.where(capacities < 0, capacities.clip(0).sum() + 1, capacities)
    return *terminals(head), (tails - 1).astype(np.int32), (heads - 1).astype(np.int32), capacities


def networkx(path, algorithm):
    import gc

    import networkx as nx

    gc.disable()
    with open(path, "rb") as file:
        words = file.read().split()
    _, source, sink = terminals(words)
    number = (lambda word: Fraction(word.decode())) if b"/" in b"".join(words[13::4]) else int
    capacities = (inf if word == b"inf" else number(word) for word in words[13::4])
    graph = nx.DiGraph()
    arcs = zip(map(int, words[11::4]), map(int, words[12::4]), capacities, strict=True)
    graph.add_weighted_edges_from(arcs, "capacity")
    return nx.maximum_flow_value(graph, source + 1, sink + 1, flow_func=getattr(nx.flow, algorithm))


def ortools(path, _):
    from ortools.graph.python.max_flow import SimpleMaxFlow

    _, source, sink, *arcs = read_arrays(path)
    solver = SimpleMaxFlow()
    solver.add_arcs_with_capacity(*arcs)
    solver.solve(source, sink)
    return solver.optimal_flow()


def igraph(path, _):
    sys.modules["matplotlib"] = None  # igraph would spend most of a second on loading it.
    from igraph import Graph

    size, source, sink, tails, heads, capacities = read_arrays(path)
    graph = Graph(size, zip(tails.tolist(), heads.tolist(), strict=True), directed=True)
    return Fraction(graph.maxflow_value(source, sink, capacities.tolist()))


def scipy(path, _):
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    size, source, sink, tails, heads, capacities = read_arrays(path)
    matrix = csr_array((capacities.astype("int32"), (tails, heads)), shape=(size, size))
    return maximum_flow(matrix, source, sink).flow_value


def reader(path, _):
    read(path)
    return ""


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    name, _, variant = sys.argv[1].partition(":")
    solvers = {solver.__name__: solver for solver in (networkx, ortools, igraph, scipy, reader)}
    print(solvers[name](sys.argv[2], variant))
