"""The answer checker as one file: it is the package's own text, and gives the same verdicts."""

import ast
import io
import runpy
import subprocess
import sys
from dataclasses import asdict

import pytest

from exactflow_check import answer_command, single_file
from exactflow_check.answer_command import check_answer_file
from exactflow_check.certificate import check_answer_only
from proofs.translator.__main__ import CHECKER
from proofs.translator.modules import marked_modules
from tests.checker.support import ACCEPTED, REJECTED

CHECKED = "checked:  the answer, for the problem that the certificate states; no trace, no input\n"


@pytest.fixture(scope="module")
def script(tmp_path_factory):
    path = tmp_path_factory.mktemp("auditor") / "checker.py"
    assert single_file.main([str(path)]) == 0
    return path


@pytest.mark.parametrize(
    ("path", "status", "start"),
    [
        (ACCEPTED / "max-flow-answer.jsonl", 0, "valid: the maximum flow is 2.6\n"),
        (ACCEPTED / "max-flow-trace.jsonl", 0, "valid: the maximum flow is 2.6; the trace was not"),
        (REJECTED / "flow-acyclic.jsonl", 1, "rejected: the arc"),
    ],
)  # fmt: skip
def test_it_runs_on_a_bare_python(script, path, status, start):
    command = [sys.executable, "-I", "-S", "-OO", script, path]
    done = subprocess.run(command, capture_output=True, text=True, cwd=script.parent, check=False)
    assert (done.returncode, done.stderr) == (status, "")
    assert done.stdout.startswith(start)
    assert done.stdout.endswith(CHECKED)


def test_every_stored_certificate_has_the_same_verdict(script):
    alone = runpy.run_path(script)["check_answer_only"]
    paths = sorted(ACCEPTED.parent.glob("*/*.jsonl*"))
    assert len(paths) > 100
    for path in paths:
        ours, theirs = (
            check(io.BytesIO(path.read_bytes())) for check in (alone, check_answer_only)
        )
        assert asdict(ours) == asdict(theirs), path


def test_the_proved_code_is_there_word_for_word(script):
    text = script.read_text(encoding="utf-8")
    proved = {name: s.decode() for name, s in marked_modules(CHECKER).items() if ".answer." in name}
    assert text.count("(PROVED)") == len(proved)
    for source in proved.values():
        for node in ast.parse(source).body:
            if isinstance(node, ast.FunctionDef) and f"{node.name}(" in text:
                assert ast.get_source_segment(source, node) in text, node.name
    assert "exactflow_check.trace" not in text


def test_the_layout_of_a_part():
    source = '"""About it.\n\nMore."""\n# In the proved subset.\n'
    definitions = [single_file.Definition("X", "\n\nX = 1  # X ", set())]
    parts = {"one": single_file.Module(source, definitions, {}, {})}
    parts["two"] = single_file.Module("", [], {}, {})
    rule = "# " + "=" * 98
    first = f"{rule}\n# one (PROVED)\n#\n# About it.\n#\n# More.\n{rule}\n\nX = 1  # X "
    assert f"\n\n\n{first}\n\n\n{rule}\n# two\n#\n{rule}\n" in single_file.single_file(parts)


def test_only_what_the_command_needs_is_kept():
    part = single_file.needed_parts()["exactflow_check.certificate"]
    names = {definition.name for definition in part.definitions}
    assert "check_answer_only" in names
    assert {"check_answer", "NoneType"}.isdisjoint(names | part.library.keys())


def test_the_words_of_its_command(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(single_file, "needed_parts", dict)
    out, name = str(tmp_path / "out.py"), "python -m exactflow_check.single_file"
    assert [single_file.main([out]), single_file.main([out])] == [0, 2]
    said = capsys.readouterr()
    assert said.out == f"wrote {out}; check a certificate with: python {out} CERTIFICATE\n"
    assert said.err.startswith(f"{name}: ")
    with pytest.raises(SystemExit):
        single_file.main(["--help"])
    assert " ".join(capsys.readouterr().out.split()).startswith(
        f"usage: {name} [-h] OUT.py Write the answer checker as one Python file. positional"
        " arguments: OUT.py the file to write, which must not exist options:"
    )


def test_a_name_with_two_meanings_is_refused():
    def part(name):
        return single_file.Module("", [single_file.Definition(name, "", set())], {}, {})

    for parts in ({"a": part("show"), "b": part("show")}, {"a": part("sum")}):
        with pytest.raises(ValueError, match="means one thing in"):
            single_file.single_file(parts)


@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
def test_it_overwrites_nothing(tmp_path, monkeypatch, capsys):
    (tmp_path / "mine.py").write_text("mine")
    monkeypatch.setattr(sys, "argv", ["", str(tmp_path / "mine.py")])
    with pytest.raises(SystemExit, match="2"):
        runpy.run_module(single_file.__name__, run_name="__main__")
    assert "mine.py" in capsys.readouterr().err
    assert (tmp_path / "mine.py").read_text() == "mine"


def test_a_rejection_names_its_rule_and_line(capsys):
    assert check_answer_file([str(REJECTED / "flow-acyclic.jsonl")]) == 1
    assert capsys.readouterr().out == (
        'rejected: the arc "a" -> "b" carries 3 and lies on a cycle of flow\n'
        "rule:     flow-acyclic (Section 2), at line 6\n" + CHECKED
    )


@pytest.mark.parametrize(
    ("data", "status"),
    [((ACCEPTED / "max-flow-compressed.jsonl.gz").read_bytes(), 0), (b"", 1), (b"[" * 10**6, 3)],
    ids=["valid", "rejected", "undecided"],
)
def test_standard_input(data, status, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert check_answer_file(["-"]) == status


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "usage"),
        (["--help"], "usage"),
        (["a", "b"], "usage"),
        (["absent.jsonl"], "absent.jsonl"),
    ],
)
def test_no_certificate_is_no_verdict(arguments, words, capsys):
    assert check_answer_file(arguments) == 2
    out, err = capsys.readouterr()
    assert (out, words in err) == ("", True)


def test_an_internal_fault_is_no_rejection(monkeypatch, capsys):
    monkeypatch.setattr(answer_command, "check_answer_only", lambda stream: [][0])
    assert check_answer_file([str(ACCEPTED / "max-flow-answer.jsonl")]) == 4
    assert capsys.readouterr().err.startswith("not checked: IndexError")
