"""Reads the records of an answer, and puts them to its rules."""

from typing import NamedTuple

from ..run import RowCount, Run, row_count
from ..syntax.numbers import write_number
from ..syntax.records import NUMBER, TEXT, choice, index
from ..syntax.wording import readable
from .network import Claim, Optimum
from .problem import KIND_RULES, PROBLEM_RULES, Problem
from .reduction import REDUCTIONS, Reading, Reduction, chosen_nodes
from .rules import check_network, check_unbounded

OPTIMA = {
    "max-flow": "the maximum flow",
    "general-flow": "the maximum flow",
    "closure": "the value of the best closed set",
    "matching": "the size of the largest b-matching",
    "over-time": "the maximum flow over time",
}


class Proved(NamedTuple):
    """What an answer has shown: a `claim` with its `chosen` nodes, or else an infinite `path`."""

    established: str
    problem: Problem
    reduction: Reduction
    claim: Claim | None
    chosen: list[int]
    path: list[int]


def read_answer(run: Run, problem: Problem) -> Proved:
    """It also gives the run its `value` and its first `counts`."""
    kind = problem.fields["kind"]
    run.apply(problem, *PROBLEM_RULES, *KIND_RULES.get(kind, ()))
    reduction = REDUCTIONS[kind](problem)
    run.counts = {"nodes": reduction.size, "arcs": reduction.arc_count()}
    statuses = choice("optimal") if run.level == "trace" else choice("optimal", "unbounded")
    if run.records.variant("answer", "status", statuses) == "optimal":
        claim, chosen = read_optimum(run, reduction, len(problem.nodes["label"]))
        run.value = write_number(claim.value, run.records.unit)
        established = f"{OPTIMA[kind]} is {readable(run.value)}"
        return Proved(established, problem, reduction, claim, chosen, [])
    run.records.one("answer", status=TEXT)
    path = run.records.table("path", arc=index(reduction.arc_count()))["arc"]
    check_unbounded(reduction.subnetwork(path), list(range(len(path))), run.apply)
    run.value = "unbounded"
    return Proved("the problem is unbounded", problem, reduction, None, [], path)


def read_optimum(run: Run, reduction: Reduction, labelled: int) -> tuple[Claim, list[int]]:
    records = run.records
    answer = records.one("answer", status=TEXT, value=NUMBER, cut=choice("smallest", "largest"))
    flow = records.table("flow", amount=NUMBER)["amount"]
    # Only now that a row stands for each arc may the network take memory.
    run.apply(RowCount("flow", len(flow), reduction.arc_count()), row_count)
    cut = records.table("cut", node=index(reduction.size, increasing=True))["node"]
    chosen = records.table("chosen", node=index(labelled, increasing=True))["node"]
    optimum = Optimum(answer["value"], flow, cut, answer["cut"] == "largest")
    network = reduction.network()
    claim = check_network(network, optimum, reduction.profit, run.apply)
    run.apply(Reading(reduction, claim.inside, chosen), chosen_nodes)
    return claim, chosen
