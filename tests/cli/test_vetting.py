"""In every command, no option is idle without a word, and no output destroys another file."""

import json
import os
from pathlib import Path

import pytest

from exactflow.cli import main
from exactflow.formats.options import ReadOptions, flag
from exactflow.formats.text import output

NETWORK = "p max 2 1\nn 1 s\nn 2 t\na 1 2 5\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("net.max").write_text(NETWORK)
    assert main(["solve", "net.max", "--certificate", "proof", "--solution", "flow"]) == 0


def sample(name, usual):
    choices = {"format": "dimacs", "decimal": "point", "round_transit": "up", "encoding": "ascii"}
    return [flag(name)] + [choices.get(name, "1")] * (usual is not False)


OBEYED = {"format", "encoding", "decimal", "ignore_counts", "sources", "undirected", "lend"}


@pytest.mark.parametrize("name", sorted(vars(ReadOptions()).keys() - OBEYED))
def test_each_option_that_dimacs_cannot_obey_is_refused_or_noted(name, capsys, caplog):
    words = sample(name, vars(ReadOptions())[name])
    status = main(["check", "proof", "--problem=flow", "--against", "net.max", *words])
    assert status == 2 or (status == 0 and f"{words[0]} has no effect" in caplog.text)


@pytest.mark.parametrize(
    "command",
    [
        "solve net.max",
        "audit net.max flow",
        "crosscheck net.max --solver=ortools",
        "check proof --against net.max",
        "report proof --output=page --against net.max",
    ],
)
def test_every_command_judges_its_options(command, capsys, caplog):
    assert main([*command.split(), "--lower-column=x"]) == 2
    assert "--lower-column" in capsys.readouterr().err
    assert main([*command.split(), "--no-header"]) == 0
    assert "--no-header has no effect" in caplog.text


@pytest.mark.parametrize(
    ("command", "noted"),
    [
        ("check proof --z3-nodes=5", True),
        ("check proof --z3-nodes=5 --z3", False),
        ("crosscheck net.max --solver=ortools --numbers=int32", True),
    ],
)
def test_an_option_that_needs_another_is_noted(command, noted, caplog):
    assert main(command.split()) == 0
    assert ("has no effect" in caplog.text) == noted


def test_an_option_of_the_input_needs_an_input(capsys):
    assert main(["check", "proof", "--undirected"]) == 2
    assert "--undirected describes an input" in capsys.readouterr().err


def test_the_verdicts_json_has_the_notes(capsys):
    assert main(["check", "proof", "--json", "--against", "net.max", "--delimiter=;"]) == 0
    verdict = json.loads(capsys.readouterr().out.splitlines()[-1])
    assert verdict["input_notes"] == ["net.max: --delimiter has no effect on this input"]
    assert verdict["reader"] == "solver"


@pytest.mark.parametrize("link", [os.link, os.symlink])
@pytest.mark.parametrize(
    "command",
    [
        "solve net.max --certificate other",
        "solve net.max --certificate new --solution new",
        "solve proof --tree net.max --solution other",
        "solve proof --supplies net.max --solution other",
        "audit net.max flow --solution other",
        "crosscheck net.max --junit other",
        "report proof --against net.max --output other",
    ],
)
def test_an_output_is_no_other_file_of_its_command(command, link, capsys):
    link("net.max", "other")
    assert main(command.split()) == 2
    assert "named twice" in capsys.readouterr().err
    assert Path("net.max").read_text() == NETWORK


def test_two_new_outputs_are_one_through_a_linked_folder():
    os.symlink(".", "here")
    assert main(["solve", "net.max", "--certificate=new", "--solution=here/new"]) == 2


@pytest.mark.parametrize("folds_case", [False, True])
def test_the_file_system_decides_whether_case_counts(monkeypatch, folds_case):
    exists = os.path.exists
    if not folds_case and exists("NET.MAX"):
        folds_case = True
    elif folds_case:

        def in_any_case(path):
            folder, name = os.path.split(path)
            return name.lower() in map(str.lower, os.listdir(folder or "."))

        monkeypatch.setattr(output.os.path, "exists", in_any_case)
    assert main(["solve", "net.max", "--certificate=New", "--solution=new"]) == 2 * folds_case
    assert not list(Path().glob(".exactflow-*"))
