"""The examples in the README and in docs/ give the output that they show."""

import doctest
import inspect
import os
import re
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import exactflow
from exactflow.cli import COMMANDS, main
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES = ("covers", "fuzz", "networkx", "testing")
MANUAL = "\n".join(page.read_text() for page in PAGES)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text(), re.DOTALL | re.MULTILINE)


def pages_with(language):
    return [pytest.param(page, id=page.name) for page in PAGES if blocks(page, language)]


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    for folder in ("examples", "certificates", "tests/cases"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")


@pytest.mark.usefixtures("checkout")
@pytest.mark.parametrize("page", pages_with("pycon"))
def test_python_examples(page):
    text = "\n".join(blocks(page, "pycon"))
    examples = doctest.DocTestParser().get_doctest(
        text, {"__name__": "__main__"}, page.name, None, 0
    )
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    failed, attempted = runner.run(examples)
    assert attempted > 0
    assert failed == 0


@pytest.mark.usefixtures("checkout")
@pytest.mark.parametrize("page", pages_with("console"))
def test_command_examples(page):
    text = "".join(blocks(page, "console")).replace("\\\n", "")
    for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, _, shown = example.partition("\n")
        result = subprocess.run(command, shell=True, capture_output=True, text=True, check=False)
        assert result.returncode in (0, 1), f"{command}\n{result.stderr}"
        matches = doctest.OutputChecker().check_output(shown, result.stdout, doctest.ELLIPSIS)
        assert matches, f"{command}\n{result.stdout}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_public_names_exist_and_are_documented():
    reference = (ROOT / "docs" / "python-api.md").read_text()
    for name in exactflow.__all__:
        assert getattr(exactflow, name).__name__ == name
        assert re.search(rf"`{name}\b", reference), name


def public_objects():
    """The functions and classes that the manual offers, by name."""
    modules = map(import_module, ["exactflow", *(f"exactflow.{name}" for name in MODULES)])
    found = {f"{m.__name__}.{name}": getattr(m, name) for m in modules for name in m.__all__}
    return found | {"to_dataframe": exactflow.Solution.to_dataframe}


@pytest.mark.usefixtures("checkout")
@pytest.mark.parametrize("name", public_objects())
def test_each_public_function_has_an_example_that_runs(name):
    member = inspect.unwrap(public_objects()[name])
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    for examples in doctest.DocTestFinder().find(member, name):
        runner.run(examples)
    assert member.__doc__
    assert runner.tries > 0 or inspect.isclass(member)
    assert runner.failures == 0


@pytest.mark.parametrize("command", COMMANDS)
def test_every_option_is_documented(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    options = set(re.findall(r"^  (--[a-z0-9-]+)", capsys.readouterr().out, re.MULTILINE))
    assert options
    assert [option for option in sorted(options) if not re.search(rf"{option}\b", MANUAL)] == []
