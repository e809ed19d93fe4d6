"""Writes runs in Coq, and has it prove `is_run` for each."""

import tempfile
from collections import Counter
from fractions import Fraction
from math import inf
from pathlib import Path
from typing import Any

from exactflow.model.network import Network, problem_of
from exactflow.solving.options import SolveOptions
from exactflow.solving.pipeline import solve_problem
from proofs.harness.coq import build, importing, run_script

from .reading import Choices, Merge, Pair, Run, Snapshot

REPLAY = "Framework/Replay.v"


def term(value: Any) -> str:
    """The value in Coq. A string is Coq already."""
    match value:
        case str():
            return value
        case bool():
            return str(value).lower()
        case int():
            return f"{value}%nat"
        case Fraction():
            return f"({value.numerator} # {value.denominator})"
        case Pair(kind, numbers):
            return f"({kind} {' '.join(map(term, numbers))})"
        case Snapshot():
            return f"(Snapshot {' '.join(map(term, value._replace(safe=limits(value.safe))))})"
        case Choices() | Merge():
            return f"({type(value).__name__} {' '.join(map(term, value))})"
        case tuple():
            return f"({', '.join(map(term, value))})"
        case dict():
            return term([row for row in value.items() if row[1] != 0])
    return f"[{'; '.join(map(term, value))}]"


def limits(capacities: dict[Any, Any]) -> dict[Any, str]:
    return {k: "None" if u == inf else f"Some {term(u)}" for k, u in capacities.items() if u != 0}


def definitions(run: Run) -> list[str]:
    """Defines the run's `problem`, `trace` and `answer`, and `verdict`: whether they replay."""
    capacities = limits({arc.ends(): u for arc, u in run.capacities.items()})
    return [
        f"Definition capacities : list (nat * nat * option Q) := {term(capacities)}.",
        f"Definition problem := Build_Problem {run.size}"
        " (fun a b => lookup (Some 0) capacities (a, b)).",
        f"Definition forward (p : pair) := negb (mem p {term(run.filled_backward)}).",
        f"Definition choice : list choices := {term(run.choices)}.",
        f"Definition trace : list snapshot := {term(run.snapshots)}.",
        f"Definition answer : list (pair * Q) := {term(run.answer)}.",
        "Definition verdict := @replays problem forward choice trace answer.",
    ]


def confirm_verdicts(runs: dict[str, Run], *, accepted: bool) -> None:
    """Coq proves that each is a run, or else that its procedure refuses each."""
    build(REPLAY)
    lines = [importing([REPLAY])]
    for number, (name, run) in enumerate(runs.items()):
        proof = (
            "@is_run problem trace answer. apply (@replays_is_run problem forward choice)"
            if accepted
            else "verdict = false. idtac"
        )
        lines += [
            f"Module Run{number}.",
            *definitions(run),
            f"(* {name} *) Goal {proof}. vm_cast_no_check (eq_refl {term(accepted)}). Qed.",
            f"End Run{number}.",
        ]
    run_script(lines)


def solved(network: Network, **options: Any) -> tuple[Run, Counter[str]]:
    """The solver's run on a bounded network, and how often it took each branch."""
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "trace.jsonl"
        answer = solve_problem(problem_of(network), SolveOptions(certificate=path, **options))
        return Run(path.read_text(encoding="utf-8").splitlines()), Counter(answer.counts)
