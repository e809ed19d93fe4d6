"""The result of a cross-check, and its three forms: a table, JSON and JUnit XML."""

from __future__ import annotations

import itertools
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias
from xml.etree import ElementTree

from exactflow.audit.wording import json_number
from exactflow.model.wording import printable
from exactflow.peers.runner import FAULTS, Outcome

Failure: TypeAlias = Literal["unreadable", "lost", "internal fault"]
"""Why no solver's result is known for an input."""
Summary: TypeAlias = Literal["agreed", "disagreed", "unreadable", "undecided", "internal fault"]

_AGREEMENTS = ("exact", "rounding only")


@dataclass(frozen=True)
class Comparison:
    """One solver on one input. `solver` is `None` where the input as a whole failed."""

    input: str
    solver: str | None
    outcome: Outcome | Failure
    detail: str
    representable: bool = True
    optimum: Fraction | float | None = None
    """Certified, for the numbers that the solver was given."""
    value: Fraction | float | None = None
    """What the solver claimed."""
    seconds: float = 0.0


@dataclass(frozen=True, repr=False)
class Crosscheck:
    """What `crosscheck` returns. It is true if the solvers agreed; `str` gives a table."""

    comparisons: tuple[Comparison, ...]

    @property
    def status(self) -> Summary:
        outcomes = {each.outcome for each in self.comparisons if each.representable}
        if "internal fault" in outcomes:
            return "internal fault"
        if outcomes.intersection(FAULTS):
            return "disagreed"
        if "unreadable" in outcomes:
            return "unreadable"
        # An input that no solver can represent has not been checked.
        checked = all(any(each.representable for each in group) for _, group in _by_input(self))
        return "agreed" if checked and outcomes and outcomes <= set(_AGREEMENTS) else "undecided"

    def __bool__(self) -> bool:
        return self.status == "agreed"

    def __repr__(self) -> str:
        return f"<Crosscheck: {self.status}, {_tally(self)}>"

    def __str__(self) -> str:
        width = max((len(printable(each.solver or "")) for each in self.comparisons), default=0)
        lines = []
        for name, group in _by_input(self):
            lines.append(printable(name))
            for each in group:
                solver = printable(each.solver or "").ljust(width)
                lines.append(f"  {solver}  {each.outcome:15}  {printable(each.detail)}".rstrip())
        return "\n".join([*lines, f"{self.status}: {_tally(self)}"])


def _by_input(result: Crosscheck) -> list[tuple[str, list[Comparison]]]:
    groups = itertools.groupby(result.comparisons, lambda each: each.input)
    return [(name, list(group)) for name, group in groups]


def _tally(result: Crosscheck) -> str:
    counts = Counter(each.outcome for each in result.comparisons)
    return ", ".join(f"{count} {outcome}" for outcome, count in counts.items()) or "no inputs"


def as_json(result: Crosscheck) -> dict[str, Any]:
    return {
        "status": result.status,
        "results": [
            {
                "file": each.input,
                "solver": each.solver,
                "outcome": each.outcome,
                "detail": each.detail,
                "representable": each.representable,
                "optimum": json_number(each.optimum),
                "value": json_number(each.value),
                "seconds": round(each.seconds, 6),
            }
            for each in result.comparisons
        ],
    }


def _junit_kind(comparison: Comparison) -> str | None:
    if comparison.outcome in _AGREEMENTS:
        return None
    if not comparison.representable:
        return "skipped"
    return "failure" if comparison.outcome in FAULTS else "error"


def _junit_totals(comparisons: list[Comparison]) -> dict[str, str]:
    kinds = Counter(map(_junit_kind, comparisons))
    return {
        "tests": str(len(comparisons)),
        "failures": str(kinds["failure"]),
        "errors": str(kinds["error"]),
        "skipped": str(kinds["skipped"]),
        "time": f"{sum(each.seconds for each in comparisons):.3f}",
    }


def as_junit(result: Crosscheck) -> str:
    """A suite for each input, and a case for each solver."""
    totals = _junit_totals(list(result.comparisons))
    del totals["skipped"]  # Jenkins' schema allows it on a suite only.
    root = ElementTree.Element("testsuites", totals, name="exactflow crosscheck")
    for given, group in _by_input(result):
        name = printable(given)
        suite = ElementTree.SubElement(root, "testsuite", _junit_totals(group), name=name)
        for each in group:
            solver, seconds = printable(each.solver or "input"), f"{each.seconds:.3f}"
            case = ElementTree.SubElement(
                suite, "testcase", classname=name, name=solver, time=seconds
            )
            message = printable(f"{each.outcome}: {each.detail}".removesuffix(": "))
            if kind := _junit_kind(each):
                ElementTree.SubElement(case, kind, message=message, type=each.outcome)
            else:
                ElementTree.SubElement(case, "system-out").text = message
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'
