"""Reads the records of an answer, and hands them to the proved function for its kind and status."""

from fractions import Fraction
from typing import Any, NamedTuple

from ..errors import LimitError
from ..run import Run
from ..syntax.numbers import Amount, write_number
from ..syntax.records import CAPACITY, COUNT, NUMBER, TEXT, Records, Table, choice, index
from ..syntax.wording import show
from .kinds.graph import Graph
from .kinds.transport import Roles
from .kinds.wording import conclusion
from .network import Claim, Network, Optimum
from .problem import KINDS, Problem

STATUSES = ("optimal", "unbounded", "infeasible")
# Each node is weighed by its shell's factor, so a short file could ask for any amount of memory.
MAX_FACTOR_BITS = 2**30


class Proved(NamedTuple):
    """An accepted answer. `value` is the problem's own, and `claim` is about its network.

    An unbounded answer has a `path` and neither of those. `hints` has the columns of `base`, or
    of `shells` and `members`.
    """

    status: str
    established: str
    problem: Problem
    network: Network
    hints: Table
    value: Amount | None
    claim: Claim | None
    chosen: list[int]
    path: list[int]


def proved_record(problem: Problem) -> Any:
    """The problem as the proved code takes it."""
    labels, arcs, fields = problem.nodes["label"], problem.arcs, dict(problem.fields)
    for kind, table in problem.tables().items():
        fields |= {f"{kind}_{name}": column for name, column in table.items()}
    fields["graph"] = Graph(len(labels), arcs["tail"], arcs["head"], lambda v: show(labels[v]))
    if (roles := problem.nodes.get("role")) is not None:
        fields["nodes_role"] = Roles(*([role == end for role in roles] for end in Roles._fields))
    record = KINDS[fields["kind"]].record
    return record(*(fields[name] for name in record._fields))


def read_hints(records: Records, kind: str, status: str) -> Table:
    """The tables that, with the problem, determine the network."""
    if kind == "bounded-flow" and status != "infeasible":
        return records.table("base", amount=NUMBER)
    if kind != "nested-closure":
        return {}
    scaled = records.table("shells", factor=CAPACITY)["factor"]
    factors = [factor and Fraction(factor, records.unit) for factor in scaled]
    shell = records.table("members", shell=index(len(factors)))["shell"]
    bits = [
        (factor.numerator + factor.denominator).bit_length() if factor else 0 for factor in factors
    ]
    if sum(map(bits.__getitem__, shell)) > MAX_FACTOR_BITS:
        raise LimitError(f"the factors of all nodes have more than {MAX_FACTOR_BITS:,} bits")
    return {"factor": factors, "shell": shell}


def read_answer(run: Run, problem: Problem) -> Proved:
    """Returns only if the answer is proved."""
    records, kind, labelled = run.records, problem.fields["kind"], len(problem.nodes["label"])
    possible = ("optimal", "infeasible") if run.level == "trace" else STATUSES
    checks = {status: check for status in possible if (check := getattr(KINDS[kind], status))}
    status = records.variant("answer", "status", choice(*checks))
    forms = {} if status == "unbounded" else {"value": NUMBER, "cut": choice("smallest", "largest")}
    answer = records.one("answer", status=TEXT, **forms)
    hints = read_hints(records, kind, status)
    given = (proved_record(problem), *hints.values())
    claim, value, chosen, path = None, answer.get("value"), [], []
    if status == "unbounded":
        path = records.table("path", arc=COUNT)["arc"]
        network = checks[status](*given, path, run.apply)
    else:
        flow = records.table("flow", amount=NUMBER)["amount"]
        cut = records.table("cut", node=COUNT._replace(increasing=True))["node"]
        chosen = records.table("chosen", node=index(labelled, increasing=True))["node"]
        optimum = Optimum(answer["value"], flow, cut, answer["cut"] == "largest")
        claim = checks[status](*given, optimum, chosen, run.apply)
        network = claim.network
    number = write_number(value, records.unit)
    run.value = number if status == "optimal" else status
    run.counts = {"nodes": network.size, "arcs": len(network.tail)}
    established = conclusion(kind, status, number)
    return Proved(status, established, problem, network, hints, value, claim, chosen, path)
