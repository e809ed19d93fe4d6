"""`--against` a table, which names no source or sink."""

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
