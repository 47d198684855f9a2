"""Score `builtin:sequoia-to-ud` against UD French Sequoia.

python benchmarks/sequoia.py SOURCE GOLD [--part development|held-out]

SOURCE is Sequoia as published, and GOLD has the same sentences in UD, in the same order. Every fifth sentence is held
out: the rules were written from the others.
"""

import argparse
import gzip
import json
import subprocess
import sys
import tempfile
from pathlib import Path

PARTS = ("development", "held-out")
MEASURES = ("tokens", "words", "upos", "ufeats", "lemmas", "uas")


def part_of(treebank: Path, part: str) -> str:
    data = treebank.read_bytes()
    text = (gzip.decompress(data) if treebank.suffix == ".gz" else data).decode("utf-8")
    sentences = enumerate(text.strip().split("\n\n"), start=1)
    return "".join(f"{sentence}\n\n" for number, sentence in sentences if (number % 5 == 0) == (part == "held-out"))


def sgp_asp(*arguments: str | Path) -> str:
    command = [sys.executable, "-m", "sgp_asp", *arguments]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def measure(source: str, gold: str) -> dict[str, float]:
    """F scores in percent, with punctuation. `las` compares whole labels. A conflict stops the conversion."""
    with tempfile.TemporaryDirectory() as folder:
        before, after, right = (Path(folder, f"{name}.conllu") for name in ("source", "system", "gold"))
        before.write_text(source, encoding="utf-8")
        right.write_text(gold, encoding="utf-8")
        sgp_asp("convert", "builtin:sequoia-to-ud", before, "-o", after, "--on-conflict", "error", "--jobs", "1")
        scores = json.loads(sgp_asp("eval", right, after, "--format", "json"))
    return {name: scores["ud"][name]["f1"] for name in MEASURES} | {"las": scores["f1"]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("source", type=Path)
    parser.add_argument("gold", type=Path)
    parser.add_argument("--part", choices=PARTS, help="score only this part")
    options = parser.parse_args()
    for part in [options.part] if options.part else PARTS:
        scores = measure(part_of(options.source, part), part_of(options.gold, part))
        print(f"{part}:", ", ".join(f"{name} {score:.2f}" for name, score in scores.items()))


if __name__ == "__main__":
    main()
