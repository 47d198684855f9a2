"""Accuracy and speed of `builtin:fr-parse` on a Sequoia treebank in its own annotation scheme.

python benchmarks/fr_parse.py sequoia.conll [--part set-aside|development] [--runs 3]
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import SGP_ASP, baseline, in_turns

Sentence = list[list[str]]


def read(treebank: Path) -> list[Sentence]:
    """The columns of every word. Comments are left out."""
    blocks = treebank.read_text(encoding="utf-8").split("\n\n")
    sentences = ([line.split("\t") for line in block.split("\n") if line[:1].isdigit()] for block in blocks)
    return [sentence for sentence in sentences if sentence]


def split(sentences: list[Sentence]) -> dict[str, list[Sentence]]:
    """Every fifth sentence is set aside: no rule or lexicon may be drawn from it."""
    return {
        "development": [sentence for number, sentence in enumerate(sentences, 1) if number % 5],
        "set-aside": sentences[4::5],
    }


def stripped(sentences: list[Sentence]) -> list[Sentence]:
    """What the parser may see: the ID, form, lemma and the two tags."""
    return [[[*word[:5], *"_____"] for word in sentence] for sentence in sentences]


def write(path: Path, sentences: list[Sentence]) -> Path:
    blocks = ("".join("\t".join(word) + "\n" for word in sentence) + "\n" for sentence in sentences)
    path.write_text("".join(blocks), encoding="utf-8")
    return path


def sgp_asp(*arguments: object) -> bytes:
    done = subprocess.run([*SGP_ASP, *map(str, arguments)], capture_output=True, check=False)
    if done.returncode:
        sys.exit(done.stderr.decode())
    return done.stdout


def accuracy(sentences: list[Sentence], folder: Path) -> dict[str, float]:
    """What `sgp-asp eval` says of the parse, without punctuation."""
    gold, tagged = write(folder / "gold.conll", sentences), write(folder / "tagged.conll", stripped(sentences))
    parsed = folder / "parsed.conll"
    sgp_asp("convert", "builtin:fr-parse", tagged, "-o", parsed)
    scores: dict[str, float] = json.loads(sgp_asp("eval", gold, parsed, "--no-punct", "--format", "json"))
    return scores


def speed(sentences: list[Sentence], folder: Path, runs: int) -> tuple[float, float]:
    """The least CPU time of the parser, and of reading and writing the same file with `conllu`."""
    tagged = write(folder / "tagged.conll", stripped(sentences))
    ours, theirs = in_turns([[*SGP_ASP, "convert", "builtin:fr-parse", tagged, "--jobs", 1], baseline(tagged)], runs)
    return ours.cpu, theirs.cpu


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("treebank", type=Path)
    parser.add_argument("--part", choices=["set-aside", "development"], default="set-aside", help="the part to score")
    parser.add_argument("--runs", type=int, default=3, help="timed runs on the whole file; 0 skips the timing")
    options = parser.parse_args()
    try:
        sentences = read(options.treebank)
    except (OSError, UnicodeDecodeError) as error:
        parser.error(f"cannot read {options.treebank}: {error}")
    part = split(sentences)[options.part]
    if not part:
        parser.error(f"{options.treebank} has too few sentences: {len(sentences)}")

    with tempfile.TemporaryDirectory() as folder:
        scores = accuracy(part, Path(folder))
        print(f"{options.part}: {len(part):,} sentences, {sum(map(len, part)):,} words; scored without punctuation")
        print("  ".join(f"{name} {scores[name]:.2f}" for name in ("recall", "precision", "f1", "uas")))
        if options.runs > 0:
            seconds, yardstick = speed(sentences, Path(folder), options.runs)
            words = sum(map(len, sentences))
            print(f"whole file: {words:,} words in {seconds:.1f} CPU seconds, start-up included")
            print(f"{words / seconds:,.0f} words a second, {seconds / yardstick:.1f} baselines of {yardstick:.2f} s")


if __name__ == "__main__":
    main()
