"""`exactflow fuzz`."""

from __future__ import annotations

import argparse
import secrets
import sys
from pathlib import Path
from typing import Any

from exactflow.audit.tolerance import read_tolerance
from exactflow.cli import INTERRUPTED, UNDECIDED
from exactflow.cli.output import print_json
from exactflow.cli.peers import add_batch_options, add_judging_options, add_peer_options
from exactflow.cli.progress import progress_display
from exactflow.formats.reading import read_flow_problem
from exactflow.fuzz.campaign import Plan, Tally, run_campaign
from exactflow.fuzz.cases import Case, Settings, Target
from exactflow.fuzz.comparisons import COMPARISONS
from exactflow.fuzz.invariants import Invariants
from exactflow.fuzz.peers import PeerTarget
from exactflow.fuzz.problems import PROBLEMS
from exactflow.fuzz.saving import Saved, require_writable, shrink_and_save
from exactflow.fuzz.shapes import FEWEST_NODES, MOST_NODES, USUAL_NODES
from exactflow.fuzz.sketch import Sketch
from exactflow.model.errors import InputError
from exactflow.model.network import FlowProblem
from exactflow.model.wording import counted, printable
from exactflow.peers.choice import choose_peers
from exactflow.solving.options import CHOICES

_EXAMPLES, _PEER_EXAMPLES = 1_000, 10_000
_TIMEOUT = 10.0
_EXIT_STATUS = {"passed": 0, "violated": 1, "undecided": UNDECIDED, "interrupted": INTERRUPTED}
_SETTINGS = ("cover", "engine", "adversary", "compare")
_FILES = {".max": "input", ".cert.jsonl": "certificate", ".py": "script"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--examples",
        type=int,
        metavar="N",
        help=f"how many to try (default: {_EXAMPLES}, or {_PEER_EXAMPLES} on each other solver)",
    )
    parser.add_argument("--seed", type=int, metavar="N", help="default: a new one, which is shown")
    parser.add_argument(
        "--max-nodes",
        type=int,
        default=USUAL_NODES,
        metavar="N",
        help=f"in a network, from {FEWEST_NODES} to {MOST_NODES} (default: {USUAL_NODES})",
    )
    parser.add_argument(
        "--keep-going", action="store_true", help="try every example; save one finding a rule"
    )
    parser.add_argument(
        "--problem", choices=list(PROBLEMS), help="try this kind in place of plain networks"
    )
    parser.add_argument("--output", metavar="DIR", help="save findings here (default: .)")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_judging_options(parser)
    add_batch_options(parser)
    add_peer_options(parser, timeout=_TIMEOUT)
    replay = parser.add_argument_group("replaying")
    replay.add_argument(
        "--replay", metavar="FILE", help="try only this network; with --output, shrink and save it"
    )
    replay.add_argument("--cover", choices=CHOICES["cover"], help=f"default: {Settings().cover}")
    replay.add_argument("--engine", choices=CHOICES["engine"], help=f"default: {Settings().engine}")
    replay.add_argument(
        "--adversary", action="store_true", help="use the adversarial approximate solver"
    )
    replay.add_argument("--compare", choices=list(COMPARISONS), help="also make this comparison")


def run(arguments: argparse.Namespace) -> int:
    _refuse_conflicts(arguments)
    targets = _peers(arguments) or [Invariants(arguments.problem)]
    folder = Path(arguments.output or "")
    saves = arguments.replay is None or arguments.output is not None
    if saves:
        require_writable(folder)
    seed = arguments.seed
    if seed is None:
        seed = secrets.randbelow(10**9) if arguments.replay is None else 0

    tally, saved, status = Tally(), list[Saved](), None
    with progress_display("fuzzing") as progress:

        def watch(batch: Tally) -> None:
            tally.add(batch)
            for finding in tally.findings[len(saved) :]:
                progress("shrinking")
                saved.append(
                    shrink_and_save(finding, folder) if saves else Saved(finding, {}, None)
                )
            progress(f"fuzzing: {counted(tally.examples, 'example')}")

        try:
            if arguments.replay is None:
                plan = _plan(arguments, targets, seed)
                for batch in run_campaign(plan, jobs=arguments.jobs, scheduler=arguments.scheduler):
                    watch(batch)
            else:
                watch(_replay(arguments, targets, seed))
        except KeyboardInterrupt:
            status = "interrupted"

    status = status or tally.status
    reached = dict.fromkeys(targets[0].branches, 0) | dict(sorted(tally.reached.items()))
    for target, examples, reason in tally.lost:
        lost = f"examples {examples[0]:,} to {examples[-1]:,} on {target.name} were lost"
        print(printable(f"exactflow: {lost}: {reason}"), file=sys.stderr)
    if arguments.json:
        print_json(_as_json(status, seed, tally, reached, saved))
    else:
        _print_report(status, seed, tally, reached, saved)
    return _EXIT_STATUS[status]


