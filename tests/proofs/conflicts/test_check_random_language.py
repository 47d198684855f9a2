"""Random rules over the whole language against the interpreter. `CHECK_SEEDS=100` tries that many of each kind."""

import os
import random
from contextlib import suppress
from itertools import combinations

import pytest

import sgp_asp
from interpreter import edits, generator, settling
from sgp_asp.asp.matcher import Matcher
from sgp_asp.proofs import conflicts
from support import conflicts as support

MOST_MATCHES = 9


def among_siblings(rng):
    """Rules that hang a word from a sibling or swap it with its head, which is where three matches meet."""
    upos = [*rng.sample(["upos:N", "upos:V", "upos!:N|V"], 3)]
    ring = [
        f"{{{upos[at]}}}=a nearest {rng.choice(['$++', '$++', '$--'])} {{{upos[at - 2]}}}=b => {{}}=b >x {{}}=a"
        for at in range(3)
    ]
    others = ["{upos:N}=a nearest >p {}=b => {}=b >x {}=a", "{}=h >q {upos:N}=a => {}=h >y {}=a"]
    others += ["{}=h >q ({upos:N} >p {}=b) => {}=h >q {}=b", 'forbid f "m": {} >p {} >p {}']
    lines = rng.choice([ring, others[:3], [*ring[:2], others[0]], others])
    return "\n".join(["stage s ordered"] * (rng.random() < 0.2) + rng.sample(lines, len(lines))) + "\n"


def with_assumptions(rng):
    """One stage that is ordered or has a `forbid`."""
    forbid = f'forbid f "m": {edits.search(rng, rng.choices([">", ">p", ".", "$++"], k=rng.randint(0, 2)))}\n'
    return rng.choice([forbid, "stage s ordered\n", f"stage s ordered\n{forbid}"]) + edits.rule(rng) + edits.rule(rng)


KINDS = {
    "edits": lambda rng: edits.rule(rng) + edits.rule(rng),
    "assumptions": with_assumptions,
    "three": among_siblings,
}


def smallest_conflicts(text, tree):
    """The size and the rules of each set of up to three matches that do not go together, though any fewer do."""
    (stage,), tables = settling.read(text)
    found = settling.matches(stage, tables, tree)
    if settling.violations(stage, tables, tree) or len(found) > MOST_MATCHES:
        return
    blamed = {rule for rule, _ in settling.run(text, tree).conflicts}
    failed = []
    for team in (team for size in (1, 2, 3) for team in combinations(range(len(found)), size)):
        if not any(fewer <= set(team) for fewer in failed) and not settling.outcome([found[at] for at in team], tree):
            failed.append(set(team))
            rules = [found[at].rule for at in team]
            if not stage.ordered:
                yield len(team), set(rules)
            elif len(set(rules[-2:])) == 1 and rules[-1] in blamed:
                yield len(team), {rules[-1]}


@pytest.mark.parametrize("seed", range(int(os.environ.get("CHECK_SEEDS", "1"))))
@pytest.mark.parametrize("make_rules", KINDS.values(), ids=list(KINDS))
def test_nothing_is_missed_and_nothing_invented(make_rules, seed):
    rng = random.Random(seed)
    text = make_rules(rng)
    rule_set = sgp_asp.parse_rules(text)
    findings = conflicts.check(rule_set)
    named = [set(each.involved) for each in findings.conflicts] + [set(each.rules) for each in findings.undecided]
    (reach,) = findings.reach
    for _ in range(40):
        tree = edits.sentence(rng)
        with suppress(settling.TooHard):
            for size, rules in smallest_conflicts(text, tree):
                is_beyond_reach = size == 3 and (2 in reach[1:] or text.count("delete"))
                assert is_beyond_reach or any(each <= rules for each in named), text + generator.conllu([tree])

    forbidden = Matcher([forbid.pattern for forbid in rule_set.strategy.forbidden])
    for conflict in findings.conflicts:
        assert {each.rule for each in sgp_asp.convert(text, conflict.witness).conflicts} & set(conflict.involved), text
        assert forbidden.matches([rule_set.model.open(support.read(conflict.witness)[0], False)]) == [[]], text
