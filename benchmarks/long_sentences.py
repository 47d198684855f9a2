"""How the cost of matching grows with the length of one sentence: CPU time at ten times the words, as a ratio.

python benchmarks/long_sentences.py [--runs 3]
"""

import argparse
import tempfile
from pathlib import Path

import measure


def line(word: int, form: str, tag: str, head: int, label: str) -> str:
    return f"{word}\t{form}\t{form}\t{tag}\t_\t_\t{head}\t{label}\t_\t_\n"


def comma_list(size: int) -> str:
    """Nouns with commas between them, all hanging from the first, as in UD v1."""
    rest = (
        line(word, f"w{word}", "NOUN", 1, "conj") if word % 2 else line(word, ",", "PUNCT", 1, "punct")
        for word in range(2, size + 1)
    )
    return line(1, "w1", "NOUN", 0, "root") + "".join(rest) + "\n"


def chain(size: int) -> str:
    words = (line(word, f"w{word}", "NOUN", word - 1, "nmod" if word > 1 else "root") for word in range(1, size + 1))
    return "".join(words) + "\n"


JOBS = {
    "ud-v1-to-v2 on a list": (["convert", "builtin:ud-v1-to-v2"], comma_list, 900),
    "a path in a chain": (["search", "{upos:NOUN}=a >> {form:w51}=b"], chain, 500),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3, help="the fastest of these counts")
    runs = parser.parse_args().runs
    with tempfile.TemporaryDirectory() as scratch:
        for name, (arguments, make, size) in JOBS.items():
            files = [Path(scratch, f"{words}.conllu") for words in (size, 10 * size)]
            for file in files:
                file.write_text(make(int(file.stem)), encoding="utf-8")
            small, large = measure.in_turns(
                [[*measure.SGP_ASP, *arguments, file, "--jobs", "1"] for file in files], runs
            )
            sizes = f"{size:,} words {small.cpu:.2f} s, {10 * size:,} words {large.cpu:.2f} s"
            print(f"{name:>24}  {sizes}: {large.cpu / small.cpu:.1f} times, {large.megabytes:.0f} MB")


if __name__ == "__main__":
    main()
