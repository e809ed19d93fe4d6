"""The runner of `make mutate`."""

import os
from pathlib import Path

import pytest

pytest.importorskip("resource")

from tests.checker.mutation import in_a_child, modules


def test_a_mutant_cannot_write_into_the_project(tmp_path, monkeypatch):
    def lose_the_folder():
        Path("0001-z3-value.smt2").write_text("")
        os._exit(0)

    monkeypatch.chdir(tmp_path)
    assert in_a_child(lose_the_folder) == 0
    assert not list(tmp_path.iterdir())


def test_every_subpackage_is_mutated():
    assert {"run", "syntax.lines", "answer.kinds.closure", "z3.process"} < set(modules([]))
    assert modules(["z3.process", "run"]) == ["z3.process", "run"]
    assert "trace.bounds" in modules(["trace"])
