"""`exactflow audit`."""

from __future__ import annotations

import argparse
import os
import re
from typing import Any

from exactflow.audit.auditing import Audit, audit_flow
from exactflow.audit.claims import Claim, match_claim
from exactflow.audit.general import GeneralAudit, judgeable
from exactflow.audit.tolerance import read_tolerance
from exactflow.audit.wording import json_number
from exactflow.cli.output import OutputPath, print_json
from exactflow.cli.peers import add_judging_options
from exactflow.cli.progress import progress_display
from exactflow.cli.reading import add_reader_options, reader_options
from exactflow.formats.reading import read_flow_problem
from exactflow.formats.solutions.files import read_solution, write_solution
from exactflow.formats.solutions.stated import StatedSolution
from exactflow.formats.text.decoding import read_text
from exactflow.formats.text.output import refuse_overwriting, replacing_text
from exactflow.model.network import FlowProblem
from exactflow.model.wording import printable
from exactflow.solving.pipeline import certify_answer

_NODE_COUNT = re.compile(rb"^\s*p\s+max\s+(\d{1,18})\s", re.IGNORECASE | re.MULTILINE)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="the network, in any format that solve reads")
    add("claim", metavar="SOLUTION", help="a DIMACS solution or a table: a value, a flow, a cut")
    add(
        "--certificate",
        metavar="OUT",
        type=OutputPath,
        help="write the certificate of the exact optimum here",
    )
    add(
        "--solution", metavar="OUT", type=OutputPath, help="write the repaired, exact solution here"
    )
    add("--json", action="store_true", help="print one JSON object")
    add_judging_options(parser)
    add_reader_options(parser, "flow")


def run(arguments: argparse.Namespace) -> int:
    inputs = [arguments.file, arguments.claim, arguments.node_capacities]
    refuse_overwriting(inputs, arguments.certificate, arguments.solution)
    tolerance = read_tolerance(arguments.tolerance)
    options = reader_options(arguments)
    with progress_display("reading") as progress:
        problem = judgeable(read_flow_problem(arguments.file, options))
        stated = read_solution(arguments.claim, options)
        progress("auditing")
        if isinstance(problem, FlowProblem):
            network = written = problem
            claim = _match(problem, stated, arguments)
            audit, reference = audit_flow(
                problem, claim, tolerance, arguments.certificate, with_repair=True
            )
            answer = reference.answer() if arguments.solution else None
        else:
            general = GeneralAudit(problem)
            network, written = general.network, general.rows
            claim = general.carry_over(_match(general.arcs_of(stated), stated, arguments))
            audit, reference = audit_flow(network, claim, tolerance, with_repair=True)
            answer = reference.answer()
            if arguments.certificate:  # It must state the problem as its user did.
                certify_answer(problem, answer, arguments.certificate)
            answer = general.on_rows(answer)
    if arguments.solution and answer:
        with replacing_text(arguments.solution) as stream:
            write_solution(written, answer, stream)
    if arguments.json:
        print_json(_as_json(network, claim, audit))
    else:
        print(audit)
        if arguments.certificate:
            print(f"certificate: {printable(arguments.certificate)}")
    return 0 if audit.ok else 1


def _match(problem: FlowProblem, stated: StatedSolution, arguments: argparse.Namespace) -> Claim:
    # Other solvers put declared nodes that have no arc in their cuts; our problems omit them.
    declared = _declared_nodes(arguments.file, arguments.encoding) if stated.has_cut else 0
    return match_claim(
        problem,
        stated,
        zero_based=arguments.zero_based,
        option="--zero-based",
        declared_nodes=declared,
    )


def _declared_nodes(path: str, encoding: str | None) -> int:
    if not os.path.isfile(path):  # a pipe cannot be read again
        return 0
    match = _NODE_COUNT.search(read_text(path, encoding=encoding).data, 0, 2**20)
    return int(match[1]) if match else 0


def _as_json(problem: FlowProblem, claim: Claim, audit: Audit) -> dict[str, Any]:
    def ends(arc: int) -> dict[str, Any]:
        tail, head = problem.tails.item(arc), problem.heads.item(arc)
        return {"arc": arc, "tail": problem.labels[tail], "head": problem.labels[head]}

    return {
        "status": audit.status,
        "findings": [finding._asdict() for finding in audit.findings],
        "optimum": json_number(audit.optimum),
        "tolerance": json_number(audit.tolerance),
        "claimed_value": json_number(claim.value),
        "flow_value": json_number(audit.flow_value),
        "shortfall": json_number(audit.shortfall),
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
        "notes": list(audit.notes),
    }
