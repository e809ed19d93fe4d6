"""What the manual says about the checker is true of today's source."""

import re

import pytest

from proofs.harness import pages
from proofs.harness.coq import named_theorems
from proofs.translator.modules import MARK

CHECKING = pages.CHECKING.read_text(encoding="utf-8")


@pytest.mark.parametrize("path", pages.RENEWALS, ids=lambda path: path.name)
def test_rules_and_counts_are_current(path):
    page = path.read_text(encoding="utf-8")
    assert pages.RENEWALS[path](page) == page, "run `python -m proofs.harness.pages`"


def test_every_unproved_module_behind_an_answer_is_listed():
    listed = {file for cell in pages.COUNTED_ROW.findall(CHECKING) for file in pages.files_in(cell)}
    unproved = {p for p in pages.answer_path() if MARK not in p.read_text("utf-8").splitlines()}
    assert unproved
    assert unproved - listed == set()


def test_the_page_names_exactly_the_theorems_about_the_checker():
    proved = {name.rpartition(".")[2] for name in named_theorems() if ".accepted_" in name}
    assert set(re.findall(r"`(accepted_\w+)`", CHECKING)) == proved


def test_only_code_counts():
    assert pages.python_lines('"""A.\n\nB."""\n\n# Why.\nx = (\n    1  # One.\n)\n') == 3
    assert pages.coq_lines("(** A.\n  B. *)\n\nDefinition a := 1. (* One. *)\n") == 1
