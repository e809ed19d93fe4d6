import functools
import os
import signal
import subprocess
import sys
import threading
import time
from types import SimpleNamespace

import psutil
import pytest

from exactflow import InputError
from exactflow.peers.crosscheck import crosscheck
from exactflow.workers import batches, isolation
from exactflow.workers.batches import run_batch
from exactflow.workers.isolation import Lost, Worker
from tests.audit.networks import DIAMOND
from tests.peers import faulty
from tests.support import ROOT
from tests.workers import jobs

EXPECTED = [0, 1, "died", 9, "raised", 25]


def plain(results):
    return [result.kind if isinstance(result, Lost) else result for result in results]


def eventually(condition):
    deadline = time.monotonic() + 120
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_worker_keeps_its_process():
    with Worker(lambda _: os.getpid()) as worker:
        first, second = worker.call(0), worker.call(0)
    assert first == second != os.getpid()
    assert has_ended(first)


def test_a_time_out_ends_what_the_function_started(tmp_path):
    with Worker(jobs.hang_with_a_child) as worker:
        assert worker.call(tmp_path / "pid", 3).kind == "timed out"
        assert eventually(lambda: has_ended(int((tmp_path / "pid").read_text())))


def test_nothing_outlives_a_killed_caller(tmp_path):
    file = tmp_path / "pid"
    code = (
        "import sys; from exactflow.workers.isolation import Worker;"
        "from tests.workers import jobs;"
        "Worker(jobs.hang_with_a_child).call(sys.argv[1])"
    )
    with subprocess.Popen([sys.executable, "-c", code, file], cwd=ROOT) as caller:
        started = eventually(lambda: file.exists() and file.read_text())
        caller.kill()
    assert eventually(lambda: has_ended(int(started)))


def test_on_windows_the_whole_tree_of_processes_is_ended(monkeypatch):
    ran = []
    monkeypatch.setattr(isolation, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(subprocess, "run", lambda words, **_: ran.append(words))
    isolation._kill_group(1234)
    ((program, *options),) = ran
    assert (os.path.basename(program), options) == ("taskkill.exe", ["/F", "/T", "/PID", "1234"])


def test_a_function_that_cannot_be_sent():
    with pytest.raises(InputError, match="cannot be sent"):
        Worker(functools.partial(print, threading.Lock()))


def test_in_this_process():
    assert plain(run_batch(jobs.square_or_fail, [3, 4, 5])) == [9, "raised", 25]


def test_a_dead_process_loses_one_item():
    assert plain(run_batch(jobs.square_or_fail, range(6), jobs=2)) == EXPECTED


def test_closing_a_batch_stops_its_work():
    before = set(psutil.Process().children())
    batch = run_batch(time.sleep, [0, *[600] * 50], jobs=2)
    assert next(batch) is None
    batch.close()
    assert set(psutil.Process().children()) <= before


@pytest.fixture(scope="module")
def cluster():
    from distributed import LocalCluster

    local = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    local["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=2, **local) as running:
        yield running


def test_on_a_cluster(cluster):
    address = cluster.scheduler_address
    assert plain(run_batch(jobs.square_or_fail, range(6), scheduler=address)) == EXPECTED
    result = crosscheck(DIAMOND, faulty.off_by_one, scheduler=address)
    assert [each.outcome for each in result.comparisons] == ["wrong value"]


def test_a_dead_dask_worker_loses_nothing(cluster, tmp_path):
    mark = tmp_path / "killed"

    def kill_the_worker_once(number):
        if number == 1 and not mark.exists():
            mark.touch()
            os.kill(os.getppid(), signal.SIGKILL)
        return number

    results = run_batch(kill_the_worker_once, range(3), scheduler=cluster.scheduler_address)
    assert list(results) == [0, 1, 2]
    assert mark.exists()


def test_a_cluster_without_workers_is_given_up(cluster, monkeypatch):
    cluster.scale(0)
    assert eventually(lambda: not cluster.scheduler.workers)
    monkeypatch.setattr(batches, "_NO_WORKER_SECONDS", 0)
    assert plain(run_batch(abs, [1], scheduler=cluster.scheduler_address)) == ["died"]


def test_a_scheduler_needs_dask(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"dask\[distributed\]"):
        list(run_batch(abs, [1], scheduler="never used"))
