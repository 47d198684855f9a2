"""`check` on DepEdit and Grew files: what it leaves undecided in real ones, and how it grows with unrelated rules.

python benchmarks/check_order.py [--runs 3] [eng_enhance.ini eng_morph.ini stan2uni.ini UD_to_SUD.grs]
"""

import argparse
import json
import tempfile
from collections.abc import Callable
from pathlib import Path

import measure

SIZES = 400, 4_000


def one_word(count: int) -> str:
    return "".join(f"lemma=/w{n}/\tnone\t#1:upos=T{n}\n" for n in range(count))


def two_words(count: int) -> str:
    return "".join(f"lemma=/w{n}/;func=/obl/\t#1>#2\t#2:func=obl:w{n}\n" for n in range(count))


def package(count: int) -> str:
    rules = (f"rule r{n} {{ pattern {{ X [lemma=w{n}, !F] }} commands {{ X.F = v{n} }} }}\n" for n in range(count))
    return f"package p {{\n{''.join(rules)}}}\nstrat main {{ Onf(p) }}\n"


UNRELATED: dict[str, Callable[[int], str]] = {
    "one-word.ini": one_word,
    "two-words.ini": two_words,
    "package.grs": package,
}


def check(rules: Path, report: Path) -> list[object]:
    return [*measure.SGP_ASP, "check", rules, "--format", "json", "-o", report]


def real_files(files: list[Path], scratch: Path, runs: int) -> None:
    _, treebank = measure.workload(scratch)
    reports = [scratch / f"{number}.json" for number in range(len(files))]
    baseline, *done = measure.in_turns([measure.baseline(treebank), *map(check, files, reports)], runs, statuses=(0, 1))
    undecided = 0
    for rules, report, run in zip(files, reports, done, strict=True):
        findings = json.loads(report.read_text(encoding="utf-8"))
        undecided += len(findings["undecided"])
        counts = ", ".join(f"{len(findings[key]):,} {key}" for key in ("conflicts", "order", "undecided"))
        print(f"{rules.name:>16}  {run.cpu:6.2f} s  {run.cpu / baseline.cpu:5.2f} baselines  {counts}")
    total = sum(run.cpu for run in done)
    print(f"{'together':>16}  {total:6.2f} s  {total / baseline.cpu:5.2f} baselines  {undecided:,} undecided")


def unrelated_rules(scratch: Path, runs: int) -> None:
    for name, make in UNRELATED.items():
        files = [scratch / f"{size}-{name}" for size in SIZES]
        for rules, size in zip(files, SIZES, strict=True):
            rules.write_text(make(size), encoding="utf-8")
        few, many = measure.in_turns([check(rules, scratch / "findings.json") for rules in files], runs)
        times = f"{SIZES[0]:,} rules {few.cpu:.2f} s, {SIZES[1]:,} rules {many.cpu:.2f} s"
        print(f"{name:>16}  {times}: {many.cpu / few.cpu:.1f} times as long")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="real rule files; without any, unrelated rules are timed")
    parser.add_argument("--runs", type=int, default=3, help="the fastest of these counts")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.files:
            real_files(arguments.files, Path(scratch), arguments.runs)
        else:
            unrelated_rules(Path(scratch), arguments.runs)


if __name__ == "__main__":
    main()
