"""The search for a smallest sentence, against the plain matcher."""

import random

import pytest

from sgp_asp.ir import logic
from sgp_asp.ir.descriptions import Equals, Has, Matches, Unlike
from sgp_asp.ir.patterns import And, Closer, Compare, Distance, Distinct, Edge, Not, Path, Pattern, Word
from sgp_asp.ir.values import AttributeOf
from sgp_asp.proofs.prover.problem import Problem, Unknown
from sgp_asp.proofs.prover.witness import Sketch
from support import oracle, random_ir


class Sketched:
    """A sketch as the oracle reads a graph."""

    def __init__(self, sketch):
        self.sketch = sketch

    def nodes(self):
        return range(1, len(self.sketch.words) + 1)

    def column(self, attribute):
        return [None, *(self.sketch.value(word, attribute) for word in self.nodes())]

    def edges(self, layer):
        return [(int(row.head), int(row.id), row.deprel) for row in self.sketch.rows() if row.head not in "0_"]


def has_child(head, child, *more):
    return And((Edge(head, child), *more))


ROOT = Has("head", Equals("0"))
LEMMAS = AttributeOf("a", "lemma"), AttributeOf("b", "lemma")
SIZES = {
    "an edge": ([Edge("a", "b")], 2),
    "a word has one head": ([Edge("a", "b"), Edge("c", "b"), Distinct(("a", "c"))], None),
    "no cycle": ([Edge("a", "b"), Path("b", "a")], None),
    "the root has no head": ([Edge("a", "b"), Word("b", ROOT)], None),
    "a long path": ([Path("a", "b", 5)], 6),
    "a path starts with an edge": ([Path("a", "b"), Not(Edge("a", "c"))], None),
    "a path ends with an edge": ([Path("a", "b"), Not(Edge("c", "b"))], None),
    "a word in between": ([Edge("a", "b"), Distance("a", "b"), Not(Distance("a", "b", 1, 1))], 3),
    "order has no cycle": ([Distance("a", "b"), Distance("b", "c", 2), Distance("c", "a")], None),
    "one of two is closer": ([Distinct(("a", "b")), Not(Closer("c", "a", "b")), Not(Closer("c", "b", "a"))], None),
    "a condition and its negation": ([Edge("a", "b"), Not(Edge("a", "c"))], None),
    "a double negation and its negation": (
        [has_child("a", "b", Not(Edge("b", "c"))), Not(has_child("a", "d", Not(Edge("d", "e"))))],
        None,
    ),
    "equal values pass the same tests": (
        [
            Compare(LEMMAS[0], "=", LEMMAS[1]),
            Word("a", Has("lemma", Matches("x.*"))),
            Word("b", Has("lemma", Equals("y"))),
        ],
        None,
    ),
    "two values of one regex": (
        [Compare(LEMMAS[0], "!=", LEMMAS[1]), *(Word(name, Has("lemma", Matches("x.*"))) for name in "ab")],
        2,
    ),
    "a fixed position": ([Word("a", Has("id", Equals("3")))], 3),
    "only a forest has it": ([Word("a", Unlike(ROOT)), Not(Edge("b", "a"))], 1),
    "a feature is part of its column": (
        [Word("a", Has("feats", Equals("A=b"))), Word("a", Has("feats.A", Equals("c")))],
        None,
    ),
}


@pytest.mark.parametrize(("conditions", "size"), SIZES.values(), ids=list(SIZES))
def test_the_smallest_sentence(conditions, size):
    pattern = Pattern(("a",), tuple(conditions))
    found = Problem([pattern]).smallest()
    assert (found and len(found.sketch.words)) == size
    assert found is None or (found.bindings[0]["a"],) in oracle.matches(pattern, Sketched(found.sketch))


def test_a_pattern_that_needs_an_endless_sentence_is_not_decided():
    every_word_has_a_child = Not(And((Word("b"), Not(Edge("b", "c")))))
    with pytest.raises(Unknown, match="negation"):
        Problem([Pattern(("a",), (Word("a"), every_word_has_a_child))]).smallest()


def random_tree(rng):
    order = rng.sample(range(1, (size := rng.randint(1, 4)) + 1), size)
    heads = {word: rng.choice(order[:index] or [0]) for index, word in enumerate(order)}
    values = {"tag": [*random_ir.TAGS, None], "level": [*random_ir.NUMBERS, None], "deprel": random_ir.LABELS}
    words = [
        {name: rng.choice(texts) for name, texts in values.items()} | {"head": str(heads[w])} for w in sorted(heads)
    ]
    return Sketch(tuple({name: text for name, text in word.items() if text} for word in words))


def test_random_patterns_agree_with_the_plain_matcher():
    rng = random.Random(1)
    trees = sorted((random_tree(rng) for _ in range(40)), key=lambda tree: len(tree.words))
    verdicts = []
    while len(verdicts) < 100:
        whole = random_ir.pattern(rng)
        pattern = logic.branches(Pattern((), whole.conditions), 64)[0]
        if "scale='place'" in repr(pattern):
            continue
        try:
            found = Problem([pattern]).smallest()
        except Unknown:
            verdicts.append("unknown")
            continue
        verdicts.append("found" if found else "none")
        smaller = [tree for tree in trees if not found or len(tree.words) < len(found.sketch.words)]
        assert not any(oracle.matches(pattern, Sketched(tree)) for tree in smaller), pattern
        assert not found or oracle.matches(pattern, Sketched(found.sketch)), pattern
    assert verdicts.count("unknown") < 10 < verdicts.count("none") < verdicts.count("found")
