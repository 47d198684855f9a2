"""Classes keep their tests in merged tables and masks, which must say what the descriptions themselves do."""

import random
from types import SimpleNamespace

import pytest

from sgp_asp.asp.matcher.classes import Classes
from sgp_asp.asp.matcher.symbols import Vocabulary, WantedFacts, WordUse
from sgp_asp.ir.descriptions import AllOf, AnyOf, Anything, Equals, Except, Has, Matches, OneOf, Unlike, holds

ATTRIBUTES = ("lemma", "upos", "feats.Case")
VALUES = ("a", "b", "c", "ab")


def random_description(rng, depth=0):
    if depth == 3 or rng.random() < 0.4:
        listed = rng.choice([Equals(rng.choice(VALUES)), OneOf(frozenset(rng.sample(VALUES, 2)))])
        return Has(rng.choice(ATTRIBUTES), rng.choice([listed, listed, Except(listed), Anything(), Matches("a.*")]))
    parts = tuple(random_description(rng, depth + 1) for _ in range(rng.randint(1, 3)))
    return rng.choice([AllOf(parts), AnyOf(parts), Unlike(parts[0])])


@pytest.mark.parametrize("seed", range(30))
def test_a_word_has_the_uses_whose_descriptions_it_fits(seed):
    rng, vocabulary = random.Random(seed), Vocabulary()
    descriptions = list(dict.fromkeys(random_description(rng) for _ in range(4)))
    for description in descriptions:
        vocabulary.uses(WordUse(vocabulary.descriptions(description), WantedFacts()))
    words = [{name: rng.choice((*VALUES, "other", None)) for name in ATTRIBUTES} for _ in range(60)]
    graph = SimpleNamespace(column=lambda name: [word[name] for word in words], nodes=lambda: range(len(words)))

    def uses_of(word):
        def passed(has):
            return word[has.attribute] is not None and has.test.accepts(word[has.attribute])

        return sum(holds(description, passed) << number for number, description in enumerate(descriptions))

    classes, expected = Classes(vocabulary), [uses_of(word) for word in words]
    assert classes.uses(graph)[0] == expected
    assert [classes.as_head[each] for each in classes.of(graph)] == expected
