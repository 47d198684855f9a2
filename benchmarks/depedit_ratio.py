"""How many times as fast as DepEdit `sgp-asp depedit` is, in CPU time of the whole process.

    python benchmarks/depedit_ratio.py RULES.ini... TREEBANK [--runs N]

The two tools take turns, and each is credited with its best run. Needs the `depedit` package.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from measure import SGP_ASP, run

TOOLS = [sys.executable, "-m", "depedit"], [*SGP_ASP, "depedit", "--jobs", "1"]


def compare(rules: Path, treebank: Path, runs: int) -> str:
    turns = [[run(*tool, "-q", "-c", rules, treebank) for tool in TOOLS] for _ in range(runs)]
    theirs, ours = map(min, zip(*turns, strict=True))
    times = f"DepEdit {theirs.cpu:6.2f} s   sgp-asp {ours.cpu:6.2f} s   ratio {theirs.cpu / ours.cpu:4.1f}"
    return f"{rules.name:24} {times}   {'same' if theirs.digest == ours.digest else 'DIFFERENT'} bytes"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("rules", nargs="+", type=Path)
    parser.add_argument("treebank", type=Path)
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        # An installed package has its bytecode, so both tools get theirs from a run that is not timed.
        os.environ.update(PYTHONPYCACHEPREFIX=scratch, PYTHONDONTWRITEBYTECODE="")
        word = Path(scratch, "word.conllu")
        word.write_text("1\ta\ta\tX\tX\t_\t0\troot\t_\t_\n\n")
        for tool in TOOLS:
            run(*tool, "-c", options.rules[0], word)
        for rules in options.rules:
            print(compare(rules, options.treebank, max(1, options.runs)), flush=True)


if __name__ == "__main__":
    main()
