"""The documentation claims what the proofs prove, no more and no less."""

import re
from importlib import import_module
from pathlib import Path

from proofs.harness.coq import named_theorems

ROOT = Path(__file__).parents[2]


def marked(attribute):
    modules = [
        import_module(f"proofs.smt.{path.stem}") for path in ROOT.glob("proofs/smt/test_*.py")
    ]
    members = [member for module in modules for member in vars(module).items()]
    return {
        name: test for name, test in members if name.startswith("test_") and attribute in vars(test)
    }


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def table(*header):
    """The rows of the table in docs/proofs.md that has this header."""
    _, rest = page("proofs.md").split(f"| {' | '.join(header)} |\n")
    return [line.strip("| ").split(" | ") for line in rest.split("\n\n")[0].splitlines()[1:]]


def quoted(cell):
    return re.findall(r"`([^`]+)`", cell)


def coq_theorems():
    """The theorems about the paper that `make coq` demands, each with its file."""
    return {
        name: module.replace(".", "/") + ".v"
        for module, _, name in (theorem.rpartition(".") for theorem in named_theorems())
        if module.startswith(("Flows.", "Paper.", "Framework."))
    }


def test_the_table_of_theorems_lists_exactly_what_coq_checks():
    rows = table("Statement", "Theorem", "What is proved")
    listed = [(statement, name) for statement, names, _ in rows for name in quoted(names)]
    assert sorted(name for _, name in listed) == sorted(coq_theorems())
    numbered = [
        (statement, f"{found[1].title()} {found[2].upper()}.{found[3]}")
        for statement, name in listed
        if (found := re.match(r"(lemma|theorem|proposition)_(\w)_(\d+)", name))
    ]
    assert numbered
    assert [row for row in numbered if row[0] != row[1]] == []


def test_the_files_to_read_hold_those_theorems():
    rows = table("About", "Definitions", "Theorems")
    to_read = {path for _, *cells in rows for cell in cells for path in quoted(cell)}
    assert set(coq_theorems().values()) - to_read == set()
    assert [path for path in to_read if not (ROOT / "proofs" / "coq" / path).is_file()] == []


def test_the_table_of_z3_proofs_gives_each_its_scope():
    rows = table("Statement", "Test", "Scope", "What is proved")
    proved = [[test.statement, f"`{name}`", test.scope] for name, test in marked("scope").items()]
    assert proved
    assert sorted(row[:3] for row in rows) == sorted(proved)


def test_every_proof_states_its_claim():
    assert [name for name, test in marked("scope").items() if not test.__doc__] == []


def test_the_page_of_differences_points_to_every_counterexample_and_to_real_tests():
    named = set(re.findall(r"`(test_\w+)`", page("paper-differences.md")))
    existing = {
        name
        for folder in ("proofs", "tests")
        for path in (ROOT / folder).rglob("test_*.py")
        for name in re.findall(r"^def (test_\w+)", path.read_text(encoding="utf-8"), re.MULTILINE)
    }
    counterexamples = marked("refuted").keys()
    assert counterexamples
    assert counterexamples - named == set()
    assert named - existing == set()


def test_the_page_of_differences_points_to_real_theorems():
    named = set(re.findall(r"`((?!test_)[a-z]+_\w+)`", page("paper-differences.md")))
    assert named
    assert named - coq_theorems().keys() == set()
