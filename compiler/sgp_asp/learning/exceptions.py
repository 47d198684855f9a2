"""Proposing exceptions to a table. They form a decision list: the first that fits a word decides."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from sgp_asp.learning.conjunctions import RULE_COST, Cases, Feature, ScoredConjunction, bits, features, search
from sgp_asp.learning.questions import facts
from sgp_asp.learning.rules import Assign, Condition, WordQuestion
from sgp_asp.learning.tables import Words
from sgp_asp.learning.trees import ABSENT

_LEAST = 0.1
_RIVALS = 3


class Candidate(NamedTuple):
    rule: Assign
    cost: float
    covered: int
    right: int
    """Those of the covered words whose gold value is the rule's."""
    score: float
    """What it gained when it was proposed, if it was the best then; 0 for a runner-up."""


class ValueGroup(NamedTuple):
    """Words that share a value, as bits. The candidates stand in the order of their stage: the first wins."""

    candidates: list[Candidate]
    right_by_default: int


class Proposer:
    """Every exception first asks for one old value, so the words with each value are searched apart."""

    def __init__(self, words: Words, attribute: str) -> None:
        self.words, self.attribute = words, attribute
        self._by_value: defaultdict[str, list[int]] = defaultdict(list)
        for index, (pair, word) in enumerate(words):
            self._by_value[pair.tree.value(word, attribute)].append(index)
        self._by_value.pop(ABSENT, None)
        self._searched = cache(self._search)

    def groups(self, defaults: Sequence[str]) -> list[ValueGroup]:
        """`defaults` are the values that the words get with no exception."""
        by_value = sorted(self._by_value.items())
        groups = (self._searched(value, tuple(defaults[i] for i in indices)) for value, indices in by_value)
        return [group for group in groups if group.candidates]

    def _search(self, value: str, defaults: tuple[str, ...]) -> ValueGroup:
        anchor = Condition("word", WordQuestion("", self.attribute), (value,))
        return _group([self.words[i] for i in self._by_value[value]], defaults, self.attribute, anchor)


def _group(words: Words, defaults: Sequence[str], attribute: str, anchor: Condition) -> ValueGroup:
    gold = [pair.goal.value(word, attribute) for pair, word in words]
    by_default = bits(map(str.__eq__, gold, defaults))
    if len(words) - by_default.bit_count() < 2:
        return ValueGroup([], by_default)
    offered = features("word", (facts(pair.tree)[word] for pair, word in words))
    if all(pair.tree.heads[word] > 0 for pair, word in words):
        offered += features("head", (facts(pair.tree)[pair.tree.heads[word]] for pair, word in words))
    having = {value: bits(each == value for each in gold) for value, count in Counter(gold).items() if count > 1}
    candidates = []
    for value, rivals in _DecisionList(offered, having, by_default, len(words)).learnt():
        for found in rivals:
            rule = Assign((anchor, *found.conditions), attribute, value)
            score = found.score if found is rivals[0] else 0
            candidates.append(Candidate(rule, found.cost + _LEAST, found.covered, found.covered & having[value], score))
    return ValueGroup(candidates, by_default)


class _Entry(NamedTuple):
    value: str
    rivals: list[ScoredConjunction]
    """The best conditions for the value, and the runners-up."""


class _DecisionList:
    """`having` gives the words that have each gold value."""

    def __init__(self, offered: list[Feature], having: dict[str, int], by_default: int, size: int) -> None:
        self._offered, self._having, self._by_default = offered, having, by_default
        self._everything = (1 << size) - 1
        self._entries: list[_Entry] = []

    def learnt(self) -> list[_Entry]:
        """An early rule is learnt without the later ones, which may make it simpler. So each is learnt again."""
        self._grow()
        for position in reversed(range(len(self._entries))):
            value, rivals = self._entries.pop(position)
            cases = self._cases(position, value)
            again = search(self._offered, cases, _RIVALS)
            old = rivals[0]._replace(score=cases.gain(rivals[0].covered) - rivals[0].cost)
            rivals = [old, *again] if old.score > again[0].score else again
            if rivals[0].score > 0:
                self._entries.insert(position, _Entry(value, rivals))
        self._grow()
        return self._entries

    def _grow(self) -> None:
        """A value is searched again only if its last score, plus the words that have gone wrong since, could win."""
        tried: dict[tuple[bool, str], tuple[int, float]] = {}
        while True:
            options = []
            for position, value in product(dict.fromkeys([len(self._entries), 0]), self._having):
                cases = self._cases(position, value)
                mended, score = tried.get((position > 0, value), (0, 0.0))
                hope = min(cases.mended.bit_count() - RULE_COST, score + (cases.mended & ~mended).bit_count())
                options.append((hope, position, value, cases))
            best, place, least = None, 0, _LEAST
            for hope, position, value, cases in sorted(options, key=lambda option: -option[0]):
                if hope > least:
                    rivals = search(self._offered, cases, _RIVALS)
                    tried[position > 0, value] = (cases.mended, rivals[0].score)
                    if rivals[0].score > least:
                        best, place, least = _Entry(value, rivals), position, rivals[0].score
            if best is None:
                return
            self._entries.insert(place, best)

    def _cases(self, position: int, value: str) -> Cases:
        """What a rule for `value` would do there. The words that earlier rules take count for nothing."""
        right, taken = self._by_default, 0
        for other, rivals in reversed(self._entries[position:]):
            right = right & ~rivals[0].covered | rivals[0].covered & self._having[other]
        for _, rivals in self._entries[:position]:
            taken |= rivals[0].covered
        free, wanted = self._everything & ~taken, self._having[value]
        idle = free & ~right & ~wanted
        return Cases(free & wanted & ~right, free & right & ~wanted, idle, free & right & wanted, unseen=taken)
