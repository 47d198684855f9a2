"""`convert`, `export` and `check` against the interpreter. `RULE_SEEDS=2000` tries that many rule files."""

import os
import random
import re
from contextlib import suppress
from typing import NamedTuple

import pytest

import sgp_asp
from interpreter import edits, generator, settling
from sgp_asp.proofs import conflicts
from support import exported, run_cli

SEEDS = int(os.environ.get("RULE_SEEDS", "40"))
MAKERS = {
    "searches": (generator.rule_file, generator.sentence),
    "edits": (edits.rule_file, edits.sentence),
    "original": (generator.original_file, generator.sentence),
}


class Sample(NamedTuple):
    files: dict
    trees: list
    results: list

    def before(self):
        return generator.conllu(self.trees)

    def after(self):
        return generator.conllu(result.tree for result in self.results)

    def save(self, folder):
        for path, text in self.files.items():
            (folder / path).parent.mkdir(exist_ok=True)
            (folder / path).write_text(text)
        return folder / "main.rules"


def sample(kind, seed, staged=True):
    """Rule files, sentences, and what the one makes of the other."""
    rng, (rule_file, sentence) = random.Random(seed), MAKERS[kind]
    text = rule_file(rng, staged)
    drawn = Sample(generator.in_files(rng, text) if staged else {"main.rules": text}, [], [])
    for tree in (sentence(rng) for _ in range(10)):
        with suppress(settling.TooHard):
            drawn.results.append(settling.run(drawn.files, tree))
            drawn.trees.append(tree)
    if not drawn.trees:
        pytest.skip("the rules loop on every sentence")
    return drawn


def with_misc_sorted(text):
    """The manual does not fix the order of the items in MISC."""
    return re.sub(r"(?m)(?<=\t)[^\t\n]*$", lambda misc: "|".join(sorted(misc[0].split("|"))), text)


@pytest.mark.parametrize("seed", range(SEEDS))
@pytest.mark.parametrize("kind", MAKERS)
def test_convert_gives_the_same_text_and_drops_the_same_matches(kind, seed, tmp_path):
    drawn = sample(kind, seed)
    done = sgp_asp.convert(drawn.save(tmp_path), drawn.before())
    assert with_misc_sorted(done.text) == drawn.after(), drawn.files
    expected = {(number, *match) for number, result in enumerate(drawn.results, 1) for match in result.conflicts}
    assert {(each.sentence, each.rule, each.words) for each in done.conflicts} == expected, drawn.files


@pytest.mark.parametrize("seed", range(SEEDS // 5))
@pytest.mark.parametrize("kind", ["searches", "original"])
def test_exports_and_command_lists_agree(kind, seed, write, tmp_path):
    drawn = sample(kind, seed, staged=False)
    rules, treebank = drawn.save(tmp_path), write("in.conllu", drawn.before())
    assert run_cli("convert", rules, treebank, "--ops", "ops").out == drawn.after(), drawn.files
    assert run_cli("apply", "ops", treebank).out == drawn.after(), drawn.files
    assert run_cli("export", rules, treebank, "-o", "out").status == 0
    assert exported.carried_out(exported.both_forms(tmp_path / "out"), drawn.before()) == drawn.after(), drawn.files


@pytest.mark.parametrize("seed", range(1, 1 + SEEDS // 20))
@pytest.mark.parametrize("kind", MAKERS)
def test_check_misses_no_conflict(kind, seed):
    drawn = sample(kind, seed, staged=False)
    findings = conflicts.check(sgp_asp.parse_rules(drawn.files["main.rules"]))
    named = {finding.rules for finding in (*findings.conflicts, *findings.undecided)}
    assert {pair for tree in drawn.trees for pair in settling.conflicting_pairs(drawn.files, tree)} <= named, (
        drawn.files
    )


@pytest.mark.parametrize("seed", range(SEEDS // 2))
def test_lint_finds_the_same_violations(seed):
    rng = random.Random(seed)
    rules, trees = edits.forbid(rng), [edits.sentence(rng) for _ in range(10)]
    expected = [nodes for tree in trees for _, nodes in settling.run(rules, tree).violations]
    found = sgp_asp.lint(sgp_asp.parse_rules(rules), generator.conllu(trees)).violations
    assert sorted(tuple(sorted((k, str(at)) for k, at in each.nodes.items())) for each in found) == sorted(expected)


@pytest.mark.parametrize("kind", MAKERS)
def test_the_samples_change_sentences_and_have_conflicts(kind):
    samples = [sample(kind, seed, staged=False) for seed in range(20)]
    assert sum(drawn.before() != drawn.after() for drawn in samples) > 10
    assert sum(any(result.conflicts for result in drawn.results) for drawn in samples) > 2
