"""What the benchmarks share. Speed is CPU time of whole processes, as a ratio to a baseline taken in the same run."""

import hashlib
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

SHARED = Path(__file__).resolve().parent.parent.parent / "shared"
SGP_ASP = [sys.executable, "-m", "sgp_asp"]


class Run(NamedTuple):
    cpu: float
    wall: float
    megabytes: float
    """The peak of the process and its workers together, with pages that they share counted once."""
    digest: str
    """SHA-256 of standard output."""


def _memory(process: psutil.Process) -> int:
    total = 0
    with suppress(psutil.Error):
        for each in [process, *process.children(recursive=True)]:
            memory = each.memory_full_info()
            total += getattr(memory, "pss", memory.rss)
    return total


def run(*command: object, statuses: tuple[int, ...] = (0,)) -> Run:
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        start, peak = time.perf_counter(), 0
        child = subprocess.Popen([str(part) for part in command], stdout=out, stderr=err)
        while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
            peak = max(peak, _memory(psutil.Process(child.pid)))
            time.sleep(0.05)
        wall, usage, child.returncode = time.perf_counter() - start, ended[2], os.waitstatus_to_exitcode(ended[1])
        if child.returncode not in statuses:
            err.seek(0)
            sys.exit(f"{' '.join(child.args)} failed:\n{err.read().decode()[-2000:]}")
        out.seek(0)
        digest = hashlib.file_digest(out, "sha256").hexdigest()
    return Run(usage.ru_utime + usage.ru_stime, wall, peak / 1e6, digest)


def best(*command: object, runs: int = 3, statuses: tuple[int, ...] = (0,)) -> Run:
    """The run that took the least CPU time."""
    return min(run(*command, statuses=statuses) for _ in range(runs))


def baseline(treebank: Path, runs: int = 3) -> float:
    """CPU seconds to read a treebank with the `conllu` package and write it back."""
    return best(sys.executable, SHARED / "bench" / "baseline.py", treebank, runs=runs).cpu


def workload(folder: Path, *flags: object) -> tuple[Path, Path]:
    """Writes the job of the paper's size, and gives its rules and treebank."""
    run(sys.executable, SHARED / "bench" / "make_workload.py", folder, *flags)
    return folder / "workload.rules", folder / "workload.conll"
