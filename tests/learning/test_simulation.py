"""The learner's own scorer against the real engine, and its encoding against trying every subset."""

import random
from dataclasses import replace
from itertools import combinations

import pytest

from sgp_asp.learning.choice import choose
from sgp_asp.learning.exceptions import Candidate, ValueGroup
from sgp_asp.learning.rule_file import RuleFile
from sgp_asp.learning.rules import (
    HAS_DEPENDENT,
    LABEL,
    TIES,
    Assign,
    Axis,
    Condition,
    Invert,
    LearntStage,
    Move,
    Remove,
    TableRule,
    WordQuestion,
)
from sgp_asp.learning.running import Rules, run_on_trees
from sgp_asp.learning.simulation import convert
from sgp_asp.learning.trees import tree_of
from sgp_asp.treebank.rows import Row

VALUES = {
    "deprel": ["a", "b:x@y", "c.d"],
    "upos": ["N", "P+D", "$("],
    "lemma": ['"', "a|b", "x y", "#", "/", "$v", "{", "\\", "@t", "l'"],
    "feats.Number[psor]": ["1,2", "S"],
}


def random_tree(rng):
    order = rng.sample(range(1, 9), 8)
    heads = {word: rng.choice(order[:at] or [0]) for at, word in enumerate(order)}
    rows = []
    for word in range(1, 9):
        label, tag, lemma, number = (rng.choice(values) for values in VALUES.values())
        feats = rng.choice(["_", f"Number[psor]={number}"])
        rows.append(Row(str(word), "w", lemma, tag, "_", feats, str(heads[word]), label, "_", "_"))
    return tree_of(rows)


def random_conditions(rng, *roles):
    for _ in range(rng.randrange(3)):
        role, attribute, negated = rng.choice(roles), rng.choice(list(VALUES)), rng.random() < 0.5
        values = tuple(rng.sample(VALUES[attribute], rng.randint(1, 2)))
        if role == "target" and rng.random() < 0.5:
            yield Condition(role, rng.choice(TIES), negated=negated)
        elif rng.random() < 0.3:
            yield Condition(role, WordQuestion(rng.choice(["<", "<--", "<++", ">", "."]), ""), negated=negated)
        else:
            yield Condition(
                role, WordQuestion(rng.choice(["", ">", ">--", ">++", "-", "."]), attribute), values, negated
            )


def anchor(rng):
    return Condition("word", LABEL, (rng.choice(VALUES["deprel"]),))


def move(rng, axis):
    leaf = [Condition("word", HAS_DEPENDENT, negated=True)] * axis.leaves_only
    wanted = None if axis is Axis.GRANDPARENT else next(random_conditions(rng, "word"), None)
    if axis.encloses:
        wanted = Condition("target", WordQuestion("", "upos"), (rng.choice(VALUES["upos"]),))
    conditions = (anchor(rng), *random_conditions(rng, "word", "head", "target"), *leaf)
    return (Move(conditions, axis, wanted and wanted._replace(role="target"), axis is Axis.GRANDPARENT),)


def tied(rng, axis):
    (rule,) = move(rng, axis)
    tie = Condition("target", rng.choice(TIES), negated=rng.random() < 0.5)
    return (replace(rule, conditions=(*rule.conditions, tie)),)


def inversion(rng, choice):
    first = anchor(rng)
    guard = first._replace(role="head", negated=True)
    conditions = (first, *random_conditions(rng, "word", "head"), guard)
    return (Invert(conditions, first.values[0], choice, "new", rng.random() < 0.5),)


def ordered(rng, _):
    labels = VALUES["deprel"]
    rules = [Assign((anchor(rng), *random_conditions(rng, "word", "head")), "deprel", rng.choice(labels)) for _ in "ab"]
    by_tag = tuple((label, rng.choice(VALUES["upos"]), rng.choice(labels)) for label in labels)
    return (
        *rules,
        TableRule("deprel", ("deprel", "upos"), by_tag),
        TableRule("deprel", ("deprel",), tuple((label, rng.choice(labels)) for label in labels)),
        TableRule("xpos", ("lemma",), tuple(zip(VALUES["lemma"], reversed(VALUES["lemma"]), strict=True))),
        Remove(("feats.Number[psor]",)),
    )


KINDS = {axis.name: (move, axis) for axis in Axis} | {"up, with a tie": (tied, Axis.GRANDPARENT)}
KINDS |= {choice: (inversion, choice) for choice in ("nearest", "first", "last")} | {"ordered": (ordered, None)}


@pytest.mark.parametrize("kind", KINDS)
def test_the_engine_does_what_the_learner_expects(kind):
    rng, (make, variant), changed = random.Random(kind), KINDS[kind], 0
    trees = [random_tree(rng) for _ in range(12)]
    for _ in range(8):
        stages = [LearntStage("s", make(rng, variant))]
        text, expected = RuleFile(stages).text(), [convert(stages, tree) for tree in trees]
        assert [tree.rows() for tree in run_on_trees(Rules(text), trees)] == [tree.rows() for tree in expected], text
        changed += expected != trees
    assert changed


def test_a_rule_is_named_and_written_plainly():
    unless = [Condition("word", WordQuestion("", "upos"), (tag,), True) for tag in "AB"]
    root = Condition("target", WordQuestion("<", ""), negated=True)
    rule = Move((Condition("word", LABEL, ("p",)), *unless), Axis.ANCESTOR, root)
    assert "rule move-p-up-to-root:\n    {upos!:A|B}=word " in RuleFile([LearntStage("s", (rule,))]).text()


@pytest.mark.parametrize("seed", range(10))
def test_the_choice_has_the_fewest_errors_plus_length(seed):
    rng = random.Random(seed)
    covers = [rng.getrandbits(24) for _ in range(7)]
    candidates = [
        Candidate(Assign((), "deprel", str(n)), rng.randint(1, 2), covered, covered & ~rng.getrandbits(24), 0)
        for n, covered in enumerate(covers)
    ]
    default, limit = rng.getrandbits(24) & rng.getrandbits(24), rng.randint(1, 4)

    def cost(chosen):
        right = (next((c.right for c in chosen if c.covered >> word & 1), default) >> word & 1 for word in range(24))
        return 24 - sum(right) + sum(each.cost for each in chosen)

    chosen = choose([ValueGroup(candidates, default)], limit)
    assert len(chosen) <= limit
    assert cost(chosen) == min(cost(subset) for n in range(limit + 1) for subset in combinations(candidates, n))
