"""`--scheduler` on a Dask cluster that listens on loopback only.

Everything runs in processes of its own, since Dask leaves threads behind that would keep other tests from forking.
"""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager, suppress
from importlib.util import find_spec

import psutil
import pytest

from support import conllu, run_cli

needs_dask = pytest.mark.skipif(not find_spec("distributed"), reason="needs the `cluster` extra")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
HALVES = ["".join(conllu(f"{half}{number}/N/2/subj go/V/0/root") for number in range(8000)) for half in "ab"]
CONVERT = (
    "from sgp_asp.treebank import reader; from sgp_asp.workers import cluster; from sgp_asp.cli.app import main;"
    "reader.BATCH_LINES = 100; cluster.CONNECT_SECONDS = {}; main()"
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("DASK_TEMPORARY_DIRECTORY", str(tmp_path))
    (tmp_path / "my.rules").write_text('"{}=1 >subj=A {}=2"\t"{}=1 >nsubj=A {}=2"\n')
    (tmp_path / "out").write_text("old")
    return tmp_path


@contextmanager
def python(*arguments, **settings):
    with subprocess.Popen([sys.executable, *arguments], **{"stderr": subprocess.DEVNULL} | settings) as process:
        try:
            yield process
        finally:
            process.kill()


def converting(address, patience=60):
    arguments = ["convert", "my.rules", "-", "-o", "out", "--scheduler", address]
    return python("-c", CONVERT.format(patience), *arguments, stdin=subprocess.PIPE, stderr=subprocess.PIPE)


def wait_until(condition):
    deadline = time.monotonic() + 120
    while True:
        with suppress(OSError, ValueError):
            if found := condition():
                return found
        assert time.monotonic() < deadline
        time.sleep(0.05)


def helpers(worker):
    return psutil.Process(worker.pid).children()


@needs_dask
def test_a_worker_killed_in_mid_run_changes_nothing_and_a_lost_scheduler_loses_nothing(folder):
    with ExitStack() as stack:
        arguments = [*LOOPBACK, "--port", "0", "--scheduler-file", "scheduler.json"]
        scheduler = stack.enter_context(python("-m", "distributed.cli.dask_scheduler", *arguments))
        address = wait_until(lambda: json.loads((folder / "scheduler.json").read_text())["address"])
        worker = ["-m", "distributed.cli.dask_worker", address, *LOOPBACK, "--nthreads", "1", "--no-nanny"]
        doomed = stack.enter_context(python(*worker))

        with converting(address) as run:
            run.stdin.write(HALVES[0].encode())
            run.stdin.flush()
            wait_until(lambda: helpers(doomed))
            doomed.kill()
            survivor = stack.enter_context(python(*worker))
            _, messages = run.communicate(HALVES[1].encode(), 120)
        assert run.returncode == 0, messages
        expected = "".join(HALVES).replace("subj", "nsubj")
        assert (folder / "out").read_text() == expected
        assert not helpers(survivor)

        search = ["search", "{} >nsubj {}=word", "out", "--format", "count", "--scheduler", address]
        with python("-m", "sgp_asp", *search, stdout=subprocess.PIPE) as run:
            assert run.communicate(timeout=120)[0].split() == [b"16000"]

        with converting(address, patience=2) as run:
            run.stdin.write(HALVES[0].encode())
            run.stdin.flush()
            scheduler.kill()
            _, messages = run.communicate(HALVES[1].encode(), 120)
        assert run.returncode == 2
        assert messages.startswith(f"error[W003]: the cluster at {address} failed".encode()), messages
        assert b"Traceback" not in messages
        assert (folder / "out").read_text() == expected


@needs_dask
def test_a_scheduler_that_is_not_there(folder):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        with converting(f"tcp://127.0.0.1:{ours.getsockname()[1]}", patience=0.2) as run:
            _, messages = run.communicate(timeout=120)
    assert run.returncode == 2
    assert b"cannot be reached" in messages
    assert sorted(os.listdir(folder)) == ["my.rules", "out"]


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    done = run_cli("convert", "my.rules", "-", "--scheduler", "unused")
    assert done.status == 2
    assert "sgp-asp[cluster]" in done.err


def test_search_asks_for_the_cluster_too(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    done = run_cli("search", "{}=word", "-", "--scheduler", "tcp://127.0.0.1:1", stdin=conllu("go/V/0/root"))
    assert (done.status, "--scheduler needs Dask" in done.err) == (2, True)
