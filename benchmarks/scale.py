"""Time and peak memory of `convert` on a treebank and on ten times its words, all of them new.

python benchmarks/scale.py [RULES TREEBANK] [--times 10] [--jobs 1 2] [--runs 3]

Without a job of your own it takes the workload of the paper's size.
"""

import argparse
import itertools
import sys
import tempfile
from pathlib import Path

from measure import SGP_ASP, Run, in_turns, workload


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("rules", nargs="?")
    parser.add_argument("treebank", nargs="?", type=Path)
    parser.add_argument("--times", type=int, default=10, help="the size of the large input (default: 10)")
    parser.add_argument("--jobs", type=int, nargs="+", default=[1, 2], help="the numbers of workers to try")
    parser.add_argument("--runs", type=int, default=3, help="the fastest of these counts")
    arguments = parser.parse_args()
    if arguments.rules and not arguments.treebank:
        parser.error("give both the rules and the treebank, or neither")

    runs: dict[tuple[int, int], Run] = {}
    print(f"{'words':>10} {'jobs':>5} {'wall s':>8} {'CPU s':>8} {'peak MB':>8}")
    with tempfile.TemporaryDirectory() as scratch:
        rules, source = (arguments.rules, arguments.treebank) if arguments.rules else workload(Path(scratch))
        treebank = Path(scratch, "treebank.conllu")
        for times in (1, arguments.times):
            words = enlarge(source, treebank, times)
            commands = [[*SGP_ASP, "convert", rules, treebank, "--jobs", jobs] for jobs in arguments.jobs]
            for jobs, one in zip(arguments.jobs, in_turns(commands, arguments.runs), strict=True):
                runs[times, jobs] = one
                print(f"{words:>10,} {jobs:>5} {one.wall:>8.2f} {one.cpu:>8.2f} {one.megabytes:>8.0f}", flush=True)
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
