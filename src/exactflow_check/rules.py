"""Every rule by name, with the paper's statement and what it requires in plain words."""

from . import certificate, comparison
from .answer import problem
from .answer import rules as answer
from .answer.kinds import graph, lower_bounds, matching, nested, over_time, stated
from .run import Description, describe, rule_name
from .trace import (
    auxiliary_rules,
    cover_rules,
    flow_rules,
    growth_rules,
    iterate_rules,
    normal_form,
    rerouting_rules,
    safety_rules,
    successor_rules,
)
from .z3 import questions

# The parser's own rules. Every other rule is a function, whose docstring describes it.
FORMAT_RULES = {
    "json-line": "each line is one JSON object in UTF-8, with no repeated field and no float",
    "record-order": "records come in the specified order, from the header to the end record",
    "record-fields": "a record has exactly the specified fields, each of the specified type",
    "number-form": "a number is an integer or a fraction in lowest terms, written one way",
    "index-range": "an index names something that exists by then, and a count is not negative",
    "index-order": "a column marked as increasing increases strictly",
}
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
    problem,
    graph,
    matching,
    over_time,
    comparison,
    answer,
    stated,
    lower_bounds,
    nested,
    normal_form,
    cover_rules,
    auxiliary_rules,
    growth_rules,
    flow_rules,
    successor_rules,
    safety_rules,
    iterate_rules,
    rerouting_rules,
    questions,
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
