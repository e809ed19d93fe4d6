"""Files as people save them. Each row of ordinary/expected.tsv is a command and its outcome."""

import shlex
from pathlib import Path

import pytest

from exactflow.cli import main

FOLDER = Path(__file__).with_name("ordinary")
ROWS = [line.split("\t") for line in (FOLDER / "expected.tsv").read_text().splitlines()[1:]]


@pytest.mark.parametrize(("command", "outcomes"), ROWS, ids=[command for command, _ in ROWS])
def test_the_outcome_is_right(command, outcomes, monkeypatch, capsys, caplog):
    monkeypatch.chdir(FOLDER)
    words = shlex.split(command)
    status = main(words)
    output = capsys.readouterr()
    said = (output.err + "\n".join(caplog.messages)).lower()
    for word in words:  # A file's name is no evidence that the message has the word.
        said = said.replace(word.lower(), "") if (FOLDER / word).is_file() else said

    def holds(outcome):
        kind, _, detail = outcome.partition(" ")
        if kind == "value":
            return status == 0 and output.out.splitlines()[0].endswith(f": {detail}")
        return status == 2 if kind == "refusal" else status in (0, 2) and detail in said

    assert any(map(holds, outcomes.split(" or "))), (status, output, said)
