"""`make coq`: compiles every proof, and has Coq's separate checker go over the result."""

import os
import re
import sys

from proofs.translator.__main__ import CHECKER, COQ
from proofs.translator.modules import Translation, marked_modules

from .coq import CoqError, build, module_of, named_theorems, run, run_script
from .premises import confirm_premises

# What `coqchk` must report, word for word.
NO_ASSUMPTIONS = (
    "Theory: Set is predicative",
    "Axioms: <none>",
    "Constants/Inductives relying on type-in-type: <none>",
    "Constants/Inductives relying on unsafe (co)fixpoints: <none>",
    "Inductives whose positivity is assumed: <none>",
)


def confirm_theorems(theorems: list[str], folder=COQ) -> None:
    modules = sorted({theorem.rpartition(".")[0] for theorem in theorems})
    checks = [f"Check @ExactFlow.{theorem}." for theorem in theorems]
    run_script([f"From ExactFlow Require {' '.join(modules)}.", *checks], folder)


def confirm_no_assumptions(folder=COQ) -> int:
    """Check every compiled file again, with the parts of Coq's library that it uses."""
    sources = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*.v"))
    modules = [f"ExactFlow.{module_of(source)}" for source in sources]
    summary = run("coqchk", "-silent", "-o", "-Q", ".", "ExactFlow", *modules, folder=folder)
    if not set(NO_ASSUMPTIONS) <= set(re.findall(r"^\* (.*\S)", summary, re.MULTILINE)):
        raise CoqError(summary)
    return len(sources)


def main() -> None:
    build(jobs=min(os.cpu_count() or 1, 4))
    theorems = named_theorems()
    confirm_theorems(theorems)
    print(f"All {len(theorems)} named theorems are proved.", flush=True)
    for theorem, certificate in confirm_premises(Translation(marked_modules(CHECKER))).items():
        print(f"  {theorem.rpartition('.')[2]} applies to certificates/{certificate}", flush=True)
    print(f"coqchk confirms {confirm_no_assumptions()} files, with no axiom.")


if __name__ == "__main__":
    try:
        main()
    except CoqError as error:
        sys.exit(str(error))
