"""What learnt rules do to a tree. The search needs this thousands of times; the result is then run by the engine."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple, assert_never

from sgp_asp.learning.questions import holds, target_fits
from sgp_asp.learning.rules import (
    LABEL,
    Assign,
    Conditions,
    Invert,
    LearntStage,
    Merge,
    Move,
    Remove,
    Rule,
    SplitAt,
    SplitListed,
    TableRule,
    WordRule,
)
from sgp_asp.learning.targets import is_chosen, target
from sgp_asp.learning.trees import ABSENT, SPELLING, SampleTree, spelling
from sgp_asp.learning.words import top


class Firing(NamedTuple):
    """A match that was carried out. `words` are all that it names, and the first is the one that it is about."""

    rule: Rule
    words: tuple[int, ...]


def convert(stages: Iterable[LearntStage], tree: SampleTree, log: list[Firing] | None = None) -> SampleTree:
    for stage in stages:
        tree = run_stage(stage.rules, tree, log)
    return tree


def run_stage(rules: tuple[Rule, ...], tree: SampleTree, log: list[Firing] | None = None) -> SampleTree:
    repeat = any(isinstance(rule, Move | Invert) and rule.repeat for rule in rules)
    while True:
        heads: dict[int, int] = {}
        values: dict[tuple[int, str], str] = {}
        for rule in rules:
            for words in _carry_out(rule, tree, heads, values):
                if log is not None:
                    log.append(Firing(rule, words))
        before, tree = tree, tree.edited(heads, values)
        if tree is before or not repeat:
            return tree


def _carry_out(
    rule: Rule, tree: SampleTree, heads: dict[int, int], values: dict[tuple[int, str], str]
) -> Iterator[tuple[int, ...]]:
    """Adds what the rule writes to `heads` and `values`, and gives the words of each match."""
    match rule:
        case Move():
            for word in passing(tree, rule.conditions):
                new = target(tree, word, rule.axis, rule.wanted)
                if new and all(target_fits(tree, word, new, each) for each in rule.conditions if each.role == "target"):
                    heads[word] = new
                    if new != tree.heads[word]:
                        yield word, tree.heads[word], new
        case Invert():
            for word in passing(tree, rule.conditions):
                if tree.labels[word] == rule.label and is_chosen(tree, word, rule.choice):
                    head = tree.heads[word]
                    heads[word], values[word, "deprel"] = tree.heads[head], tree.labels[head]
                    heads[head], values[head, "deprel"] = word, rule.new_label
                    yield head, word
        case Assign():
            for word in passing(tree, rule.conditions, needs_head(rule)):
                if (word, rule.attribute) not in values:
                    values[word, rule.attribute] = rule.value
                    yield (word, tree.heads[word]) if needs_head(rule) else (word,)
        case TableRule():
            table = _table(rule.rows)
            keys = zip(*(tree.columns.get(key, ()) for key in rule.keys), strict=False)
            for word, value in enumerate(map(table.get, keys)):
                if value and word and (word, rule.attribute) not in values:
                    values[word, rule.attribute] = value
                    yield (word,)
        case Remove():
            for word in tree.words:
                had = [name for name in rule.attributes if tree.value(word, name) != ABSENT]
                values.update(((word, name), ABSENT) for name in had)
                if had:
                    yield (word,)
        case SplitAt() | SplitListed() | Merge():
            for words, forms in _new_words(rule, tree):
                values[words[0], SPELLING] = spelling(forms)
                yield words
        case _:
            assert_never(rule)


def _new_words(rule: WordRule, tree: SampleTree) -> Iterator[tuple[tuple[int, ...], list[str]]]:
    """The words of each match and the forms that they become. These rules come last, so the tree need not change."""
    forms = tree.columns["form"]
    for word in tree.words:
        match rule:
            case SplitAt():
                if len(parts := [part for part in forms[word].split(rule.separator) if part]) > 1:
                    yield (word,), parts
            case SplitListed():
                for row in rule.rows if tree.heads[word] > 0 or not rule.beside else ():
                    if row[0] == forms[word] and row[1] == tree.value(word, "upos"):
                        yield (word, tree.heads[word]) if rule.beside else (word,), [row[2], row[5]]
            case Merge():
                other = word - 1 if rule.backward else word + 1
                if forms[word] in rule.forms and other in tree.words and forms[other] not in rule.forms:
                    both = range(min(word, other), max(word, other) + 1)
                    yield (top(tree, both), *both), ["".join(forms[each] for each in both)]
            case _:
                assert_never(rule)


def needs_head(rule: Assign) -> bool:
    return rule.attribute == "deprel" or any(condition.role == "head" for condition in rule.conditions)


@lru_cache(maxsize=256)
def _table(rows: tuple[tuple[str, ...], ...]) -> dict[tuple[str, ...], str]:
    return {row[:-1]: row[-1] for row in rows}


def passing(tree: SampleTree, conditions: Conditions, attached: bool = True) -> list[int]:
    """The words that pass the conditions on the word and its head."""
    heads = tree.heads
    words = [word for word in tree.words if heads[word] > 0 or not attached]
    for condition in conditions:
        if condition.role == "word" and condition.question == LABEL and not condition.negated:
            words = [word for word in words if tree.labels[word] in condition.values]
        elif condition.role == "word":
            words = [word for word in words if holds(tree, word, condition)]
        elif condition.role == "head":
            words = [word for word in words if holds(tree, heads[word], condition)]
    return words


def written(rule: Rule) -> tuple[str, ...]:
    """What a rule decides about the word that a firing is about: `head`, or some attributes."""
    match rule:
        case Move() | Invert():
            return ("head",)
        case Assign() | TableRule():
            return (rule.attribute,)
        case Remove():
            return rule.attributes
        case SplitAt() | SplitListed() | Merge():
            return (SPELLING,)
        case _:
            assert_never(rule)
