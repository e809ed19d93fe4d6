import json
import os
import pty
import re
import subprocess
import sys

import pytest

from exactflow.cli import COMMANDS, main
from exactflow.cli.output import brief
from exactflow.solving import pipeline
from tests.support import CASES, run_exactflow

TRAPS = CASES / "traps"


def test_json_holds_exact_strings_and_the_files_ids(capsys):
    assert main(["solve", str(TRAPS / "decimal-cut.max"), "--json"]) == 0
    expected = {"status": "optimal", "value": "16/5", "source_side": [1, 2, 3], "iterations": 1}
    assert json.loads(capsys.readouterr().out) == expected


def test_the_largest_cut_on_request(capsys):
    assert main(["solve", str(TRAPS / "zero-arc-and-ties.max"), "--json", "--cut", "largest"]) == 0
    assert json.loads(capsys.readouterr().out)["source_side"] == [1, 2]


def test_unbounded_comes_with_its_path(capsys):
    assert main(["solve", str(TRAPS / "unbounded.max"), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["status"], result["path"]) == ("unbounded", [1, 2, 4])


@pytest.mark.parametrize(
    ("last_lines", "cause"),
    [
        ("n 1 t\na 1 2 3", "line 3: "),
        ("n 2 t\na 1 2 -3", "line 4: .*negative"),
        ("n 2 t\na 1 2 nan", "line 4: .*not a number"),
        ("n 2 t\na 1 2", "line 4: "),
    ],
)
def test_bad_input_gets_one_line_and_no_output(last_lines, cause, tmp_path, capsys):
    path = tmp_path / "bad.max"
    path.write_text(f"p max 2 1\nn 1 s\n{last_lines}\n")
    assert main(["solve", str(path), "--certificate", str(tmp_path / "out.jsonl")]) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert re.fullmatch(f"exactflow: {re.escape(str(path))}, {cause}.*\n", err)
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("option", ["--certificate", "--solution"])
def test_the_input_is_never_overwritten(option, tmp_path, capsys):
    path = tmp_path / "network.max"
    path.write_bytes(content := (TRAPS / "short-path.max").read_bytes())
    assert main(["solve", str(path), option, str(path)]) == 2
    assert "named twice" in capsys.readouterr().err
    assert path.read_bytes() == content


@pytest.mark.parametrize("option", ["--certificate", "--solution"])
def test_an_output_that_cannot_be_written_is_named(option, tmp_path, capsys):
    nowhere = tmp_path / "missing" / "out"
    assert main(["solve", str(TRAPS / "short-path.max"), option, str(nowhere)]) == 2
    assert capsys.readouterr() == ("", f"exactflow: {nowhere}: No such file or directory\n")


def test_an_internal_fault_exits_4_and_shows_no_answer(monkeypatch, capsys):
    monkeypatch.setattr(pipeline, "lift", lambda instance, *_: instance.capacity)
    assert main(["solve", str(TRAPS / "short-path.max")]) == 4
    out, err = capsys.readouterr()
    assert out == ""
    assert "fault in exactflow" in err


def test_labels_cannot_steer_the_terminal(tmp_path, capsys):
    path = tmp_path / "arcs.csv"
    path.write_text("from,to,capacity\ns,\x1b[2Jx,5\n\x1b[2Jx,t,1\n")
    assert main(["solve", str(path), "--source", "s", "--sink", "t"]) == 0
    out = capsys.readouterr().out
    assert "\x1b" not in out
    assert r"\x1b[2Jx -> t: 1" in out


def test_a_long_number_is_shortened_and_says_so():
    assert brief(10**100 + 7) == "1e+100 (rounded)"


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(command, capsys):
    with pytest.raises(SystemExit) as stop:
        main([command, "--help"])
    assert stop.value.code == 0
    assert f"usage: exactflow {command}" in capsys.readouterr().out


def test_a_small_file_loads_no_heavy_library():
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    result = run_exactflow("solve", TRAPS / "short-path.max", env=environment)
    loaded = {line.split("|")[-1].strip().split(".")[0] for line in result.stderr.splitlines()}
    assert (result.returncode, "numpy" in loaded) == (0, True)
    assert not loaded & {"hypothesis", "jinja2", "ortools", "pymetis", "rich", "scipy", "z3"}


def test_a_long_run_shows_progress_on_a_terminal():
    # The block ends only once the test has seen its stage on the terminal.
    program = (
        "from exactflow.cli.progress import progress_display\n"
        "with progress_display('reading') as progress:\n"
        "    progress('rerouting'), input()"
    )
    screen, terminal = pty.openpty()
    command, environment = [sys.executable, "-c", program], os.environ | {"TERM": "xterm"}
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stderr=terminal, env=environment
    ) as child:
        os.close(terminal)
        shown = b""
        while b"rerouting" not in shown:
            shown += os.read(screen, 4096)
        child.communicate(b"\n")
    os.close(screen)
    assert child.returncode == 0


@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_a_file_on_standard_output_has_it_to_itself(name, tmp_path, capfd):
    assert main(["solve", str(TRAPS / "short-path.max"), "--certificate", name]) == 0
    certificate, summary = capfd.readouterr()
    assert summary.startswith("Maximum flow: 3")
    (tmp_path / "saved").write_text(certificate)
    assert main(["check", str(tmp_path / "saved")]) == 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--solution", "-", "--json"], "only one result"),
        (["--solution", "-", "--certificate", "-"], "only one result"),
        (["--solution", ""], "is empty"),
        (["--tree", "-", "--node-capacities", "-"], "only one of the files"),
    ],
)
def test_streams_that_cannot_be_shared_are_refused(options, cause, capfd):
    assert main(["solve", str(TRAPS / "short-path.max"), *options]) == 2
    out, err = capfd.readouterr()
    assert not out
    assert cause in err


def test_the_file_behind_standard_input_is_not_overwritten(tmp_path):
    path, content = tmp_path / "network", (TRAPS / "short-path.max").read_bytes()
    path.write_bytes(content)
    command = [sys.executable, "-m", "exactflow", "solve", "-", "--solution", path]
    with path.open() as stream:
        assert subprocess.run(command, stdin=stream, check=False).returncode == 2
    assert path.read_bytes() == content


@pytest.mark.parametrize("stream", ["stdin", "stdout"])
def test_a_closed_stream_is_bad_usage(stream, monkeypatch):
    monkeypatch.setattr(sys, stream, None)
    assert main(["solve", "-"]) == 2
