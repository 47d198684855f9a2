"""Whatever stops a run, the old output is intact, no process is left, and the message says what happened."""

import os
import pty
import resource
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import psutil
import pytest

from sgp_asp.treebank import reader
from support import conllu, run_cli

RULE = '"{}=1 >subj=A {}=2"\t"{}=1 >nsubj=A {}=2"\n'
SENTENCE = conllu("chats/N/2/subj rêvent/V/0/root")
TREEBANK = SENTENCE * 3000
# Small batches, so that a small treebank keeps several workers busy.
COMMAND = [
    sys.executable,
    "-c",
    "from sgp_asp.treebank import reader; reader.BATCH_LINES = 100; from sgp_asp.cli.app import main; main()",
    "convert",
    "my.rules",
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my.rules").write_text(RULE)
    (tmp_path / "in").write_text(TREEBANK, encoding="utf-8")
    (tmp_path / "out").write_text("old")
    return tmp_path


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


@contextmanager
def started(*arguments, **settings):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, *arguments], start_new_session=True, **pipes | settings) as run:
        try:
            yield run
        finally:
            run.kill()


@contextmanager
def in_mid_run(*arguments):
    """A conversion that has started its workers, and cannot end because its input is still open."""
    with started("-", "-o", "out", *arguments, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as run:
        run.stdin.write(TREEBANK.encode() * 2)
        run.stdin.flush()
        yield run, wait_until(psutil.Process(run.pid).children)


def assert_nothing_lost(folder):
    assert (folder / "out").read_text() == "old"
    assert sorted(path.name for path in folder.iterdir()) == ["in", "my.rules", "out"]


@pytest.mark.parametrize(("number", "cause"), [(signal.SIGINT, "Ctrl-C"), (signal.SIGTERM, "SIGTERM")])
def test_a_signal_to_all_processes(number, cause, folder):
    with in_mid_run("--jobs", "2") as (run, workers):
        os.killpg(run.pid, number)
        assert run.wait(60) == 128 + number
        assert not any(map(alive, workers))
        (message,) = run.stderr.read().decode().splitlines()
    assert message.startswith(f"interrupted by {cause}")
    assert_nothing_lost(folder)


def test_killed_workers(folder):
    with in_mid_run("--jobs", "2") as (run, workers):
        for worker in workers:
            worker.kill()
        _, message = run.communicate(TREEBANK.encode(), 60)
    assert run.returncode == 2
    assert b"a worker process was killed (SIGKILL)" in message
    assert_nothing_lost(folder)


def test_workers_do_not_outlive_a_killed_parent(folder):
    with in_mid_run("--jobs", "2") as (run, workers):
        run.kill()
        wait_until(lambda: not any(map(alive, workers)))
    assert (folder / "out").read_text() == "old"


def test_a_file_that_cannot_grow(folder):
    with started("in", "-o", "out", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9999, 9999))) as run:
        _, message = run.communicate(timeout=60)
    assert run.returncode == 2
    assert message.startswith(b"out: error[F004]: cannot write out: file too large")
    assert_nothing_lost(folder)


def test_a_command_list_that_cannot_wait_on_disk_names_the_folder(folder):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (9999, 9999))

    with started("in", "--ops", "out", preexec_fn=limit, env=os.environ | {"TMPDIR": str(folder)}) as run:
        _, message = run.communicate(timeout=60)
    assert run.returncode == 2
    assert f"cannot write {folder}".encode() in message
    assert_nothing_lost(folder)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_help_on_a_full_disk():
    with open("/dev/full", "wb") as full, started("--help", stdout=full) as run:
        _, message = run.communicate(timeout=60)
    assert (run.returncode, message) == (2, b"error[F004]: no space left on device\n")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_under_stdout():
    with open("/dev/full", "wb") as full, started("-", stdout=full) as run:
        _, message = run.communicate(SENTENCE.encode(), 60)
    assert run.returncode == 2
    assert message.endswith(b"the disk is full: make room, or write to another disk\n")


def test_a_pipe_closed_early_ends_the_run_quietly_and_output_is_utf8_in_any_locale():
    with started("in", env=os.environ | {"LC_ALL": "C", "PYTHONIOENCODING": "ascii", "PYTHONUTF8": "0"}) as run:
        assert "rêvent" in run.stdout.read(80).decode()
        run.stdout.close()
        assert (run.wait(60), run.stderr.read()) == (141, b"")


def test_a_terminal_gets_a_progress_bar(folder):
    ours, theirs = pty.openpty()
    shown = b""
    with started("in", "-o", "out", stderr=theirs, env=os.environ | {"TERM": "xterm"}) as run:
        os.close(theirs)
        with os.fdopen(ours, "rb", buffering=0) as terminal, suppress(OSError):
            while more := terminal.read(4096):
                shown += more
        assert run.wait(60) == 0
    assert b"100%" in shown
    assert (folder / "out").read_text(encoding="utf-8") == TREEBANK.replace("subj", "nsubj")


@pytest.mark.parametrize(("jobs", "lines"), [(1, 100), (3, 100), (2, 5000)])
def test_converting_in_place_gives_the_same_bytes_however_the_work_is_shared(jobs, lines, folder, monkeypatch):
    monkeypatch.setattr(reader, "BATCH_LINES", lines)
    text = "".join(f"# {number}\n{SENTENCE}" for number in range(3000))
    (folder / "in").write_text(text, encoding="utf-8")
    assert run_cli("convert", "my.rules", "in", "-o", "in", "--jobs", jobs).status == 0
    assert (folder / "in").read_text(encoding="utf-8") == text.replace("subj", "nsubj")


def test_a_late_fault_in_the_input_leaves_the_old_output(folder, monkeypatch):
    monkeypatch.setattr(reader, "BATCH_LINES", 100)
    done = run_cli("convert", "my.rules", "-", "-o", "out", stdin=f"{TREEBANK}1\tcut")
    assert (done.status, done.err.split(" error")[0]) == (2, "<stdin>:9001:")
    assert_nothing_lost(folder)