def _refuse_conflicts(arguments: argparse.Namespace) -> None:
    has_peers = bool(arguments.solver or arguments.command)
    for name in _SETTINGS:
        if getattr(arguments, name) and (has_peers or arguments.replay is None):
            raise InputError(f"--{name} is only for a --replay of exactflow's own solver")
    for name in ("numbers", "tolerance", "zero_based"):
        if getattr(arguments, name) and not has_peers:
            raise InputError(f"--{name.replace('_', '-')} needs --solver or --command")
    if arguments.problem and (has_peers or arguments.compare):
        raise InputError("--problem is only for exactflow's own solver, and without --compare")
    is_campaign = arguments.examples is not None or arguments.jobs != 1 or arguments.scheduler
    if arguments.replay is not None and is_campaign:
        raise InputError("--replay tries one network, without --examples, --jobs or --scheduler")
    if arguments.examples is not None and arguments.examples < 1:
        raise InputError("--examples must be at least 1")
    if not FEWEST_NODES <= arguments.max_nodes <= MOST_NODES:
        raise InputError(f"--max-nodes must be from {FEWEST_NODES} to {MOST_NODES}")


def _peers(arguments: argparse.Namespace) -> list[Target]:
    shared = [
        f"--{name}={given}"
        for name in ("numbers", "tolerance")
        if (given := getattr(arguments, name))
    ]
    shared += ["--zero-based"] * arguments.zero_based
    shared += [f"--timeout={arguments.timeout}"] * (arguments.timeout != _TIMEOUT)
    named = [
        ("--solver", peer)
        for solver in arguments.solver
        for peer in choose_peers([solver], numbers=arguments.numbers)
    ]
    named += [
        ("--command", peer)
        for command in arguments.command
        for peer in choose_peers([], [command], numbers=arguments.numbers)
    ]
    judging = arguments.timeout, read_tolerance(arguments.tolerance), arguments.zero_based
    targets = {
        peer.name: PeerTarget(peer, *judging, (option, peer.name, *shared))
        for option, peer in named
    }
    for target in targets.values():
        target.runner()  # It refuses a bad time limit.
    return list(targets.values())


def _plan(arguments: argparse.Namespace, targets: list[Target], seed: int) -> Plan:
    usual = _EXAMPLES if isinstance(targets[0], Invariants) else _PEER_EXAMPLES
    examples = arguments.examples or usual
    return Plan(targets, examples, seed, arguments.max_nodes, arguments.keep_going)


def _replay(arguments: argparse.Namespace, targets: list[Target], seed: int) -> Tally:
    problem = read_flow_problem(arguments.replay)
    if not isinstance(problem, FlowProblem):
        raise InputError("--replay takes one source, one sink and arcs only", arguments.replay)
    chosen = {name: given for name in _SETTINGS if (given := getattr(arguments, name))}
    case, tally = (
        Case(Sketch.of(problem), Settings(**chosen, seed=seed, problem=arguments.problem)),
        Tally(),
    )
    for target in targets:
        with target.judging() as judge:
            tally.add(Tally.of(target, 1, judge(case)))
    return tally


def _as_json(
    status: str, seed: int, tally: Tally, reached: dict[str, int], saved: list[Saved]
) -> dict[str, Any]:
    return {
        "status": status,
        "seed": seed,
        "examples": tally.examples,
        "violating": tally.violating,
        "lost": sum(len(batch.examples) for batch in tally.lost),
        "reached": reached,
        "findings": [
            {
                "solver": target.name,
                "example": example,
                "rule": violation.rule,
                "statement": violation.statement,
                "iteration": violation.iteration,
                "message": violation.message,
                "nodes": len(violation.case.sketch.nodes),
                "arcs": len(violation.case.sketch.arcs),
                **{name: str(files[end]) if end in files else None for end, name in _FILES.items()},
                "replay": command,
            }
            for (target, example, violation), files, command in saved
        ],
    }


def _print_report(
    status: str, seed: int, tally: Tally, reached: dict[str, int], saved: list[Saved]
) -> None:
    width = max(map(len, reached))
    print(f"{'reached':{width}}  examples")
    for branch, examples in reached.items():
        print(f"{branch:{width}}  {examples:8,}")
    for (target, example, violation), files, command in saved:
        sketch = violation.case.sketch
        when = f", iteration {violation.iteration}" if violation.iteration else ""
        place = f" ({violation.statement}{when})" if violation.statement else ""
        lines = {
            "": violation.message,
            "network:": f"{counted(len(sketch.nodes), 'node')}, {counted(len(sketch.arcs), 'arc')}",
            **{f"{_FILES[suffix]}:": str(path) for suffix, path in files.items()},
            "replay:": command,
        }
        print("\n" + printable(f"{target.name}, example {example:,}: {violation.rule}{place}"))
        for label, text in lines.items():
            if text:
                print(printable(f"  {label:13}{text}" if label else f"  {text}"))
    found = counted(tally.violating, "finding") if tally.violating else "nothing found"
    print(f"\n{status}: {found} in {counted(tally.examples, 'example')} (seed {seed})")
