"""Where each rule fires in the sample, and whether the gold analysis bears it out."""

from collections.abc import Sequence
from typing import NamedTuple

from sgp_asp.learning.rules import LearntStage, Rule
from sgp_asp.learning.simulation import Firing, convert, written
from sgp_asp.learning.trees import ABSENT, Pair, SampleTree


class Use(NamedTuple):
    """A rule decided the head or a value of `words[0]`. It is `right` if that ends as in the gold sentence."""

    sentence: int
    words: tuple[int, ...]
    right: bool
    result: SampleTree


def uses_of(stages: Sequence[LearntStage], pairs: Sequence[Pair]) -> dict[Rule, list[Use]]:
    uses: dict[Rule, list[Use]] = {rule: [] for stage in stages for rule in stage.rules}
    for index, (tree, goal) in enumerate(pairs):
        log: list[Firing] = []
        result = convert(stages, tree, log)
        for rule, words in dict.fromkeys(log):
            word = words[0]
            if goal.value(word, "form") != ABSENT:
                right = all(value_of(result, word, name) == value_of(goal, word, name) for name in written(rule))
                uses[rule].append(Use(index, words, right, result))
    return uses


def value_of(tree: SampleTree, word: int, attribute: str) -> str:
    return str(tree.heads[word]) if attribute == "head" else tree.value(word, attribute)
