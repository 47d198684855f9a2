"""On random rules, whatever happens in small sentences is reported, and whatever is reported happens."""

import os
import random
from contextlib import suppress
from itertools import combinations_with_replacement, permutations

import pytest

from sgp_asp.diagnostics import InputError
from sgp_asp.proofs.order.packages.confirm import Stepper
from sgp_asp.proofs.order.packages.steps import returning
from support import grs
from support.order import (
    Steps,
    after,
    checked,
    copies_the_same,
    fed_and_blocked,
    fields,
    gains_match,
    ini,
    overwrites_itself,
    reported,
    states_of,
)

SEEDS = range(int(os.environ.get("SGP_ASP_SEEDS", "4")))

TESTS = [
    *["upos=/N/", "upos=/V/", "upos!=/N/", "upos=/(.*)/", "func=/a/", "func=/b/", "func=/a|b/", "func=/(.*)/"],
    *["text=/.*/", "text=/.*/", "lemma=/N/", "position=/first/", "position=/last/", "head=/0/", "storage=/s/"],
    *["morph=/.*A=1.*/", "morph!=/.*B.*/", "morph=/_/", "morph=/.*A.([12]).*/", "morph=/.*A.1.*B.2/", "morph=/.*2.*/"],
    *["edep=/a/", "edep!=/b/", "edep=/(.*)/", "storage!=/.*t.*/", "edom=/.*a/", "func=/(a|c)/"],
    *["edep=/(a|c).*/", "edom=/(.*b)/", "func=/(a.*)/", "morph=/.*A.1.*/", "morph!=/.*A.2.*B.*/", "lemma=/V/"],
]
RELATIONS = ["#{}>#{}", "#{}>#{}", "#{}>#{}", "#{}.#{}", "#{}.*#{}", "#{}~#{}", "#{}:upos==#{}"]
ACTIONS = [
    *["#{0}:upos=N", "#{0}:upos=V", "#{0}:func=a", "#{0}:func=b", "#{0}:lemma=N", "#{0}:storage=s", "#{0}:head=0"],
    *["#{0}:morph+=A=1", "#{0}:morph+=A=2", "#{0}:morph+=B=2", "#{0}:morph-=A", "#{0}:morph=_", "#{0}:morph,=B=1"],
    *["#{0}:storage+=t", "#{0}>#{1}", "#{0}>#{1}", "#{0}~#{1};#{1}:edep=a", "#{0}~#{1};#{1}:edep=b", "#{0}:edep="],
    *["#{0}:ehead=0;#{0}:edep=a", "#{0}:edep=;#{1}~#{0};#{0}:edep=b", "#{0}:morph+=A=2;#{0}:morph+=B=1", "#{0}:edep=b"],
]
COPIES = ["#{0}:lemma=$1", "#{0}:func=$1", "#{0}:upos=$1U", "#{0}:morph+=A=$1", "#{0}~#{1};#{1}:edep=$1"]
COPIES += ["#{0}~#{1};#{1}:edep=a$1"]


def random_turn(rng):
    size = rng.choice([1, 2, 2, 2, 3])
    nodes = ";".join("&".join(rng.sample(TESTS, rng.choice([1, 1, 2]))) for _ in range(size))
    pairs = (rng.sample([node, rng.randrange(1, node)], 2) for node in range(2, size + 1))
    relations = ";".join(rng.choice(RELATIONS).format(*pair) for pair in pairs) or "none"
    usable = [it for it in ACTIONS + COPIES * 2 * ("(" in nodes) if size > 1 or "{1}" not in it]
    actions = [rng.choice(usable).format(*rng.sample(range(1, size + 1), size)) for _ in range(rng.choice([1, 1, 2]))]
    extra = rng.choice([[]] * 12 + [["once"], ["last"], ["#S:type=q"]])
    return f"{nodes} {relations} {';'.join(actions + extra)}"


def random_tokens(rng):
    """Mostly trees; earlier rules can leave anything else."""
    size, lines = rng.randint(1, 5), []
    for word in range(1, size + 1):
        others = [head for head in range(size + 1) if head != word]
        head, label = rng.choice(others), rng.choice("ab")
        deps = rng.choice(["_", f"{head}:{label}", f"{rng.choice(others)}:{rng.choice('ab')}"])
        if deps != "_" and not deps.startswith("0") and rng.random() < 0.4:
            deps = f"0:{rng.choice(['a', 'b', 'cc'])}|{deps}"
        feats = rng.choice(["_", "A=1", "A=2", "B=2", "A=1|B=2", "A=2|B=1", "A=1|B=2|C=1"])
        lines.insert(0, f"# storage of word {word} = {rng.choice('st')}" if rng.random() < 0.4 else "# word")
        lines.append(f"{word} w {rng.choice('NV')} {rng.choice('NV')} _ {feats} {head} {label} {deps} _")
    return grs.table("\n".join(lines))


