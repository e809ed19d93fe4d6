"""Rewrites proofs/coq/Generated from the checker's source. An unchanged file keeps its date."""

import sys
from pathlib import Path

from .modules import Translation, marked_modules
from .terms import OutsideSubsetError

ROOT = Path(__file__).parents[2]
CHECKER, COQ = ROOT / "src" / "exactflow_check", ROOT / "proofs" / "coq"


def write_files(files: dict[str, str], folder: Path) -> None:
    for path in folder.glob("Generated/**/*.v"):
        if path.relative_to(folder).as_posix() not in files:
            path.unlink()
            path.with_suffix(".vo").unlink(missing_ok=True)
    for name, text in files.items():
        path = folder / name
        if not path.exists() or path.read_text(encoding="utf-8") != text:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    try:
        write_files(Translation(marked_modules(CHECKER)).files, COQ)
    except OutsideSubsetError as error:
        sys.exit(str(error))
