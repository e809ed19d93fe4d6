"""Fills the templates."""

from __future__ import annotations

import base64
import hashlib
from collections.abc import Mapping, Sequence
from functools import cache
from importlib import resources

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from exactflow import __version__
from exactflow.model.wording import counted, printable
from exactflow.report.findings import Findings
from exactflow.report.plot import plot
from exactflow.report.rule_groups import rule_groups
from exactflow.report.shell import command_line
from exactflow_check.rules import RULES


def render(
    findings: Findings, *, name: str, compared: Mapping[str, str | None], command: Sequence[str]
) -> str:
    """The page for the certificate called `name`, which `command` checks again.

    `compared` has the SHA-256 of each file whose problem the certificate was found to state, or
    None for one that cannot be read twice.
    """
    style = style_sheet()
    return template("page.html").render(
        findings=findings,
        verdict=findings.verdict,
        contents=findings.contents,
        name=name,
        compared=compared,
        command=command_line(command),
        rules=RULES,
        rule_groups=rule_groups,
        plot=plot,
        version=__version__,
        style=style,
        style_hash=base64.b64encode(hashlib.sha256(style.encode()).digest()).decode(),
    )


def style_sheet() -> str:
    return (resources.files(__package__) / "templates" / "style.css").read_text(encoding="utf-8")


@cache
def template(name: str) -> Template:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_as_text,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["grouped"] = "{:,}".format
    environment.globals["counted"] = counted
    return environment.get_template(name)


def _as_text(value: object) -> object:
    """Everything that a template prints passes here, before it is escaped as HTML."""
    if isinstance(value, float):
        return f"{value:.1f}".removesuffix(".0")
    return value if hasattr(value, "__html__") else printable(str(value))
