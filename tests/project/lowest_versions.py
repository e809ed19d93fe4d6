"""Print pip constraints that hold each requirement at the lowest version that we state."""

import re
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def lowest_versions():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    for requirement in *project["dependencies"], *extras["peers"], *extras["dask"]:
        stated = re.fullmatch(r"([\w-]+)(?:\[\w+\])?>=([\d.]+)", requirement)
        if not stated:
            raise SystemExit(f"{requirement} states no lowest version")
        yield f"{stated[1]}=={stated[2]}"


if __name__ == "__main__":
    print("\n".join(lowest_versions()))
