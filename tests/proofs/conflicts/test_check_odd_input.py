"""Random rules on sentences that no validator would pass: what `convert` does there, `check` must have foreseen.

`CHECK_SEEDS=100` tries that many sets.
"""

import os
import random

import pytest

from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options
from sgp_asp.proofs import conflicts
from support import conflicts as support

NODES = ["", "", "deprel!:__", "deprel:__", "deprel:/.*/", "deprel!:p", "misc.K://", "misc.K:_", "misc.K:__", "misc:K"]
NODES += ["misc.K!:/.+/", 'misc:"K=a"', "misc!:__", "form:_", "form:/(?i)à/", "form!:/(?iu)à/", "lemma!:__", "$"]
NODES += ["head!:__", "misc:/.*K=.*/", "idx:1"]
RELATIONS = [">", "<", ">_", "<_", ">p", "</.+/", ">/[^p]/", "<>", "<>_", ">>_", "<<", "."]
WRITES = [
    ["misc.K:a", "misc.K:_", "misc:_", "misc:K", "misc.K:$2.misc.K", "misc:$2.misc"],
    ["deprel:p", "deprel:_", "deprel:$2.deprel", "deprel:$2.form"],
    ["lemma:a", "lemma:_", "lemma:$2.form", "lemma:$2.misc.K"],
    ["form:_", "form:$2.misc.K", "form:$2.lemma", "tag:_", "upos:_", "upos:$2.misc.K"],
]


def random_rule(rng, writes):
    search, write = f"{{{rng.choice(NODES)}}}=1", rng.choice(writes)
    if rng.random() < 0.25:
        search += f" !{rng.choice(RELATIONS)} {{{rng.choice(NODES)}}}"
    if rng.random() < 0.5:
        return f"{search} => {{{write.replace('$2', '$1')}}}=1"
    where = rng.choice(["", "", "", " where $1.misc.K = $2.misc.K", " where $1.deprel != $2.form"])
    return f"{search} {rng.choice(RELATIONS)} {{{rng.choice(NODES)}}}=2 => {{{write}}}=1{where}"


def random_sentence(rng):
    order, lines = rng.sample(range(1, (words := rng.randint(1, 3)) + 1), words), {}
    for index, word in enumerate(order):
        head, label = rng.choice([0, "_", *order[:index] * 4]), rng.choice("__pq")
        form, lemma, misc = rng.choice("_aàÀ"), rng.choice("_a"), rng.choice(["_", "K", "K=", "K=_", "K=a", "J=b|K=c"])
        lines[word] = f"{word}\t{form}\t{lemma}\t{rng.choice('_N')}\t_\t_\t{head}\t{label}\t_\t{misc}\n"
    return "".join(line for _, line in sorted(lines.items())) + "\n"


def converted(rule_set, text):
    return Job(rule_set, Options()).run(support.read(text))


@pytest.mark.parametrize("seed", range(int(os.environ.get("CHECK_SEEDS", "2"))))
def test_no_conflict_is_missed_and_no_lint_is_false(seed):
    rng = random.Random(seed)
    rules = [random_rule(rng, WRITES[seed % len(WRITES)]) for _ in range(4)]
    text = "".join(random_sentence(rng) for _ in range(150))
    findings = conflicts.check(support.parse(*rules))
    works = converted(findings.rule_set, text)
    seen = {(tuple(sorted((c.rule, rival))), c.kind) for work in works for c in work.conflicts for rival in c.rivals}
    assert seen or seed, "the set that is always tried must have something to find"
    assert seen <= {(each.rules, each.kind) for each in (*findings.conflicts, *findings.undecided)}, rules

    for lint in findings.lints:
        alone = converted(support.parse(rules[lint.rules[-1] - 1]), text)
        if lint.kind == "always-loses":
            assert not any(lint.rules[-1] in work.fired for work in works), (lint, rules)
        elif lint.kind == "never-matches":
            assert not any(work.fired or work.conflicts for work in alone), lint
        elif lint.kind == "changes-nothing":
            assert "".join(work.graph.text() for work in alone) == text, lint
