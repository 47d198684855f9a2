"""The questions that a rule may ask about a word, and their answers."""

from collections.abc import Callable, Sequence
from functools import cache
from weakref import WeakKeyDictionary

from sgp_asp.learning.rules import TIES, Condition, WordQuestion
from sgp_asp.learning.trees import ABSENT, SampleTree

_RELATED: dict[str, Callable[[SampleTree, int], Sequence[int]]] = {
    "": lambda tree, word: (word,),
    "<": lambda tree, word: (tree.heads[word],) if tree.heads[word] > 0 else (),
    "<--": lambda tree, word: (tree.heads[word],) if 0 < tree.heads[word] < word else (),
    "<++": lambda tree, word: (tree.heads[word],) if tree.heads[word] > word else (),
    ">": lambda tree, word: tree.children[word],
    ">--": lambda tree, word: [child for child in tree.children[word] if child < word],
    ">++": lambda tree, word: [child for child in tree.children[word] if child > word],
    "-": lambda tree, word: (word - 1,) if word > 1 else (),
    ".": lambda tree, word: (word + 1,) if word + 1 < len(tree.heads) else (),
}


def holds(tree: SampleTree, word: int, condition: Condition) -> bool:
    (relation, attribute), values = condition.question, condition.values
    if not relation:
        return (tree.value(word, attribute) in values) != condition.negated
    related = _RELATED[relation](tree, word)
    found = any(tree.value(other, attribute) in values for other in related) if attribute else bool(related)
    return found != condition.negated


def ties(tree: SampleTree, word: int, target: int) -> list[WordQuestion]:
    """Those of `TIES` that are true."""
    heads, above = tree.heads, tree.ancestors
    answers = (
        heads[target] == heads[word],
        target in above[word],
        heads[word] in above[target],
        heads[target] in above[word],
        target in above[word - 1],
        word + 1 < len(heads) and target in above[word + 1],
        tree.spans[1][target] == word - 1,
        tree.spans[0][target] == word + 1,
    )
    return [question for question, answer in zip(TIES, answers, strict=True) if answer]


def target_fits(tree: SampleTree, word: int, target: int, condition: Condition) -> bool:
    if condition.question in TIES:
        return (condition.question in ties(tree, word, target)) != condition.negated
    return holds(tree, target, condition)


ANSWERS: list[tuple[WordQuestion, str]] = []
"""A question with one answer is called a fact, and is known by its index here."""


@cache
def fact(relation: str, attribute: str, value: str) -> int:
    ANSWERS.append((WordQuestion(relation, attribute), value))
    return len(ANSWERS) - 1


_KNOWN: WeakKeyDictionary[SampleTree, list[tuple[int, ...]]] = WeakKeyDictionary()


def facts(tree: SampleTree) -> list[tuple[int, ...]]:
    """For each word, all that is true of it and that a condition could ask."""
    known = _KNOWN.get(tree)
    if known is None:
        known = _KNOWN[tree] = [(), *(_facts_of(tree, word) for word in tree.words)]
    return known


def target_facts(tree: SampleTree, word: int, target: int) -> tuple[int, ...]:
    return (*facts(tree)[target], *[fact(*question, "") for question in ties(tree, word, target)])


def _facts_of(tree: SampleTree, word: int) -> tuple[int, ...]:
    labels, tags, lemmas = tree.labels, tree.columns["upos"], tree.columns["lemma"]
    asked = [("", name, column[word]) for name, column in tree.columns.items() if column[word] != ABSENT]
    if (head := tree.heads[word]) > 0:
        asked += [("<--" if head < word else "<++", "", ""), ("<", "", "")]
    for child in tree.children[word]:
        side = ">--" if child < word else ">++"
        asked += [(">", "deprel", labels[child]), (side, "deprel", labels[child]), (">", "", "")]
        asked += [(">", "upos", tags[child]), (">", "lemma", lemmas[child])]
    for relation, other in (("-", word - 1), (".", word + 1)):
        if other in tree.words:
            asked += [(relation, "upos", tags[other]), (relation, "deprel", labels[other]), (relation, "", "")]
            asked.append((relation, "lemma", lemmas[other]))
    return tuple({fact(*each): None for each in asked if each[2] != ABSENT})
