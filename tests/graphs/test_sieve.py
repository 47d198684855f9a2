"""A search passes over sentences without reading them, but over none that could match or is malformed."""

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


def is_refused(batch):
    try:
        list(map(tree.Tree, sentences(batch)))
    except InputError:
        return True
    return False


def test_no_sentence_is_passed_over_that_a_tree_would_refuse():
    rng, sieve = random.Random(1), tree.TreeModel().sieve([{"lemma": frozenset({"absent"})}])
    batches = [damaged(rng) for _ in range(3000)]
    passed_over = [batch for batch in batches if not list(sentences(batch, sieve))]
    assert len(passed_over) > 400
    assert sum(map(is_refused, batches)) > 400
    assert not any(map(is_refused, passed_over))


SIFTED = {
    "one has the text": ([[["coq"]]], [PLAIN.replace("coq", "roi"), PLAIN], [1]),
    "any text of each clue": ([[["coq", "roi"]], [["det"]]], [PLAIN.replace("det", "x"), PLAIN], [1]),
    "on one line": ([[["NOUN"], ["det"]]], [PLAIN, PLAIN.replace("DET", "NOUN")], [1]),
    "a very long line": ([[["q"], ["q"], ["x"]]], [PLAIN, PLAIN.replace("coq", "q" * 400_000)], [1]),
    "a loose accent": ([[["é"]]], [PLAIN, PLAIN.replace("coq", "e\u0301")], [1]),
    "a cycle": ([[["roi"]]], [PLAIN, PLAIN.replace("\t0\t", "\t1\t")], [0, 1]),
}


@pytest.mark.parametrize(("clues", "bodies", "kept"), SIFTED.values(), ids=list(SIFTED))
def test_what_is_read(clues, bodies, kept):
    assert list(sifted(clues, bodies)) == kept


@pytest.mark.parametrize("bounds", [{"sentence_length": 4}, {"line_length": 10}], ids=["lines", "characters"])
def test_a_sentence_past_a_limit_is_read(bounds):
    with limits.applied(limits.Limits(**bounds)):
        assert list(sifted([[["roi"]]], [PLAIN])) == [0]


def test_a_match_after_sentences_passed_over_has_its_line_and_number(tmp_path):
    file = tmp_path / "a.conllu"
    file.write_text(f"\n{PLAIN}\n\n\n{PLAIN}\n\n{PLAIN.replace('coq', 'roi')}\n\n")
    assert run_cli("search", "{lemma:roi}=n", file).out == f"{file}:15: sentence 3 (a)\n  de le [roi]=n\n"


@pytest.mark.parametrize(
    "pattern",
    [
        "{} >det {upos:DET;lemma:le;form:le}",
        "{deprel:det} <det {}",
        "{lemma:coq} >det {lemma:le|l} >case {lemma:de}",
        "{upos:DET} <det {} <det {upos:NOUN}",
    ],
)
def test_what_one_word_needs_is_looked_for_in_the_order_of_the_columns(pattern):
    other = PLAIN.replace("det", "x")
    assert run_cli("search", pattern, "-", "--format", "count", stdin=f"{other}\n\n{PLAIN}\n\n").out == "1\n"
