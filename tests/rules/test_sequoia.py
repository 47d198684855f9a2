"""`builtin:sequoia-to-ud` on the real treebank. Its examples run with those of the other shipped sets."""

import runpy

from support import ROOT, shared

BENCHMARK = runpy.run_path(str(ROOT / "benchmarks" / "sequoia.py"))


def sample(name):
    """Every tenth development sentence, which covers all genres. The held-out ones are left to the benchmark."""
    text = BENCHMARK["part_of"](shared(f"pairs/sequoia-whole/{name}.conllu.gz"), "development")
    return "".join(f"{sentence}\n\n" for sentence in text.strip().split("\n\n")[::10])


def test_sequoia_becomes_ud_without_a_conflict():
    scores = BENCHMARK["measure"](sample("source"), sample("gold"))
    floors = {"tokens": 99.5, "words": 99.5, "upos": 99, "ufeats": 96, "lemmas": 99, "las": 96.5}
    assert {name: scores[name] for name, floor in floors.items() if scores[name] < floor} == {}


def test_every_fifth_sentence_is_held_out(tmp_path):
    (tmp_path / "ten").write_text("".join(f"{number}\n\n" for number in range(1, 11)))
    parts = [BENCHMARK["part_of"](tmp_path / "ten", part).split() for part in BENCHMARK["PARTS"]]
    assert parts == [list("12346789"), ["5", "10"]]