def has_no_cycle(text):
    heads = {row[0]: row[6] for line in text.splitlines() if len(row := line.split("\t")) == 10}
    ends = set(heads)
    for _ in heads:
        ends = {heads[word] for word in ends} - {"0"}
    return not ends


def judge_turns(rules, texts):
    """Gives whether the pair was proved independent."""
    rule_set = ini(*rules)
    findings = checked(rule_set)
    said = {each.rstrip("!?") for each in reported(findings)}
    if any(lint.kind == "assumes-tidy-lists" for lint in findings.lints) and all("edep=" in it for it in rules):
        texts = list(filter(has_no_cycle, texts))
    first, second = rule_set.rules
    for kind, seen in zip(("feeds", "blocks"), fed_and_blocked(rule_set, first, second, texts), strict=True):
        assert not seen or f"1 {kind} 2" in said or ("last" in rules[0] and "1 blocks 2" in said), (kind, rules)
    if "1 changes 2" not in said and not any(it in rules[0] + rules[1] for it in ("last", "once")):
        assert copies_the_same(rule_set, first, second, texts), rules
    for rule in rule_set.rules:
        named = {f"{rule.number} {kind} {rule.number}" for kind in ("attachment", "attribute", "overwrites-itself")}
        assert said & named or not overwrites_itself(rule_set, rule, texts), (rule.number, rules)
    if any(each[0] != each[-1] for each in said):
        return False
    one_way, other_way = (after(rule_set, order, texts) for order in ([first, second], [second, first]))
    for text, one, other in zip(texts, one_way, other_way, strict=True):
        assert fields(one) == fields(other), (rules, text)
    return True


@pytest.mark.parametrize("seed", SEEDS)
def test_rules_in_turn(seed):
    rng = random.Random(seed)
    texts = [random_tokens(rng) for _ in range(120)]
    independent = [judge_turns([random_turn(rng), random_turn(rng)], texts) for _ in range(20)]
    assert any(independent) and not all(independent)


def judge_package(text, texts):
    """Gives the number of questions that were proved."""
    rule_set = grs.load(text)
    said = [each.rstrip("!?").split() for each in reported(checked(rule_set))]
    repeating = {int(one) for one, kind, other in said if kind in ("rematches", "loops") and one == other}
    meeting = {(int(one), int(other)) for one, kind, other in said if kind not in ("rematches", "loops", "feeds")}
    starts, steps, proved = states_of(rule_set, texts), Steps(), 0
    for first, second in combinations_with_replacement(rule_set.rules, 2):
        if (first.number, second.number) not in meeting:
            proved += 1
            assert all(rejoins(steps, first, second, starts)), (first.number, second.number, text)
    if not any((one, other) == ("1", "2") for one, _, other in said):
        for actor, target in permutations(rule_set.rules):
            if (target.number, target.number) in meeting:
                with suppress(InputError):
                    assert not gains_match(steps, actor, target, starts[:20]), (actor.number, text)
    for rule in (rule for rule in rule_set.rules if rule.number not in repeating):
        stepper, graphs = Stepper([rule]), [start.graph for start in starts]
        found = zip(graphs, stepper.matches(graphs), strict=True)
        assert not any(returning(stepper, [(graph, it) for graph, each in found for it in each])), (rule.number, text)
    return proved


def rejoins(steps, first, second, starts):
    """Leaves out the sentences on which a command fails."""
    try:
        yield steps.rejoin(first, second, starts)
    except InputError:
        for half in (starts[::2], starts[1::2]) if len(starts) > 1 else ():
            yield from rejoins(steps, first, second, half)


@pytest.mark.parametrize("seed", SEEDS)
def test_rules_in_a_package(seed):
    rng = random.Random(seed)
    texts = [grs.random_sentence(rng) for _ in range(80)]
    assert sum(judge_package(random_package(rng), texts) for _ in range(8))


def random_package(rng):
    """Now and then a rule lacks the command that uses up its match."""
    rules = [grs.random_rule(rng, name) for name in ("r1", "r2")]
    if rng.random() < 0.3:
        rules[0] = rules[0].replace("del_edge e", "X.G = P").replace("e.1 = b", "e.2 = x")
    return "package p {{\n{}\n{}\n}}\nstrat main {{ Onf(p) }}".format(*rules)
