"""On random rules and trees, `convert`, its command list, both exported forms and brute force agree."""

import random

import pytest

import sgp_asp
from support import conllu, exported, reference, run_cli


def sample(seed):
    rng = random.Random(seed)
    draw = reference.moving_rule if seed % 2 else reference.random_rule
    rules = [draw(rng) for _ in range(rng.randint(1, 4))]
    trees = [reference.random_tree(rng) for _ in range(12)]
    cases = [(tree, result) for tree in trees if (result := reference.convert(rules, tree))]
    return reference.rule_file(rules), cases


def treebank(trees):
    return conllu(*map(reference.brief, trees))


@pytest.mark.parametrize("seed", range(150))
def test_convert_keeps_the_best_consistent_matches_and_reports_the_rest(seed):
    rules, cases = sample(seed)
    done = sgp_asp.convert(rules, treebank(tree for tree, _ in cases))
    assert done.text == treebank(result for _, (result, _) in cases), rules
    dropped = sorted({(conflict.sentence, conflict.rule, conflict.words) for conflict in done.conflicts})
    expected = [(number, rule) for number, (_, (_, lost)) in enumerate(cases, 1) for rule in lost]
    assert [entry[:2] for entry in dropped] == expected


@pytest.mark.parametrize("seed", range(1000, 1025))
def test_exports_and_command_lists_give_the_same_trees(seed, tmp_path, monkeypatch):
    rules, cases = sample(seed)
    before, after = treebank(tree for tree, _ in cases), treebank(result for _, (result, _) in cases)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "r.rules").write_text(rules)
    (tmp_path / "in.conllu").write_text(before)
    assert run_cli("convert", "r.rules", "in.conllu", "--ops", "ops").out == after
    assert run_cli("apply", "ops", "in.conllu").out == after
    assert run_cli("export", "r.rules", "in.conllu", "-o", "out").status == 0
    assert exported.carried_out(exported.both_forms(tmp_path / "out"), before) == after


def test_the_samples_meet_every_kind_of_conflict():
    kinds = set()
    for rules, cases in map(sample, range(150)):
        kinds |= {conflict.kind for conflict in sgp_asp.convert(rules, treebank(tree for tree, _ in cases)).conflicts}
        if len(kinds) == 3:
            break
    assert kinds == {"attachment", "attribute", "cycle"}
