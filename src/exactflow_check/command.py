"""The command line, which `exactflow check` and `python -m exactflow_check` share."""

import argparse
import json
import sys
import textwrap
from dataclasses import asdict

from .against import Against
from .certificate import LEVELS
from .checking import check
from .errors import UnreadableProblemError
from .rules import RULES
from .syntax.wording import printable
from .verdict import Verdict

EXIT_STATUS = {"valid": 0, "rejected": 1, "undecided": 3}
UNREADABLE, INTERNAL_FAULT = 2, 4
# By the verdict's `reader`.
COMPARISONS = {
    None: "not compared with any input (--against)",
    "checker": "the same as the input's, as the checker itself read it",
    "solver": "the same as the input's, as the solver's readers read it: they are trusted too",
}
# By the verdict's `value`. None stands for a number.
GROUNDS = {
    None: "a feasible flow, and a cut whose capacity is the flow's value",
    "unbounded": "a path of infinite arcs from the source to the sink",
    "infeasible": "a set of nodes that more must enter than can leave",
}


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError
    return int(text)


def add_options(parser: argparse.ArgumentParser) -> argparse.Action:
    """Add all but --against, which the two commands read differently. Return the certificate's."""
    add = parser.add_argument
    add("--level", choices=LEVELS, help="reject a certificate below this level")
    add("--z3", action="store_true", help="ask z3 for a second opinion, over all cuts")
    add(
        "--z3-nodes",
        type=positive,
        default=20,
        metavar="N",
        help="its largest network (default: 20)",
    )
    add(
        "--z3-seconds",
        type=positive,
        default=60,
        metavar="N",
        help="its time for a query (default: 60)",
    )
    add("--smtlib", metavar="FOLDER", help="as --z3, and write the queries there as SMT-LIB")
    add("--verbose", action="store_true", help="also print how often each rule was applied")
    add("--json", action="store_true", help="print the verdict as one JSON object")
    return add("certificate", metavar="CERTIFICATE", help="plain or gzip; - is standard input")


def check_and_report(arguments: argparse.Namespace, against: Against | None) -> int:
    verdict = check(
        sys.stdin.buffer if arguments.certificate == "-" else arguments.certificate,
        against=against,
        level=arguments.level,
        z3=arguments.z3,
        z3_nodes=arguments.z3_nodes,
        z3_seconds=arguments.z3_seconds,
        smtlib=arguments.smtlib,
    )
    fields = {name: value for name, value in asdict(verdict).items() if value or name == "level"}
    lines = [json.dumps(fields)] if arguments.json else explanation(verdict, arguments.verbose)
    text = "\n".join(lines)
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))
    return EXIT_STATUS[verdict.verdict]


def explanation(verdict: Verdict, verbose: bool) -> list[str]:
    lines = [f"{verdict.verdict}: {verdict.message}"]
    if verdict.rule:
        iteration = f", iteration {verdict.iteration}" if verdict.iteration else ""
        lines.append(f"rule:     {verdict.rule} ({verdict.statement})")
        lines += [f"requires: {RULES[verdict.rule].words}"] if verdict.rule in RULES else []
        lines.append(f"where:    line {verdict.line}{iteration}")
    if verdict:
        lines.append(f"level:    {verdict.level}")
        lines.append(f"problem:  {COMPARISONS[verdict.reader]}")
        lines.append(f"rests on: {GROUNDS[verdict.value if verdict.value in GROUNDS else None]}")
        lines += listing("counts:", verdict.counts)
    if verbose:
        lines += listing("applied:", verdict.applied)
    return lines


def listing(title: str, counts: dict[str, int]) -> list[str]:
    # A line may break between two items only, so spaces inside them are hidden until the end.
    items = ", ".join(f"{name} {count:,}".replace(" ", "~") for name, count in counts.items())
    lines = textwrap.wrap(
        items,
        100,
        initial_indent=title.ljust(10),
        subsequent_indent=" " * 10,
        break_on_hyphens=False,
    )
    return [line.replace("~", " ") for line in lines]


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser("exactflow_check", description="Check a certificate.")
    add_options(parser)
    parser.add_argument("--against", metavar="FILE", help="the DIMACS file that it must be about")
    arguments = parser.parse_args(argv)
    try:
        return check_and_report(arguments, arguments.against)
    except (OSError, UnreadableProblemError) as error:
        print(f"exactflow_check: {printable(str(error))}", file=sys.stderr)
        return UNREADABLE
    except Exception as error:  # Python's own exit status, 1, would read as "rejected".
        print(f"exactflow_check: internal fault: {printable(repr(error))}", file=sys.stderr)
        return INTERNAL_FAULT
