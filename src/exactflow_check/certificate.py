"""Reads a certificate from its header to its end: the problem, the answer, and then any trace."""

import io
import os
import re
from collections.abc import Iterable
from contextlib import ExitStack
from typing import IO, NamedTuple

from .answer.network import Claim, Optimum
from .answer.problem import (
    KIND_RULES,
    PROBLEM_RULES,
    Problem,
    problem_labels,
    read_amounts_of,
    read_problem,
    same_problem,
)
from .answer.reduction import REDUCTIONS, Reading, Reduction, chosen_nodes
from .answer.rules import check_network, check_unbounded
from .errors import RuleError
from .run import Observer, RowCount, Run, Verdict, row_count
from .syntax.lines import Record, parse_line, read_lines
from .syntax.numbers import write_number
from .syntax.records import ARRAY, COUNT, NUMBER, TEXT, Records, choice, index
from .syntax.wording import readable, show

LEVELS = ("answer", "trace")
FilePath = str | os.PathLike[str]

OPTIMA = {
    "max-flow": "the maximum flow",
    "general-flow": "the maximum flow",
    "closure": "the value of the best closed set",
    "matching": "the size of the largest b-matching",
    "over-time": "the maximum flow over time",
}


def check(
    source: FilePath | IO[bytes],
    *,
    against: FilePath | None = None,
    level: str | None = None,
    z3: bool = False,
    z3_nodes: int = 20,
    z3_seconds: int = 60,
    smtlib: FilePath | None = None,
    expected: Iterable[str] | None = None,
    observer: Observer | None = None,
) -> Verdict:
    """Check the certificate in a file or a binary stream, which may be compressed with gzip.

    `against` is a DIMACS file whose problem it must state, and `level="trace"` demands a trace.
    `z3` adds a second opinion on networks of up to `z3_nodes` nodes, with `z3_seconds` for each
    query; `smtlib` does so too, and names a folder for the queries. `expected` and `observer` are
    private. A file that cannot be read raises OSError, and a malformed `against` ValueError.
    """
    if level not in (None, *LEVELS):
        raise ValueError(f'the level must be "answer" or "trace", not {show(level)}')
    with ExitStack() as stack:
        if isinstance(source, str | os.PathLike):
            source = stack.enter_context(open(source, "rb"))
        elif isinstance(source, io.TextIOBase) or not hasattr(source, "read"):
            raise TypeError(f"expected a path or a binary stream, not {type(source).__name__}")
        run = Run(Records(map(parse_line, read_lines(source))), observer)
        if z3 or smtlib is not None:
            from .z3.second_opinion import SecondOpinion

            run.second_opinion = SecondOpinion(z3_nodes, z3_seconds, smtlib)
        return run.judge(lambda: check_certificate(run, level, given_problem(against, expected)))


def check_answer(records: list[Record]) -> Verdict:
    """Check an answer in memory: the records from `problem` on, with numbers already read."""
    run = Run(Records(iter(records), parsed=True))
    run.level = "answer"

    def check_records() -> str:
        problem = read_problem(run.records)
        read_answer(run, problem)
        run.records.expect(None)
        return "the answer is proved"

    return run.judge(check_records)


def given_problem(against: FilePath | None, expected: Iterable[str] | None) -> list[Problem]:
    """The problems that the certificate must state. It is a list so that they can be let go."""
    problems = []
    if against is not None:
        from .syntax.dimacs import read_dimacs

        problems.append(read_dimacs(against))
    if expected is not None:
        problems.append(read_problem(Records(parse_line(line.encode()) for line in expected)))
    return problems


class Header(NamedTuple):
    fields: Record
    demanded: str | None


def header_fields(header: Header) -> None:
    """Format: the header names version 1 of the format, and its inputs by their SHA-256."""
    for digest in header.fields["inputs"]:
        if not (isinstance(digest, str) and re.fullmatch("[0-9a-f]{64}", digest)):
            raise RuleError("header", f"the input {show(digest)}", "is not a SHA-256")
    if header.fields["version"] != 1:
        phrase, version = "has version {}, but this checker reads {}", header.fields["version"]
        raise RuleError("header", "the certificate", phrase, str(version), "1")


