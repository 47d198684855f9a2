"""Aligning the words of two analyses of a sentence, where the schemes split words differently."""

from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from sgp_asp.learning.trees import ABSENT, SPELLING, UNKNOWN, SampleTree, spelling


class Stretch(NamedTuple):
    """Source words and the gold words that spell the same. Mostly there is one of each."""

    source: range
    gold: range
    token: bool = False
    """Whether the gold words are one multiword token."""


def _spelling(form: str) -> str:
    return "".join(filter(str.isalnum, form.casefold())) or form


def stretches(source: Sequence[str], gold: Sequence[str], tokens: Mapping[int, tuple[int, str]]) -> list[Stretch]:
    """`tokens` gives the last word and form of the gold token that starts at a word. Some words are in no stretch."""
    if source == gold:
        return [Stretch(range(word, word + 1), range(word, word + 1)) for word in range(1, len(source) + 1)]
    forms = set(source)
    units: list[tuple[range, str]] = []
    word = 1
    while word <= len(gold):
        last, form = tokens.get(word, (word, gold[word - 1]))
        parts = list(gold[word - 1 : last])
        # A token counts as one word unless the source has split it as well.
        if form not in forms and any(list(source[at : at + len(parts)]) == parts for at in range(len(source))):
            last, form = word, gold[word - 1]
        last = min(max(last, word), len(gold))
        units.append((range(word, last + 1), _spelling(form)))
        word = last + 1
    spelled = [_spelling(form) for form in source]
    found = []
    for _, start, end, first, stop in SequenceMatcher(None, spelled, [text for _, text in units], False).get_opcodes():
        for left, right in _shortest(spelled[start:end], [text for _, text in units[first:stop]]):
            words = range(units[first + right[0]][0][0], units[first + right[-1]][0].stop)
            found.append(
                Stretch(range(start + left[0] + 1, start + left.stop + 1), words, len(right) == 1 < len(words))
            )
    return found


def _shortest(left: Sequence[str], right: Sequence[str]) -> Iterator[tuple[range, range]]:
    """The shortest runs that spell the same. What is left over is one more pair if a side has just one word."""
    i = j = 0
    while i < len(left) and j < len(right):
        end, stop, ours, theirs = i + 1, j + 1, left[i], right[j]
        while ours != theirs:
            if theirs.startswith(ours) and end < len(left):
                ours, end = ours + left[end], end + 1
            elif ours.startswith(theirs) and stop < len(right):
                theirs, stop = theirs + right[stop], stop + 1
            else:
                if 1 in (len(left) - i, len(right) - j):
                    yield range(i, len(left)), range(j, len(right))
                return
        yield range(i, end), range(j, stop)
        i, j = end, stop


def top(tree: SampleTree, words: range) -> int:
    """The highest of some words; the first if several are as high."""
    return min(words, key=lambda word: len(tree.ancestors[word]))


def goal_of(tree: SampleTree, gold: SampleTree, found: Sequence[Stretch]) -> SampleTree:
    """The gold analysis on the source's words. In a stretch, the top source word stands for the top gold word."""
    if len(found) == len(tree.words) == len(gold.words):
        return gold
    source_of = {0: 0} | {word: top(tree, each.source) for each in found for word in each.gold}
    gold_of = {top(tree, each.source): top(gold, each.gold) for each in found}
    heads = [
        source_of.get(gold.heads[gold_of[w]], UNKNOWN) if w in gold_of else UNKNOWN for w in range(len(tree.heads))
    ]
    columns = {
        name: [column[gold_of[word]] if word in gold_of else ABSENT for word in range(len(tree.heads))]
        for name, column in gold.columns.items()
    }
    columns[SPELLING] = [ABSENT] * len(heads)
    for source, words, _ in found:
        columns[SPELLING][top(tree, source)] = spelling(gold.value(word, "form") for word in words)
    return SampleTree(heads, columns)
