"""How many times as fast as DepEdit `sgp-asp depedit` is, in CPU time of the whole process.

    python benchmarks/depedit_ratio.py RULES.ini... TREEBANK [--runs N]

The two tools take turns, and each is credited with its best run. Needs the `depedit` package.
"""

import argparse
import sys
from pathlib import Path

from measure import SGP_ASP, in_turns

TOOLS = [sys.executable, "-m", "depedit"], [*SGP_ASP, "depedit", "--jobs", "1"]


def compare(rules: Path, treebank: Path, runs: int) -> str:
    theirs, ours = in_turns([[*tool, "-q", "-c", rules, treebank] for tool in TOOLS], runs)
    times = f"DepEdit {theirs.cpu:6.2f} s   sgp-asp {ours.cpu:6.2f} s   ratio {theirs.cpu / ours.cpu:4.1f}"
    return f"{rules.name:24} {times}   {'same' if theirs.digest == ours.digest else 'DIFFERENT'} bytes"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("rules", nargs="+", type=Path)
    parser.add_argument("treebank", type=Path)
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    for rules in options.rules:
        print(compare(rules, options.treebank, options.runs), flush=True)


if __name__ == "__main__":
    main()
