"""The compiled program against the plain matcher, over the whole IR."""

import random

import pytest

from sgp_asp.asp.matcher import Matcher
from sgp_asp.asp.readable.facts import Glossary, PlainFacts
from sgp_asp.asp.readable.patterns import SENTENCE, Translation, atom
from sgp_asp.asp.solver import solve
from support import oracle, random_ir


def expected(patterns, graph):
    return [[index, *match] for index, pattern in enumerate(patterns) for match in oracle.matches(pattern, graph)]


@pytest.mark.parametrize("prune", [False, True])
@pytest.mark.parametrize("seed", range(25))
def test_patterns_compiled_together_match_as_they_do_by_brute_force(seed, prune):
    rng = random.Random(seed)
    models = [random_ir.pattern(rng) for _ in range(rng.choice([1, 3, 25]))]
    patterns = models + [random_ir.look_alike(rng, rng.choice(models)) for _ in range(rng.choice([0, 12]))]
    graphs = [random_ir.Tangle(rng) for _ in range(6)]
    matcher = Matcher(patterns, prune)
    assert matcher.matches(graphs) == [expected(patterns, graph) for graph in graphs]
    assert matcher.matches(graphs[:1]) == [expected(patterns, graphs[0])]


@pytest.mark.parametrize("seed", range(15))
def test_the_readable_clauses_match_as_the_pattern_does_by_brute_force(seed):
    rng = random.Random(seed)
    patterns = [random_ir.pattern(rng) for _ in range(12)]
    graphs = [random_ir.Tangle(rng) for _ in range(4)]
    glossary, program = Glossary(), ["#show."]
    for index, pattern in enumerate(patterns):
        translation = Translation(f"p{index}", glossary)
        literals, results = translation.body(pattern.conditions, pattern.names)
        program += [*translation.clauses, f"#show {atom('m', SENTENCE, index, *results)} : {', '.join(literals)}."]
    facts = PlainFacts(glossary)
    program += [line for number, graph in enumerate(graphs) for line in facts.sentence(number, graph)]
    found = solve("\n".join([*program, *facts.tables()]))
    assert sorted(list(shown.arguments) for shown in found) == [
        [number, *match] for number, graph in enumerate(graphs) for match in expected(patterns, graph)
    ]
