"""The kinds of problem that files can state. It loads no reader, so that `check` starts quickly."""

from __future__ import annotations

from exactflow.formats.options import ReadOptions
from exactflow.model.errors import InputError

FILE_COUNTS = {"flow": (1,), "closure": (2,), "nested": (2,), "matching": (1, 2), "over-time": (1,)}


def usual_kind(files: int, options: ReadOptions) -> str:
    """What the files state, where the user does not say."""
    if options.horizon is not None:
        return "over-time"
    if options.edge_capacity is not None or options.edge_capacity_column is not None:
        return "matching"
    if options.revenue_column is not None or options.cost_column is not None:
        return "nested"
    return "closure" if files == 2 else "flow"


def check_file_count(kind: str, files: int) -> None:
    if files not in FILE_COUNTS[kind]:
        wanted = " or ".join(map(str, FILE_COUNTS[kind]))
        raise InputError(f"the count of files for --problem {kind} is {wanted}, not {files}")
