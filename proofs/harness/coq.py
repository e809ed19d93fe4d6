"""Compiles the proofs, and scripts that use them."""

import os
import subprocess
import tempfile
from pathlib import Path

from proofs.translator.__main__ import COQ


class CoqError(Exception):
    """Coq refused something. The message is its output."""


def run(*command: str, folder: Path = COQ) -> str:
    # An outer make must not pass its flags on.
    environment = {name: text for name, text in os.environ.items() if not name.startswith("MAKE")}
    done = subprocess.run(
        command, cwd=folder, env=environment, text=True, capture_output=True, check=False
    )
    if done.returncode:
        raise CoqError(done.stdout + done.stderr)
    return done.stdout + done.stderr


def build(*sources: str, folder: Path = COQ, jobs: int = 1) -> None:
    """Compile these files and what they need, or else all. Tests in parallel take turns."""
    import fcntl  # Windows has none, and must still collect the tests that need no Coq.

    with open(folder / "Makefile") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        run("make", "--silent", f"--jobs={jobs}", *(f"{name}o" for name in sources), folder=folder)


def run_script(lines: list[str], folder: Path = COQ) -> str:
    """Compile a script, and return what it prints. A refusal quotes the line at fault."""
    with tempfile.TemporaryDirectory() as scratch:
        script = Path(scratch) / "Script.v"
        script.write_text("\n".join(lines) + "\n", encoding="utf-8")
        try:
            return run(
                "coqc",
                "-q",
                "-noglob",
                "-Q",
                str(folder),
                "ExactFlow",
                str(script),
                folder=Path(scratch),
            )
        except CoqError as error:
            place = str(error).rpartition('Script.v", line ')[2].partition(",")[0]
            quoted = lines[int(place) - 1] if place.isdigit() else ""
            raise CoqError(f"{quoted}\n{error}") from None


def module_of(source: str) -> str:
    return source.removesuffix(".v").replace("/", ".")


def importing(sources: list[str]) -> str:
    return f"From ExactFlow Require Import {' '.join(map(module_of, sources))}."


def named_theorems() -> list[str]:
    """The theorems that must exist, such as Answer.Theorems.accepted_acyclic."""
    lists = sorted(COQ.glob("*/theorems.txt"))
    lines = (line for path in lists for line in path.read_text(encoding="utf-8").splitlines())
    return [line.strip() for line in lines if line.strip() and not line.startswith("#")]
