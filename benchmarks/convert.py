"""`convert --jobs 1` on the workload at 10, 425 and 4,250 rules, and with 4,250 rules of mixed shapes.

python benchmarks/convert.py [--runs 3]
"""

import argparse
import random
import tempfile
from collections import defaultdict
from pathlib import Path

import measure

LEMMA, XPOS, HEAD, DEPREL = 2, 4, 6, 7


def mixed_rules(treebank: Path, count: int) -> str:
    """Rules made from random subtrees of the treebank: two to five words, with tags, regexes and lemmas.

    Unlike the workload's, which have three shapes and mostly never match, every one of these matches. They agree
    on every label that they write, so the time goes into matching and not into conflicts.
    """
    rng = random.Random(1)
    blocks = treebank.read_text(encoding="utf-8").strip().split("\n\n")
    rules: dict[str, None] = {}
    while len(rules) < count:
        words = {int(row[0]): row for line in rng.choice(blocks).split("\n")[1:] for row in [line.split("\t")]}
        chosen = [rng.choice(list(words))]
        for _ in range(rng.randint(1, 4)):
            below = [word for word, row in words.items() if int(row[HEAD]) in chosen and word not in chosen]
            chosen += rng.sample(below, min(1, len(below)))
        if len(chosen) > 1 and words[chosen[0]][LEMMA].isalpha():
            rules[_rule(rng, words, chosen)] = None
    return "".join(rules)


def _rule(rng: random.Random, words: dict[int, list[str]], chosen: list[int]) -> str:
    children = defaultdict(list)
    for word in sorted(chosen[1:]):
        children[int(words[word][HEAD])].append(word)

    def side(word: int, search: bool) -> str:
        row, name = words[word], chosen.index(word)
        tests = [f"tag:{row[XPOS]}", f"tag:/{row[XPOS][0]}.*/", ""] if name else [f"lemma:{row[LEMMA]}"]
        text = f"{{{rng.choice(tests) if search else ''}}}={name + 1}"
        for child in children[word]:
            label = words[child][DEPREL]
            written = label if search else label.upper() if child == chosen[-1] else ""
            below = side(child, search)
            text += f" >{written}={'ABCDE'[chosen.index(child)]} {f'({below})' if children[child] else below}"
        return text

    return f'"{side(chosen[0], True)}"\t"{side(chosen[0], False)}"\n'


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3, help="the fastest of these counts")
    runs = parser.parse_args().runs
    with tempfile.TemporaryDirectory() as scratch:
        jobs = {
            f"{count:,} rules": measure.workload(Path(scratch, str(count)), "--rule-scale", count / 4250)
            for count in (10, 425, 4250)
        }
        treebank, mixed = jobs["4,250 rules"][1], Path(scratch, "mixed.rules")
        mixed.write_text(mixed_rules(treebank, 4250), encoding="utf-8")
        jobs["4,250 of mixed shapes"] = mixed, treebank
        commands = [[*measure.SGP_ASP, "convert", *files, "--jobs", 1] for files in jobs.values()]
        baseline, *results = measure.in_turns([measure.baseline(treebank), *commands], runs)
    print(f"baseline: {baseline.cpu:.2f} s CPU")
    for name, done in zip(jobs, results, strict=True):
        print(f"{name:>22}  {done.cpu:6.2f} s  {done.cpu / baseline.cpu:5.2f} baselines  {done.megabytes:4.0f} MB")


if __name__ == "__main__":
    main()
