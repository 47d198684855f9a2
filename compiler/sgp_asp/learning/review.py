"""What to expect of learnt rules: their score, the errors that they leave, and the sentences that contradict them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from sgp_asp.diagnostics import Place
from sgp_asp.learning.pairing import TrainingPair
from sgp_asp.learning.rules import Rule, TableRule
from sgp_asp.learning.simulation import written
from sgp_asp.learning.support import Use
from sgp_asp.learning.trees import UNKNOWN, Pair, SampleTree
from sgp_asp.treebank.sentence import Sentence

_SURE = 0.9
"""A rule, or a row of a table, must be right this often for an exception to be suspect."""


class Mistake(NamedTuple):
    """A kind of error, how often it was made, and its first place in the gold file."""

    gold_label: str
    given_label: str
    wrong_head: bool
    words: int
    place: Place


class Contradiction(NamedTuple):
    """A gold word that goes against a rule which holds nearly everywhere else. Often the annotation is wrong."""

    title: str
    place: Place
    form: str
    rule: str
    support: int
    attribute: str
    """`head`, `deprel`, a tag or a feature."""
    given: str
    gold: str


def _same_words(aligned: TrainingPair) -> dict[int, int]:
    return {each.source[0]: each.gold[0] for each in aligned.stretches if len(each.source) == len(each.gold) == 1}


def las(converted: Iterable[TrainingPair]) -> float:
    """In percent. A word that is split differently counts as wrong on both sides, as in the F score of UD."""
    right = words = 0
    for aligned in converted:
        tree, gold, partner = aligned.tree, aligned.gold, {0: 0} | _same_words(aligned)
        scored = [word for word in tree.words if word not in partner or gold.heads[partner[word]] != UNKNOWN]
        words += len(scored) + sum(gold.heads[word] != UNKNOWN for word in gold.words)
        right += sum(
            (partner.get(tree.heads[word]), tree.labels[word])
            == (gold.heads[partner[word]], gold.labels[partner[word]])
            for word in scored
            if word in partner
        )
    return round(200 * right / words, 2) if words else 0.0


def _place(gold: Sentence, aligned: TrainingPair, word: int) -> Place:
    stretch = next(each for each in aligned.stretches if word in each.source)
    return gold.place(gold.split()[1][stretch.gold[0] - 1])


def mistakes(converted: Sequence[TrainingPair], golds: Sequence[Sentence]) -> list[Mistake]:
    """The commonest first."""
    counts: Counter[tuple[str, str, bool]] = Counter()
    places: dict[tuple[str, str, bool], Place] = {}
    for aligned, gold in zip(converted, golds, strict=True):
        tree, goal = aligned.tree, aligned.goal
        for word in tree.words:
            kind = (goal.labels[word], tree.labels[word], tree.heads[word] != goal.heads[word])
            if goal.heads[word] != UNKNOWN and (kind[0] != kind[1] or kind[2]):
                counts[kind] += 1
                if kind not in places:
                    places[kind] = _place(gold, aligned, word)
    return [Mistake(*kind, count, places[kind]) for kind, count in counts.most_common()]


def contradictions(
    uses: Mapping[Rule, Sequence[Use]],
    names: Mapping[Rule, str],
    sample: Sequence[TrainingPair],
    golds: Sequence[Sentence],
) -> list[Contradiction]:
    """The likeliest slips first: heads and labels, what the gold does least often, and the best supported rules."""
    found = []
    for rule, its in uses.items():
        rows: dict[tuple[str, ...], list[Use]] = {}
        for use in its:
            keys = (*rule.keys, rule.attribute) if isinstance(rule, TableRule) else ()
            row = tuple(sample[use.sentence].tree.value(use.words[0], key) for key in keys[:-1])
            rows.setdefault((*row, *(use.result.value(use.words[0], key) for key in keys[-1:])), []).append(use)
        for alike in rows.values():
            support = sum(use.right for use in alike)
            for use in alike if support >= _SURE * len(alike) else ():
                aligned, gold, word = sample[use.sentence], golds[use.sentence], use.words[0]
                if not use.right and (differing := _difference(Pair(use.result, aligned.goal), word, written(rule))):
                    place, form = _place(gold, aligned, word), aligned.tree.value(word, "form")
                    found.append(Contradiction(gold.title, place, form, names[rule], support, *differing))
    # A value that the gold gives again and again is more likely a rule that was not found.
    times = Counter((each.rule, each.given, each.gold) for each in found)

    def rank(each: Contradiction) -> tuple[bool, int, int]:
        return each.attribute not in ("head", "deprel"), times[each.rule, each.given, each.gold], -each.support

    return sorted(found, key=rank)


def _difference(pair: Pair, word: int, attributes: Sequence[str]) -> tuple[str, str, str] | None:
    def shown(tree: SampleTree, attribute: str) -> str:
        if attribute != "head":
            return tree.value(word, attribute)
        return f"{pair.tree.value(head, 'form')}-{head}" if (head := tree.heads[word]) > 0 else "ROOT"

    # A label that is wrong because its head is says nothing about the rule for labels.
    if pair.goal.heads[word] == UNKNOWN or ("deprel" in attributes and pair.tree.heads[word] != pair.goal.heads[word]):
        return None
    values = ((name, shown(pair.tree, name), shown(pair.goal, name)) for name in attributes)
    return next((each for each in values if each[1] != each[2]), None)
