"""A certificate file is reproducible, and is there whole or not at all."""

import gzip
import json
import os
import resource
import signal
import subprocess
import sys

import pytest

from exactflow import Network, check, solve
from exactflow.certificate import lines
from exactflow.certificate.writer import CertificateWriter
from tests.oracle import spread_network
from tests.support import CASES, run_exactflow

DEEP = CASES / "deep" / "inexact-step.max"
OLDER = b"an older certificate\n"


@pytest.mark.parametrize("suffix", ["jsonl", "jsonl.gz"])
def test_the_same_input_gives_the_same_bytes(suffix, tmp_path):
    program = (
        "import sys, exactflow\n"
        "a, b = frozenset('abcdef'), object()\n"
        "arcs = [('s', a, 10**80), (a, b, 'inf'), (b, 't', 0.1), (a, 't', 10**40)]\n"
        "exactflow.solve(exactflow.Network(arcs, 's', 't'), certificate=sys.argv[1])"
    )
    paths = [tmp_path / f"{seed}.{suffix}" for seed in (1, 2)]
    for seed, path in enumerate(paths, 1):
        environment = os.environ | {"PYTHONHASHSEED": str(seed)}
        subprocess.run([sys.executable, "-c", program, path], env=environment, check=True)
    assert paths[0].read_bytes() == paths[1].read_bytes()
    assert check(paths[0]).verdict == "valid"
    assert suffix == "jsonl" or gzip.decompress(paths[0].read_bytes()).startswith(b'{"record"')


def test_labels_that_look_alike_stay_distinct(tmp_path):
    labels = [1, "1", (1,), "(1)", 10**30, str(10**30), None, "None", 2.5, "\ud800\n"]
    arcs = list(zip(labels, labels[1:], range(9, 0, -1), strict=False))
    path = tmp_path / "certificate.jsonl"
    solve(Network(arcs, labels[0], labels[-1]), certificate=path)
    written = json.loads(path.read_text().splitlines()[2])["label"]
    assert check(path).verdict == "valid"
    assert len(set(written)) == len(labels)
    assert all(was == now for was, now in zip(labels, written, strict=True) if type(was) is str)


def test_tables_continue_over_several_lines(monkeypatch, tmp_path):
    whole, split = tmp_path / "whole.jsonl", tmp_path / "split.jsonl"
    solve(spread_network(5), certificate=whole)
    monkeypatch.setattr(lines, "_ROWS_PER_LINE", 2)
    solve(spread_network(5), certificate=split)
    assert split.read_text().count("\n") > whole.read_text().count("\n")
    assert check(split).verdict == "valid"
    assert check(split).counts == check(whole).counts


@pytest.fixture
def older(tmp_path):
    path = tmp_path / "certificate.jsonl"
    path.write_bytes(OLDER)
    return path


def test_an_interrupt_leaves_the_older_file(older, monkeypatch):
    write = CertificateWriter._write

    def interrupted(self, stream, records):
        write(self, stream, records)
        if stream is self._stream:
            raise KeyboardInterrupt

    monkeypatch.setattr(CertificateWriter, "_write", interrupted)
    with pytest.raises(KeyboardInterrupt):
        solve(spread_network(5), certificate=older)
    assert {path: path.read_bytes() for path in older.parent.iterdir()} == {older: OLDER}


def test_a_write_that_fails_leaves_the_older_file(older, monkeypatch):
    # Under the limit, Python would cut its own bytecode files short, and break later processes.
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")

    def like_a_full_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (1_000, 1_000))

    result = run_exactflow("solve", DEEP, "--certificate", older, preexec_fn=like_a_full_disk)
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr == f"exactflow: {older}: File too large\n"
    assert {path: path.read_bytes() for path in older.parent.iterdir()} == {older: OLDER}


def test_a_killed_process_leaves_nothing_that_passes(older):
    program = (
        "import os, shutil, sys, exactflow\n"
        "def die(spool, stream):\n"
        "    stream.write(spool.read()), stream.flush(), os.kill(os.getpid(), 9)\n"
        "shutil.copyfileobj = die\n"
        "exactflow.solve(exactflow.read_network(sys.argv[1]), certificate=sys.argv[2])"
    )
    killed = subprocess.run([sys.executable, "-c", program, DEEP, older], check=False)
    assert killed.returncode == -signal.SIGKILL
    assert older.read_bytes() == OLDER
    (partial,) = set(older.parent.iterdir()) - {older}
    assert partial.stat().st_size > 1_000
    assert check(partial).verdict == "rejected"


def test_a_replaced_file_keeps_its_permissions_and_links(older):
    older.chmod(0o600)
    link = older.with_name("link.jsonl")
    link.symlink_to(older)
    solve(spread_network(5), certificate=link)
    assert link.is_symlink()
    assert (older.stat().st_mode & 0o777, check(older).verdict) == (0o600, "valid")
