"""Runs `exactflow audit` on files with the given contents."""

from exactflow.cli import main

NETWORK = "p max 5 4\nn 1 s\nn 3 t\na 1 2 2.5\na 1 2 4\na 2 3 5.5\na 3 1 1\n"


def auditor(tmp_path, capsys):
    def run(solution, *options, network=NETWORK):
        (tmp_path / "network").write_text(network)
        (tmp_path / "solution").write_text(solution)
        status = main(["audit", str(tmp_path / "network"), str(tmp_path / "solution"), *options])
        return status, "".join(capsys.readouterr())

    return run
