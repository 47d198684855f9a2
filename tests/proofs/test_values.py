"""Which regexes and literals can hold together."""

import itertools
import random

import pytest

from sgp_asp.ir.descriptions import Equals, Has, Matches, OneOf, Unlike
from sgp_asp.proofs.values import domains
from sgp_asp.proofs.values.automata import automaton
from sgp_asp.proofs.values.domains import domain, examples


def regex(pattern, whole=True):
    return Has("xpos", Matches(pattern, whole))


TOGETHER = {
    "a regex and a literal": ([regex("N.*"), Has("xpos", Equals("NN"))], True),
    "a regex and another literal": ([regex("N.*"), Has("xpos", Equals("V"))], False),
    "two regexes": ([regex("N.*"), regex(".*S")], True),
    "two regexes that never meet": ([regex("N.*"), regex("V.*")], False),
    "a finite regex less all its words": ([regex("N[NP]"), Unlike(Has("xpos", OneOf(frozenset(["NN", "NP"]))))], False),
    "letters beyond ASCII": ([regex(r"\w+"), regex("[^a-zA-Z0-9_]+")], True),
    "a Unicode class": ([regex(r"\p{Lu}"), regex("[^A-Z]")], True),
    "case is ignored beyond ASCII": ([regex("(?i)città"), regex(".*À")], True),
    "case is ignored only in the group": ([regex("(?i:a)b"), regex(".B")], False),
    "case is ignored in ASCII only": ([regex("(?ai)à"), regex("[^à]")], False),
    "the flag is switched off again": ([regex("(?i)a(?-i)b"), regex(".B")], False),
    "an anchor binds one branch": ([regex("^a|b$", whole=False), regex("c.*")], True),
    "anchors bind both": ([regex("^(a|b)$", whole=False), regex("c.*")], False),
    "a look-ahead": ([regex("(?!NN).*"), regex("NN.+")], False),
    "a bounded repeat": ([regex("a{2,3}"), regex("a{4,}")], False),
    "an underscore is no value": ([regex("_")], False),
    "a tab is in no value": ([regex(r"a\tb")], False),
    "a back-reference with an example": ([regex(r"(a+)\1"), regex("aaa+")], True),
}


@pytest.mark.parametrize(("descriptions", "possible"), TOGETHER.values(), ids=list(TOGETHER))
def test_tests_hold_together(descriptions, possible):
    found = examples("xpos", frozenset(descriptions))
    assert bool(found.values) == found.possible == possible


DOUBTS = {
    "a back-reference": (r"(a+)b\1", "a+b"),
    "a look-behind": ("[ab]+(?<!b)", "a*b"),
    "a flag for ASCII or Unicode in its middle": ("b(?ai)à", "b[^à]"),
    "too many cases": ("(a|b)*a.{20}", "b+"),
}


@pytest.mark.parametrize(("doubt", "patterns"), DOUBTS.items(), ids=list(DOUBTS))
def test_what_is_not_regular_is_never_ruled_out(doubt, patterns):
    found = examples("xpos", frozenset(map(regex, patterns)))
    assert not found.values
    assert doubt in found.doubt


def test_an_automaton_that_disagrees_with_its_regex_proves_nothing(monkeypatch):
    monkeypatch.setattr(domains, "automaton", lambda pattern, *whole: automaton(pattern.replace("mis", ""), *whole))
    found = examples("xpos", frozenset([regex("misread+"), regex("m.*")]))
    assert "does not read the regex /misread+/" in found.doubt


def random_regex(rng, depth=3):
    if not depth or rng.random() < 0.2:
        return rng.choice(["a", "b", "É", ".", "[ab]", "[^a]", r"\w", r"\d", "^", "$", "(?i:é)"])
    one, other = random_regex(rng, depth - 1), random_regex(rng, depth - 1)
    forms = ["{}{}", "{}{}", "(?:{}|{})", "({})*{}", "({})+?{}", "({}){{1,2}}{}", "(?={}){}", "(?!{}){}"]
    forms += ["(?i:{}){}", "(?a:{}){}", "(?-i:{}){}", "(?:{}(?i){})"]
    return rng.choice(forms).format(one, other)


def test_every_text_has_a_stand_in_that_passes_the_same_tests():
    rng = random.Random(2)
    texts = ["".join(letters) for size in (1, 2, 3) for letters in itertools.product("abéÉ1-", repeat=size)]
    decided = 0
    for _ in range(80):
        tests = [
            Matches(rng.choice(["", "", "(?i)", "(?ai)"]) + random_regex(rng), rng.random() < 0.7) for _ in range(2)
        ]
        found = domain(frozenset(tests))
        if found.doubts:
            continue
        decided += 1
        answers = {tuple(test.accepts(value) for test in tests) for value in found.values}
        assert {tuple(test.accepts(text) for test in tests) for text in texts} <= answers, tests
    assert decided > 75
