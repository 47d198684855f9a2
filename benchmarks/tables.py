"""Fold a file of spelled-out rules into one table rule for each shape, and compare the two conversions.

python benchmarks/tables.py RULES TREEBANK [--keep FOLDER] [--runs 3]
"""

import argparse
import re
import sys
import tempfile
from pathlib import Path

CONSTANT = re.compile(r"(?<=\{tag:)\w+(?=\})|(?<=[<>])\w+(?==)")


def fold(rules: str, folder: Path) -> Path:
    """Rules that differ only in tags and labels become one rule, and what differs becomes a row of its table."""
    shapes: dict[tuple[str, ...], list[list[str]]] = {}
    for line in rules.splitlines():
        shapes.setdefault(tuple(CONSTANT.split(line)), []).append(CONSTANT.findall(line))
    entries = []
    for number, (shape, rows) in enumerate(shapes.items(), 1):
        columns = list(zip(*rows, strict=True))
        varying = [index for index, column in enumerate(columns) if len(set(column)) > 1]
        slots = [f"$v{index}" if index in varying else column[0] for index, column in enumerate(columns)]
        text = "".join(fixed + slot for fixed, slot in zip(shape, [*slots, ""], strict=True))
        rule = text.replace('"', "").replace("\t", "\n    => ")
        if varying:
            table = "".join("\t".join(row[index] for index in varying) + "\n" for row in rows)
            (folder / f"shape{number}.tsv").write_text(table, encoding="utf-8")
            entries.append(f'table shape{number} from "shape{number}.tsv"')
            rule += f"\n    where shape{number}({', '.join(slots[index] for index in varying)})"
        entries.append(f"rule shape{number}:\n    {rule}\n")
    folded = folder / "tables.rules"
    folded.write_text("\n".join(entries), encoding="utf-8")
    return folded


def main() -> int:
    from measure import SGP_ASP, in_turns

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rules", type=Path)
    parser.add_argument("treebank", type=Path)
    parser.add_argument("--keep", type=Path, help="an existing folder for the table rules")
    parser.add_argument("--runs", type=int, default=3, help="the fastest of these counts")
    args = parser.parse_args()
    text = args.rules.read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as scratch:
        folded = fold(text, args.keep or Path(scratch))
        sizes = len(text.splitlines()), folded.read_text(encoding="utf-8").count("=>")
        commands = [(*SGP_ASP, "convert", rules, args.treebank, "--jobs", 1) for rules in (args.rules, folded)]
        best = in_turns(commands, args.runs)
    for size, result in zip(sizes, best, strict=True):
        print(f"{size:>6,} rules  {result.cpu:6.2f} s CPU  {result.digest}")
    print(f"tables take {best[1].cpu / best[0].cpu:.2f} of the time")
    return 0 if best[0].digest == best[1].digest else 1


if __name__ == "__main__":
    sys.exit(main())
