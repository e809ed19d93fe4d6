"""Sorts the checker's rules by what they are about."""

from __future__ import annotations

from collections.abc import Collection

from exactflow_check import certificate
from exactflow_check.answer import rules as answer
from exactflow_check.answer.kinds import lower_bounds, nested, stated
from exactflow_check.rules import FORMAT_RULES, RULES

# What matters most to a reader comes first.
_ANSWER, _PROBLEM, _RUN, _FILE = "The answer", "The problem", "The run", "The file"
_MODULES = dict.fromkeys((answer, stated, lower_bounds, nested), _ANSWER) | {certificate: _FILE}


def rule_groups(applied: Collection[str]) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {_ANSWER: [], _PROBLEM: [], _FILE: [], _RUN: []}
    for rule in RULES:
        if rule in applied:
            groups[_title(rule)].append(rule)
    return {title: rules for title, rules in groups.items() if rules}


def _title(rule: str) -> str:
    if rule in FORMAT_RULES or rule == "row-count":
        return _FILE
    if "problem" in rule.split("-"):
        return _PROBLEM
    function = rule.replace("-", "_")
    for module, title in _MODULES.items():
        if getattr(vars(module).get(function), "__module__", None) == module.__name__:
            return title
    return _RUN
