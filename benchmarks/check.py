"""`check --format json` on the workload's 4,250 rules, as they are and with faults, and on rules of mixed shapes.

python benchmarks/check.py [--runs 3]
"""

import argparse
import json
import tempfile
from pathlib import Path

import measure
from convert import mixed_rules


def with_faults(rules: str, every: int) -> str:
    """One rule in so many writes another tag than the rest do, which makes it conflict with hundreds of them."""
    lines = rules.splitlines(keepends=True)
    return "".join(line.replace("{tag:m", "{tag:z", 1) if n % every == 0 else line for n, line in enumerate(lines))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3, help="the fastest of these counts")
    runs = parser.parse_args().runs
    with tempfile.TemporaryDirectory() as scratch:
        rules, treebank = measure.workload(Path(scratch))
        text = rules.read_text(encoding="utf-8")
        jobs = {
            "4,250 rules": text,
            "with 10 wrong tags": with_faults(text, 425),
            "425 of mixed shapes": mixed_rules(treebank, 425),
        }
        report = Path(scratch, "findings.json")
        commands = measure.baseline(treebank), [*measure.SGP_ASP, "check", rules, "--format", "json", "-o", report]
        for name, text in jobs.items():
            rules.write_text(text, encoding="utf-8")
            baseline, done = measure.in_turns(commands, runs, statuses=(0, 1))
            findings = json.loads(report.read_text(encoding="utf-8"))
            counts = ", ".join(f"{len(findings[key]):,} {key}" for key in ("conflicts", "undecided", "overlaps"))
            cost = f"{done.cpu:6.2f} s  {done.cpu / baseline.cpu:5.2f} baselines  {done.megabytes:4.0f} MB"
            print(f"{name:>20}  {cost}  {counts}")


if __name__ == "__main__":
    main()
