"""Random rules against exhaustive search over small trees. `CHECK_SEEDS=100` tries that many sets of each kind."""

import os
import random
from functools import partial

import pytest

from sgp_asp.asp.matcher import Matcher
from sgp_asp.proofs import conflicts as interference
from support import conflicts as support

LANGUAGES = {
    "original": (support.random_rule, 12),
    "with context": (partial(support.random_rule, extended=True), 7),
    "modern": (support.random_modern_rule, 7),
}


@pytest.fixture(scope="module")
def trees():
    return support.all_trees(4) + support.random_trees(random.Random(0), 300)


@pytest.mark.parametrize("seed", range(int(os.environ.get("CHECK_SEEDS", "1"))))
@pytest.mark.parametrize(("make_rule", "count"), LANGUAGES.values(), ids=list(LANGUAGES))
def test_nothing_is_missed_and_nothing_invented(trees, make_rule, count, seed):
    rng = random.Random(seed + 2)
    rule_set = support.parse(support.TABLES, *(make_rule(rng) for _ in range(count)))
    findings = interference.check(rule_set)
    assert not findings.undecided
    witnesses = {(conflict.rules, conflict.kind): conflict.witness for conflict in findings.conflicts}
    assert witnesses or seed, "the sets that are always tried must have something to find"

    dead = {lint.rules[0] for lint in findings.lints if lint.kind == "never-matches"}
    losing = [lint.rules for lint in findings.lints if lint.kind == "always-loses"]
    matcher = Matcher([rule.pattern for rule in rule_set.rules])
    for tree, found in zip(trees, matcher.matches(trees), strict=True):
        matches = [(rule_set.rules[index], match) for index, *match in found]
        conflicts = support.pairwise_conflicts(tree, matches)
        assert all(support.size(witnesses[key]) <= len(tree.nodes()) for key in conflicts)
        matching = {rule.number for rule, _ in matches}
        assert not dead & matching
        assert {pair for pair in losing if pair[1] in matching} <= {pair for pair, _ in conflicts}

    for (key, witness), seen in zip(witnesses.items(), support.reported(rule_set, witnesses.values()), strict=True):
        assert key in support.conflicts_in(rule_set, witness)
        assert key in seen
