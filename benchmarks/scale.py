"""Time and peak memory of `convert` on a treebank and on ten times its words, all of them new.

python benchmarks/scale.py RULES TREEBANK [--times 10] [--jobs 1 2]
"""

import argparse
import hashlib
import itertools
import resource
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

SAMPLE_SECONDS = 0.02


class Run(NamedTuple):
    wall: float
    cpu: float
    megabytes: float
    digest: str


def enlarge(source: Path, target: Path, times: int) -> int:
    """Write `times` copies in which no form or lemma occurs twice, and count their words."""
    lines = [line.split("\t") for line in (source.read_text(encoding="utf-8").strip() + "\n").split("\n")]
    serial = itertools.count()
    with target.open("w", encoding="utf-8") as out:
        for _ in range(times):
            for fields in lines:
                if fields[0].isdigit():
                    mark = f"{next(serial):06x}"
                    fields = [fields[0], mark + fields[1], mark + fields[2], *fields[3:]]
                out.write("\t".join(fields) + "\n")
    return next(serial)


def resident(process: psutil.Process) -> int:
    """Of a process and its workers together. A page that they share counts once for each."""
    total = 0
    with suppress(psutil.Error):
        for member in [process, *process.children()]:
            with suppress(psutil.Error):
                total += member.memory_info().rss
    return total


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(rules: str, treebank: Path, jobs: int) -> Run:
    result, log = treebank.with_suffix(".out"), treebank.with_suffix(".log")
    command = [sys.executable, "-m", "sgp_asp", "convert", rules, str(treebank), "--jobs", str(jobs)]
    cpu, start, peak = cpu_of_children(), time.perf_counter(), 0
    with result.open("wb") as out, log.open("wb") as messages:
        child = subprocess.Popen(command, stdout=out, stderr=messages)
        process = psutil.Process(child.pid)
        while child.poll() is None:
            peak = max(peak, resident(process))
            time.sleep(SAMPLE_SECONDS)
    wall = time.perf_counter() - start
    if child.returncode:
        sys.exit(log.read_text(encoding="utf-8"))
    with result.open("rb") as written:
        return Run(wall, cpu_of_children() - cpu, peak / 1e6, hashlib.file_digest(written, "sha256").hexdigest())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("rules")
    parser.add_argument("treebank", type=Path)
    parser.add_argument("--times", type=int, default=10, help="the size of the large input (default: 10)")
    parser.add_argument("--jobs", type=int, nargs="+", default=[1, 2], help="the numbers of workers to try")
    arguments = parser.parse_args()

    runs: dict[tuple[int, int], Run] = {}
    print(f"{'words':>10} {'jobs':>5} {'wall s':>8} {'CPU s':>8} {'peak MB':>8}")
    with tempfile.TemporaryDirectory() as scratch:
        treebank = Path(scratch, "treebank.conllu")
        for times in (1, arguments.times):
            words = enlarge(arguments.treebank, treebank, times)
            for jobs in arguments.jobs:
                run = runs[times, jobs] = measure(arguments.rules, treebank, jobs)
                print(f"{words:>10,} {jobs:>5} {run.wall:>8.2f} {run.cpu:>8.2f} {run.megabytes:>8.0f}", flush=True)
            if len({runs[times, jobs].digest for jobs in arguments.jobs}) > 1:
                sys.exit("the output depends on --jobs")
    for jobs in arguments.jobs:
        small, large, first = runs[1, jobs], runs[arguments.times, jobs], runs[arguments.times, arguments.jobs[0]]
        print(
            f"--jobs {jobs}: {arguments.times} times the words take {large.cpu / small.cpu:.1f} times the CPU time "
            f"and {large.megabytes / small.megabytes:.2f} times the memory, "
            f"at {first.wall / large.wall:.2f} times the speed of --jobs {arguments.jobs[0]}"
        )


if __name__ == "__main__":
    main()
