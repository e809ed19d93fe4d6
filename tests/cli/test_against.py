"""What `--against` borrows from the certificate, and that it reads its input once."""

import hashlib
import json
import os
from contextlib import contextmanager
from pathlib import Path

import pytest

from exactflow.cli import main


@pytest.fixture
def check(tmp_path, capsys):
    table, certificate = str(tmp_path / "arcs.csv"), str(tmp_path / "certificate.jsonl")

    def solve_and_check(solving, checking=(), edit=lambda text: text):
        content = "from,to,capacity\ns,a,3\na,t,2\nt,s,7\nb,t,1\n"
        (tmp_path / "arcs.csv").write_text(content)
        assert main(["solve", table, *solving, "--certificate", certificate]) == 0
        (tmp_path / "arcs.csv").write_text(edit(content))
        capsys.readouterr()
        return main(["check", certificate, "--against", table, *checking]), capsys.readouterr()

    return solve_and_check


@pytest.mark.parametrize(("more", "named"), [([], '"s"'), (["--source=b"], '"s", "b"')])
def test_the_terminals_come_from_the_certificate_and_are_named(check, more, named):
    status, output = check(["--source=s", "--sink=t", *more])
    assert status == 0
    assert f"names no source, so it is the certificate's: {named};" in output.out


@pytest.mark.parametrize(
    ("solving", "checking", "edit"),
    [
        ([], [], lambda text: text.replace("s,a,3", "s,a,4")),
        ([], ["--source=a", "--sink=t"], lambda text: text),
        (["--undirected"], [], lambda text: text),
    ],
    ids=["another capacity", "the user's terminals", "edges that the file does not have"],
)
def test_the_certificate_cannot_choose_anything_else(check, solving, checking, edit):
    status, output = check(["--source=s", "--sink=t", *solving], checking, edit)
    assert status == 1
    assert "same-problem" in output.out


@pytest.mark.parametrize(("named", "borrowed"), [("--source=s", "sink"), ("--sink=t", "source")])
def test_only_the_end_that_nobody_names_is_borrowed(check, named, borrowed):
    status, output = check(["--source=s", "--sink=t"], [named, "--json"])
    assert status == 0
    assert list(json.loads(output.out)["borrowed"]) == [borrowed]


@pytest.mark.parametrize("options", [[], ["--ignore-counts"]], ids=["checker", "solver"])
def test_a_source_that_the_file_names_is_kept(tmp_path, capsys, options):
    network, certificate = tmp_path / "net.max", str(tmp_path / "proof")
    network.write_text("p max 3 2\nn 1 s\na 1 2 1\na 2 3 100\n")
    for source, status in ("2", 1), ("1", 0):
        ends = ["--source", source, "--sink=3"]
        assert main(["solve", str(network), *ends, "--certificate", certificate]) == 0
        assert main(["check", certificate, "--against", str(network), *options]) == status


@contextmanager
def piped(content):
    reader, writer = os.pipe()
    with open(reader):
        with open(writer, "wb") as stream:
            stream.write(content)
        yield f"/dev/fd/{reader}"


@pytest.mark.skipif(not os.path.isdir("/dev/fd"), reason="pipes have no names here")
def test_a_pipe_is_read_once_for_every_reader_and_its_digest(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problem = b"p max 2 1\nn 1 s\nn 2 t\na 1 2 %d\n"
    Path("five.max").write_bytes(problem % 5)
    assert main(["solve", "five.max", "--certificate=proof"]) == 0
    # The checker's reader gives up at a title. A second reading would begin after its buffer.
    two_in_one = (b"Title\n" + problem % 1).ljust(8191, b"c") + b"\n" + problem % 5
    with piped(two_in_one) as pipe:
        assert main(["check", "proof", "--against", pipe]) == 2
    with piped(titled := b"Title\n" + problem % 5) as pipe:
        assert main(["report", "proof", "--output=page", "--against", pipe]) == 0
    assert hashlib.sha256(titled).hexdigest() in Path("page").read_text()
