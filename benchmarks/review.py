"""Whether the cost of `apply` and `explain` follows the size of the job.

    python benchmarks/review.py [--runs N] [--words N] [--only TEXT]

Each job runs at one size and at ten times that size. Its CPU time may grow 15 times at most, and the memory of `apply`
on a whole treebank 1.5 times. The exit status is 1 if one grows more.
"""

import argparse
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import SGP_ASP, in_turns, run

MOST_TIME, MOST_MEMORY = 15, 1.5
RELABEL = "{}=head >dep {}=word => {}=head >mod {}=word\n"
DELETE = "{upos:DET}=word => delete {}=word\n"
TAGS = "NOUN", "VERB", "DET", "ADJ"


def chains(folder: Path, sentences: int, length: int) -> Path:
    """Sentences in which each word hangs from the one before it. No two words have the same form."""
    path = folder / f"{sentences}x{length}.conllu"
    with path.open("w") as file:
        for first in range(0, sentences * length, length):
            for word in range(1, length + 1):
                tag, label = TAGS[word % len(TAGS)], "dep" if word > 1 else "root"
                file.write(f"{word}\tw{first + word}\t_\t{tag}\t{tag}\t_\t{word - 1}\t{label}\t_\t_\n")
            file.write("\n")
    return path


def rule_file(treebank: Path, rules: str) -> Path:
    path = treebank.with_suffix(".rules")
    path.write_text(rules)
    return path


def applying(rules: str) -> Callable[[Path], list[object]]:
    def command(treebank: Path) -> list[object]:
        listed = treebank.with_suffix(".tsv")
        run(*SGP_ASP, "convert", rule_file(treebank, rules), treebank, "--ops", listed, "--jobs", 1)
        return [*SGP_ASP, "apply", listed, treebank]

    return command


def relabelling(treebank: Path) -> list[object]:
    """`apply` with a list in order for every fourth word. Writing it here is quicker than converting."""
    listed = treebank.with_suffix(".tsv")
    with treebank.open() as lines, listed.open("w") as file:
        sentence, head = 1, ""
        for line in lines:
            sentence += line == "\n"
            word = "-".join(line.split("\t")[1::-1])
            if "\tNOUN\t" in line:
                file.write(f"{sentence}\tDEL_REL\tdep\t{word}\t{head}\n{sentence}\tINS_REL\tmod\t{word}\t{head}\n")
            head = word
    return [*SGP_ASP, "apply", listed, treebank]


def explaining(rules: str, *flags: str) -> Callable[[Path], list[object]]:
    return lambda treebank: [*SGP_ASP, "explain", rule_file(treebank, rules), treebank, *flags]


def why_not(link: str) -> Callable[[Path], list[object]]:
    return explaining(f"{{upos:VERB}}=a {link} {{upos:PRON}}=b => {{upos:AUX}}=a\n", "--rule", "1")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--words", type=int, default=100_000, help="of the smaller treebank")
    parser.add_argument("--only", default="", help="run the jobs whose name has this text")
    asked = parser.parse_args()
    treebanks = (asked.words // 20, 20), (asked.words // 2, 20)
    long, longish = ((1, 500), (1, 5000)), ((1, 100), (1, 1000))
    jobs = {
        "apply, treebank": (relabelling, treebanks),
        "apply, chain": (applying(RELABEL), long),
        "apply, deleting from a chain": (applying(DELETE), long),
        "explain, chain": (explaining(RELABEL), long),
        "explain, deleting from a chain": (explaining(DELETE), long),
        "explain --rule, an edge": (why_not(">obj"), longish),
        "explain --rule, word order": (why_not(".."), longish),
        "explain --rule, a path": (why_not(">>"), longish),
    }
    failed = False
    for name, (command, sizes) in jobs.items():
        if asked.only in name:
            with tempfile.TemporaryDirectory() as folder:
                small, large = in_turns([command(chains(Path(folder), *size)) for size in sizes], asked.runs)
            time, memory = large.cpu / small.cpu, large.megabytes / small.megabytes
            too_much = time > MOST_TIME or (sizes is treebanks and memory > MOST_MEMORY)
            failed |= too_much
            words = " to ".join(f"{sentences * length:,}" for sentences, length in sizes)
            print(
                f"{name}, {words} words: {small.cpu:.2f} to {large.cpu:.2f} s ({time:.1f} times), "
                f"{small.megabytes:.0f} to {large.megabytes:.0f} MB{' TOO MUCH' * too_much}",
                flush=True,
            )
    return failed


if __name__ == "__main__":
    sys.exit(main())
