"""The nearest match against the plain matcher, over the whole IR."""

import random

import pytest

from sgp_asp.workbench.explain.failed_conditions import failures
from sgp_asp.workbench.explain.nearest_match import NearestMatch
from support import oracle, random_ir


@pytest.mark.parametrize("seed", range(10))
def test_nothing_fails_exactly_where_the_pattern_matches(seed):
    rng = random.Random(seed)
    verdicts = set()
    for _ in range(20):
        pattern = random_ir.pattern(rng)
        search = NearestMatch(pattern)
        for graph in (random_ir.Tangle(rng) for _ in range(2)):
            graph.node_id = str
            reasons = failures(pattern, search.find(graph), graph)
            assert bool(reasons) != bool(oracle.matches(pattern, graph)), pattern
            verdicts.add(bool(reasons))
    assert verdicts == {True, False}
