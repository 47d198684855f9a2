"""How many times as fast as DepEdit `sgp-asp depedit` is, in CPU time of the whole process.

    python benchmarks/depedit_ratio.py RULES.ini... TREEBANK [--runs N]

The two tools take turns, and each is credited with its best run. Needs the `depedit` package.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
from itertools import zip_longest
from pathlib import Path

TOOLS = {"DepEdit": ["depedit"], "sgp-asp": ["sgp_asp", "depedit", "--jobs", "1"]}


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(tool: str, rules: Path, treebank: Path, environment: dict[str, str]) -> tuple[float, bytes]:
    before = children_cpu()
    command = [sys.executable, "-m", *TOOLS[tool], "-q", "-c", rules, treebank]
    finished = subprocess.run(command, capture_output=True, env=environment)
    if finished.returncode:
        sys.exit(f"{tool} failed on {rules}:\n{finished.stderr.decode(errors='replace')}")
    return children_cpu() - before, finished.stdout


def compare(rules: Path, treebank: Path, runs: int, environment: dict[str, str]) -> str:
    results = [{tool: run(tool, rules, treebank, environment) for tool in TOOLS} for _ in range(runs)]
    theirs, ours = (min(result[tool][0] for result in results) for tool in TOOLS)
    lines = zip_longest(*(results[0][tool][1].split(b"\n") for tool in TOOLS))
    different = sum(first != second for first, second in lines)
    verdict = f"{different:,} lines differ" if different else "same bytes"
    return f"{rules.name:24} DepEdit {theirs:6.2f} s   sgp-asp {ours:6.2f} s   ratio {theirs / ours:4.1f}   {verdict}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("rules", nargs="+", type=Path)
    parser.add_argument("treebank", type=Path)
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        # An installed package has its bytecode, so both tools get theirs from a run that is not timed.
        environment = {**os.environ, "PYTHONPYCACHEPREFIX": scratch, "PYTHONDONTWRITEBYTECODE": ""}
        word = Path(scratch, "word.conllu")
        word.write_text("1\ta\ta\tX\tX\t_\t0\troot\t_\t_\n\n")
        for tool in TOOLS:
            run(tool, options.rules[0], word, environment)
        for rules in options.rules:
            print(compare(rules, options.treebank, max(1, options.runs), environment), flush=True)


if __name__ == "__main__":
    main()
