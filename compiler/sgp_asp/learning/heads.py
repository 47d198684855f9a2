"""Learning the rules that change heads: one at a time, each on the trees that the earlier ones leave."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from heapq import heapify, heappop, heappush
from math import log2
from typing import NamedTuple

from sgp_asp.learning.conjunctions import Cases, Feature, bits, features, search
from sgp_asp.learning.questions import facts, target_facts
from sgp_asp.learning.rules import HAS_DEPENDENT, LABEL, Axis, Condition, Conditions, Invert, Move, Question
from sgp_asp.learning.seeds import InvertSeed, MoveSeed, Seed, inversion_gain, seeds
from sgp_asp.learning.simulation import run_stage
from sgp_asp.learning.targets import is_chosen, target
from sgp_asp.learning.trees import ABSENT, UNKNOWN, Pair

LEAST = 0.6
"""The score below which a rule is more likely chance than a difference between the schemes."""
INVERT_FIRST = 1.5
"""Inversions decide what the other rules see, so they go before moves that mend as much."""
WANTED_COST = 0.3
LEAF_COST = 0.3
CHANCE = 0.3
WORTH = 1.1
BURST = 0.3


class Learnt(NamedTuple):
    rule: Move | Invert
    score: float


class _Group(NamedTuple):
    """The words that pass an anchor, with their facts and those of their heads."""

    words: list[tuple[Pair, int]]
    offered: list[Feature]


class HeadLearner:
    """`pairs` are the sample as the rules so far leave it."""

    def __init__(self, pairs: Sequence[Pair]) -> None:
        self.pairs = list(pairs)
        self._seeds = [Counter(seeds(pair)) for pair in pairs]
        self._counts: Counter[Seed] = Counter()
        for found in self._seeds:
            self._counts.update(found)
        self._groups: dict[Condition, _Group] = {}
        self._old_labels = {label for pair in pairs for label in pair.tree.labels}
        self._demoted: dict[str, None] = {}
        self._tried: dict[Seed, tuple[int, float]] = {}

    def rules(self, allowed: Callable[[Seed], bool]) -> Iterator[Move | Invert]:
        """The best rule, again and again, until none is worth its cost."""
        self._tried.clear()
        while learnt := self._best(allowed):
            self._apply(learnt.rule)
            yield learnt.rule

    def _best(self, allowed: Callable[[Seed], bool]) -> Learnt | None:
        """A seed is searched again only if its last score, plus the words that it has gained since, could win."""
        queue: list[tuple[float, int, Seed, Learnt | None]] = []
        counts = self._counts | self._raising()
        for order, (seed, count) in enumerate(counts.items()):
            if count and allowed(seed):
                worth = 2 * INVERT_FIRST if isinstance(seed, InvertSeed) else 1
                then, score = self._tried.get(seed, (0, 0.0))
                hope = min(worth * count - 1, score + worth * max(count - then, 0))
                if hope >= LEAST:
                    queue.append((-hope, order, seed, None))
        heapify(queue)
        while queue:
            _, order, seed, learnt = heappop(queue)
            if learnt:
                return learnt
            learnt = self._inversion(seed) if isinstance(seed, InvertSeed) else self._move(seed)
            priority = learnt.score * (INVERT_FIRST if isinstance(seed, InvertSeed) else 1) if learnt else 0.0
            self._tried[seed] = (counts[seed], priority)
            if learnt and learnt.score >= LEAST:
                heappush(queue, (-priority, order, seed, learnt))
        return None

    def _raising(self) -> Counter[Seed]:
        """One seed for the dependents of all demoted words, which gives the rare inversions what the common ones show."""

        def seed(*labels: str) -> MoveSeed:
            return MoveSeed(Condition("head", LABEL, labels), Axis.GRANDPARENT, None)

        sizes = {label: len(self._group(seed(label).anchor).words) for label in sorted(self._demoted)}
        labels = [label for label, size in sizes.items() if 3 * self._counts[seed(label)] >= 2 * size]
        return Counter({seed(*labels): sum(self._counts[seed(label)] for label in labels)})

    def _apply(self, rule: Move | Invert) -> None:
        if isinstance(rule, Invert) and rule.new_label not in self._old_labels | {ABSENT}:
            self._demoted[rule.new_label] = None
        self._groups.clear()
        for index, (tree, goal) in enumerate(self.pairs):
            if (new := run_stage((rule,), tree)) is not tree:
                self.pairs[index] = Pair(new, goal)
                self._counts.subtract(self._seeds[index])
                self._seeds[index] = Counter(seeds(self.pairs[index]))
                self._counts.update(self._seeds[index])

    def _group(self, anchor: Condition) -> _Group:
        if anchor not in self._groups:
            words = []
            for pair in self.pairs:
                tree = pair.tree
                anchored = [word for word in tree.words if tree.labels[word] in anchor.values]
                if anchor.role == "head":
                    anchored = [child for word in anchored for child in tree.children[word]]
                words += [(pair, word) for word in anchored if tree.heads[word] > 0]
            own = features("word", (facts(pair.tree)[word] for pair, word in words))
            above = features("head", (facts(pair.tree)[pair.tree.heads[word]] for pair, word in words))
            self._groups[anchor] = _Group(words, own + above)
        return self._groups[anchor]

    def _move(self, seed: MoveSeed) -> Learnt | None:
        words, offered = self._group(seed.anchor)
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
        chance = CHANCE * log2(1 + (spoilt | idle).bit_count())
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
            rule = max(rule, replace(rule, repeat=True), key=lambda each: self._gain(each, words))
        chance += _clustered(words, found.covered & mended)
        return Learnt(rule, found.score - chance - WANTED_COST * bool(seed.wanted) - LEAF_COST * seed.axis.leaves_only)

    def _inversion(self, seed: InvertSeed) -> Learnt | None:
        words, offered = self._group(seed.anchor)
        chosen = bits(is_chosen(pair.tree, word, seed.choice) for pair, word in words)
        gains = [inversion_gain(pair, word) for pair, word in words]
        mended, spoilt = chosen & bits(gain > 0 for gain in gains), chosen & bits(gain < 0 for gain in gains)
        worth = sum(gain for index, gain in enumerate(gains) if mended >> index & 1) / mended.bit_count()
        (found,) = search(offered, Cases(mended, spoilt, chosen & ~mended & ~spoilt, worth=WORTH))
        demoted = Counter(
            goal.labels[tree.heads[word]]
            for index, ((tree, goal), word) in enumerate(words)
            if (found.covered & mended) >> index & 1 and goal.heads[tree.heads[word]] == word
        )
        demoted.pop(ABSENT, None)
        if not demoted or found.score < LEAST:
            return None
        label, new_label = seed.anchor.values[0], demoted.most_common(1)[0][0]
        # Each inversion uses up an edge with `label`, so repeating ends unless it writes that label again.
        variants = [
            Invert((seed.anchor, *found.conditions, *guard), label, seed.choice, new_label, repeat)
            for guard in _guards(found.conditions, label)
            for repeat in ((False, True) if new_label != label else (False,))
        ]
        gain, rule = max(((self._gain(each, words), each) for each in variants), key=lambda entry: entry[0])
        return Learnt(rule, gain * WORTH / worth - _clustered(words, found.covered & mended) - found.cost - CHANCE * log2(1 + spoilt.bit_count()) - 0.1 * (seed.choice != "nearest"))

    @staticmethod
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
    sentences = {pair for index, (pair, _) in enumerate(words) if mended >> index & 1}
    return BURST * (mended.bit_count() - len(sentences))


def _guards(conditions: Conditions, label: str) -> list[Conditions]:
    """Conditions of which any one keeps a word from being promoted by one match and demoted by another."""
    own = [each for each in conditions if each.role == "head" and not each.question.relation and not each.negated]
    guards = [each._replace(role="word", negated=True) for each in own]
    guards += [Condition("head", LABEL, (label,), True), Condition("word", Question(">", "deprel"), (label,), True)]
    if any(guard in conditions for guard in guards) or any(
        label not in each.values for each in own if each.question == LABEL
    ):
        return [()]
    return [(guard,) for guard in guards]
