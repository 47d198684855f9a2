"""A user's regular expression gives an answer or a refusal, quickly."""

import random

import pytest
import regex

from sgp_asp import limits, regexes
from sgp_asp.diagnostics import InputError, Source, Span

WHERE = Span(Source("my.rules", "\n(a|aa)+"), 1, 8)
RUNS = {
    "whole": lambda pattern, text: regexes.find(pattern, text, True, WHERE),
    "search": lambda pattern, text: regexes.find(pattern, text, False, WHERE),
    "replace": lambda pattern, text: regexes.replace(pattern, "", text, WHERE),
}


@pytest.mark.parametrize("run", RUNS.values(), ids=list(RUNS))
def test_endless_backtracking_is_refused_at_its_rule(run):
    refused = pytest.raises(InputError, match=r"(?s)my\.rules:2:1: .*on `aaa.*--max-regex-seconds")
    with refused, limits.applied(limits.Limits(regex_seconds=0.02)):
        run("(a|aa)+$", "a" * 80 + "!")


@pytest.mark.parametrize(
    "pattern", [".*" * 12 + "(?=b)", "(?x)(a|aa) +$", "(a|aa){1,99}$", "(a|.)" * 40 + "(?=b)", "(a)?" * 19 + "a"]
)
def test_other_ways_to_backtrack_are_timed_too(pattern):
    assert regexes._harmless_length(pattern) < 3


@pytest.mark.parametrize("pattern", [".*Number.([^|]+).*Person.*", "(?i)(un.*|in.*|no[nt]-.*|dis.*)"])
def test_usual_patterns_need_no_timeout_on_usual_values(pattern):
    assert regexes._quick(pattern, True)[1] > 60


@pytest.mark.parametrize("pattern", ["a.*", "(?i)i+", r"\w+", "(a|b)+", ".*a.*a.*a.*a.*"])
def test_many_texts_at_once_give_what_each_does(pattern):
    texts = {"", "a", "ba", "I", "\u0130", "é", "a" * 90}
    for whole in (True, False):
        each = [text for text in sorted(texts) if regexes.find(pattern, text, whole, WHERE)]
        assert sorted(regexes.matching(pattern, texts, whole, WHERE)) == each


def test_the_quick_way_gives_what_the_regex_module_does():
    rng, quick = random.Random(0), 0
    pieces = [*"ab.*+?|()[]^$-é", "(?:", "(?!", r"\.", r"\w", "[a-c]", "[^b]", "[[:alpha:]]", "(a|b)", "{2}", "--"]
    pieces += ["[^|]", "[a&&b]", "[~a]", "[h-t]", "i", "k"]
    flags = ["", "", "(?i)"]
    for pattern in {rng.choice(flags) + "".join(rng.choices(pieces, k=rng.randint(1, 6))) for _ in range(3000)}:
        if regexes._quick(pattern)[0]:
            quick += 1
            for text in ("", "a", "ab", "ba.", "-é", "aab", "Ab", "É", "|&", "\u0130", "\u0131", "\u017f", "\u212a"):
                ours, theirs = regexes.find(pattern, text, False, WHERE), regex.search(pattern, text)
                assert (ours and ours.regs) == (theirs and theirs.regs), pattern
    assert quick > 300


REFUSED = {
    "repeats that multiply": ("((a{999}){999}){999}", "--max-regex-size"),
    "one huge repeat": ("a{999999999}", "--max-regex-size"),
    "a bracket in a class hides nothing": ("((a{999}[)]){999}[(]){999}", "--max-regex-size"),
    "deep brackets": ("(" * 5000 + ")" * 5000, "nested too deeply"),
    "flags that exclude one another": ("(?au)x", "cannot be compiled"),
}


@pytest.mark.parametrize(("pattern", "cause"), REFUSED.values(), ids=list(REFUSED))
def test_what_cannot_be_compiled_is_a_regex_error(pattern, cause):
    with pytest.raises(regexes.BadRegex, match=cause):
        regexes.compiled(pattern)


@pytest.mark.parametrize("pattern", ["(a{1,999999}){1,999}", "(a{2}){2}", r"a{4}|\{999999}", "[a{999999}]+"])
def test_large_numbers_are_fine_where_they_cost_nothing(pattern):
    assert regexes.find(pattern, "aaaa", True, WHERE)[0] == "aaaa"
