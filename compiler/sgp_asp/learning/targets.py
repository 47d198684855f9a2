"""Finding the other word of a rule that changes heads."""

from collections.abc import Iterator
from typing import assert_never

from sgp_asp.learning.questions import holds
from sgp_asp.learning.rules import Axis, Choice, Condition
from sgp_asp.learning.trees import SampleTree


def along(tree: SampleTree, word: int, axis: Axis) -> Iterator[int]:
    """The words on an axis, nearest first. `word` has a head."""
    heads, children = tree.heads, tree.children
    if axis.leaves_only and children[word]:
        return iter(())
    later, earlier = range(word + 1, len(heads)), range(word - 1, 0, -1)
    match axis:
        case Axis.GRANDPARENT:
            return iter([heads[heads[word]]] if heads[heads[word]] > 0 else [])
        case Axis.ANCESTOR:
            return iter(tree.ancestors[word])
        case Axis.NEXT_SIBLING:
            return (other for other in children[heads[word]] if other > word)
        case Axis.PREVIOUS_SIBLING:
            return (other for other in reversed(children[heads[word]]) if other < word)
        case Axis.NEXT_WORD | Axis.OPENED:
            return iter(later)
        case Axis.PREVIOUS_WORD | Axis.CLOSED:
            return iter(earlier)
        case Axis.NEXT_PHRASE:
            return (other for other in later if 0 < heads[other] < word)
        case Axis.PREVIOUS_PHRASE:
            return (other for other in earlier if heads[other] > word)
        case Axis.NEXT_HEAD:
            return (other for other in later if children[other] and children[other][0] < word)
        case Axis.PREVIOUS_HEAD:
            return (other for other in earlier if children[other] and children[other][-1] > word)
        case _:
            assert_never(axis)


def target(tree: SampleTree, word: int, axis: Axis, wanted: Condition | None) -> int:
    """The nearest word on the axis that is as wanted, or 0."""
    for other in along(tree, word, axis):
        if wanted is None or holds(tree, other, wanted):
            return enclosed(tree, word, other) if axis.encloses else other
    return 0


def enclosed(tree: SampleTree, word: int, mate: int) -> int:
    """The nearest word between the two whose head is not between them, and whose label is not that of `word`; or 0."""
    between = range(word, mate, 1 if word < mate else -1)[1:]
    tops = (other for other in between if tree.heads[other] not in between)
    return next((other for other in tops if tree.labels[other] != tree.labels[word]), 0)


def is_chosen(tree: SampleTree, word: int, choice: Choice) -> bool:
    """Whether this is the one, of its head's dependents with its label, that an inversion promotes."""
    head = tree.heads[word]
    alike = [other for other in tree.children[head] if tree.labels[other] == tree.labels[word]]
    match choice:
        case "nearest":
            return word == min(alike, key=lambda other: abs(other - head))
        case "first":
            return word == alike[0]
        case "last":
            return word == alike[-1]
        case _:
            assert_never(choice)