def level_demanded(header: Header) -> None:
    """Format: a certificate of an answer does not pass where a trace is demanded."""
    if header.demanded == "trace" and header.fields["level"] != "trace":
        phrase = "has level {}, not {}"
        raise RuleError("header", "the certificate", phrase, header.fields["level"], "trace")


def end_count(rows: RowCount) -> None:
    """Format: the end record counts the lines before it."""
    if rows.found != rows.expected:
        numbers = str(rows.found), str(rows.expected)
        raise RuleError(rows.kind, "the end record", "counts {} lines, not {}", *numbers)


def check_certificate(run: Run, demanded: str | None, given: list[Problem]) -> str:
    records, name = run.records, choice("exactflow-certificate")
    header = records.one("header", format=name, version=COUNT, level=choice(*LEVELS), inputs=ARRAY)
    run.level = header["level"]
    run.apply(Header(header, demanded), header_fields, *([level_demanded] if demanded else []))
    if run.observer:
        run.observer.header(header)
    problem = read_stated_problem(run, given)
    claim = read_answer(run, problem)
    established = "the problem is unbounded"
    if claim:
        run.value = write_number(claim.value, records.unit)
        established = f"{OPTIMA[problem.fields['kind']]} is {readable(run.value)}"
        del problem  # The network has what the trace needs of it.
        if run.level == "trace":
            from .trace.reading import check_trace

            check_trace(run, claim)
            established += ", and every step of the run kept the paper's invariants"
    else:
        run.value = "unbounded"
    lines = records.taken
    run.apply(RowCount("end", records.one("end", records=COUNT)["records"], lines), end_count)
    records.expect(None)
    if run.second_opinion:
        established += run.second_opinion.conclusion()
    return established


def read_stated_problem(run: Run, given: list[Problem]) -> Problem:
    text = read_problem(run.records)
    problem = read_amounts_of(text, run.records)
    run.apply(problem, problem_labels)
    while given:
        run.apply((text, given.pop()), same_problem)
    return problem


def read_answer(run: Run, problem: Problem) -> Claim | None:
    """Return the claim once it is proved, or None once the problem is proved unbounded."""
    kind = problem.fields["kind"]
    run.apply(problem, *PROBLEM_RULES, *KIND_RULES.get(kind, ()))
    reduction = REDUCTIONS[kind](problem)
    run.counts = {"nodes": reduction.size, "arcs": reduction.arc_count()}
    if run.observer:
        run.observer.problem(problem, reduction, run.records.unit)
    statuses = choice("optimal") if run.level == "trace" else choice("optimal", "unbounded")
    if run.records.variant("answer", "status", statuses) == "optimal":
        return read_optimum(run, reduction, len(problem.nodes["label"]))
    run.records.one("answer", status=TEXT)
    path = run.records.table("path", arc=index(reduction.arc_count()))["arc"]
    run.ask_z3("z3_unbounded", reduction)
    check_unbounded(reduction.subnetwork(path), list(range(len(path))), run.apply)
    if run.observer:
        run.observer.unbounded(path)
    return None


def read_optimum(run: Run, reduction: Reduction, labelled: int) -> Claim:
    records = run.records
    answer = records.one("answer", status=TEXT, value=NUMBER, cut=choice("smallest", "largest"))
    flow = records.table("flow", amount=NUMBER)["amount"]
    # Only now that a row stands for each arc may the network take memory.
    run.apply(RowCount("flow", len(flow), reduction.arc_count()), row_count)
    cut = records.table("cut", node=index(reduction.size, increasing=True))["node"]
    chosen = records.table("chosen", node=index(labelled, increasing=True))["node"]
    optimum = Optimum(answer["value"], flow, cut, answer["cut"] == "largest")
    network = reduction.network()
    run.ask_z3("z3_value", Claim(network, flow, [], optimum.value, False, reduction.profit, []))
    claim = check_network(network, optimum, reduction.profit, run.apply)
    run.apply(Reading(reduction, claim.inside, chosen), chosen_nodes)
    if run.observer:
        run.observer.optimal(claim, chosen)
    return claim
