"""Convert sentences as one file and as a file each, in every way to write them, and compare the times.

python benchmarks/many_files.py RULES TREEBANK... [--files 4000] [--runs 3]
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from measure import SGP_ASP, Run, run

MOST = 2.0


def one_round(rules: Path, sentences: list[str], folder: Path) -> dict[str, Run]:
    """The files are made afresh, since `--in-place` uses them up."""
    shutil.rmtree(folder)
    one, many = folder / "one.conllu", folder / "many"
    many.mkdir(parents=True)
    one.write_text("".join(sentences), encoding="utf-8")
    for number, sentence in enumerate(sentences):
        (many / f"{number:06}.conllu").write_text(sentence, encoding="utf-8")
    ways = {
        "one file": [one],
        "files, joined": [many],
        "files, --diff": [many, "--diff"],
        "files, -o DIR/": [many, "-o", f"{folder}/out/"],
        "files, --in-place": [many, "--in-place"],
    }
    return {way: run(*SGP_ASP, "convert", rules, *arguments, "--jobs", 1) for way, arguments in ways.items()}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rules", type=Path)
    parser.add_argument("treebanks", type=Path, nargs="+")
    parser.add_argument("--files", type=int, default=4000)
    parser.add_argument("--runs", type=int, default=3, help="the fastest of these counts")
    args = parser.parse_args()
    blocks = (block for path in args.treebanks for block in path.read_text(encoding="utf-8").strip().split("\n\n"))
    sentences = [f"{block}\n\n" for block in blocks][: args.files]
    with tempfile.TemporaryDirectory() as scratch:
        rounds = [one_round(args.rules, sentences, Path(scratch)) for _ in range(args.runs)]
    best = {way: min(each[way] for each in rounds) for way in rounds[0]}
    one = best["one file"]
    print(f"{len(sentences):,} sentences")
    for way, result in best.items():
        print(f"{way:<18} {result.cpu:6.2f} s CPU  {result.cpu / one.cpu:4.2f}")
    same = one.digest == best["files, joined"].digest
    return 0 if same and max(best.values()).cpu <= MOST * one.cpu else 1


if __name__ == "__main__":
    sys.exit(main())
