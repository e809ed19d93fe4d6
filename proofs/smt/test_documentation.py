"""The documentation claims what the proofs prove, no more and no less."""

import re
from importlib import import_module
from pathlib import Path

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


def test_the_table_of_statements_gives_each_proof_its_scope():
    listed = [
        (re.match(r"\| (\w+ [\w.]+)", row)[1], name, scope)
        for row in page("checking.md").splitlines()
        if row.startswith("| ")
        for name, scope in re.findall(r"`(test_\w+)`(?: \(([^)]*)\))?", row)
    ]
    proved = [(test.statement, name, test.scope) for name, test in marked("scope").items()]
    assert proved
    assert sorted(listed) == sorted(proved)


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
