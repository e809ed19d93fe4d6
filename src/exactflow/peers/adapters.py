"""The libraries that are known by name."""

from __future__ import annotations

import importlib
import importlib.util
import inspect
import re
import struct
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from exactflow.audit.results import state_result
from exactflow.formats.solutions.stated import StatedSolution
from exactflow.model.network import FlowProblem
from exactflow.peers import libraries
from exactflow.peers.peer import Peer
from exactflow.peers.ranges import Given, NumberRange, give, merge_parallel

_REPORT = """\
answer = solve([[arc[column] for arc in arcs] for column in range(3)])
print("value:", answer["value"])
if "cut" in answer:
    side = set(answer["cut"])
    print("source side:", sorted(side))
    print("its capacity:", sum(c for u, v, c in arcs if u in side and v not in side))
if "flow" in answer:
    print("flow:", answer["flow"])
"""


@dataclass(frozen=True)
class Library(Peer):
    module: str
    package: str
    """What to install."""
    function: Callable[..., dict[str, Any]]
    options: tuple[str, ...] = ()
    simple_graphs: bool = True
    """It is given no loops, and parallel arcs as one."""

    @property
    def installed(self) -> bool:
        return importlib.util.find_spec(self.module.partition(".")[0]) is not None

    @property
    def missing(self) -> str:
        return f"{self.package} is not installed: pip install {self.package}"

    def give(self, problem: FlowProblem) -> Given:
        return give(merge_parallel(problem) if self.simple_graphs else problem, self.numbers)

    def load(self) -> None:
        importlib.import_module(self.module)

    def answer(self, given: Given) -> StatedSolution:
        problem = given.problem
        terms = len(problem.labels), problem.source, problem.sink
        result = self.function(*terms, given.columns(), *self.options)
        if "cut" in result:
            result["cut"] = {problem.labels[node] for node in result["cut"]}
        return state_result(problem, result)

    def script(self, given: Given) -> str:
        problem = given.problem
        # The annotations would need imports, and the function's head is replaced by the data.
        body = textwrap.dedent(inspect.getsource(self.function).split(":\n", 1)[1])
        names = list(inspect.signature(self.function).parameters)[4:]
        settings = zip(names, self.options, strict=True)
        arcs = "".join(
            f"    ({tail}, {head}, {_literal(capacity)}),\n"
            for tail, head, capacity in zip(*given.columns(), strict=True)
        )
        return (
            f"size, source, sink = {len(problem.labels)}, {problem.source}, {problem.sink}\n"
            f"arcs = [  # tail, head, capacity\n{arcs}]\n"
            + "".join(f"{option} = {value!r}\n" for option, value in settings)
            + f"\n\ndef solve(arcs):\n{textwrap.indent(body, '    ')}\n\n{_REPORT}"
        )


def _literal(capacity: int | float) -> str:
    if isinstance(capacity, float):
        return repr(capacity).replace("inf", 'float("inf")')
    # Python refuses to read very long decimal integers.
    return str(capacity) if capacity.bit_length() < 2_000 else hex(capacity)


_C_LONG_BITS = 8 * struct.calcsize("l") - 1
"""PyMaxflow's integers are C's `long`: 31 bits and a sign on Windows, and 63 elsewhere."""
_NETWORKX_ALGORITHMS = (
    "preflow_push",
    "edmonds_karp",
    "shortest_augmenting_path",
    "dinitz",
    "boykov_kolmogorov",
)
LIBRARIES = (
    *(
        Library(
            f"networkx-{algorithm.replace('_', '-')}",
            NumberRange(None, "double", infinity=True),
            "networkx",
            "networkx",
            libraries.with_networkx,
            (algorithm,),
        )
        for algorithm in _NETWORKX_ALGORITHMS
    ),
    # It casts capacities to 32 bits without a word, but adds up the value in 64.
    Library("scipy", NumberRange(31), "scipy.sparse.csgraph", "scipy", libraries.with_scipy),
    Library(
        "igraph",
        NumberRange(0, "double"),
        "igraph",
        "igraph",
        libraries.with_igraph,
        simple_graphs=False,
    ),
    Library(
        "ortools",
        NumberRange(63, value_bits=63),
        "ortools.graph.python.max_flow",
        "ortools",
        libraries.with_ortools,
        simple_graphs=False,
    ),
    Library(
        "pymaxflow",
        NumberRange(_C_LONG_BITS, "double", value_bits=_C_LONG_BITS),
        "maxflow",
        "PyMaxflow",
        libraries.with_pymaxflow,
    ),
)


def libraries_named(name: str) -> list[Library]:
    """One library, or NetworkX's five algorithms; none if the name is unknown."""
    wanted = re.sub("[_:. ]", "-", name.lower()).replace("or-tools", "ortools")
    return [library for library in LIBRARIES if wanted in (library.name, library.package)]
