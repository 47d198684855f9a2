"""Convert UD treebanks to function-word heads and back, and count what moved and what was restored.

python benchmarks/round_trip.py TREEBANK...
"""

import argparse
from collections import Counter
from pathlib import Path

from sgp_asp import dialects
from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options
from sgp_asp.treebank.reader import text_batches
from sgp_asp.treebank.rows import parse_rows


def convert(rules: str, text: str) -> str:
    job = Job(dialects.load(rules), Options(on_conflict="error"))
    return "".join(job(batch).text for batch in text_batches(text))


def measure(treebank: str) -> Counter[str]:
    """A function word has moved if it has another head than before. A word is restored with its head and label."""
    there = convert("builtin:ud-to-function-heads", treebank)
    back = convert("builtin:function-heads-to-ud", there)
    counts: Counter[str] = Counter()
    for before, between, after in zip(*map(parse_rows, (treebank, there, back)), strict=True):
        counts["words"] += 1
        counts["restored"] += (before.head, before.deprel) == (after.head, after.deprel)
        if before.deprel.partition(":")[0] in ("case", "mark"):
            counts["function words"] += 1
            counts["moved"] += between.head != before.head
    return counts


def share(part: int, whole: int) -> str:
    return f"{part:,} of {whole:,} ({part / max(whole, 1):.2%})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebanks", type=Path, nargs="+")
    for path in parser.parse_args().treebanks:
        counts = measure(path.read_text(encoding="utf-8"))
        print(f"{path.name}: attachments restored {share(counts['restored'], counts['words'])};", end=" ")
        print(f"case and mark moved {share(counts['moved'], counts['function words'])}")


if __name__ == "__main__":
    main()
