"""What the benchmarks share. Speed is CPU time of whole processes, as a ratio to a baseline taken in the same run."""

import hashlib
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

import psutil

SHARED = Path(__file__).resolve().parent.parent.parent / "shared"
SGP_ASP = [sys.executable, "-m", "sgp_asp"]
# An installed package has its bytecode, so a checkout may write its own in the first run.
_ENVIRONMENT = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}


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
        start, peak, ticks = time.perf_counter(), 0, count()
        child = subprocess.Popen([str(part) for part in command], stdout=out, stderr=err, env=_ENVIRONMENT)
        while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
            # A look at the memory takes milliseconds from the cores that are being measured.
            if next(ticks) % 10 == 0:
                peak = max(peak, _memory(psutil.Process(child.pid)))
            time.sleep(0.02)
        wall, usage, child.returncode = time.perf_counter() - start, ended[2], os.waitstatus_to_exitcode(ended[1])
        if child.returncode not in statuses:
            err.seek(0)
            sys.exit(f"{' '.join(child.args)} failed:\n{err.read().decode()[-2000:]}")
        out.seek(0)
        digest = hashlib.file_digest(out, "sha256").hexdigest()
    return Run(usage.ru_utime + usage.ru_stime, wall, peak / 1e6, digest)


def in_turns(commands: Sequence[Sequence[object]], runs: int, statuses: tuple[int, ...] = (0,)) -> list[Run]:
    """Each command's run with the least CPU time. Taking turns lets all suffer alike from the machine's other work."""
    rounds = [[run(*command, statuses=statuses) for command in commands] for _ in range(max(1, runs))]
    return [min(results) for results in zip(*rounds, strict=True)]


def baseline(treebank: Path) -> list[object]:
    """The command that reads a treebank with the `conllu` package and writes it back."""
    return [sys.executable, SHARED / "bench" / "baseline.py", treebank]


def workload(folder: Path, *flags: object) -> tuple[Path, Path]:
    """Writes the job of the paper's size, and gives its rules and treebank."""
    run(sys.executable, SHARED / "bench" / "make_workload.py", folder, *flags)
    return folder / "workload.rules", folder / "workload.conll"
