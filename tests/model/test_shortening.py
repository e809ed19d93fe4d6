"""Wherever the solver shortens, a number keeps its size and distinct labels stay apart."""

# ruff: noqa: E501  (a table row holds a whole case)

from fractions import Fraction
from types import SimpleNamespace

import pytest

from exactflow.audit.wording import name, node_name
from exactflow.cli.output import brief, show
from exactflow.model.errors import InputError
from exactflow.model.numbers import quoted, to_capacity
from exactflow.model.shortening import clipped_apart
from exactflow.model.wording import number
from exactflow.report.figures import figure
from exactflow.report.names import Names

THIRD = Fraction(10**90 + 1, 3 * 10**90)
LONG = [f"{'P' * 90}{middle}{'Q' * 45}" for middle in ("north", "south")]
LABELS = [*LONG, "x\ny", "x\\ny", "a b", "a  b", "a", "a ", "'a '", "“a ”", "", "a\ufe0f"]
LABELS += ["é", "e\u0301", "e\\u0301", show(LONG[0]), name(LONG[0]), "\ud800"]


def in_report(labels):
    names = Names(SimpleNamespace(fields={"kind": "closure"}, nodes={"label": labels}))
    return [names.of(node).label for node in range(len(labels))]


@pytest.mark.parametrize(
    "shown",
    [
        list(map(show, LABELS)),
        list(map(quoted, LABELS)),
        [node_name([*LABELS, 1, "1"], node) for node in range(len(LABELS) + 2)],
        in_report([*LABELS, 1, "1"]),
        clipped_apart(in_report(LABELS), 10),
    ],
    ids=["terminal", "error", "audit", "report", "drawing"],
)
def test_distinct_labels_never_look_alike(shown):
    assert len({" ".join(text.split()) for text in shown}) == len(shown)
    assert all(text.isprintable() and len(text) < 160 for text in shown)
    assert not any("\u0301" in text or "\ufe0f" in text for text in shown)


def test_an_ordinary_label_is_left_alone():
    assert {show("São Paulo"), name("São Paulo"), *in_report(["São Paulo"])} == {"São Paulo"}
    assert clipped_apart(["a", "a", "b"], 10) == ["a", "a", "b"]


@pytest.mark.parametrize(
    ("scale", "terminal", "message", "page"),
    [
        (1, "0.33333333333333333333 (rounded)", "~0.33333333333333333", "≈0.33333333"),
        (-(10**400), "-3.3333333333333333333e+399 (rounded)", "~-3.3333333333333333e+399", "≈-3.3333333e399"),
        (Fraction(1, 10**9), "3.3333333333333333333e-10 (rounded)", "~3.3333333333333333e-10", "≈3.3333333e-10"),
        (10**99 / THIRD, "1e+99", "1e+99", "1e99"),
    ],
    ids=range(4),
)  # fmt: skip
def test_a_shortened_number_keeps_its_size(scale, terminal, message, page):
    value = THIRD * scale
    assert (brief(value), number(value), str(figure(value, 1))) == (terminal, message, page)


def test_a_long_negative_capacity_is_not_cut_through_its_slash():
    with pytest.raises(InputError, match=r"'~-0\.33333333333333333' is negative"):
        to_capacity(-THIRD)
