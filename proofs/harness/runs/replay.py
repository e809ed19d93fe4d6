"""Solves the cases that reach rare branches, and has Coq prove `is_run` for each trace."""

from collections import Counter
from fractions import Fraction
from math import inf
from typing import Any

import exactflow
from exactflow.fuzz.traced import run_traced
from exactflow.model.network import problem_of
from exactflow.solving.options import SolveOptions
from proofs.harness.coq import CoqError, importing, run_script
from proofs.translator.__main__ import ROOT

from .reading import Arc, Choices, Merge, Pair, Run, Snapshot

REPLAYING = "Framework/Proofs/Replaying.v"
CASES = sorted(
    path for name in ("branches", "deep") for path in (ROOT / "tests/cases" / name).glob("*.max")
)
# The solver's own names for what its runs must reach between them.
RARE_BRANCHES = (
    "gap pair",
    "arcs below the band",
    "skipped solve",
    "inexact solve",
    "extension arc",
    "withdrawn cover arc",
    "shortcut flow",
    "saturation in PostProcess",
    "saturation in RemoveRoot",
    "merge over a free arc",
    "merge into the source",
    "merge into the sink",
    "merge over an old abundant arc",
    "abundance made by RemoveRoot",
    "reroute over a tree arc",
    "reroute around a one-way tree arc",
    "walk over a derived witness",
    "walk over a reversed extension arc",
)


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
    capacities = limits({Arc.ends(arc): u for arc, u in run.capacities.items()})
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
    lines = [importing([REPLAYING])]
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


def solved(network: exactflow.Network, options: SolveOptions) -> tuple[Run, Counter[str]]:
    """The solver's run on a bounded network, and how often it took each branch."""
    traced = run_traced(problem_of(network), options)
    if traced.answer is None or traced.certificate is None:
        raise CoqError(f"the solver failed: {traced.crash}")
    return Run(traced.certificate.decode().splitlines()), Counter(traced.answer.counts)


def confirm_runs() -> tuple[int, int]:
    """Returns the numbers of runs and of iterations."""
    runs, counts = {}, Counter[str]()
    for case in CASES:
        runs[case.name], taken = solved(exactflow.read_network(case), SolveOptions(cover="closure"))
        counts += taken
    if missing := [branch for branch in RARE_BRANCHES if not counts[branch]]:
        raise CoqError(f"no run reaches these branches: {', '.join(missing)}")
    confirm_verdicts(runs, accepted=True)
    return len(runs), sum(len(run.choices) for run in runs.values())
