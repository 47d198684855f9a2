"""The compiled program against the plain matcher, over the whole IR."""

import random

import pytest

import oracle
import random_ir
from sgp_asp.asp.matcher import Matcher


def expected(patterns, graph):
    return [[index, *match] for index, pattern in enumerate(patterns) for match in oracle.matches(pattern, graph)]


@pytest.mark.parametrize("seed", range(25))
def test_patterns_compiled_together_match_as_they_do_by_brute_force(seed):
    rng = random.Random(seed)
    models = [random_ir.pattern(rng) for _ in range(rng.choice([1, 3, 25]))]
    patterns = models + [random_ir.look_alike(rng, rng.choice(models)) for _ in range(rng.choice([0, 12]))]
    graphs = [random_ir.Tangle(rng) for _ in range(6)]
    matcher = Matcher(patterns)
    assert matcher.matches(graphs) == [expected(patterns, graph) for graph in graphs]
    assert matcher.matches(graphs[:1]) == [expected(patterns, graphs[0])]
