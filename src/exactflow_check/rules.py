"""Every rule by name, with the paper's statement and what it requires in plain words."""

from . import certificate, run
from .answer import problem, reduction
from .answer import rules as answer
from .run import Description, describe, rule_name
from .syntax.records import FORMAT_RULES
from .trace import (
    auxiliary_rules,
    cover_rules,
    growth_rules,
    iterate_rules,
    normal_form,
    rerouting_rules,
)
from .z3 import second_opinion

STATEMENTS = (
    "Format",
    "Section",
    "Algorithm",
    "Definition",
    "Lemma",
    "Proposition",
    "Theorem",
    "Corollary",
)
MODULES = (
    certificate,
    run,
    problem,
    answer,
    reduction,
    normal_form,
    cover_rules,
    auxiliary_rules,
    growth_rules,
    iterate_rules,
    rerouting_rules,
    second_opinion,
)


def described_rules() -> dict[str, Description]:
    """A function is a rule if its docstring opens with a statement."""
    rules = {name: Description("Format", words) for name, words in FORMAT_RULES.items()}
    for module in MODULES:
        for member in filter(callable, vars(module).values()):
            description = describe(member)
            if description.statement.startswith(STATEMENTS):
                rules[rule_name(member)] = description
    return rules


RULES = described_rules()
