"""The quick ways to read a sentence must agree with the one that goes line by line."""

import random

import pytest

from sgp_asp import InputError, limits
from sgp_asp.graphs import tree
from sgp_asp.graphs.sieve import sifted
from sgp_asp.treebank.sentence import Batch, sentences
from support import run_cli

PLAIN = (
    "# sent_id = a\n1-2\tdu\t_\t_\t_\t_\t_\t_\t_\t_\n1\tde\tde\tADP\t_\t_\t3\tcase\t_\t_\n"
    "2\tle\tle\tDET\t_\tA=b\t3\tdet\t_\t_\n3\tcoq\tcoq\tNOUN\t_\t_\t0\troot\t_\t_"
)
SLIPS = ["", "\t", "\n", " ", "0", "1", "2", "3", "4", "255", "_", "-", ".", "#", '"', "\r", "\n#", "x"]


def damaged(rng):
    text = PLAIN
    for _ in range(rng.randint(1, 2)):
        at = rng.randrange(12, len(text))
        text = text[:at] + rng.choice(SLIPS) + text[at + rng.randint(0, 1) :]
    return Batch("f", 1, 1, f"{PLAIN}\n\n{text}\n\n")


def read(batch):
    try:
        trees = [tree.Tree(sentence) for sentence in sentences(batch)]
    except InputError as problem:
        return str(problem)
    return [
        (
            it.heads,
            it.column("lemma"),
            it.column("feats.A"),
            it.edges("basic"),
            it.forms(),
            it.lines,
            it.rows,
            *tuple(map(it.line_of, it.nodes())),
        )
        for it in trees
    ]


def test_the_quick_ways_agree_with_the_slow_one(monkeypatch):
    rng = random.Random(1)
    batches = [damaged(rng) for _ in range(1500)]
    quick = list(map(read, batches))
    monkeypatch.setattr(tree, "regular_fields", lambda _: None)
    assert quick == list(map(read, batches))
    sieve = tree.TreeModel().sieve([("lemma", frozenset({"absent"}))])
    passed_over = [found for batch, found in zip(batches, quick, strict=True) if not list(sentences(batch, sieve))]
    assert len(passed_over) > 200
    assert not [found for found in passed_over if isinstance(found, str)]


SIFTED = {
    "one has the text": ([["coq"]], [PLAIN.replace("coq", "roi"), PLAIN], [1]),
    "any text of each clue": ([["coq", "roi"], ["det"]], [PLAIN.replace("det", "x"), PLAIN], [1]),
    "a loose accent": ([["é"]], [PLAIN, PLAIN.replace("coq", "e\u0301")], [1]),
    "a cycle": ([["roi"]], [PLAIN, PLAIN.replace("\t0\t", "\t1\t")], [0, 1]),
}


@pytest.mark.parametrize(("clues", "bodies", "kept"), SIFTED.values(), ids=list(SIFTED))
def test_what_is_read(clues, bodies, kept):
    assert list(sifted(clues, bodies)) == kept


@pytest.mark.parametrize("bounds", [{"sentence_length": 4}, {"line_length": 10}], ids=["lines", "characters"])
def test_a_sentence_past_a_limit_is_read(bounds):
    with limits.applied(limits.Limits(**bounds)):
        assert list(sifted([["roi"]], [PLAIN])) == [0]


def test_a_match_after_sentences_passed_over_has_its_line_and_number(tmp_path):
    file = tmp_path / "a.conllu"
    file.write_text(f"\n{PLAIN}\n\n\n{PLAIN}\n\n{PLAIN.replace('coq', 'roi')}\n\n")
    assert run_cli("search", "{lemma:roi}=n", file).out == f"{file}:15: sentence 3 (a)\n  de le [roi]=n\n"
