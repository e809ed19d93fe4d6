import shutil

import pytest

from exactflow.cli import main
from tests.support import CASES, ROOT


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command among copies of the examples, and returns what it printed."""
    for folder in ROOT / "examples" / "problems", CASES / "requests":
        shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(*words, status=0):
        assert main(list(map(str, words))) == status
        printed = capsys.readouterr()
        return printed.err if status > 1 else printed.out

    return run
