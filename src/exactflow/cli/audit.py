"""`exactflow audit`."""

from __future__ import annotations

import argparse
import re
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from exactflow.audit.auditing import Audit, audit_flow
from exactflow.audit.claims import Claim, match_claim
from exactflow.audit.findings import judged_parts
from exactflow.audit.general import GeneralAudit, judgeable
from exactflow.audit.problems.closure import judge_selection, read_stated
from exactflow.audit.problems.matching import judge_matching
from exactflow.audit.problems.over_time import judge_schedule
from exactflow.audit.problems.result import ProblemAudit
from exactflow.audit.tolerance import read_tolerance
from exactflow.audit.wording import json_number
from exactflow.cli.output import OutputPath, print_json
from exactflow.cli.peers import add_judging_options
from exactflow.cli.progress import progress_display
from exactflow.cli.reading import add_reader_options, reader_options
from exactflow.cli.summary import save_table
from exactflow.formats.kinds import usual_kind
from exactflow.formats.log import note
from exactflow.formats.options import ReadOptions
from exactflow.formats.reading import read_problem
from exactflow.formats.solutions.files import read_solution, write_solution
from exactflow.formats.solutions.matchings import read_stated_matching
from exactflow.formats.solutions.schedules import read_schedule
from exactflow.formats.solutions.stated import StatedSolution
from exactflow.formats.text.decoding import as_text, load
from exactflow.formats.text.output import replacing_text
from exactflow.model.errors import InputError
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact
from exactflow.model.problems import ClosureProblem, Problem
from exactflow.model.solution import Answer
from exactflow.model.wording import printable
from exactflow.solving.closure import closure_table
from exactflow.solving.matching import matching_table
from exactflow.solving.over_time import schedule_table
from exactflow.solving.pipeline import certify_answer
from exactflow.solving.table import Table

_NODE_COUNT = re.compile(rb"^\s*p\s+max\s+(\d{1,18})\s", re.IGNORECASE | re.MULTILINE)


class _Request(NamedTuple):
    files: list[str]
    claim: str
    options: ReadOptions
    tolerance: Exact | None
    certificate: str | None
    zero_based: bool


