"""Plants each fault of proofs/faults in a copy of the checker, and sees that a proof breaks.

A fault counts only if the translator takes it and its translation compiles. With arguments, only
the faults whose names contain one of them are tried.
"""

import re
import shutil
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import NamedTuple

from proofs.translator.__main__ import CHECKER, COQ, ROOT, write_files
from proofs.translator.modules import Translation, coq_name, marked_modules

from .coq import CoqError, build


class Fault(NamedTuple):
    """In the checker's `file`, `new` replaces `old`. Then the proof `breaks` must not compile."""

    name: str
    file: str
    old: str
    new: str
    breaks: str

    def module(self) -> str:
        return f"{CHECKER.name}.{self.file.removesuffix('.py').replace('/', '.')}"

    def translation(self) -> Translation:
        sources = marked_modules(CHECKER)
        text = sources[self.module()].decode()
        if text.count(self.old) != 1:
            raise ValueError(f"{self.name}: {self.old!r} occurs {text.count(self.old)} times")
        return Translation(sources | {self.module(): text.replace(self.old, self.new).encode()})


def listed_faults() -> list[Fault]:
    return [
        Fault(f"{path.stem}-{number}", **entry)
        for path in sorted((ROOT / "proofs" / "faults").glob("*.toml"))
        for number, entry in enumerate(tomllib.loads(path.read_text("utf-8"))["fault"], 1)
    ]


def broken_proof(fault: Fault) -> str | None:
    """The file and line at which Coq stops, or None if the proof survives."""
    build(fault.breaks)
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(COQ, Path(scratch) / "coq", ignore=shutil.ignore_patterns(".*"))
        write_files(fault.translation().files, copy)
        build(coq_name(fault.module()).replace(".", "/") + ".v", folder=copy)
        try:
            build(fault.breaks, folder=copy)
        except CoqError as error:
            place = re.search(r'File "\./(?!Generated)(\S+)", line (\d+).*\nError', str(error))
            if not place:
                raise
            return f"{place[1]}:{place[2]}"
    return None


def main(words: list[str]) -> int:
    faults = [f for f in listed_faults() if not words or any(word in f.name for word in words)]
    broken = 0
    for fault in faults:
        place = broken_proof(fault)
        broken += bool(place)
        print(f"{fault.name}: {f'breaks {place}' if place else 'BREAKS NO PROOF'}", flush=True)
    print(f"{broken} of {len(faults)} faults break a proof.")
    return 0 if faults and broken == len(faults) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
