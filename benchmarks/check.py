"""`check --format json` on the workload's 4,250 rules, as they are and with faults, and on rules of mixed shapes.

It then times a rule that looks words up in a table, and the same with ten times the rows.

python benchmarks/check.py [--runs 3]
"""

import argparse
import json
import tempfile
from pathlib import Path

import measure
from convert import mixed_rules

ROWS = 1_000, 10_000


def with_faults(rules: str, every: int) -> str:
    """One rule in so many writes another tag than the rest do, which makes it conflict with hundreds of them."""
    lines = rules.splitlines(keepends=True)
    return "".join(line.replace("{tag:m", "{tag:z", 1) if n % every == 0 else line for n, line in enumerate(lines))


def table_rules(rows: int, key: str) -> str:
    table = "".join(f"    w{row}  l{row}\n" for row in range(rows))
    return f"table lemmas (form, lemma):\n{table}{{}}=w => {{lemma:$new}}=w where lemmas({key}, $new)\n"


def tables(scratch: Path, runs: int) -> None:
    for key in ("$w.form", "${w.form|lower}"):
        files = [scratch / f"{rows}.rules" for rows in ROWS]
        for rules, rows in zip(files, ROWS, strict=True):
            rules.write_text(table_rules(rows, key), encoding="utf-8")
        few, many = measure.in_turns([[*measure.SGP_ASP, "check", "--strict", rules] for rules in files], runs)
        times = f"{ROWS[0]:,} rows {few.cpu:.2f} s, {ROWS[1]:,} rows {many.cpu:.2f} s"
        print(f"{key:>20}  {times}: {many.cpu / few.cpu:.1f} times as long")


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
        tables(Path(scratch), runs)


if __name__ == "__main__":
    main()
