"""Faults break proofs, and `make coq` notices what it is meant to notice."""

import shutil

import pytest

from proofs.harness.__main__ import confirm_no_assumptions, confirm_theorems
from proofs.harness.coq import CoqError, build
from proofs.harness.faults import Fault, broken_proof, listed_faults
from proofs.translator.__main__ import CHECKER, COQ
from proofs.translator.modules import Translation, marked_modules
from tests.support import require_program

FAULTS = listed_faults()
# The first fault of each file. `make coq-faults` tries them all.
SAMPLE = [fault for fault in FAULTS if fault.name.endswith("-1")]


def test_the_translator_takes_every_fault():
    sound = Translation(marked_modules(CHECKER)).files
    assert len(FAULTS) >= 40
    for fault in FAULTS:
        assert (COQ / fault.breaks).is_file(), fault.name
        assert fault.translation().files != sound, fault.name


@pytest.mark.parametrize("fault", SAMPLE, ids=lambda fault: fault.name)
def test_a_fault_breaks_a_proof(fault):
    require_program("coqc")
    assert broken_proof(fault)


def test_a_change_of_wording_breaks_none():
    require_program("coqc")
    assert not broken_proof(
        Fault("", "answer/rules.py", "has an excess", "is off", "Answer/Optimality.v")
    )


def compiled(text, folder):
    require_program("coqchk")
    for name in ("Makefile", "_CoqProject"):
        shutil.copy(COQ / name, folder)
    (folder / "Small.v").write_text(text)
    build(folder=folder)
    return folder


def test_a_missing_theorem_is_noticed(tmp_path):
    folder = compiled("Theorem present : True. Proof. exact I. Qed.", tmp_path)
    confirm_theorems(["Small.present"], folder)
    assert confirm_no_assumptions(folder) == 1
    with pytest.raises(CoqError, match="absent"):
        confirm_theorems(["Small.absent"], folder)


@pytest.mark.parametrize(
    "text",
    [
        "Theorem unproved : False. Proof. Admitted.",
        "Unset Guard Checking. Fixpoint unproved (n : nat) : False := unproved n.",
    ],
)
def test_an_assumption_is_noticed(text, tmp_path):
    with pytest.raises(CoqError, match="unproved"):
        confirm_no_assumptions(compiled(text, tmp_path))
