"""`nearest` to one side is found by a scan, with the matches that its plain meaning has."""

import random

import pytest

import sgp_asp
from sgp_asp.asp.matcher import Matcher
from sgp_asp.graphs.tree import Tree
from sgp_asp.treebank.sentence import Batch, sentences
from support import conllu, oracle

SCANNED = [
    "{tag:A}=a nearest .. {tag:B}=b",
    "{}=a nearest -- {tag:B}=b",
    "{}=h >x ({}=a nearest $++ {deprel:y}=b)",
    "{}=a nearest $-- ({}=b > {}) : {tag:B}=b",
    "{}=a nearest >++ {tag!:A}=b",
    "{tag:$t}=a nearest .. {tag:$t}=b",
    "{tag:A}=a nearest .. ({}=b nearest .. {tag:A}=c)",
    "{}=a nearest .. {tag:A}=b nearest -- {tag:A}=c",
    "{}=a !nearest $++ {tag:A}",
]


def random_tree(rng):
    order = rng.sample(range(1, 7), 6)
    heads = {word: rng.choice(order[:at]) if at else 0 for at, word in enumerate(order)}
    text = conllu(" ".join(f"w/{rng.choice('AB')}/{heads[word]}/{rng.choice('xy')}" for word in sorted(heads)))
    return Tree(next(sentences(Batch("", 1, 1, text))))


@pytest.mark.parametrize("search", SCANNED)
def test_a_scan_finds_what_the_plain_matcher_finds(search):
    pattern = sgp_asp.parse_rules(f"{search} => {{lemma:z}}=a\n").rules[0].pattern
    rng, matcher = random.Random(0), Matcher([pattern])
    trees = [random_tree(rng) for _ in range(8)]
    found = [[tuple(match[1:]) for match in matches] for matches in matcher.matches(trees)]
    assert any("nearest" in clause for _, clause in matcher.program.clauses)
    assert found == [sorted(map(tuple, oracle.matches(pattern, tree))) for tree in trees]
    assert any(found)
