"""`lint builtin:ud-lint` on each UD treebank of ../shared, in baselines of the same file.

python benchmarks/lint.py [--runs 3]
"""

import argparse

import measure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3, help="the fastest of these counts")
    runs = parser.parse_args().runs
    for treebank in sorted((measure.SHARED / "treebanks").glob("*.conllu")):
        commands = measure.baseline(treebank), [*measure.SGP_ASP, "lint", "builtin:ud-lint", treebank, "--jobs", "1"]
        baseline, done = measure.in_turns(commands, runs, statuses=(0, 1))
        print(f"{treebank.name:>28}  {done.cpu:5.2f} s  {done.cpu / baseline.cpu:5.2f} baselines")


if __name__ == "__main__":
    main()
