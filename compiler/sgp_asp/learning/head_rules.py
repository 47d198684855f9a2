"""From a seed to the best rule that makes its edit."""

from collections import Counter
from dataclasses import replace
from math import log2
from typing import NamedTuple

from sgp_asp.learning.conjunctions import Cases, Feature, bits, features, search
from sgp_asp.learning.questions import target_facts
from sgp_asp.learning.rules import HAS_DEPENDENT, LABEL, Axis, Condition, Conditions, Invert, Move, WordQuestion
from sgp_asp.learning.seeds import InvertSeed, MoveSeed, inversion_gain
from sgp_asp.learning.simulation import run_stage
from sgp_asp.learning.targets import is_chosen, target
from sgp_asp.learning.trees import ABSENT, UNKNOWN, Pair

LEAST = 0.6
"""The score below which a rule is more likely chance than a difference between the schemes."""
_INVERSION = 1.6
"""What a mended edge counts as. An inversion mends two heads, but is only one piece of evidence."""
_NARROWING = 0.3
"""The cost of asking for a certain kind of new head, or for a word with no dependents."""
_CHANCE = 0.05
_CHANCE_INVERSION = 0.1
"""The cost of each doubling of the words that a rule's conditions must keep out."""
_SAME_SENTENCE = 0.6


class LearntHeads(NamedTuple):
    rule: Move | Invert
    score: float


class AnchorGroup(NamedTuple):
    """The words that pass an anchor, with their facts and those of their heads."""

    words: list[tuple[Pair, int]]
    offered: list[Feature]


def best_move(seed: MoveSeed, group: AnchorGroup) -> LearntHeads | None:
    words, offered = group
    targets = [target(pair.tree, word, seed.axis, seed.wanted) for pair, word in words]
    mended = spoilt = idle = confirmed = 0
    for index, (((tree, goal), word), new) in enumerate(zip(words, targets, strict=True)):
        old, right = tree.heads[word], goal.heads[word]
        if not new or right == UNKNOWN:
            continue
        if new == old:
            confirmed |= (new == right) << index
        elif new == right:
            mended |= 1 << index
        elif old == right:
            spoilt |= 1 << index
        else:
            idle |= 1 << index
    # Among many words that it would spoil, some conditions fit a few that it would mend by mere chance.
    chance = _CHANCE * log2(1 + (spoilt | idle).bit_count())
    if mended.bit_count() - chance < LEAST + 1:
        return None
    cases = Cases(mended, spoilt, idle, confirmed)
    moving = ((pair.tree, word, new) for (pair, word), new in zip(words, targets, strict=True))
    about = features("target", (target_facts(tree, word, new) if new else () for tree, word, new in moving))
    (found,) = search(offered + about, cases)
    conditions = (seed.anchor, *found.conditions)
    if seed.axis.leaves_only:
        conditions += (Condition("word", HAS_DEPENDENT, negated=True),)
    rule = Move(conditions, seed.axis, seed.wanted)
    if seed.axis is Axis.GRANDPARENT and found.score >= LEAST:
        # What holds under one demoted word holds under a chain of them, also if the sample has none.
        ways = [rule, replace(rule, repeat=True)][:: -1 if seed.anchor.role == "head" else 1]
        rule = max(ways, key=lambda each: _gain(each, words))
    chance += _clustered(words, found.covered & mended)
    return LearntHeads(rule, found.score - chance - _NARROWING * bool(seed.wanted) - _NARROWING * seed.axis.leaves_only)


def best_inversion(seed: InvertSeed, group: AnchorGroup) -> LearntHeads | None:
    words, offered = group
    chosen = bits(is_chosen(pair.tree, word, seed.choice) for pair, word in words)
    gains = [inversion_gain(pair, word) for pair, word in words]
    mended, spoilt = chosen & bits(gain > 0 for gain in gains), chosen & bits(gain < 0 for gain in gains)
    worth = sum(gain for index, gain in enumerate(gains) if mended >> index & 1) / mended.bit_count()
    (found,) = search(offered, Cases(mended, spoilt, chosen & ~mended & ~spoilt, worth=_INVERSION))
    heads = [(pair, pair.tree.heads[word], word) for pair, word in _among(words, found.covered & mended)]
    demoted = Counter(pair.goal.labels[head] for pair, head, word in heads if pair.goal.heads[head] == word)
    demoted.pop(ABSENT, None)
    if not demoted or found.score < LEAST:
        return None
    label, new_label = seed.anchor.values[0], demoted.most_common(1)[0][0]
    # Each inversion uses up an edge with `label`, so repeating ends unless it writes that label again.
    tags = Counter(pair.tree.value(head, "upos") for pair, head, _ in heads)
    usual_tags = {tag for tag, count in tags.items() if 50 * count > len(heads) + 25}
    variants = [
        Invert((seed.anchor, *conditions, *guard), label, seed.choice, new_label, repeat)
        for conditions in dict.fromkeys([_with_head_tags(found.conditions, usual_tags), found.conditions])
        for guard in _guards(conditions, label)
        for repeat in ((False, True) if new_label != label else (False,))
    ]
    gain, rule = max(((_gain(each, words), each) for each in variants), key=lambda entry: entry[0])
    doubt = _clustered(words, found.covered & mended) + _CHANCE_INVERSION * log2(1 + spoilt.bit_count())
    return LearntHeads(rule, gain * _INVERSION / worth - found.cost - doubt - 0.1 * (seed.choice != "nearest"))


def _gain(rule: Move | Invert, words: list[tuple[Pair, int]]) -> int:
    """How many more heads are right after the rule, in the sentences of these words."""
    gain = 0
    for tree, goal in dict.fromkeys(pair for pair, _ in words):
        if (new := run_stage((rule,), tree)) is not tree:
            heads = zip(tree.heads, new.heads, goal.heads, strict=True)
            gain += sum((after == right) - (before == right) for before, after, right in heads)
    return gain


def _clustered(words: list[tuple[Pair, int]], mended: int) -> float:
    """Words of one sentence are weaker evidence than as many from different ones. This is how much weaker."""
    return _SAME_SENTENCE * (mended.bit_count() - len({pair for pair, _ in _among(words, mended)}))


def _among(words: list[tuple[Pair, int]], cases: int) -> list[tuple[Pair, int]]:
    return [each for index, each in enumerate(words) if cases >> index & 1]


def _with_head_tags(conditions: Conditions, tags: set[str]) -> Conditions:
    """Says which tags the head may have, not which it may not. That allows a guard which blocks fewer words."""
    listed = Condition("head", WordQuestion("", "upos"), tuple(sorted(tags)))
    return tuple(listed if each[:2] == listed[:2] and tags and ABSENT not in tags else each for each in conditions)


def _guards(conditions: Conditions, label: str) -> list[Conditions]:
    """Conditions of which any one keeps a word from being promoted by one match and demoted by another."""
    own = [each for each in conditions if each.role == "head" and not each.question.relation and not each.negated]
    guards = [each._replace(role="word", negated=True) for each in own if each.question != LABEL]
    guards += [Condition("head", LABEL, (label,), True), Condition("word", WordQuestion(">", "deprel"), (label,), True)]
    promoted = [each for each in conditions if each.role == "word" and not each.negated]
    apart = any(a.question == b.question and not {*a.values} & {*b.values} for a in own for b in promoted)
    labelled = any(label not in each.values for each in own if each.question == LABEL)
    if apart or labelled or any(guard in conditions for guard in guards):
        return [()]
    return [(guard,) for guard in guards]
