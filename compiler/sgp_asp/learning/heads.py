"""Learning the rules that change heads: one at a time, each on the trees that the earlier ones leave."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from heapq import heapify, heappop, heappush

from sgp_asp.learning.conjunctions import features
from sgp_asp.learning.head_rules import LEAST, AnchorGroup, LearntHeads, best_inversion, best_move
from sgp_asp.learning.questions import facts
from sgp_asp.learning.rules import LABEL, Axis, Condition, Invert, Move
from sgp_asp.learning.seeds import InvertSeed, MoveSeed, Seed, seeds
from sgp_asp.learning.simulation import run_stage
from sgp_asp.learning.trees import ABSENT, Pair


class HeadLearner:
    """`pairs` are the sample as the rules so far leave it."""

    def __init__(self, pairs: Sequence[Pair]) -> None:
        self.pairs = list(pairs)
        self._seeds = [Counter(seeds(pair)) for pair in pairs]
        self._counts: Counter[Seed] = Counter()
        for found in self._seeds:
            self._counts.update(found)
        self._groups: dict[Condition, AnchorGroup] = {}
        self._old_labels = {label for pair in pairs for label in pair.tree.labels}
        self._demoted: dict[str, None] = {}
        self._tried: dict[Seed, tuple[int, float]] = {}

    def rules(self, allowed: Callable[[Seed], bool]) -> Iterator[Move | Invert]:
        """The best rule, again and again, until none is worth its cost."""
        self._tried.clear()
        while learnt := self._best(allowed):
            self._apply(learnt.rule)
            yield learnt.rule

    def _best(self, allowed: Callable[[Seed], bool]) -> LearntHeads | None:
        """A seed is searched again only if its last score, plus the words that it has gained since, could win."""
        queue: list[tuple[float, int, Seed, LearntHeads | None]] = []
        counts = self._counts | self._raising()
        for order, (seed, count) in enumerate(counts.items()):
            if count and allowed(seed):
                worth = 2 if isinstance(seed, InvertSeed) else 1
                then, score = self._tried.get(seed, (0, 0.0))
                hope = min(worth * count - 1, score + worth * max(count - then, 0))
                if hope >= LEAST:
                    queue.append((-hope, order, seed, None))
        heapify(queue)
        while queue:
            _, order, seed, learnt = heappop(queue)
            if learnt:
                return learnt
            group = self._group(seed.anchor)
            learnt = best_inversion(seed, group) if isinstance(seed, InvertSeed) else best_move(seed, group)
            priority = learnt.score if learnt else 0.0
            self._tried[seed] = (counts[seed], priority)
            if learnt and learnt.score >= LEAST:
                heappush(queue, (-priority, order, seed, learnt))
        return None

    def _raising(self) -> Counter[Seed]:
        """One seed for the dependents of all demoted words, so that rare inversions profit from common ones."""

        def seed(*labels: str) -> MoveSeed:
            return MoveSeed(Condition("head", LABEL, labels), Axis.GRANDPARENT, None)

        sizes = {label: len(self._group(seed(label).anchor).words) for label in sorted(self._demoted)}
        labels = [label for label, size in sizes.items() if 3 * self._counts[seed(label)] >= 2 * size]
        return Counter({seed(*labels): sum(self._counts[seed(label)] for label in labels)})

    def _apply(self, rule: Move | Invert) -> None:
        if isinstance(rule, Invert) and rule.new_label not in self._old_labels | {ABSENT}:
            self._demoted[rule.new_label] = None
        self.restate([Pair(run_stage((rule,), tree), goal) for tree, goal in self.pairs])

    def restate(self, pairs: Sequence[Pair]) -> None:
        """Go on with these, which are the same sentences."""
        self._groups.clear()
        for index, pair in enumerate(pairs):
            if pair != self.pairs[index]:
                self.pairs[index] = pair
                self._counts.subtract(self._seeds[index])
                self._seeds[index] = Counter(seeds(pair))
                self._counts.update(self._seeds[index])

    def _group(self, anchor: Condition) -> AnchorGroup:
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
            self._groups[anchor] = AnchorGroup(words, own + above)
        return self._groups[anchor]
