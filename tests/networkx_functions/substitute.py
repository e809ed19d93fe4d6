"""A pytest plugin that runs NetworkX's own tests on `exactflow.networkx`.

Our four functions take the place of NetworkX's. Our `flow_func` becomes every algorithm's default,
and the only one in the tests' lists of algorithms. As a program it runs the named modules of tests,
or all that use a maximum flow.
"""

import os
import sys
from collections import Counter
from functools import wraps

import networkx as nx
import pytest

from exactflow import networkx as ours

MODULES = [
    *(f"flow.tests.test_{name}" for name in ("maxflow", "maxflow_large_graph", "gomory_hu")),
    *(
        f"connectivity.tests.test_{name}"
        for name in (
            "connectivity",
            "cuts",
            "disjoint_paths",
            "kcutsets",
            "kcomponents",
            "edge_kcomponents",
        )
    ),
]
CALLS = Counter()


def counted(function):
    @wraps(function)
    def call(*arguments, **options):
        CALLS[function.__name__] += 1
        return function(*arguments, **options)

    return call


OURS = {name: counted(getattr(ours, name)) for name in ours.__all__}


@pytest.fixture(autouse=True, params=["flow_func", "all functions"])
def _substitute(request, monkeypatch):
    for name, module in list(sys.modules.items()):
        if name.startswith("networkx.") and "default_flow_func" in vars(module):
            monkeypatch.setattr(module, "default_flow_func", OURS["flow_func"])
    for name in "flow_funcs", "max_min_funcs", "flow_value_funcs", "interface_funcs", "all_funcs":
        if listed := getattr(request.module, name, None):
            replaced = (substitute(each, request.param) for each in listed)
            monkeypatch.setattr(request.module, name, list(dict.fromkeys(replaced)))
    if request.param == "all functions":
        for name in OURS.keys() - {"flow_func"}:
            monkeypatch.setattr(nx, name, OURS[name])


def substitute(function, scope):
    if function.__name__ not in OURS:
        return OURS["flow_func"]
    return OURS[function.__name__] if scope == "all functions" else function


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"NetworkX {nx.__version__} called {' '.join(sorted(CALLS))}")


if __name__ == "__main__":
    modules = [f"networkx.algorithms.{name}" for name in sys.argv[1:] or MODULES]
    plugin = "tests.networkx_functions.substitute"
    options = ["--quiet", "--noconftest", "-p", "no:cacheprovider", "-p", plugin, "-c", os.devnull]
    sys.exit(pytest.main([*options, "--pyargs", *modules]))
