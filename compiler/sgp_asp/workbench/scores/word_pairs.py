"""Which word of one treebank is which of the other, decided as in the CoNLL 2018 shared task (Zeman et al.).

Two words are the same if they cover the same letters. The words of a multiword token cover no letters of their
own, so around such tokens words are paired by their forms. Ties are broken as the UD scorer breaks them.
"""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from sgp_asp.workbench.scores.words import ScoredToken, ScoredWord


class _Placed(NamedTuple):
    start: int
    end: int
    by_form: bool
    word: ScoredWord
    form: str


def word_pairs(gold: list[ScoredToken], system: list[ScoredToken]) -> Iterator[tuple[ScoredWord, ScoredWord]]:
    """Each system word that has a partner, with that gold word."""
    expected, found = _placed(gold), _placed(system)
    while expected and found:
        left, right = expected[0], found[0]
        if left.by_form or right.by_form:
            yield from _common_subsequence(*_take_overlapping(expected, found))
        elif (left.start, left.end) == (right.start, right.end):
            yield found.popleft().word, expected.popleft().word
        else:
            (expected if left.start <= right.start else found).popleft()


def _placed(tokens: list[ScoredToken]) -> deque[_Placed]:
    return deque(
        _Placed(
            token.start,
            token.end,
            token.multiword or token.misspelt,
            word,
            (word.row.form if token.multiword else token.text).lower(),
        )
        for token in tokens
        for word in token.words
    )


def _take_overlapping(expected: deque[_Placed], found: deque[_Placed]) -> tuple[list[_Placed], list[_Placed]]:
    """Takes the multiword token at the front of one side, and all that overlaps with it."""
    token, other = (expected[0], found) if expected[0].by_form else (found[0], expected)
    if not other[0].by_form and other[0].start < token.start:
        other.popleft()
    end = token.end
    taken: tuple[list[_Placed], list[_Placed]] = [], []
    while any(side[0].start < end if side[0].by_form else side[0].end <= end for side in (expected, found) if side):
        from_gold = bool(expected) and (not found or expected[0].start <= found[0].start)
        word = (expected if from_gold else found).popleft()
        taken[0 if from_gold else 1].append(word)
        end = max(end, word.end) if word.by_form else end
    return taken


def _common_subsequence(expected: list[_Placed], found: list[_Placed]) -> Iterator[tuple[ScoredWord, ScoredWord]]:
    # longest[i][j] is the length of the longest common subsequence of expected[i:] and found[j:].
    longest = [[0] * (len(found) + 1) for _ in range(len(expected) + 1)]
    for i in reversed(range(len(expected))):
        for j in reversed(range(len(found))):
            same = expected[i].form == found[j].form
            longest[i][j] = longest[i + 1][j + 1] + 1 if same else max(longest[i + 1][j], longest[i][j + 1])
    i = j = 0
    while i < len(expected) and j < len(found):
        if expected[i].form == found[j].form:
            yield found[j].word, expected[i].word
            i, j = i + 1, j + 1
        elif longest[i][j] == longest[i + 1][j]:
            i += 1
        else:
            j += 1
