"""The last part of `make coq`: replays the solver's runs on the cases that reach rare branches."""

import sys
from collections import Counter

from exactflow import read_network
from proofs.harness.coq import CoqError
from proofs.translator.__main__ import ROOT

from .replay import confirm_verdicts, solved

CASES = sorted(
    path for name in ("branches", "deep") for path in (ROOT / "tests/cases" / name).glob("*.max")
)
# The model has a pair for any two nodes, so a larger case takes Coq several seconds.
MAX_NODES = 12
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


def main() -> None:
    runs, counts = {}, Counter[str]()
    for case in CASES:
        run, taken = solved(read_network(case), cover="closure")
        if run.size <= MAX_NODES:
            runs[case.name] = run
            counts += taken
    if missing := [branch for branch in RARE_BRANCHES if not counts[branch]]:
        sys.exit(f"No run reaches these branches: {', '.join(missing)}.")
    confirm_verdicts(runs, accepted=True)
    iterations = sum(len(run.choices) for run in runs.values())
    print(f"{len(runs)} runs of the solver, with {iterations} iterations, follow the relation.")


if __name__ == "__main__":
    try:
        main()
    except CoqError as error:
        sys.exit(str(error))
