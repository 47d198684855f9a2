"""Learning which words are regularly split or merged. These rules come last, so they see the new labels and tags."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sgp_asp.learning.pairing import TrainingPair
from sgp_asp.learning.rules import LearntStage, Merge, SplitAt, SplitListed, WordRule
from sgp_asp.learning.trees import ABSENT, SampleTree
from sgp_asp.learning.words import Stretch

_LEAST = 2
"""How many more words a rule must get right than wrong."""


class _Scored(NamedTuple):
    gain: int
    rule: WordRule


def word_stages(sample: Sequence[TrainingPair], trees: Sequence[SampleTree]) -> list[LearntStage]:
    """`trees` are the source trees as the other stages leave them. The most useful rule is first."""
    stretches = [(tree, each.gold, s) for each, tree in zip(sample, trees, strict=True) for s in each.stretches]
    found = [*_separators(stretches), *_listed(stretches), *_merges(sample)]
    found.sort(key=lambda each: -each.gain)
    return [
        LearntStage("merge-words" if isinstance(r, Merge) else "split-words", (r,))
        for gain, r in found
        if gain >= _LEAST
    ]


def _forms(tree: SampleTree, words: range) -> list[str]:
    return [tree.value(word, "form") for word in words]


def _separators(stretches: Sequence[tuple[SampleTree, SampleTree, Stretch]]) -> Iterator[_Scored]:
    """A sign that stands between the parts and is lost, as in `in_front_of`."""
    gains: Counter[str] = Counter()
    labels: defaultdict[str, Counter[str]] = defaultdict(Counter)
    tags: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for tree, gold, stretch in stretches:
        form = tree.value(stretch.source[0], "form")
        for sign in dict.fromkeys(letter for letter in form[1:-1] if not letter.isalnum() and letter != '"'):
            right = form.split(sign) == _forms(gold, stretch.gold)
            gains[sign] += 1 if right else -(len(stretch.gold) == 1)
            for word in stretch.gold[1:] if right else ():
                if gold.heads[word] == stretch.gold[0]:
                    labels[sign][gold.labels[word]] += 1
                    tags[sign][gold.value(word, "upos")] += 1
    for sign in labels:
        yield _Scored(gains[sign], SplitAt(sign, labels[sign].most_common(1)[0][0], tags[sign].most_common(1)[0][0]))


def _listed(stretches: Sequence[tuple[SampleTree, SampleTree, Stretch]]) -> Iterator[_Scored]:
    """Words that become two. Those whose second part is attached in the same way share a table."""
    outcomes: defaultdict[tuple[str, str], Counter[tuple[bool, bool, tuple[str, ...]] | None]] = defaultdict(Counter)
    for tree, gold, (source, words, token) in stretches:
        form, tag = tree.value(source[0], "form"), tree.value(source[0], "upos")
        if len(source) == len(words) == 1:
            outcomes[form, tag][None] += 1
        elif len(source) == 1 and len(words) == 2 and tag != ABSENT and (token or form == "".join(_forms(gold, words))):
            first, second = words
            if gold.heads[second] in (first, gold.heads[first]) and gold.heads[second] > 0:
                cells = [gold.value(word, name) for word in words for name in ("form", "lemma", "upos")]
                outcomes[form, tag][token, gold.heads[second] != first, (*cells, gold.labels[second])] += 1
    tables: defaultdict[tuple[bool, bool], list[tuple[str, ...]]] = defaultdict(list)
    gains: Counter[tuple[bool, bool]] = Counter()
    for key, counts in sorted(outcomes.items()):
        outcome, count = counts.most_common(1)[0]
        if outcome and count > counts[None]:
            tables[outcome[:2]].append((*key, *outcome[2]))
            gains[outcome[:2]] += count - counts[None]
    for kind, rows in tables.items():
        yield _Scored(gains[kind], SplitListed(tuple(rows), *kind))


def _merges(sample: Sequence[TrainingPair]) -> Iterator[_Scored]:
    """Forms that nearly always join the word before them, or the one after."""
    merged: Counter[tuple[bool, str]] = Counter()
    every: Counter[str] = Counter()
    pairs, spaced = [], 0
    for each in sample:
        every.update(_forms(each.tree, each.tree.words))
        joined = [s for s in each.stretches if (len(s.source), len(s.gold)) == (2, 1)]
        pairs += [_forms(each.tree, s.source) for s in joined]
        spaced += sum(" " in each.gold.value(s.gold[0], "form") for s in joined)
    for first, second in pairs:
        merged[(True, second) if every[second] >= every[first] else (False, first)] += 1
    for backward in (True, False):
        gains = {form: 2 * count - every[form] for (side, form), count in sorted(merged.items()) if side == backward}
        if forms := tuple(form for form, gain in gains.items() if gain >= _LEAST):
            yield _Scored(sum(gains[form] for form in forms), Merge(forms, backward, " " * (2 * spaced > len(pairs))))
