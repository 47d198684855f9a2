"""`convert`, `export` and `check` against the interpreter. `RULE_SEEDS=2000` tries that many rule files."""

import os
import random
from contextlib import suppress

import pytest

import sgp_asp
from interpreter import generator, settling
from support import exported, run_cli

SEEDS = int(os.environ.get("RULE_SEEDS", "40"))


def sample(seed, staged=True):
    """A rule file, a treebank, and what the one makes of the other."""
    rng = random.Random(seed)
    rules, before, after = generator.rule_file(rng, staged), [], []
    for tree in (generator.sentence(rng) for _ in range(15)):
        with suppress(settling.TooHard):
            after.append(settling.convert(rules, tree))
            before.append(tree)
    return rules, before, after


@pytest.mark.parametrize("seed", range(SEEDS))
def test_convert_agrees(seed):
    rules, before, after = sample(seed)
    if not before:
        pytest.skip("the rules loop on every sentence")
    assert sgp_asp.convert(rules, generator.conllu(before)).text == generator.conllu(after), rules


@pytest.mark.parametrize("seed", range(SEEDS // 10))
def test_export_agrees(seed, write, tmp_path):
    rules, before, after = sample(seed, staged=False)
    treebank = generator.conllu(before)
    assert run_cli("export", write("r.rules", rules), write("in.conllu", treebank), "-o", "out").status == 0
    assert exported.carried_out(exported.both_forms(tmp_path / "out"), treebank) == generator.conllu(after), rules


@pytest.mark.parametrize("seed", range(SEEDS // 20))
def test_check_misses_no_conflict(seed):
    from sgp_asp.proofs import conflicts

    rules, before, _ = sample(seed, staged=False)
    findings = conflicts.check(sgp_asp.parse_rules(rules))
    named = {finding.rules for finding in (*findings.conflicts, *findings.undecided)}
    assert {pair for tree in before for pair in settling.conflicting_pairs(rules, tree)} <= named, rules


def test_most_samples_change_something():
    assert sum(before != after for _, before, after in map(sample, range(20))) > 10