class _Outcome(NamedTuple):
    audit: Audit | ProblemAudit[Any]
    facts: Callable[[], dict[str, Any]]
    """The JSON fields that not every kind has."""
    save: Callable[[str], None]
    """Write the file of --solution."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="the problem, as its solving command reads it")
    add("claim", metavar="SOLUTION", help="the other solver's answer: DIMACS, a list or a table")
    add("--problem", choices=_AUDITORS, help="what the files state (default: told by their count)")
    certificate = "write the certificate of the exact optimum here"
    add("--certificate", metavar="OUT", type=OutputPath, help=certificate)
    add("--solution", metavar="OUT", type=OutputPath, help="write an exact, best solution here")
    add("--json", action="store_true", help="print one JSON object")
    add_judging_options(parser)
    add_reader_options(parser, "any")


def run(arguments: argparse.Namespace) -> int:
    options, tolerance = reader_options(arguments), read_tolerance(arguments.tolerance)
    kind = arguments.problem or usual_kind(len(arguments.files), options)
    if kind not in _AUDITORS:
        raise InputError("nested closures (--revenue-column, --cost-column) cannot be audited")
    files, claim = arguments.files, arguments.claim
    request = _Request(
        files, claim, options, tolerance, arguments.certificate, arguments.zero_based
    )
    with progress_display("reading") as progress:
        problem = read_problem(kind, files, options)
        if arguments.zero_based and not any(str(label).isdigit() for label in problem.labels):
            note("--zero-based has no effect, since no node is called by a number")
        progress("auditing")
        audit, facts, save = _AUDITORS[kind](problem, request)
        if arguments.solution:
            save(arguments.solution)
        report = _common_facts(audit) | facts() if arguments.json else str(audit)
    if isinstance(report, dict):
        print_json(report)
    else:
        print(report)
        if arguments.certificate:
            print(f"certificate: {printable(arguments.certificate)}")
    return 0 if audit.ok else 1


def _common_facts(audit: Audit | ProblemAudit[Any]) -> dict[str, Any]:
    return {
        "status": audit.status,
        "judged": judged_parts(audit.findings),
        "findings": [finding._asdict() for finding in audit.findings],
        "optimum": json_number(audit.optimum),
        "tolerance": json_number(audit.tolerance),
        "shortfall": json_number(audit.shortfall),
        "notes": list(audit.notes),
    }


def _flow(given: Problem, request: _Request) -> _Outcome:
    problem, stated = judgeable(given), read_solution(request.claim, request.options)
    if isinstance(problem, FlowProblem):
        general, network, certificate = None, problem, request.certificate
        claim = _match(problem, stated, request)
    else:
        general = GeneralAudit(problem)
        network, certificate = general.network, None
        claim = general.carry_over(_match(general.arcs_of(stated), stated, request))
    audit, reference = audit_flow(network, claim, request.tolerance, certificate)
    if general and request.certificate:  # It must state the problem as its user did.
        certify_answer(problem, reference.answer(), request.certificate)

    def save(path: str) -> None:
        answer = reference.answer()
        written = (general.rows, general.on_rows(answer)) if general else (network, answer)
        with replacing_text(path) as stream:
            write_solution(*written, stream)

    return _Outcome(audit, lambda: _flow_facts(network, claim, audit), save)


def _match(problem: FlowProblem, stated: StatedSolution, request: _Request) -> Claim:
    return match_claim(
        problem,
        stated,
        zero_based=request.zero_based,
        option="--zero-based",
        declared_nodes=_declared_nodes(request) if stated.has_cut else 0,
    )


def _declared_nodes(request: _Request) -> int:
    """Other solvers put declared nodes that have no arc in their cuts; our problems omit them."""
    try:
        text = as_text(load(request.files[0]), request.options.encoding)
    except InputError:  # a workbook
        return 0
    match = _NODE_COUNT.search(text.data, 0, 2**20)
    return int(match[1]) if match else 0


def _flow_facts(problem: FlowProblem, claim: Claim, audit: Audit) -> dict[str, Any]:
    def ends(arc: int) -> dict[str, Any]:
        tail, head = problem.tails.item(arc), problem.heads.item(arc)
        return {"arc": arc, "tail": problem.labels[tail], "head": problem.labels[head]}

    return {
        "claimed_value": json_number(claim.value),
        "flow_value": json_number(audit.flow_value),
        "augmenting_path": [ends(arc) | {"forward": way} for arc, way in audit.augmenting_path],
        "worst_arcs": [ends(arc) | {"error": json_number(by)} for arc, by in audit.worst_arcs],
        "worst_nodes": [{"node": node, "error": json_number(by)} for node, by in audit.worst_nodes],
        "cut_capacity": json_number(audit.cut_capacity),
        "repair": audit.repair
        and {
            "changed_arcs": audit.repair.changed_arcs,
            "largest_change": json_number(audit.repair.largest_change),
            "total_change": json_number(audit.repair.total_change),
        },
    }


def _closure(problem: ClosureProblem, request: _Request) -> _Outcome:
    stated = read_stated(problem, request.claim, request.options)
    audit = judge_selection(
        problem, stated, request.tolerance, request.certificate, zero_based=request.zero_based
    )
    differences = {"unmet": audit.unmet, "extra": audit.extra, "missing": audit.missing}

    def save(path: str) -> None:
        best = np.array([label in audit.solution.selected for label in problem.labels], dtype=bool)
        save_table(path, closure_table(problem, best))

    return _Outcome(audit, lambda: _worth(audit) | differences, save)


def _as_flow(
    read: Callable[[str, ReadOptions], Any],
    judge: Callable[..., tuple[ProblemAudit[Any], Answer]],
    table: Callable[[Any, Answer], Table],
    problem: Problem,
    request: _Request,
) -> _Outcome:
    """A matching or a schedule."""
    stated = read(request.claim, request.options)
    audit, answer = judge(
        problem, stated, request.tolerance, request.certificate, zero_based=request.zero_based
    )
    return _Outcome(
        audit, lambda: _worth(audit), lambda path: save_table(path, table(problem, answer))
    )


def _worth(audit: ProblemAudit[Any]) -> dict[str, Any]:
    return {"worth": json_number(audit.worth)}


_AUDITORS: dict[str, Callable[[Any, _Request], _Outcome]] = {
    "flow": _flow,
    "closure": _closure,
    "matching": partial(_as_flow, read_stated_matching, judge_matching, matching_table),
    "over-time": partial(_as_flow, read_schedule, judge_schedule, schedule_table),
}
