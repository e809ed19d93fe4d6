"""Shrink a finding, and save it with all that it takes to see it again."""

from __future__ import annotations

import hashlib
import io
import os
import shlex
from pathlib import Path
from typing import NamedTuple

from exactflow.formats.networks.dimacs import write_dimacs
from exactflow.formats.text.output import replacing
from exactflow.fuzz.campaign import Finding
from exactflow.fuzz.shrinking import shrink_violation
from exactflow.model.errors import InputError
from exactflow.model.wording import printable


class Saved(NamedTuple):
    finding: Finding
    files: dict[str, Path]
    """By their suffixes."""
    command: str | None


def require_writable(folder: Path) -> None:
    """Fail before the campaign, not after it. The folder is made only when it is needed."""
    nearest = next(each for each in (folder, *folder.absolute().parents) if os.path.lexists(each))
    if not (nearest.is_dir() and os.access(nearest, os.W_OK | os.X_OK)):
        raise InputError("findings cannot be saved here: it is no writable folder", str(nearest))


def shrink_and_save(finding: Finding, folder: Path) -> Saved:
    target = finding.target
    with target.judging() as judge:
        violation = shrink_violation(judge, finding.violation)
    sketch, others, options = target.evidence(violation)
    dimacs = io.StringIO()
    write_dimacs(sketch.problem(), dimacs)
    # Named after its content, a finding takes the place of no other.
    digest = hashlib.sha256(repr([dimacs.getvalue(), options]).encode()).hexdigest()
    stem = f"fuzz-{violation.rule.replace(' ', '-')}-{digest[:8]}"
    files = {suffix: folder / (stem + suffix) for suffix in (".max", *others)}
    path = str(files[".max"])
    path = os.path.join(os.curdir, path) if path.startswith("-") else path
    command = shlex.join(["exactflow", "fuzz", "--replay", path, *options])
    comments = f"{target.name}, {violation.rule}: {violation.message}", command
    text = "".join(f"c {printable(line)}\n" for line in comments) + dimacs.getvalue()
    folder.mkdir(parents=True, exist_ok=True)
    for suffix, content in {".max": text.encode(), **others}.items():
        with replacing(files[suffix]) as stream:
            stream.write(content)
    return Saved(finding._replace(violation=violation), files, command)
