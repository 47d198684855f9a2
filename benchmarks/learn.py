"""Learning curves on the pairs in `../shared`, with picked against random sentences, and the time that learning takes.

python benchmarks/learn.py [curves | picked | speed | whole] [--pairs NAME ...] [--sizes 50 200]

Most of this gold data was itself made by rules and then corrected, so the scores flatter a learner.
"""

import argparse
import tempfile
from pathlib import Path
from statistics import mean

from measure import SGP_ASP, SHARED, baseline, run, workload
from sequoia import PARTS, part_of
from sgp_asp import convert, evaluate, learn, pick
from sgp_asp.learning import review, running
from sgp_asp.learning.fitting import count, fit
from sgp_asp.learning.learner import MAX_RULES
from sgp_asp.learning.pairing import align, read
from sgp_asp.learning.rule_file import RuleFile
from sgp_asp.treebank.reader import batches

PAIRS = ["sequoia-to-ud", "english-v1-to-v2", "danish-v1-to-v2", "sud-to-ud"]


def path(pair: str, part: str, side: str) -> Path:
    return SHARED / "pairs" / pair / f"{part}.{side}.conllu.gz"


def sentences(pair: str, part: str) -> list:
    return list(zip(*(read(batches([path(pair, part, side)])) for side in ("source", "gold")), strict=True))


def score(train: list, test: list) -> tuple[float, int]:
    """The LAS that the real engine gets on `test` with the rules learnt from `train`, and how many they are."""
    stages = fit([align(*each) for each in train], MAX_RULES)
    converted = running.run(running.Rules(RuleFile(stages).text()), [source for source, _ in test])
    return review.las(align(now, gold) for now, (_, gold) in zip(converted, test, strict=True)), count(stages)


def curves(pairs: list[str], sizes: list[int]) -> None:
    print("Test LAS (rules) from the first sentences of the training part")
    data = {pair: (sentences(pair, "train"), sentences(pair, "test")) for pair in pairs}
    for size in sizes:
        scores = {pair: score(train[:size], test) for pair, (train, test) in data.items()}
        cells = (f"{pair} {las:.2f} ({rules})" for pair, (las, rules) in scores.items())
        print(f"{size:5}", *cells, f"mean {mean(las for las, _ in scores.values()):.2f}", sep="  ", flush=True)


def picked(pairs: list[str], sizes: list[int]) -> None:
    """Picked sentences may be longer, so the random ones are as many as have the same number of words."""
    print("Test LAS from picked sentences, and from random ones with as many words")
    for pair in pairs:
        train, test, chosen = sentences(pair, "train"), sentences(pair, "test"), []
        lengths = [len(source.split()[1]) for source, _ in train]
        words = 0
        for size in sorted(sizes):
            gold = "".join(running.sentence_text(gold) for _, gold in chosen) or None
            more = pick(path(pair, "train", "source"), size - len(chosen), gold=gold)
            chosen, words = chosen + [train[number - 1] for number in more.numbers], words + more.words
            first = next(n for n in range(1, len(train) + 1) if sum(lengths[:n]) >= words)
            cells = f"picked {score(chosen, test)[0]:.2f}  random {score(train[:first], test)[0]:.2f}"
            print(f"{pair:18}{size:5} sentences {words:6} words  {cells}", flush=True)


def speed(pairs: list[str], sizes: list[int]) -> None:
    """No training part has 2,000 sentences, so one more pair is made by converting a treebank that does."""
    print("CPU time with cross-validation, in baselines of the workload")
    with tempfile.TemporaryDirectory() as folder:
        unit, gold = run(*baseline(workload(Path(folder))[1])).cpu, Path(folder) / "gold.conllu"
        large, converted = SHARED / "treebanks" / "fr_sequoia-ud-train.conllu", Path(folder) / "converted.conllu"
        converted.write_text(convert("builtin:ud-to-function-heads", large).text, encoding="utf-8")
        files = {pair: (path(pair, "train", "source"), path(pair, "train", "gold")) for pair in pairs}
        for pair, (source, corrected) in (files | {"function-heads": (large, converted)}).items():
            for size in sizes:
                sample = list(read(batches([corrected])))[:size]
                gold.write_text("".join(map(running.sentence_text, sample)), encoding="utf-8")
                cpu = run(*SGP_ASP, "learn", "--quiet", source, gold).cpu
                print(f"{pair:18}{len(sample):5} sentences {cpu:6.1f} s {cpu / unit:5.1f} baselines", flush=True)


def whole(_pairs: list[str], sizes: list[int]) -> None:
    """The parts are those of `sequoia.py`, and the scores those of `eval`, so the two can be compared."""
    print("Scores on the held-out fifth of sequoia-whole, whose words differ")
    files = [SHARED / "pairs" / "sequoia-whole" / f"{side}.conllu.gz" for side in ("source", "gold")]
    (source, gold), (rest, right) = ([part_of(file, part) for file in files] for part in PARTS)
    for size in sizes:
        learnt = learn(source, "\n\n".join(gold.split("\n\n")[:size]), folds=0)
        scores = evaluate(right, convert(learnt.text, rest, on_conflict="error").text)
        print(f"{learnt.sentences:5} sentences, {learnt.rules} rules: LAS {scores.f1:.2f}", flush=True)


def main() -> None:
    jobs = {"curves": (curves, [25, 50, 100, 200]), "picked": (picked, [20, 40, 80]), "speed": (speed, [200, 2000])}
    jobs["whole"] = (whole, [1057])
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("job", nargs="?", choices=jobs, help="all if left out")
    parser.add_argument("--pairs", nargs="+", default=PAIRS)
    parser.add_argument("--sizes", nargs="+", type=int)
    arguments = parser.parse_args()
    for name in [arguments.job] if arguments.job else jobs:
        job, sizes = jobs[name]
        job(arguments.pairs, arguments.sizes or sizes)


if __name__ == "__main__":
    main()
