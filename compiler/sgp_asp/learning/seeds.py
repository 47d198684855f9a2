"""The edits that would mend a wrong head. Each is the seed of a rule, whose conditions are still to be found."""

from collections.abc import Iterator
from typing import NamedTuple, get_args

from sgp_asp.learning.questions import holds
from sgp_asp.learning.rules import LABEL, Axis, Choice, Condition, WordQuestion
from sgp_asp.learning.targets import along, is_chosen
from sgp_asp.learning.trees import ABSENT, UNKNOWN, Pair, SampleTree


class MoveSeed(NamedTuple):
    anchor: Condition
    """The label of the word, or that of its head."""
    axis: Axis
    wanted: Condition | None


class InvertSeed(NamedTuple):
    anchor: Condition
    choice: Choice


Seed = MoveSeed | InvertSeed
_SEARCHED = [axis for axis in Axis if not axis.encloses]


def seeds(pair: Pair) -> Iterator[Seed]:
    """Each seed once for every word that it would mend."""
    tree, goal = pair
    for word in tree.words:
        head, right = tree.heads[word], goal.heads[word]
        if head <= 0 or tree.labels[word] == ABSENT:
            continue
        anchor = Condition("word", LABEL, (tree.labels[word],))
        if inversion_gain(pair, word) > 0:
            yield from (InvertSeed(anchor, choice) for choice in get_args(Choice) if is_chosen(tree, word, choice))
        if right in (head, 0, UNKNOWN):
            continue
        if tree.heads[head] == right and tree.labels[head] != ABSENT:
            yield MoveSeed(Condition("head", LABEL, (tree.labels[head],)), Axis.GRANDPARENT, None)
        descriptions = _descriptions(tree, right, tree.labels[word])
        for axis in _SEARCHED:
            passed: list[int] = []
            for other in along(tree, word, axis):
                if other == right:
                    if not passed:
                        yield MoveSeed(anchor, axis, None)
                    for wanted in descriptions if axis is not Axis.GRANDPARENT else ():
                        if not any(holds(tree, nearer, wanted) for nearer in passed):
                            yield MoveSeed(anchor, axis, wanted)
                    break
                passed.append(other)


def inversion_gain(pair: Pair, word: int) -> int:
    """How many more heads are right if the word and its head change places."""
    heads, right = pair.tree.heads, pair.goal.heads
    head = heads[word]
    before = (right[word] == head) + (right[head] == heads[head] != UNKNOWN)
    return (right[head] == word) + (right[word] == heads[head] != UNKNOWN) - before


def _descriptions(tree: SampleTree, word: int, moved_label: str) -> list[Condition]:
    """Ways to tell this word from nearer ones."""
    found = [Condition("target", WordQuestion("", name), (tree.value(word, name),)) for name in ("deprel", "upos")]
    found += [
        Condition("target", WordQuestion(">--", name), (tree.value(child, name),))
        for child in tree.children[word]
        if child < word
        for name in (("deprel", "lemma") if tree.labels[child] == moved_label else ("deprel",))
    ]
    if tree.heads[word] == 0:
        found[0] = Condition("target", WordQuestion("<", ""), negated=True)
    if tree.labels[word] != moved_label:
        found.append(Condition("target", LABEL, (moved_label,), negated=True))
    return [each for each in dict.fromkeys(found) if ABSENT not in each.values]
